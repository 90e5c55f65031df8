import { announceFailure, logFailure, propagate } from '../../../engine/exception-strategy.js';
import {
  chain,
  child,
  EXCEPTION_STRATEGY,
  element,
  type Filter,
  integer,
  many,
  optional,
  PROCESSOR,
} from '../../../sdk/index.js';
import { nameStateWithin } from '../../../sdk/state-name.js';
import { STRATEGY_ATTRIBUTES, strategyLog } from './handling.js';
import { isRedeliveryExceeded, redeliveryLimit } from './redelivery.js';

const exceeded = child('on-redelivery-attempts-exceeded', {
  doc: 'Takes a message that has used up its redeliveries. The source then counts it as done.',
  children: { steps: many(PROCESSOR) },
  build: ({ steps }) => chain(steps),
});

export const rollbackStrategy = element('rollback-exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Rolls the transaction back, runs its steps, and then passes the error on to the caller or the source.',
  global: 'named',
  attributes: {
    ...STRATEGY_ATTRIBUTES,
    maxRedeliveryAttempts: integer(
      'How many more tries a message from an inbound endpoint gets after its first.',
    ),
  },
  children: { steps: many(PROCESSOR), onExceeded: optional(exceeded) },
  build(
    { when, logException, enableNotifications, maxRedeliveryAttempts: maxRedeliveries, steps, onExceeded },
    context,
  ) {
    nameStateWithin(context);
    const log = strategyLog(context, 'Rollback');
    const run = chain(steps);
    const limit = maxRedeliveries === undefined ? undefined : redeliveryLimit({ maxRedeliveries }, context);
    const orExceeded =
      (condition: Filter): Filter =>
      (event) =>
        isRedeliveryExceeded(event.message.exception) || condition(event);
    return {
      accepts: when && limit ? orExceeded(when) : when,
      redeliveryLimit: limit && { action: limit, origin: context.origin },
      async handle(failure, event) {
        logFailure(failure, log, await logException(event));
        announceFailure(failure, enableNotifications);
        if (!isRedeliveryExceeded(failure)) {
          await event.transaction?.rollback();
          await run(event);
        } else if (onExceeded) {
          const outcome = await onExceeded(event);
          event.message.exception = undefined;
          return outcome;
        }
        return propagate(failure, event);
      },
    };
  },
});
