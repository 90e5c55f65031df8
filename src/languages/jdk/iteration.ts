import { stringOf, withClassName } from '../../base/values.js';
import { beanMethod } from './beans.js';
import { classOf, isMapLike } from './classes.js';
import { equals } from './equality.js';
import { cannotConvert, illegalState, noSuchElement, unsupportedOperation } from './errors.js';
import { ObjectMap } from './object-map.js';

/** A Java array, such as `String[]`. It is a list to everything but `getClass` and `instanceof`. */
export function arrayOf<T>(items: T[], componentClass = 'java.lang.Object'): T[] {
  return withClassName(items, `[L${componentClass};`);
}

export class MapEntry {
  readonly #map: Map<unknown, unknown> | undefined;
  #value: unknown;

  constructor(
    readonly key: unknown,
    value: unknown,
    map?: Map<unknown, unknown>,
  ) {
    this.#value = value;
    this.#map = map;
  }

  get javaClassName(): string {
    return 'java.util.Map$Entry';
  }

  get value(): unknown {
    return this.#value;
  }

  setValue(value: unknown): unknown {
    const previous = this.#value;
    this.#map?.set(this.key, value);
    this.#value = value;
    return previous;
  }

  equals(other: unknown): boolean {
    return other instanceof MapEntry && equals(this.key, other.key) && equals(this.value, other.value);
  }

  toString(): string {
    return `${stringOf(this.key)}=${stringOf(this.value)}`;
  }
}

export function entriesOf(map: Map<unknown, unknown>): MapEntry[] {
  return Array.from(map, ([key, value]) => new MapEntry(key, value, map));
}

/** An `Iterator` and an `Enumeration`, over the items that a collection had when it was made. */
export class JavaIterator {
  readonly #items: readonly unknown[];
  readonly #remove: ((item: unknown, index: number) => void) | undefined;
  #position = 0;
  #removed = 0;
  #canRemove = false;

  constructor(items: Iterable<unknown>, remove?: (item: unknown, index: number) => void) {
    this.#items = Array.from(items);
    this.#remove = remove;
  }

  get javaClassName(): string {
    return 'java.util.Iterator';
  }

  hasNext(): boolean {
    return this.#position < this.#items.length;
  }

  next(): unknown {
    if (!this.hasNext()) throw noSuchElement('The iterator has no more items');
    this.#canRemove = true;
    return this.#items[this.#position++];
  }

  remove(): void {
    if (!this.#remove) throw unsupportedOperation('remove');
    if (!this.#canRemove) throw illegalState('next() must come before remove()');
    this.#canRemove = false;
    this.#remove(this.#items[this.#position - 1], this.#position - 1 - this.#removed++);
  }

  hasMoreElements(): boolean {
    return this.hasNext();
  }

  nextElement(): unknown {
    return this.next();
  }

  *[Symbol.iterator](): Iterator<unknown> {
    while (this.hasNext()) yield this.next();
  }
}

function* drained(iterator: object, hasNext: () => unknown, next: () => unknown): Iterable<unknown> {
  while (hasNext.call(iterator) === true) yield next.call(iterator);
}

/** The items of a collection, array or iterator, or the entries of a map. Undefined for anything else. */
export function iterate(value: unknown): Iterable<unknown> | undefined {
  if (typeof value !== 'object' || value === null) return undefined;
  if (value instanceof Map) return entriesOf(value);
  if (value instanceof Uint8Array) return new Int8Array(value.buffer, value.byteOffset, value.length);
  if (Symbol.iterator in value) return value as Iterable<unknown>;
  if (isMapLike(value)) return entriesOf(new ObjectMap(value));
  const declared = classOf(value).hook('items');
  if (declared) return declared(value);
  const [hasNext, next] = [beanMethod(value, 'hasNext'), beanMethod(value, 'next')];
  if (hasNext && next) return drained(value, hasNext, next);
  return iterate(beanMethod(value, 'iterator')?.call(value));
}

/** An argument that must be a collection, as a new list. */
export function toList(value: unknown): unknown[] {
  const items = iterate(value);
  if (!items) throw cannotConvert(value, 'java.util.Collection');
  return Array.from(items);
}

export function toMap(value: unknown): Map<unknown, unknown> {
  if (value instanceof Map) return value;
  if (isMapLike(value)) return new ObjectMap(value);
  throw cannotConvert(value, 'java.util.Map');
}
