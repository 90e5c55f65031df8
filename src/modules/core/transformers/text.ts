import { isTextOrBytes, NULL_PAYLOAD_TEXT, toText } from '../../../payload/conversions.js';
import { type Element, text, transformer } from '../../../sdk/index.js';

const toStringTransformers = ['object-to-string-transformer', 'byte-array-to-string-transformer'].map(
  (name) =>
    transformer(name, {
      doc: 'Decodes bytes or a stream, and prints any other payload as Java would.',
      produces: 'same',
      build: () => (payload, charset) => toText(payload ?? NULL_PAYLOAD_TEXT, charset),
    }),
);

const appendString = transformer('append-string-transformer', {
  doc: 'Adds text to the end of the payload.',
  attributes: { message: text('The text. Expressions in it are not evaluated.').required() },
  accepts: isTextOrBytes,
  produces: 'same',
  build:
    ({ message }) =>
    (payload, charset) =>
      toText(payload, charset) + message,
});

export const textTransformers: Element[] = [...toStringTransformers, appendString];
