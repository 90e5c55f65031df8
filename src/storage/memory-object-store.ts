import type { ObjectStore, ObjectStoreOptions } from './storage.js';
import { StoreFullError } from './store-errors.js';

interface Entry {
  readonly value: unknown;
  readonly expires: number;
}

/** For what is meant to end with the process, such as a cache. Values are kept as they are, not copied. */
export class MemoryObjectStore implements ObjectStore {
  /** In the order of writing, which is also the order of expiry. */
  readonly #entries = new Map<string, Entry>();

  constructor(
    private readonly name: string,
    private readonly options: ObjectStoreOptions = {},
  ) {}

  async get(key: string): Promise<unknown> {
    return this.#live().get(key)?.value;
  }

  async has(key: string): Promise<boolean> {
    return this.#live().has(key);
  }

  async put(key: string, value: unknown): Promise<void> {
    this.#live().delete(key);
    this.#add(key, value);
  }

  async putIfAbsent(key: string, value: unknown): Promise<boolean> {
    if (this.#live().has(key)) return false;
    this.#add(key, value);
    return true;
  }

  async remove(key: string): Promise<boolean> {
    return this.#live().delete(key);
  }

  async removeAll(keys: readonly string[]): Promise<void> {
    for (const key of keys) this.#entries.delete(key);
  }

  async keys(): Promise<string[]> {
    return Array.from(this.#live().keys());
  }

  async size(): Promise<number> {
    return this.#live().size;
  }

  #add(key: string, value: unknown): void {
    const { maxEntries = Infinity, timeToLive = Infinity, whenFull = 'refuse' } = this.options;
    if (this.#entries.size >= maxEntries) {
      if (whenFull === 'refuse') throw new StoreFullError(this.name, maxEntries);
      const [oldest = ''] = this.#entries.keys();
      this.#entries.delete(oldest);
    }
    this.#entries.set(key, { value: value ?? null, expires: Date.now() + timeToLive });
  }

  #live(): Map<string, Entry> {
    const now = Date.now();
    for (const [key, { expires }] of this.#entries) {
      if (expires > now) break;
      this.#entries.delete(key);
    }
    return this.#entries;
  }
}
