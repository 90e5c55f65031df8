import { formatLocation } from '../../../base/location.js';
import { WorkQueue } from '../../../engine/work-queue.js';
import {
  afterwards,
  ConfigError,
  chain,
  many,
  PROCESSOR,
  processor,
  some,
  text,
} from '../../../sdk/index.js';
import { nameStateWithin } from '../../../sdk/state-name.js';
import { processingStrategyNamed } from './processing-strategies.js';

export const asyncScope = processor('async', {
  doc: "Runs its steps on a copy of the message while the flow goes on. The flow's exception strategy handles their errors.",
  attributes: {
    name: text('A label.'),
    processingStrategy: text(
      '`queued-asynchronous`, `asynchronous`, or the name of an asynchronous strategy.',
    )
      .default('queued-asynchronous')
      .map(processingStrategyNamed),
  },
  children: { steps: some(PROCESSOR) },
  build({ processingStrategy, steps }, { runtime, origin }) {
    if (processingStrategy.mode === 'synchronous') {
      throw new ConfigError('invalid-value', '<async> needs an asynchronous strategy', {
        attribute: 'processingStrategy',
      });
    }
    const queue = new WorkQueue(runtime, {
      ...processingStrategy,
      entry: `async:${formatLocation(origin.location)}`,
    });
    const work = chain(steps, true);
    return (event) => {
      const copy = event.copy();
      copy.synchronous = false;
      return queue.submit(copy, (queued) => queued.flow.guard(work, queued));
    };
  },
});

export const response = processor('response', {
  doc: 'Runs its steps after the rest of the flow has ended normally. Of several, the last runs first.',
  children: { steps: many(PROCESSOR) },
  build: ({ steps }) => afterwards(steps),
});

export const processorChain = processor('processor-chain', {
  doc: 'Makes one processor of several.',
  global: 'named',
  children: { steps: many(PROCESSOR) },
  build({ steps }, context) {
    nameStateWithin(context);
    return chain(steps);
  },
});
