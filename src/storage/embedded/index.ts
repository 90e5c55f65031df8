import path from 'node:path';
import { identityOf, isAlive } from '../../base/process-identity.js';
import type { Spool } from '../../payload/spool.js';
import type { Lock, ObjectStore, ObjectStoreOptions, Queue, QueueOptions, Storage } from '../storage.js';
import { Database } from './database.js';
import { EmbeddedObjectStore } from './object-store.js';
import { EmbeddedQueue } from './queue.js';
import { StoredValues } from './stored-values.js';

/**
 * Storage in one folder, with no set-up. The old and the new host share it during a swap: taken items and locks
 * carry the identity of their process, and are taken over only when that process is dead.
 */
export class EmbeddedStorage implements Storage {
  readonly #database: Database;
  readonly #values: StoredValues;
  readonly #self = identityOf(process.pid);

  constructor(folder: string, spool: Spool) {
    this.#database = new Database(path.join(folder, 'store.db'));
    this.#values = new StoredValues(path.join(folder, 'bodies'), spool);
  }

  objectStore(name: string, options: ObjectStoreOptions = {}): ObjectStore {
    return new EmbeddedObjectStore(this.#database, this.#values, name, options);
  }

  queue(name: string, options: QueueOptions = {}): Queue {
    return new EmbeddedQueue(this.#database, this.#values, this.#self, name, options);
  }

  async tryLock(name: string): Promise<Lock | undefined> {
    const taken = await this.#database.write((query) => {
      const [holder] = query<{ owner: string }>('SELECT owner FROM locks WHERE name = ?', name);
      if (holder && isAlive(holder.owner)) return false;
      query('INSERT OR REPLACE INTO locks (name, owner) VALUES (?, ?)', name, this.#self);
      return true;
    });
    let isHeld = taken;
    const release = async (): Promise<void> => {
      // A second release must not free the lock of whoever in this process has taken it since.
      if (!isHeld) return;
      isHeld = false;
      await this.#database.write((query) =>
        query('DELETE FROM locks WHERE name = ? AND owner = ?', name, this.#self),
      );
    };
    return taken ? { release } : undefined;
  }

  async close(): Promise<void> {
    this.#database.close();
  }
}
