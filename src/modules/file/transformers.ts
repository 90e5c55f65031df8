import { asBody, toBytes, toText } from '../../payload/conversions.js';
import { transformer } from '../../sdk/index.js';

const isContent = (payload: unknown): boolean => asBody(payload) !== undefined;

export const fileToString = transformer('file-to-string-transformer', {
  doc: "Reads a file's content as text.",
  accepts: (payload) => typeof payload === 'string' || isContent(payload),
  produces: 'same',
  build: () => toText,
});

export const fileToByteArray = transformer('file-to-byte-array-transformer', {
  doc: "Reads a file's content into a byte array.",
  accepts: isContent,
  produces: 'same',
  build: () => toBytes,
});
