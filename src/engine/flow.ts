import { JavaException } from '../base/java-exception.js';
import { deferred, ensuring, type MaybePromise } from '../base/maybe-promise.js';
import { chain } from './chain.js';
import { Event, type EventFlow } from './event.js';
import { type ExceptionStrategy, guarded, logFailure } from './exception-strategy.js';
import { Failure } from './failure.js';
import { ACTIONS, type Notifications, type Span } from './notifications.js';
import { type Processor, type Step } from './processor.js';
import type { Runtime } from './runtime.js';
import type { Intake, Source } from './source.js';
import { transacted } from './transaction.js';
import { DEFAULT_CONCURRENCY, WorkQueue } from './work-queue.js';

const EXCHANGE: Span = [ACTIONS.received, ACTIONS.responded, ACTIONS.errorResponded];
const PIPELINE: Span = [ACTIONS.flowBegun, ACTIONS.flowEnded];

/** Whether a flow runs its messages on the sender's time. By default it does if the sender waits. */
export interface ProcessingStrategy {
  readonly mode: 'default' | 'synchronous' | 'asynchronous';
  readonly concurrency?: number;
  readonly capacity?: number;
  readonly waitMs?: number;
}

export interface FlowOptions {
  readonly name: string;
  readonly steps: readonly Step[];
  readonly processing: ProcessingStrategy;
  readonly exceptionStrategy: ExceptionStrategy | undefined;
  readonly started: boolean;
}

export class Flow implements EventFlow {
  readonly name: string;
  readonly defaultEncoding: string;
  readonly notifications: Notifications;

  readonly #runtime: Runtime;
  readonly #options: FlowOptions;
  readonly #body: Processor;
  readonly #queue: WorkQueue;
  readonly #stopListeners: (() => void)[] = [];
  #started: boolean;

  constructor(runtime: Runtime, options: FlowOptions) {
    this.name = options.name;
    this.defaultEncoding = runtime.encoding;
    this.notifications = runtime.notifications;
    this.#started = options.started;
    this.#runtime = runtime;
    this.#options = options;
    this.#body = chain(options.steps, true);
    this.#queue = new WorkQueue(runtime, { ...options.processing, entry: `flow:${options.name}` });
    runtime.flows.set(options.name, this);
  }

  /** A stopped flow takes no messages, from its source or from other flows. */
  get started(): boolean {
    return this.#started;
  }

  stop(): void {
    this.#started = false;
    for (const listener of this.#stopListeners.splice(0)) listener();
  }

  onStop(listener: () => void): void {
    this.#stopListeners.push(listener);
  }

  guard(work: Processor, event: Event): MaybePromise<unknown> {
    return guarded(work, event, this.#options.exceptionStrategy, this.#runtime.errorLog);
  }

  /** What `flow-ref` does. */
  call(event: Event): MaybePromise<unknown> {
    if (!this.started) {
      throw new JavaException(
        'org.mule.api.lifecycle.LifecycleException',
        `The flow "${this.name}" is stopped`,
      );
    }
    if (!event.synchronous && this.#options.processing.mode !== 'synchronous') {
      const copy = event.copy();
      copy.flow = this;
      return this.#queue.submit(copy, (queued) => this.#run(this.#body, queued));
    }
    const { flow, synchronous, replyExpected } = event;
    const leave = (): void => {
      event.flow = flow;
      event.synchronous = synchronous;
      event.replyExpected = replyExpected;
    };
    event.replyExpected = true;
    event.flow = this;
    return ensuring(() => this.#run(this.#body, event), leave);
  }

  intakeFor({ steps: own = [], transaction, takesRedeliveryLimit }: Source): Intake {
    const limit = takesRedeliveryLimit ? this.#options.exceptionStrategy?.redeliveryLimit : undefined;
    const steps = limit ? [limit, ...own] : own;
    const { mode, concurrency = DEFAULT_CONCURRENCY } = this.#options.processing;
    const [first] = steps;
    const all = first && [...steps, { action: this.#body, origin: first.origin }];
    const work = all ? chain(all.map((step) => ({ ...step, isUnannounced: true }))) : this.#body;
    const run = (event: Event): MaybePromise<unknown> => {
      event.flow = this;
      if (!this.notifications.isHeard) return this.#run(work, event);
      if (event.replyExpected)
        return this.notifications.around(EXCHANGE, () => this.#run(work, event), event);
      this.notifications.emit({ action: ACTIONS.received, resource: this.name, event });
      return this.#run(work, event);
    };
    const consume = transaction ? transacted(transaction.action, run, transaction.scheme) : run;
    return {
      pollConcurrency: mode === 'synchronous' ? 1 : concurrency,
      queueConcurrency: concurrency,
      isTransacted: transaction?.action === 'ALWAYS_BEGIN' || transaction?.action === 'BEGIN_OR_JOIN',
      open: (message, hold) => new Event(message, this, hold),
      request: (event) => {
        event.synchronous = true;
        event.replyExpected = true;
        return consume(event);
      },
      dispatch: (event) => this.#queue.submit(event, consume),
      consume,
      deliver: (event, identity) => this.#deliver(consume, event, identity),
    };
  }

  #run(work: Processor, event: Event): MaybePromise<unknown> {
    const { mode } = this.#options.processing;
    if (mode === 'synchronous') event.synchronous = true;
    const chosen = mode === 'asynchronous' && event.synchronous ? refuseToWait : work;
    if (!this.notifications.isHeard) return this.guard(chosen, event);
    return this.notifications.around(PIPELINE, () => this.guard(chosen, event), event);
  }

  async #deliver(consume: Processor, event: Event, identity: string): Promise<boolean> {
    const { hold } = event;
    const ended = deferred();
    hold.sourceRedelivers = true;
    hold.onEnd(ended.resolve);
    const work = async (): Promise<void> => {
      try {
        await consume(event);
      } catch (error) {
        const failure = Failure.of(error, event);
        logFailure(failure, this.#runtime.errorLog);
        if (!this.#isConsumedDespite(failure)) hold.refuse();
      }
    };
    const giveUp = (crashes: number): Promise<void> => {
      const reason = `The application's process died ${crashes} times while it was working on this message`;
      const error = new JavaException('java.lang.Error', reason);
      this.#runtime.errorLog.error(`${reason}: ${identity}`);
      return this.#runtime.keepFailed({ entry: `flow:${this.name}`, original: event }, error);
    };
    try {
      await (this.#runtime.crashGuard?.run(`${this.name} ${identity}`, work, giveUp) ?? work());
    } catch (error) {
      logFailure(Failure.of(error, event), this.#runtime.errorLog);
      hold.refuse();
    }
    hold.release();
    await ended.promise;
    return !hold.refused;
  }

  /** On Mule only a synchronous flow can roll its source back, so elsewhere a handler's copy is the last word. */
  #isConsumedDespite(failure: Failure): boolean {
    return failure.committed || (failure.routed && this.#options.processing.mode !== 'synchronous');
  }
}

function refuseToWait(): never {
  throw new JavaException(
    'org.mule.api.MessagingException',
    'Unable to process a synchronous event asynchronously.',
  );
}
