import { randomUUID } from 'node:crypto';
import type { JavaException } from '../base/java-exception.js';
import { formatLocation } from '../base/location.js';
import type { PropertyMap } from '../base/property-map.js';
import type { Message } from '../payload/message.js';
import type { FileOwner } from '../payload/spool.js';
import { decodeValue, describeUnstorable, encodeValue } from '../storage/codec.js';
import type { ObjectStore, Storage } from '../storage/storage.js';
import type { Event } from './event.js';
import { Failure } from './failure.js';

/** A stored format. */
export interface FailedMessage {
  readonly version: 1;
  readonly failedAt: Date;
  readonly flow: string;
  /** Where the message was taken in, and so where a replay starts: `flow:NAME`, `vm:PATH` or `async:FILE:LINE:COLUMN`. */
  readonly entry: string;
  readonly element: string | null;
  readonly location: string | null;
  readonly error: JavaException;
  /** The message and the variables as they were at the entry. */
  readonly message: Message;
  readonly variables: PropertyMap;
  readonly session: PropertyMap;
}

/** Keeps the messages that failed where nobody else could be told. It never evicts. */
export class FailedMessages {
  readonly #store: ObjectStore;

  constructor(storage: Storage, maxEntries: number) {
    this.#store = storage.objectStore('esb.failed-messages', { maxEntries, whenFull: 'refuse' });
  }

  /** Resolves to the id of the record once it is durable. */
  async keep(entry: string, original: Event, error: JavaException): Promise<string> {
    const failure = error instanceof Failure ? error : undefined;
    const record: FailedMessage = {
      version: 1,
      failedAt: new Date(),
      flow: failure?.flowName ?? original.flow.name,
      entry,
      element: failure?.origin?.element ?? null,
      location: failure?.origin ? formatLocation(failure.origin.location) : null,
      error,
      // A source that still has the message does better to keep it than to have a part of it stored.
      message: original.hold.sourceRedelivers ? original.message : storable(original.message),
      variables: storable(original.variables),
      session: storable(original.session),
    };
    const id = randomUUID();
    await this.#store.put(id, record);
    return id;
  }

  ids(): Promise<string[]> {
    return this.#store.keys();
  }

  async get(id: string, owner?: FileOwner): Promise<FailedMessage | undefined> {
    return (await this.#store.get(id, owner)) as FailedMessage | undefined;
  }
}

/** A value that cannot be stored, such as an iterator, must not cost the message its place in the store. */
function storable<T>(value: T): T {
  return decodeValue(encodeValue(value, describeUnstorable)) as T;
}
