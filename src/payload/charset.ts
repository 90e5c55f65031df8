import { isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { JavaException } from '../base/java-exception.js';
import { lazyRequire } from '../base/lazy-require.js';

const iconv = lazyRequire<typeof Iconv>('iconv-lite');

export const isUtf8Name = (charset: string): boolean => charset === 'UTF-8' || /^utf-?8$/i.test(charset);
const isUtf16Name = (charset: string): boolean => /^utf-?16$/i.test(charset);

export function isKnownCharset(charset: string): boolean {
  // iconv-lite also counts these two as encodings.
  return isUtf8Name(charset) || (!/^(hex|base64)$/i.test(charset) && iconv().encodingExists(charset));
}

function known(charset: string): string {
  if (!isKnownCharset(charset)) throw new JavaException('java.io.UnsupportedEncodingException', charset);
  return charset;
}

const MARKS: readonly (readonly [charset: string, mark: Buffer])[] = [
  ['UTF-32LE', Buffer.from([0xff, 0xfe, 0, 0])],
  ['UTF-32BE', Buffer.from([0, 0, 0xfe, 0xff])],
  ['UTF-8', Buffer.from([0xef, 0xbb, 0xbf])],
  ['UTF-16LE', Buffer.from([0xff, 0xfe])],
  ['UTF-16BE', Buffer.from([0xfe, 0xff])],
];

/** The charset that a leading byte-order mark names, and the length of the mark. */
export function byteOrderMark(bytes: Buffer): { charset: string; length: number } | undefined {
  const first = bytes[0] ?? 1;
  if (first !== 0 && first < 0xef) return undefined;
  const found = MARKS.find(([, mark]) => mark.equals(bytes.subarray(0, mark.length)));
  return found && { charset: found[0], length: found[1].length };
}

/** Decodes exactly as told, as Java's `new String(bytes, charset)` does. */
export function decode(bytes: Buffer, charset: string): string {
  if (isUtf8Name(charset)) return bytes.toString('utf8');
  return iconv().decode(bytes, known(charset), { stripBOM: isUtf16Name(charset) });
}

export const LEGACY_CHARSET = 'windows-1252';

/** Bytes that are not UTF-8, and in which no run passes for it, were saved in a code page. Others are damaged UTF-8. */
export function isLegacyText(bytes: Buffer): boolean {
  return !isUtf8(bytes) && !/[\u0080-\ufffc\ufffe\uffff]/.test(bytes.toString('utf8'));
}

/**
 * Decodes a document. Where Unicode is expected, a byte-order mark outranks `charset` and is dropped. A
 * single-byte charset is taken at its word, since flows use those to carry binary data through a String.
 */
export function decodeText(bytes: Buffer, charset: string): string {
  const mark = byteOrderMark(bytes);
  if (!mark && isUtf8Name(charset) && isLegacyText(bytes)) return decode(bytes, LEGACY_CHARSET);
  if (!mark || !/^utf/i.test(charset)) return decode(bytes, charset);
  return decode(bytes.subarray(mark.length), mark.charset);
}

/** Decodes a file that a person saved with an editor and that does not name its encoding. */
export function decodeSavedText(bytes: Buffer): string {
  if (byteOrderMark(bytes)) return decodeText(bytes, 'UTF-8');
  if (bytes[0] === 0 && bytes[1] !== 0) return decode(bytes, 'UTF-16BE');
  if (bytes[1] === 0 && bytes[0] !== 0) return decode(bytes, 'UTF-16LE');
  return decode(bytes, isUtf8(bytes) ? 'UTF-8' : LEGACY_CHARSET);
}

export function encode(text: string, charset: string): Buffer {
  if (isUtf8Name(charset)) return Buffer.from(text, 'utf8');
  // Java's UTF-16 is big-endian with a mark.
  if (isUtf16Name(charset)) return iconv().encode(text, 'UTF-16BE', { addBOM: true });
  return iconv().encode(text, known(charset));
}
