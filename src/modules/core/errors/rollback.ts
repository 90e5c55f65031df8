import { logFailure, propagate } from '../../../engine/exception-strategy.js';
import { chain, EXCEPTION_STRATEGY, element, many, PROCESSOR, unsupported } from '../../../sdk/index.js';
import { STRATEGY_ATTRIBUTES, strategyLog } from './handling.js';

export const rollbackStrategy = element('rollback-exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Runs its steps, and then passes the error on to the caller or the source.',
  global: 'named',
  attributes: { ...STRATEGY_ATTRIBUTES, maxRedeliveryAttempts: unsupported() },
  children: { steps: many(PROCESSOR) },
  build({ when, logException, steps }, context) {
    const log = strategyLog(context, 'Rollback');
    const run = chain(steps);
    return {
      accepts: when,
      async handle(failure, event) {
        logFailure(failure, log, await logException(event));
        await run(event);
        return propagate(failure, event);
      },
    };
  },
});
