import { stringOf } from '../../base/values.js';
import { unsupportedOperation } from './errors.js';

/** A copy of a map that refuses changes. Keys are looked up as the original looks them up. */
export class ReadOnlyMap extends Map<unknown, unknown> {
  readonly #original: ReadonlyMap<unknown, unknown>;
  readonly #description: string;

  constructor(original: ReadonlyMap<unknown, unknown>, description = 'This map') {
    super();
    this.#original = original;
    this.#description = description;
    for (const [key, value] of original) super.set(key, value);
  }

  override get(key: unknown): unknown {
    return this.#original.get(key);
  }

  override has(key: unknown): boolean {
    return this.#original.has(key);
  }

  override set(key: unknown): never {
    throw unsupportedOperation(`${this.#description} cannot be changed, so "${stringOf(key)}" cannot be set`);
  }

  override delete(): never {
    throw unsupportedOperation(`${this.#description} cannot be changed`);
  }

  override clear(): never {
    return this.delete();
  }
}
