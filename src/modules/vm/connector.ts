import { WorkQueue } from '../../engine/work-queue.js';
import {
  type BuildContext,
  CONNECTOR_ATTRIBUTES,
  CORE_NAMESPACE,
  child,
  type Event,
  type ExchangePattern,
  element,
  type Intake,
  inNamespace,
  integer,
  JavaException,
  Kind,
  type MaybePromise,
  milliseconds,
  optional,
  unsupported,
} from '../../sdk/index.js';

/** Paths can come from messages, and each makes a queue. */
const MAX_QUEUES = 10_000;

export interface Receiver {
  readonly exchangePattern: ExchangePattern;
  /** Set while the flow is running. */
  intake?: Intake | undefined;
}

export interface QueueSettings {
  readonly capacity?: number | undefined;
  readonly waitMs?: number | undefined;
}

/** The in-memory queues of one application, or of one domain. */
export class VmConnector {
  readonly receivers: Map<string, Receiver> = new Map();
  readonly #queues = new Map<string, WorkQueue>();
  #isStopping = false;

  constructor(
    private readonly context: BuildContext,
    private readonly settings: QueueSettings = {},
  ) {
    context.manage({ stop: () => this.#abandonUnread() });
  }

  /** `event` is the far side's own. It keeps the sender's hold. */
  dispatch(path: string, event: Event): MaybePromise<void> {
    if (this.#isStopping && !this.#readerOf(path))
      throw noReceiver(`The application is stopping, and no flow reads vm://${path}`);
    return this.#queueFor(path).submit(event, (queued) => this.#readerOf(path)?.consume(queued));
  }

  /** Called when a receiver starts or stops. */
  refresh(path: string): void {
    const queue = this.#queues.get(path);
    if (this.#readerOf(path)) queue?.resume();
    else queue?.pause();
  }

  #readerOf(path: string): Intake | undefined {
    const receiver = this.receivers.get(path);
    return receiver?.exchangePattern === 'one-way' ? receiver.intake : undefined;
  }

  #queueFor(path: string): WorkQueue {
    let queue = this.#queues.get(path);
    if (!queue) {
      if (this.#queues.size >= MAX_QUEUES)
        throw noReceiver(`There are ${MAX_QUEUES} VM queues already, which is the limit`);
      const reader = this.#readerOf(path);
      if (!reader)
        this.context.environment
          .logger('org.mule.transport.vm')
          .warn(`No running one-way endpoint reads vm://${path}, so its messages wait`);
      queue = new WorkQueue(this.context.runtime, {
        ...this.settings,
        entry: `vm:${path}`,
        concurrency: reader?.queueConcurrency,
        paused: !reader,
      });
      this.#queues.set(path, queue);
    }
    return queue;
  }

  /** Messages that nothing reads would hold a drain up to its deadline. */
  async #abandonUnread(): Promise<void> {
    this.#isStopping = true;
    for (const [path, queue] of this.#queues) {
      if (!this.#readerOf(path))
        await queue.abandon(noReceiver(`The application stopped, and no flow had read vm://${path}`));
    }
  }
}

export function noReceiver(message: string): JavaException {
  return new JavaException('org.mule.api.transport.NoReceiverForEndpointException', message, {
    errorType: 'VM:CONNECTIVITY',
  });
}

export const VM_CONNECTOR: Kind<VmConnector> = new Kind('VM connector');

const inMemoryStores = ['default-in-memory-queue-store', 'simple-in-memory-queue-store'].map((name) =>
  inNamespace(
    CORE_NAMESPACE,
    child(name, { doc: 'Keeps the queues in memory, which is the default.', build: () => undefined }),
  ),
);

const queueProfiles = ['queue-profile', 'queueProfile'].map((name) =>
  child(name, {
    doc: "The bounds of the connector's queues.",
    attributes: {
      maxOutstandingMessages: integer(
        "How many messages a queue holds before its senders wait. 0 means the server's limit.",
      ),
    },
    children: { store: optional(...inMemoryStores) },
    build: ({ maxOutstandingMessages }) => maxOutstandingMessages || undefined,
  }),
);

export const connector = element('connector', VM_CONNECTOR, {
  doc: 'A set of queues in memory. In a domain, it lets the applications send to each other.',
  global: 'named',
  attributes: {
    ...CONNECTOR_ATTRIBUTES,
    queueTimeout: milliseconds(
      'How long a sender waits for room in a full queue before it fails. The default is 30000.',
    ),
    numberOfConcurrentTransactedReceivers: unsupported(),
    createMultipleTransactedReceivers: unsupported(),
  },
  children: { capacity: optional(...queueProfiles) },
  build: ({ capacity, queueTimeout }, context) =>
    new VmConnector(context, { capacity, waitMs: queueTimeout }),
});
