import {
  andThen,
  ConfigError,
  type Event,
  EXCEPTION_STRATEGY,
  element,
  type Failure,
  type MaybePromise,
  reference,
  some,
} from '../../../sdk/index.js';
import { nameStateWithin } from '../../../sdk/state-name.js';

export const choiceStrategy = element('choice-exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Hands the error to the first of its strategies whose `when` holds. With none, the error is unhandled.',
  global: 'named',
  children: { strategies: some(EXCEPTION_STRATEGY) },
  build({ strategies }, context) {
    nameStateWithin(context);
    if (strategies.slice(0, -1).some(({ accepts }) => !accepts)) {
      throw new ConfigError(
        'missing-attribute',
        'In <choice-exception-strategy>, only the last strategy may lack a "when"',
      );
    }
    const limits = strategies.flatMap(({ redeliveryLimit }) => redeliveryLimit ?? []);
    if (limits.length > 1) {
      throw new ConfigError(
        'invalid-value',
        'In <choice-exception-strategy>, only one strategy may have maxRedeliveryAttempts',
      );
    }
    const tryFrom = (index: number, failure: Failure, event: Event): MaybePromise<unknown> => {
      const strategy = strategies[index];
      if (!strategy) throw failure;
      return andThen(strategy.accepts?.(event) ?? true, (accepted) =>
        accepted ? strategy.handle(failure, event) : tryFrom(index + 1, failure, event),
      );
    };
    return { redeliveryLimit: limits[0], handle: (failure, event) => tryFrom(0, failure, event) };
  },
});

export const strategyReference = element('exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Uses a global exception strategy.',
  attributes: { ref: reference(EXCEPTION_STRATEGY, 'Its name.').required() },
  build: ({ ref }) => ref,
});
