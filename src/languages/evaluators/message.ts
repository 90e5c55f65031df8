import type { Evaluate } from '../context.js';
import { choose, type Evaluator } from './evaluator.js';

function count(property: string): Evaluate {
  return ({ message }) => Number(message.muleProperty(property) ?? -1);
}

const FIELDS = new Map<string, Evaluate>([
  ['id', ({ message }) => message.id],
  ['correlationId', ({ message }) => message.muleProperty('MULE_CORRELATION_ID')],
  ['correlationSequence', count('MULE_CORRELATION_SEQUENCE')],
  ['correlationGroupSize', count('MULE_CORRELATION_GROUP_SIZE')],
  ['replyTo', ({ message }) => message.muleProperty('MULE_REPLYTO')],
  ['payload', ({ message }) => message.payload],
  ['encoding', (event) => event.encoding],
  ['exception', ({ message }) => message.exception ?? null],
]);

export const message: Evaluator = {
  compile: (field) =>
    field.trim() === '' ? (event) => event.message : choose(FIELDS, field, 'a field of the message'),
};
