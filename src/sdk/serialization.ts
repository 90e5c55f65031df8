import { messageOf } from '../base/errors.js';
import { JavaException } from '../base/java-exception.js';
import { decodeValue, encodeValue } from '../storage/codec.js';

/** Both start with a byte that no UTF-8 text starts with. */
const OWN_MARK = Buffer.from([0xac, 0x45, 0x53, 0x42]);
const JAVA_MARK = Buffer.from([0xac, 0xed, 0x00, 0x05]);

const startsWith = (bytes: Buffer, mark: Buffer): boolean => mark.equals(bytes.subarray(0, mark.length));

/** Whether Hinny or a JVM wrote these bytes as an object. */
export function isSerialized(bytes: Buffer): boolean {
  return startsWith(bytes, OWN_MARK) || startsWith(bytes, JAVA_MARK);
}

/** Stands in for Java serialization. Values keep their types, in the format of the stores. */
export function serialize(value: unknown): Buffer {
  const { json, files } = encodeValue(value);
  if (files.length > 0) throw new JavaException('java.io.NotSerializableException', 'java.io.InputStream');
  return Buffer.concat([OWN_MARK, Buffer.from(json)]);
}

export function deserialize(bytes: Buffer): unknown {
  if (startsWith(bytes, JAVA_MARK))
    throw unreadable('They were written by a JVM, whose format is not supported');
  if (!startsWith(bytes, OWN_MARK)) throw unreadable('They are not a serialized object');
  try {
    return decodeValue({ json: bytes.toString('utf8', OWN_MARK.length), files: [] });
  } catch (error) {
    throw unreadable(`They are damaged: ${messageOf(error)}`);
  }
}

function unreadable(reason: string): JavaException {
  return new JavaException('java.io.IOException', `The bytes cannot be read as an object. ${reason}`);
}
