import { optional } from './children.js';
import { child, inNamespace } from './element.js';
import { CORE_NAMESPACE } from './module.js';

const inMemoryStores = ['default-in-memory-queue-store', 'simple-in-memory-queue-store'].map((name) =>
  inNamespace(
    CORE_NAMESPACE,
    child(name, { doc: 'Keeps the queue in memory, which is the default.', build: () => undefined }),
  ),
);

/** Where a queue profile or a queued processing strategy keeps its messages. */
export const QUEUE_STORE = optional(...inMemoryStores);
