import { asBody, toBytes, toText } from '../../../payload/conversions.js';
import { text, transformer } from '../../../sdk/index.js';

const isTextOrBytes = (payload: unknown): boolean =>
  typeof payload === 'string' || asBody(payload) !== undefined;

export const objectToString = transformer('object-to-string-transformer', {
  doc: 'Decodes bytes or a stream, and prints any other payload as Java would.',
  produces: 'same',
  build: () => (payload, charset) => (payload === null ? '{NullPayload}' : toText(payload, charset)),
});

export const byteArrayToString = transformer('byte-array-to-string-transformer', {
  doc: 'Decodes bytes or a stream.',
  accepts: isTextOrBytes,
  produces: 'same',
  build: () => toText,
});

export const stringToByteArray = transformer('string-to-byte-array-transformer', {
  doc: 'Encodes text, or reads a stream into bytes.',
  accepts: isTextOrBytes,
  produces: 'same',
  build: () => toBytes,
});

export const appendString = transformer('append-string-transformer', {
  doc: 'Adds text to the end of the payload.',
  attributes: { message: text('The text. Expressions in it are not evaluated.').required() },
  accepts: isTextOrBytes,
  produces: 'same',
  build:
    ({ message }) =>
    (payload, charset) =>
      toText(payload, charset) + message,
});
