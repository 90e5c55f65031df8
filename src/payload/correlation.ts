import { stringOf } from '../base/values.js';
import type { Message } from './message.js';

export const CORRELATION_ID = 'MULE_CORRELATION_ID';
export const GROUP_SIZE = 'MULE_CORRELATION_GROUP_SIZE';
export const SEQUENCE = 'MULE_CORRELATION_SEQUENCE';
export const REPLY_TO = 'MULE_REPLYTO';

/** The group size on the parts of a stream. Only the last part can give the real one. */
export const SIZE_TO_COME = -1;

export function correlationIdOf(message: Message): string | undefined {
  const id = message.muleProperty(CORRELATION_ID);
  return id === null ? undefined : stringOf(id);
}

function wholeProperty(message: Message, name: string): number | undefined {
  const value = Number.parseInt(stringOf(message.muleProperty(name)), 10);
  return Number.isNaN(value) ? undefined : value;
}

export function groupSizeOf(message: Message): number | undefined {
  return wholeProperty(message, GROUP_SIZE);
}

export function sequenceOf(message: Message): number | undefined {
  return wholeProperty(message, SEQUENCE);
}

/** Makes `to` a member of the group that `from` is in, if it is in one. */
export function copyCorrelation(from: Message, to: Message): void {
  for (const name of [CORRELATION_ID, GROUP_SIZE, SEQUENCE]) {
    const value = from.muleProperty(name);
    if (value !== null) to.outbound.set(name, value);
  }
}
