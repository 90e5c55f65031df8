import type { FileOwner } from '../payload/spool.js';

/*
 * Everything that outlives a message goes through these interfaces. A write is durable when its promise
 * resolves. Values keep their types, and may be whole messages with bodies of any size.
 */

export interface Storage {
  objectStore(name: string, options?: ObjectStoreOptions): ObjectStore;
  queue(name: string, options?: QueueOptions): Queue;
  /** Resolves to undefined while anyone else, in this process or another live one, has the lock. */
  tryLock(name: string): Promise<Lock | undefined>;
  close(): Promise<void>;
}

export interface ObjectStoreOptions {
  /** Milliseconds after its last write at which an entry expires. */
  readonly timeToLive?: number;
  readonly maxEntries?: number;
  /** What a write to a full store does: throw `StoreFullError` (the default), or drop the oldest entry. */
  readonly whenFull?: 'refuse' | 'evict';
}

export interface ObjectStore {
  /** Resolves to undefined for a missing key. With an `owner`, large bodies are read as files that it owns. */
  get(key: string, owner?: FileOwner): Promise<unknown>;
  has(key: string): Promise<boolean>;
  put(key: string, value: unknown): Promise<void>;
  /** Resolves to false, and changes nothing, if the key is taken. */
  putIfAbsent(key: string, value: unknown): Promise<boolean>;
  /** Resolves to whether the key was there. */
  remove(key: string): Promise<boolean>;
  /** Removes all of the keys in one write. */
  removeAll(keys: readonly string[]): Promise<void>;
  /** Oldest first. */
  keys(): Promise<string[]>;
  size(): Promise<number>;
}

export interface QueueOptions {
  /** A push beyond this throws `StoreFullError`. */
  readonly maxEntries?: number;
}

export interface Queue {
  push(value: unknown): Promise<void>;
  /** The oldest item that no live process has taken. It stays stored until it is acknowledged. */
  take(owner?: FileOwner): Promise<QueueItem | undefined>;
  /** Counts the items that are taken but not yet acknowledged too. */
  size(): Promise<number>;
}

export interface QueueItem {
  readonly value: unknown;
  /** 1 the first time that the item is taken. */
  readonly deliveries: number;
  acknowledge(): Promise<void>;
  /** Puts the item back in its place. */
  release(): Promise<void>;
}

export interface Lock {
  release(): Promise<void>;
}
