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

export const choiceStrategy = element('choice-exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Hands the error to the first of its strategies whose `when` holds. With none, the error is unhandled.',
  global: 'named',
  children: { strategies: some(EXCEPTION_STRATEGY) },
  build({ strategies }) {
    if (strategies.slice(0, -1).some(({ accepts }) => !accepts)) {
      throw new ConfigError(
        'missing-attribute',
        'In <choice-exception-strategy>, only the last strategy may lack a "when"',
      );
    }
    const tryFrom = (index: number, failure: Failure, event: Event): MaybePromise<unknown> => {
      const strategy = strategies[index];
      if (!strategy) throw failure;
      return andThen(strategy.accepts?.(event) ?? true, (accepted) =>
        accepted ? strategy.handle(failure, event) : tryFrom(index + 1, failure, event),
      );
    };
    return { handle: (failure, event) => tryFrom(0, failure, event) };
  },
});

export const strategyReference = element('exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Uses a global exception strategy.',
  attributes: { ref: reference(EXCEPTION_STRATEGY, 'Its name.').required() },
  build: ({ ref }) => ref,
});
