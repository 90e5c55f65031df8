import { ConfigError } from '../base/config-error.js';
import { byteOrderMark, decode, decodeSavedText, isKnownCharset } from '../payload/charset.js';

/** Editors often save in another of these than the declaration names, and the bytes tell them apart. */
const DETECTED = /^(utf-?(8|16|32)([lb]e)?|us-ascii|unicode)$/i;

/** Decodes a configuration file by its byte-order mark, then its declaration, then its bytes. */
export function decodeXml(bytes: Buffer, file: string): string {
  const declared = /^<\?xml[^>]*?encoding\s*=\s*["']([^"']+)/.exec(bytes.toString('latin1', 0, 200))?.[1];
  if (!declared || byteOrderMark(bytes) || DETECTED.test(declared)) return decodeSavedText(bytes);
  if (!isKnownCharset(declared)) {
    throw new ConfigError('malformed-xml', `The encoding "${declared}" is not known`, {
      location: { file, line: 1, column: 1 },
      suggestion: 'Save the file as UTF-8, and declare that.',
    });
  }
  // The two differ only where ISO-8859-1 has control codes, and Windows has the euro sign and quotes.
  return decode(bytes, /^iso-?8859-1$/i.test(declared) ? 'windows-1252' : declared);
}
