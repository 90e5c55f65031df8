import { stringOf } from '../../base/values.js';
import { admitted } from './beans.js';

/** A plain object of the user's, as a map. Changes reach the object. */
export class ObjectMap extends Map<unknown, unknown> {
  readonly #object: Record<string, unknown>;

  constructor(object: Record<string, unknown>) {
    super();
    this.#object = object;
    for (const [key, value] of Object.entries(object)) super.set(key, admitted(value));
  }

  override set(key: unknown, value: unknown): this {
    putOwn(this.#object, stringOf(key), value);
    return super.set(stringOf(key), value);
  }

  override delete(key: unknown): boolean {
    return super.delete(key) && Reflect.deleteProperty(this.#object, stringOf(key));
  }

  override clear(): void {
    for (const key of this.keys()) this.delete(key);
  }
}

export function getOwn(object: Record<string, unknown>, key: string): unknown {
  return Object.hasOwn(object, key) ? admitted(object[key]) : undefined;
}

/** An assignment would take the key `__proto__` as an order. */
export function putOwn(object: Record<string, unknown>, key: string, value: unknown): void {
  Object.defineProperty(object, key, { value, writable: true, enumerable: true, configurable: true });
}
