import { toBody } from '../../../payload/conversions.js';
import { CORRELATION_ID, GROUP_SIZE, SEQUENCE, sequenceOf } from '../../../payload/correlation.js';
import type { Message } from '../../../payload/message.js';
import type { Spool } from '../../../payload/spool.js';
import type { Event, MaybePromise } from '../../../sdk/index.js';
import { collectionOf } from '../routers/results.js';

export interface Group {
  readonly id: string;
  /** The event that ends the group. */
  readonly last: Event;
}

/** Makes the events that go on out of a group's parts, which are in their order of arrival. */
export type Combine = (parts: readonly Event[], group: Group) => MaybePromise<readonly Event[]>;

/** The event that goes on for a whole group: the variables of its last part, and the session variables of all. */
export function joinedEvent(message: Message, parts: readonly Event[], { id, last }: Group): Event {
  const joined = last.branch(message);
  message.outbound.set(CORRELATION_ID, id);
  for (const { session } of parts) {
    if (session === last.session) continue;
    for (const [name, value] of session) if (!last.session.has(name)) last.session.set(name, value);
  }
  return joined;
}

export function collectedEvent(parts: readonly Event[], group: Group): Event {
  const messages = parts.map(({ message }) => message);
  return joinedEvent(collectionOf(messages, group.last.message), parts, group);
}

export const intoCollection: Combine = (parts, group) => [collectedEvent(parts, group)];

/** Parts with no sequence number come last, in their order of arrival. */
export function inSequence(parts: readonly Event[]): Event[] {
  const position = ({ message }: Event): number => sequenceOf(message) ?? Number.MAX_SAFE_INTEGER;
  return parts.toSorted((first, second) => position(first) - position(second));
}

/** Joins the parts' bytes in sequence, on the message of the first. A large result is a body on disk. */
export function intoBytes(spool: Spool): Combine {
  async function* bytesOf(parts: readonly Event[]): AsyncGenerator<Buffer> {
    for (const { message, encoding } of parts) yield* toBody(message.payload, encoding).stream();
  }
  return async (parts, group) => {
    const ordered = inSequence(parts);
    const body = await spool.collect(bytesOf(ordered), group.last.hold);
    const message = (ordered[0] ?? group.last).message.copy();
    message.setPayload(body.file ? body : body.bytes());
    for (const name of [GROUP_SIZE, SEQUENCE]) message.outbound.delete(name);
    return [joinedEvent(message, parts, group)];
  };
}
