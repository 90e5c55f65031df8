import type { Comparison } from './lists.js';

/* What TreeMap and TreeSet are made of. The keys are kept in order beside the table. */

export class SortedMap extends Map<unknown, unknown> {
  readonly #compare: Comparison;
  readonly #keys: unknown[] = [];

  constructor(compare: Comparison) {
    super();
    this.#compare = compare;
  }

  get compare(): Comparison {
    return this.#compare;
  }

  override get(key: unknown): unknown {
    return super.get(this.#stored(key));
  }

  override has(key: unknown): boolean {
    return super.has(this.#stored(key));
  }

  override set(key: unknown, value: unknown): this {
    if (!this.has(key)) this.#keys.splice(this.#position(key), 0, key);
    return super.set(this.#stored(key), value);
  }

  override delete(key: unknown): boolean {
    return this.has(key) && super.delete(this.#keys.splice(this.#position(key), 1)[0]);
  }

  override clear(): void {
    this.#keys.length = 0;
    super.clear();
  }

  override keys(): MapIterator<unknown> {
    return this.#inOrder().keys();
  }

  override values(): MapIterator<unknown> {
    return this.#inOrder().values();
  }

  override entries(): MapIterator<[unknown, unknown]> {
    return this.#inOrder().entries();
  }

  override [Symbol.iterator](): MapIterator<[unknown, unknown]> {
    return this.entries();
  }

  override forEach(visit: (value: unknown, key: unknown, map: Map<unknown, unknown>) => void): void {
    for (const [key, value] of this) visit(value, key, this);
  }

  #inOrder(): Map<unknown, unknown> {
    return new Map(this.#keys.map((key) => [key, super.get(key)]));
  }

  /** Where the key is, or would go. */
  #position(key: unknown): number {
    let [low, high] = [0, this.#keys.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#compare(this.#keys[middle], key) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The key that is stored already and that the comparator cannot tell from this one. */
  #stored(key: unknown): unknown {
    if (super.has(key)) return key;
    const position = this.#position(key);
    return position < this.#keys.length && this.#compare(this.#keys[position], key) === 0
      ? this.#keys[position]
      : key;
  }
}

export class SortedSet extends Set<unknown> {
  readonly #order: SortedMap;

  constructor(compare: Comparison) {
    super();
    this.#order = new SortedMap(compare);
  }

  get compare(): Comparison {
    return this.#order.compare;
  }

  override has(item: unknown): boolean {
    return this.#order.has(item);
  }

  override add(item: unknown): this {
    if (this.has(item)) return this;
    this.#order.set(item, item);
    return super.add(item);
  }

  override delete(item: unknown): boolean {
    return super.delete(this.#order.get(item)) && this.#order.delete(item);
  }

  override clear(): void {
    this.#order.clear();
    super.clear();
  }

  override values(): SetIterator<unknown> {
    return this.#order.keys();
  }

  override keys(): SetIterator<unknown> {
    return this.values();
  }

  override [Symbol.iterator](): SetIterator<unknown> {
    return this.values();
  }

  override forEach(visit: (item: unknown, key: unknown, set: Set<unknown>) => void): void {
    for (const item of this) visit(item, item, this);
  }
}
