import { stringOf } from '../../../base/values.js';
import { correlationIdOf } from '../../../payload/correlation.js';
import {
  andThen,
  type Event,
  element,
  expression,
  Kind,
  type MaybePromise,
  oneOf,
} from '../../../sdk/index.js';

/** Which group a message belongs to. */
export type GroupIdOf = (event: Event) => MaybePromise<string>;

export const MESSAGE_INFO_MAPPING: Kind<GroupIdOf> = new Kind('message info mapping');

export const defaultGroupId: GroupIdOf = ({ message }) => correlationIdOf(message) ?? message.id;

export type CorrelationMode = 'IF_NOT_SET' | 'ALWAYS' | 'NEVER';

export const ENABLE_CORRELATION = oneOf<CorrelationMode>(
  ['IF_NOT_SET', 'ALWAYS', 'NEVER'],
  'When the messages that it sends are given a correlation id, so that an aggregator can join them.',
).default('IF_NOT_SET');

export const expressionMapping = element('expression-message-info-mapping', MESSAGE_INFO_MAPPING, {
  doc: 'Takes the correlation id from the message by an expression.',
  attributes: {
    correlationIdExpression: expression('The id of the group.').required(),
    messageIdExpression: expression(
      'The id of the message, which stands in where the first is null.',
    ).required(),
  },
  build:
    ({ correlationIdExpression, messageIdExpression }) =>
    (event: Event) =>
      andThen(
        andThen(correlationIdExpression(event), (id) => id ?? messageIdExpression(event)),
        (id) => stringOf(id ?? event.message.id),
      ),
});
