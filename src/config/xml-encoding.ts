import { isUtf8 } from 'node:buffer';
import { ConfigError } from '../base/config-error.js';
import { byteOrderMark, decode, decodeSavedText, isKnownCharset } from '../payload/charset.js';

/** Editors often save in another of these than the declaration names, and the bytes tell them apart. */
const DETECTED = /^(utf-?(8|16|32)([lb]e)?|us-ascii|unicode)$/i;

/** Decodes a configuration file by its byte-order mark, then its declaration, then its bytes. */
export function decodeXml(bytes: Buffer, file: string, warn?: (fault: ConfigError) => void): string {
  const declared = /^<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (!declared || byteOrderMark(bytes) || DETECTED.test(declared)) {
    const fault = warn && notUtf8(bytes, file);
    if (fault) warn(fault);
    return decodeSavedText(bytes);
  }
  if (!isKnownCharset(declared)) {
    throw new ConfigError('malformed-xml', `The encoding "${declared}" is not known`, {
      location: { file, line: 1, column: 1 },
      suggestion: 'Save the file as UTF-8, and declare that.',
    });
  }
  // The two differ only where ISO-8859-1 has control codes, and Windows has the euro sign and quotes.
  return decode(bytes, /^iso-?8859-1$/i.test(declared) ? 'windows-1252' : declared);
}

/** The first byte that leaves a file's encoding to a guess. */
function notUtf8(bytes: Buffer, file: string): ConfigError | undefined {
  const mark = byteOrderMark(bytes);
  const isWide = mark ? mark.charset !== 'UTF-8' : bytes.subarray(0, 2).includes(0);
  if (isWide || isUtf8(bytes)) return undefined;
  const lines = bytes
    .toString('latin1', mark?.length)
    .split(/\r\n?|\n/)
    .map((line) => Buffer.from(line, 'latin1'));
  const index = lines.findIndex((line) => !isUtf8(line));
  const column = (lines[index]?.toString().indexOf('\ufffd') ?? 0) + 1;
  const outcome = mark ? 'this character is lost' : 'it is read as Windows-1252';
  return new ConfigError('malformed-xml', `The file is not valid UTF-8, so ${outcome}`, {
    location: { file, line: index + 1, column },
    suggestion: 'Save the file as UTF-8, or declare its encoding.',
  });
}
