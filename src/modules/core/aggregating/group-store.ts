import type { Hold } from '../../../engine/hold.js';
import type { Runtime } from '../../../engine/runtime.js';
import { EventPacker, type StoredEvent } from '../../../engine/stored-event.js';
import type { Event } from '../../../sdk/index.js';
import type { Lock, ObjectStore } from '../../../storage/storage.js';

const MAX_OPEN_GROUPS = 100_000;

/** A stored format. */
export interface GroupHeader {
  readonly version: 1;
  readonly createdAt: number;
  /** Null until a part tells it. */
  readonly size: number | null;
}

/** The parts of a group, which nobody else can take until `release`. */
export interface TakenGroup {
  readonly parts: Event[];
  /** Removes the parts from the store, and releases the group. */
  remove(): Promise<void>;
  release(): Promise<void>;
}

/**
 * The unfinished groups of one aggregator. Two processes may add to a group at once: each part is an entry of its own,
 * and only taking a group needs a lock.
 */
export class GroupStore {
  readonly #headers: ObjectStore;
  readonly #packer: EventPacker;

  constructor(
    private readonly runtime: Runtime,
    private readonly name: string,
  ) {
    this.#headers = runtime.storage.objectStore(`esb.groups:${name}`, { maxEntries: MAX_OPEN_GROUPS });
    this.#packer = new EventPacker(runtime);
  }

  async add(id: string, part: Event, size: number | undefined): Promise<void> {
    const stored = this.#packer.pack(part);
    // Before the part, so that a full store refuses it. After it too, since another process may just have ended the group.
    await this.#open(id, size);
    await this.#parts(id).put(stored.id, stored);
    await this.#open(id, size);
  }

  /** Oldest first, but for the groups of streams, which move to the end when their size is told. */
  ids(): Promise<string[]> {
    return this.#headers.keys();
  }

  async header(id: string): Promise<GroupHeader | undefined> {
    return (await this.#headers.get(id)) as GroupHeader | undefined;
  }

  async isComplete(id: string): Promise<boolean> {
    const size = (await this.header(id))?.size;
    return size != null && (await this.#parts(id).size()) >= size;
  }

  async isEmpty(id: string): Promise<boolean> {
    return (await this.#parts(id).size()) === 0;
  }

  /** Undefined if someone else has the group, or if `isDue` no longer holds once it is locked. */
  async take(id: string, hold: Hold, isDue: () => Promise<boolean>): Promise<TakenGroup | undefined> {
    const lock = await this.runtime.storage.tryLock(JSON.stringify(['esb.group', this.name, id]));
    if (!lock) return undefined;
    let taken: TakenGroup | undefined;
    try {
      if (await isDue()) taken = await this.#load(id, hold, lock);
      return taken;
    } finally {
      if (!taken) await lock.release();
    }
  }

  async #load(id: string, hold: Hold, lock: Lock): Promise<TakenGroup> {
    const store = this.#parts(id);
    const keys = await store.keys();
    const records: StoredEvent[] = [];
    for (const key of keys) records.push((await store.get(key, hold)) as StoredEvent);
    const remove = async (): Promise<void> => {
      try {
        const size = (await this.header(id))?.size ?? undefined;
        await store.removeAll(keys);
        for (const record of records) this.#packer.forget(record);
        await this.#headers.remove(id);
        if ((await store.size()) > 0) await this.#open(id, size);
      } finally {
        await lock.release();
      }
    };
    return {
      parts: records.map((record) => this.#packer.unpack(record, hold)),
      remove,
      release: () => lock.release(),
    };
  }

  async #open(id: string, size: number | undefined): Promise<void> {
    const fresh: GroupHeader = { version: 1, createdAt: Date.now(), size: size ?? null };
    if (!(await this.#headers.has(id)) && (await this.#headers.putIfAbsent(id, fresh))) return;
    const header = size === undefined ? undefined : await this.header(id);
    if (header?.size === null) await this.#headers.put(id, { ...header, size });
  }

  #parts(id: string): ObjectStore {
    return this.runtime.storage.objectStore(`esb.parts:${JSON.stringify([this.name, id])}`);
  }
}
