import { decodeText } from '../../../payload/charset.js';
import { isTextOrBytes, toBytes } from '../../../payload/conversions.js';
import { type Element, transformer } from '../../../sdk/index.js';
import { deserialize, isSerialized, serialize } from '../../../sdk/serialization.js';

export function bytesOfAny(payload: unknown, charset: string): Buffer {
  return isTextOrBytes(payload) ? toBytes(payload, charset) : serialize(payload);
}

const toByteArrayTransformers = ['object-to-byte-array-transformer', 'string-to-byte-array-transformer'].map(
  (name) =>
    transformer(name, {
      doc: 'Encodes text, reads a stream into bytes, and serializes any other payload.',
      produces: 'same',
      build: () => bytesOfAny,
    }),
);

const serializableToByteArray = transformer('serializable-to-byte-array-transformer', {
  doc: "Serializes the payload, in Hinny's own format.",
  build: () => serialize,
});

const byteArrayToSerializable = transformer('byte-array-to-serializable-transformer', {
  doc: 'Reads an object that Hinny has serialized.',
  accepts: isTextOrBytes,
  readsAs: [],
  build: () => (payload, charset) => deserialize(toBytes(payload, charset)),
});

const byteArrayToObject = transformer('byte-array-to-object-transformer', {
  doc: 'Reads a serialized object, and decodes any other bytes as text.',
  produces: 'same',
  build: () => (payload, charset) => {
    if (typeof payload === 'string' || !isTextOrBytes(payload)) return payload;
    const bytes = toBytes(payload, charset);
    return isSerialized(bytes) ? deserialize(bytes) : decodeText(bytes, charset);
  },
});

export const byteTransformers: Element[] = [
  ...toByteArrayTransformers,
  serializableToByteArray,
  byteArrayToSerializable,
  byteArrayToObject,
];
