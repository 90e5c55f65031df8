import type { ProcessingStrategy } from '../../../engine/flow.js';
import {
  type BuildContext,
  type Element,
  element,
  integer,
  Kind,
  type MaybePromise,
  milliseconds,
  noEffect,
} from '../../../sdk/index.js';
import { QUEUE_STORE } from '../../../sdk/queue-stores.js';
import { defaultLimits, NO_THREADS, POOL_ATTRIBUTES, poolLimits } from '../../../sdk/threading.js';

export const PROCESSING_STRATEGY: Kind<ProcessingStrategy> = new Kind('processing strategy');

const BUILT_IN = new Map<string, ProcessingStrategy['mode']>([
  ['default', 'default'],
  ['synchronous', 'synchronous'],
  // No flow here ever blocks a thread, so this is what a synchronous flow does anyway.
  ['non-blocking', 'synchronous'],
  ['asynchronous', 'asynchronous'],
  ['queued-asynchronous', 'asynchronous'],
  ['thread-per-processor', 'asynchronous'],
  ['queued-thread-per-processor', 'asynchronous'],
]);

export function processingStrategyNamed(
  name: string,
  context: BuildContext,
): MaybePromise<ProcessingStrategy> {
  const mode = BUILT_IN.get(name.trim());
  return mode ? { mode, ...defaultLimits(context) } : context.lookUp(name.trim(), PROCESSING_STRATEGY);
}

const ASYNCHRONOUS_ATTRIBUTES = {
  maxThreads: integer('How many messages are worked on at a time. The default is 16.', { min: 1 }),
  minThreads: noEffect(NO_THREADS),
  ...POOL_ATTRIBUTES,
};

const unqueued = ['asynchronous', 'thread-per-processor'].map((name) =>
  element(`${name}-processing-strategy`, PROCESSING_STRATEGY, {
    doc: 'Runs messages apart from their sender, a limited number at a time.',
    global: 'named',
    attributes: ASYNCHRONOUS_ATTRIBUTES,
    build: (config) => ({ mode: 'asynchronous' as const, ...poolLimits(config.maxThreads, config) }),
  }),
);

const queued = ['queued-asynchronous', 'queued-thread-per-processor'].map((name) =>
  element(`${name}-processing-strategy`, PROCESSING_STRATEGY, {
    doc: 'Queues messages, and runs a limited number at a time.',
    global: 'named',
    attributes: {
      ...ASYNCHRONOUS_ATTRIBUTES,
      maxQueueSize: integer("How many messages the queue holds. 0 means the server's limit."),
      queueTimeout: milliseconds('How long a sender waits for room in the queue before it fails.'),
    },
    children: { store: QUEUE_STORE },
    build({ maxThreads, maxQueueSize, queueTimeout, ...pool }) {
      const { waitMs } = poolLimits(maxThreads, pool);
      return {
        mode: 'asynchronous' as const,
        concurrency: maxThreads,
        // The pool's buffer stands behind the queue.
        capacity: maxQueueSize ? maxQueueSize + (pool.maxBufferSize ?? 0) : undefined,
        waitMs: queueTimeout ?? waitMs,
      };
    },
  }),
);

const NO_POOL = noEffect('Waiting for a response takes no thread here, so there is no pool to size.');

const nonBlocking = element('non-blocking-processing-strategy', PROCESSING_STRATEGY, {
  doc: 'The same as `synchronous`, since no flow here blocks a thread.',
  global: 'named',
  attributes: Object.fromEntries(Object.keys(ASYNCHRONOUS_ATTRIBUTES).map((name) => [name, NO_POOL])),
  build: () => ({ mode: 'synchronous' as const }),
});

export const processingStrategies: Element[] = [...unqueued, ...queued, nonBlocking];
