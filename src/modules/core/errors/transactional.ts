import { guarded } from '../../../engine/exception-strategy.js';
import { transacted } from '../../../engine/transaction.js';
import {
  chain,
  EXCEPTION_STRATEGY,
  oneOf,
  optional,
  PROCESSOR,
  processor,
  some,
} from '../../../sdk/index.js';

export const transactional = processor('transactional', {
  doc: 'Runs its steps in a local transaction, which commits unless an error leaves the scope.',
  ordered: true,
  attributes: {
    action: oneOf(['ALWAYS_BEGIN', 'BEGIN_OR_JOIN'], 'Whether a running transaction is joined.').default(
      'ALWAYS_BEGIN',
    ),
  },
  children: { steps: some(PROCESSOR), strategy: optional(EXCEPTION_STRATEGY) },
  build({ action, steps, strategy }, { runtime }) {
    const run = chain(steps);
    return transacted(action, strategy ? (event) => guarded(run, event, strategy, runtime.errorLog) : run);
  },
});
