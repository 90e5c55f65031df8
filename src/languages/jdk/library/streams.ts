import { Body } from '../../../payload/body.js';
import { toBody } from '../../../payload/conversions.js';
import { checkRange } from '../errors.js';
import { type ClassDeclaration, javaClass } from '../java-class.js';
import { toByteArray, toInstance, toInt } from '../parameters.js';

interface Cursor {
  readonly bytes: Buffer;
  position: number;
}

/** Only `read` and `skip` move through a body. Everything else sees all of it, however often. */
const cursors = new WeakMap<Body, Cursor>();

function take(body: Body, count: number): Buffer {
  const cursor = cursors.get(body) ?? { bytes: body.bytes(), position: 0 };
  cursors.set(body, cursor);
  const taken = cursor.bytes.subarray(cursor.position, cursor.position + Math.max(count, 0));
  cursor.position += taken.length;
  return taken;
}

function read(body: Body, target?: unknown, offset: unknown = 0, length?: unknown): number {
  if (target === undefined) return take(body, 1)[0] ?? -1;
  const buffer = toInstance(target, Uint8Array, 'byte[]');
  const count = toInt(length ?? buffer.length);
  checkRange(toInt(offset), toInt(offset) + count, buffer.length);
  const taken = take(body, count);
  buffer.set(taken, toInt(offset));
  return taken.length === 0 && count > 0 ? -1 : taken.length;
}

export const classes: ClassDeclaration[] = [
  javaClass<Body>({
    name: 'java.io.InputStream',
    convert: toBody,
    methods: {
      read,
      readAllBytes: (body) => Buffer.from(take(body, body.size)),
      skip: (body, count) => BigInt(take(body, toInt(count)).length),
      available: (body) => Math.min(body.size - (cursors.get(body)?.position ?? 0), 2 ** 31 - 1),
      reset: (body) => void cursors.delete(body),
      close: (body) => void cursors.delete(body),
    },
  }),
  {
    name: 'java.io.ByteArrayInputStream',
    supertypes: ['java.io.InputStream'],
    convert: toBody,
    construct(content, offset = 0, length) {
      const end = length === undefined ? undefined : toInt(offset) + toInt(length);
      return Body.ofBytes(toByteArray(content).subarray(toInt(offset), end));
    },
  },
];
