import { createHash, randomUUID } from 'node:crypto';
import { illegalArgument } from '../errors.js';
import { type ClassDeclaration, javaClass } from '../java-class.js';
import { toByteArray, toLong, toStr } from '../parameters.js';

class Uuid {
  constructor(readonly bytes: Buffer) {}

  get javaClassName(): string {
    return 'java.util.UUID';
  }

  equals(other: unknown): boolean {
    return other instanceof Uuid && other.bytes.equals(this.bytes);
  }

  toString(): string {
    return this.bytes.toString('hex').replace(/^(.{8})(.{4})(.{4})(.{4})/, '$1-$2-$3-$4-');
  }
}

function fromString(value: unknown): Uuid {
  const text = toStr(value);
  if (!/^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i.test(text))
    throw illegalArgument(`Invalid UUID string: ${text}`);
  return new Uuid(Buffer.from(text.replaceAll('-', ''), 'hex'));
}

function fromName(name: unknown): Uuid {
  const bytes = createHash('md5').update(toByteArray(name)).digest();
  bytes.writeUInt8((bytes.readUInt8(6) & 0x0f) | 0x30, 6);
  bytes.writeUInt8((bytes.readUInt8(8) & 0x3f) | 0x80, 8);
  return new Uuid(bytes);
}

function fromHalves(high: unknown, low: unknown): Uuid {
  const bytes = Buffer.alloc(16);
  bytes.writeBigInt64BE(toLong(low), bytes.writeBigInt64BE(toLong(high)));
  return new Uuid(bytes);
}

export const classes: ClassDeclaration[] = [
  javaClass<Uuid>({
    name: 'java.util.UUID',
    supertypes: ['java.io.Serializable'],
    construct: fromHalves,
    convert: fromString,
    statics: { randomUUID: () => fromString(randomUUID()), fromString, nameUUIDFromBytes: fromName },
    methods: {
      getMostSignificantBits: ({ bytes }) => bytes.readBigInt64BE(0),
      getLeastSignificantBits: ({ bytes }) => bytes.readBigInt64BE(8),
      version: ({ bytes }) => bytes.readUInt8(6) >> 4,
    },
    stored: { split: (uuid) => [uuid.toString()], join: ([text]) => fromString(text) },
  }),
  { name: 'org.mule.util.UUID', statics: { getUUID: () => randomUUID() } },
];
