import { createHash } from 'node:crypto';
import { stringOf } from '../base/values.js';
import { asBody } from '../payload/conversions.js';
import { encodeValue } from './codec.js';

/** A key for a payload's content. Text and bytes are digested as they are, and objects in their stored form. */
export async function digestOf(payload: unknown, algorithm = 'sha256'): Promise<string> {
  const hash = createHash(algorithm);
  const body = asBody(payload);
  if (typeof payload === 'string') return hash.update(payload).digest('hex');
  const { json, files } = body ? { json: '', files: [body] } : encodeValue(payload, printed);
  hash.update(json);
  for (const file of files) for await (const chunk of file.stream()) hash.update(chunk as Buffer);
  return hash.digest('hex');
}

/** Two objects that do not print their content would get one key, so such an object is an error. */
function printed(value: unknown): string {
  const { toString } = value as { toString?: unknown };
  const printsItself = typeof value === 'object' && toString !== Object.prototype.toString;
  return printsItself ? stringOf(value) : encodeValue(value).json;
}
