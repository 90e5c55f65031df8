import { logFailure } from '../../../../engine/exception-strategy.js';
import {
  ConfigError,
  chain,
  type Event,
  type Expression,
  expression,
  Failure,
  FILTER,
  optional,
  reference,
} from '../../../../sdk/index.js';
import { INBOUND, inboundOf, OUTBOUND, outboundOf } from './endpoints.js';
import { pattern } from './pattern.js';

export const validator = pattern('validator', {
  doc: 'Sends on the messages that a filter takes, and tells each caller whether its message was taken.',
  attributes: {
    ...INBOUND.attributes,
    ...OUTBOUND.attributes,
    'validationFilter-ref': reference(FILTER, 'The global filter that decides.'),
    ackExpression: expression('The answer to a valid message.'),
    nackExpression: expression('The answer to an invalid message.'),
    errorExpression: expression('The answer if the delivery fails. With it, the delivery is waited for.'),
  },
  children: { ...INBOUND.children, ...OUTBOUND.children, filter: optional(FILTER) },
  alternatives: [INBOUND.ways, OUTBOUND.ways, ['validationFilter-ref', 'filter']],
  async compose(config, context) {
    const { ackExpression, nackExpression, errorExpression } = config;
    const isValid = config.filter ?? config['validationFilter-ref'];
    if (!ackExpression || !nackExpression) {
      throw new ConfigError('missing-attribute', 'A validator needs an ackExpression and a nackExpression');
    }
    const source = await inboundOf(config, 'request-response', context);
    const style = errorExpression
      ? 'request-response'
      : (config['outbound-endpoint']?.sendsMessage ?? 'one-way');
    const send = chain([await outboundOf(config, style, context)]);
    /** A message that was not delivered is never acknowledged. */
    const deliver = async (event: Event): Promise<Expression> => {
      const sent = event.copy();
      try {
        await send(sent);
        if (sent.message.exception) throw sent.message.exception;
        return ackExpression;
      } catch (error) {
        if (!errorExpression) throw error;
        logFailure(Failure.of(error, sent), context.runtime.errorLog);
        return errorExpression;
      }
    };
    const action = async (event: Event): Promise<void> => {
      const answer = (await isValid?.(event)) ? await deliver(event) : nackExpression;
      event.message.setPayload(await answer(event));
    };
    return { source, steps: [{ action, origin: context.origin }] };
  },
});
