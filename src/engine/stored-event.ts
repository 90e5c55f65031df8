import { randomUUID } from 'node:crypto';
import { PropertyMap } from '../base/property-map.js';
import { Body } from '../payload/body.js';
import { Message } from '../payload/message.js';
import { decodeValue, describeUnstorable, encodeValue } from '../storage/codec.js';
// A stored XML node may be read before any module that handles XML is loaded.
import '../storage/xml-nodes.js';
import { Event, type EventFlow } from './event.js';
import type { Hold } from './hold.js';
import type { Runtime } from './runtime.js';

/** A stored format. */
export interface StoredEvent {
  readonly version: 1;
  readonly id: string;
  readonly flow: string;
  readonly message: Message;
  readonly variables: PropertyMap;
  readonly session: PropertyMap;
}

const MAX_KEPT_ALIVE = 10_000;
const MAX_ITEMS_IN_VARIABLE = 100;

/**
 * Turns events into records and back. Storing costs the user's objects their classes, and some variables their
 * values, so such an event is also kept as it is for as long as this process lives.
 */
export class EventPacker {
  readonly #alive = new Map<string, StoredEvent>();

  constructor(private readonly runtime: Runtime) {}

  /** Throws if the message itself cannot be stored. */
  pack(event: Event): StoredEvent {
    const { flow, message, variables, session } = event.copy();
    const whole: StoredEvent = { version: 1, id: randomUUID(), flow: flow.name, message, variables, session };
    const slim = withoutBulk(variables);
    const content = encodeValue(message);
    const scopes = encodeValue([slim, session], describeUnstorable);
    const isExact = slim === variables && content.isExact && scopes.isExact;
    // A file lasts only as long as the hold of the event that brought it.
    const usesFiles = content.files.length + scopes.files.length > 0 || hasFileMessage(variables);
    if (!isExact && !usesFiles && this.#alive.size < MAX_KEPT_ALIVE) this.#alive.set(whole.id, whole);
    const [storedVariables, storedSession] = decodeValue(scopes) as [PropertyMap, PropertyMap];
    return { ...whole, variables: storedVariables, session: storedSession };
  }

  unpack(stored: StoredEvent, hold: Hold): Event {
    const { flow, message, variables, session } = this.#alive.get(stored.id) ?? stored;
    const event = new Event(message.copy(), this.runtime.flows.get(flow) ?? this.#removedFlow(flow), hold);
    event.variables = new PropertyMap(variables);
    event.session = new PropertyMap(session);
    return event;
  }

  forget({ id }: StoredEvent): void {
    this.#alive.delete(id);
  }

  #removedFlow(name: string): EventFlow {
    return { name, defaultEncoding: this.runtime.encoding, guard: (work, event) => work(event) };
  }
}

const isFile = (value: unknown): boolean => value instanceof Body && value.file !== undefined;

function hasFileMessage(variables: PropertyMap): boolean {
  return Array.from(variables.values()).some((value) => value instanceof Message && isFile(value.payload));
}

/** Inside `foreach`, each item's variables hold the whole collection, which must not be stored once per item. */
function withoutBulk(variables: PropertyMap): PropertyMap {
  let slim = variables;
  for (const [name, value] of variables) {
    if (!(value instanceof Message)) continue;
    const { payload } = value;
    if (!isFile(payload) && !(Array.isArray(payload) && payload.length > MAX_ITEMS_IN_VARIABLE)) continue;
    const stub = value.copy();
    stub.setPayload(describeUnstorable(payload));
    slim = new PropertyMap(slim).set(name, stub);
  }
  return slim;
}
