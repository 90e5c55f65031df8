import { stringOf } from '../base/values.js';
import { Attachment } from './attachment.js';
import { Body } from './body.js';
import { decodeText, encode } from './charset.js';

/** What Mule makes of an empty message where it needs text. */
export const NULL_PAYLOAD_TEXT = '{NullPayload}';

/** Content that is bytes already, as a body. */
export function asBody(value: unknown): Body | undefined {
  if (value instanceof Body) return value;
  if (Buffer.isBuffer(value)) return Body.ofBytes(value);
  if (value instanceof Uint8Array)
    return Body.ofBytes(Buffer.from(value.buffer, value.byteOffset, value.length));
  return value instanceof Attachment ? value.body : undefined;
}

/** Bytes are decoded, and any other value is printed. */
export function toText(value: unknown, charset: string): string {
  if (typeof value === 'string') return value;
  const body = asBody(value);
  return body ? decodeText(body.bytes(), charset) : stringOf(value);
}

/** Bytes stay as they are, null is empty, and any other value is printed and encoded. */
export function toBody(value: unknown, charset: string): Body {
  return asBody(value) ?? Body.ofBytes(value == null ? Buffer.alloc(0) : encode(stringOf(value), charset));
}

export function toBytes(value: unknown, charset: string): Buffer {
  return toBody(value, charset).bytes();
}

export function isTextOrBytes(value: unknown): boolean {
  return typeof value === 'string' || asBody(value) !== undefined;
}
