import { announceFailure, logFailure } from '../../../engine/exception-strategy.js';
import { andThen, chain, EXCEPTION_STRATEGY, element, many, PROCESSOR } from '../../../sdk/index.js';
import { nameStateWithin } from '../../../sdk/state-name.js';
import { STRATEGY_ATTRIBUTES, strategyLog } from './handling.js';

export const catchStrategy = element('catch-exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Takes over from the failing step. Its result is the result of the flow, and the source counts the message as done.',
  global: 'named',
  attributes: STRATEGY_ATTRIBUTES,
  children: { steps: many(PROCESSOR) },
  build({ when, logException, enableNotifications, steps }, context) {
    nameStateWithin(context);
    const log = strategyLog(context, 'Catch');
    const run = chain(steps);
    return {
      accepts: when,
      handle: (failure, event) =>
        andThen(logException(event), (wanted) => {
          logFailure(failure, log, wanted);
          announceFailure(failure, enableNotifications);
          return andThen(run(event), (outcome) => {
            event.message.exception = undefined;
            return outcome;
          });
        }),
    };
  },
});
