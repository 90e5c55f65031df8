import { WorkQueue } from '../../engine/work-queue.js';
import {
  type BuildContext,
  boolean,
  CONNECTOR_ATTRIBUTES,
  child,
  type Event,
  type ExchangePattern,
  element,
  type Intake,
  integer,
  JavaException,
  Kind,
  type MaybePromise,
  milliseconds,
  optional,
  type Processor,
} from '../../sdk/index.js';
import { QUEUE_STORE } from '../../sdk/queue-stores.js';
import { CONNECTOR_THREADING, type ConcurrencyLimits } from '../../sdk/threading.js';
import { PendingSends, redelivering } from './transactions.js';

/** Paths can come from messages, and each makes a queue. */
const MAX_QUEUES = 10_000;

export interface Receiver {
  readonly exchangePattern: ExchangePattern;
  /** Set while the flow is running. */
  intake?: Intake | undefined;
  /** Runs a one-way message. It is set with `intake`. */
  consume?: Processor | undefined;
}

const DEFAULT_TRANSACTED_RECEIVERS = 4;

export interface QueueSettings extends ConcurrencyLimits {
  /** Undefined for the default connector. */
  readonly name?: string;
  readonly transactedReceivers?: number | undefined;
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

  addressOf(path: string): string {
    const { name } = this.settings;
    return name === undefined ? `vm://${path}` : `vm://${path}?connector=${encodeURIComponent(name)}`;
  }

  /** `event` is the far side's own. It keeps the sender's hold. */
  dispatch(path: string, event: Event): MaybePromise<void> {
    const { transaction } = event;
    if (!transaction?.isActive || !transaction.transports.has('vm')) return this.#enqueue(path, event);
    return transaction
      .join(this, () => new PendingSends())
      .then((sends) => sends.add(() => this.#enqueue(path, event)));
  }

  #enqueue(path: string, event: Event): MaybePromise<void> {
    if (this.#isStopping && !this.#readerOf(path))
      throw noReceiver(`The application is stopping, and no flow reads vm://${path}`);
    return this.#queueFor(path).submit(event, (queued) => this.#consume(path, queued));
  }

  #consume(path: string, event: Event): MaybePromise<unknown> {
    const { intake, consume } = this.receivers.get(path) ?? {};
    if (!consume) throw noReceiver(`The flow that reads vm://${path} has stopped`);
    if (!intake?.isTransacted) return consume(event);
    const mayGoOn = (): boolean => !this.#isStopping && this.#readerOf(path) !== undefined;
    return redelivering(consume, this.context.runtime, mayGoOn)(event);
  }

  #concurrencyOf({ isTransacted, queueConcurrency }: Intake): number {
    const { concurrency = Infinity, transactedReceivers = DEFAULT_TRANSACTED_RECEIVERS } = this.settings;
    return Math.min(concurrency, isTransacted ? transactedReceivers : queueConcurrency);
  }

  /** Called when a receiver starts or stops. */
  refresh(path: string): void {
    const queue = this.#queues.get(path);
    const reader = this.#readerOf(path);
    if (reader) queue?.resume(this.#concurrencyOf(reader));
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
        concurrency: reader && this.#concurrencyOf(reader),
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

const queueProfiles = ['queue-profile', 'queueProfile'].map((name) =>
  child(name, {
    doc: "The bounds of the connector's queues.",
    attributes: {
      maxOutstandingMessages: integer(
        "How many messages a queue holds before its senders wait. 0 means the server's limit.",
      ),
    },
    children: { store: QUEUE_STORE },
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
    numberOfConcurrentTransactedReceivers: integer(
      'How many messages a transacted endpoint takes at a time. The default is 4.',
      { min: 1 },
    ),
    createMultipleTransactedReceivers: boolean(
      '`false` makes a transacted endpoint take one message at a time.',
    ).default(true),
  },
  children: { capacity: optional(...queueProfiles), ...CONNECTOR_THREADING },
  build({ capacity, queueTimeout, receiving, dispatching, ...config }, context) {
    if (dispatching)
      context.warn('no-effect', 'The dispatcher threading profile has no effect: a VM send takes no thread');
    return new VmConnector(context, {
      name: context.name,
      concurrency: receiving?.concurrency,
      capacity: capacity ?? (receiving?.capacity || undefined),
      waitMs: queueTimeout ?? receiving?.waitMs,
      transactedReceivers: config.createMultipleTransactedReceivers
        ? config.numberOfConcurrentTransactedReceivers
        : 1,
    });
  },
});
