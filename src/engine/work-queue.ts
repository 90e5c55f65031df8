import { JavaException } from '../base/java-exception.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';
import { logFailure } from './exception-strategy.js';
import { Failure } from './failure.js';
import type { Processor } from './processor.js';
import type { Accepted, Runtime } from './runtime.js';

/** Mule's default pool size. */
export const DEFAULT_CONCURRENCY = 16;
const DEFAULT_WAIT_MS = 30_000;

export interface WorkQueueOptions {
  /** Names the queue in errors and in the failed-message store. */
  readonly entry: string;
  readonly concurrency?: number;
  readonly capacity?: number;
  /** How long a sender waits for room before it fails. */
  readonly waitMs?: number;
  /** Messages wait until `resume` is called. */
  readonly paused?: boolean;
}

interface Job extends Accepted {
  readonly work: Processor;
}

/**
 * Runs events apart from their sender. It is bounded, and slows the sender when full. Each event keeps its hold
 * until it is finished, and one that fails with no handler goes to the failed-message store.
 */
export class WorkQueue {
  readonly #runtime: Runtime;
  readonly #options: Required<Pick<WorkQueueOptions, 'entry' | 'capacity' | 'waitMs'>>;
  readonly #jobs: Job[] = [];
  readonly #blockedSenders = new Set<() => void>();
  #running = 0;
  #concurrency: number;
  #paused: boolean;

  constructor(runtime: Runtime, options: WorkQueueOptions) {
    this.#runtime = runtime;
    this.#paused = options.paused ?? false;
    this.#concurrency = options.concurrency ?? DEFAULT_CONCURRENCY;
    this.#options = {
      entry: options.entry,
      capacity: options.capacity ?? runtime.limits.queueLength,
      waitMs: options.waitMs ?? DEFAULT_WAIT_MS,
    };
  }

  get length(): number {
    return this.#jobs.length;
  }

  /** Takes over `event`, which the sender must not use again. Resolves when the queue has accepted it. */
  submit(event: Event, work: Processor): MaybePromise<void> {
    const job: Job = { entry: this.#options.entry, original: event, work };
    if (this.#hasRoom()) return this.#accept(job);
    return new Promise((resolve, reject) => {
      const admit = (): void => {
        clearTimeout(timer);
        resolve(this.#accept(job));
      };
      const timer = setTimeout(() => {
        this.#blockedSenders.delete(admit);
        reject(this.#fullError());
      }, this.#options.waitMs);
      this.#blockedSenders.add(admit);
    });
  }

  pause(): void {
    this.#paused = true;
  }

  resume(concurrency: number = this.#concurrency): void {
    this.#concurrency = concurrency;
    this.#paused = false;
    this.#startJobs();
  }

  /** Empties a queue that nothing will ever read. Each message goes back to its source, or to the store. */
  async abandon(reason: JavaException): Promise<void> {
    for (let job = this.#takeJob(); job; job = this.#takeJob()) {
      if (job.original.hold.sourceRedelivers) job.original.hold.refuse();
      else await this.#runtime.keepFailed(job, reason);
      this.#finish(job);
    }
  }

  /** A queue with no capacity still takes a message that can start at once. */
  #hasRoom(): boolean {
    return this.#jobs.length < this.#options.capacity || (this.#jobs.length === 0 && this.#canStart());
  }

  #canStart(): boolean {
    return !this.#paused && this.#running < this.#concurrency;
  }

  #admitSender(): void {
    const [admit] = this.#blockedSenders;
    if (admit && this.#hasRoom() && this.#blockedSenders.delete(admit)) admit();
  }

  #fullError(): JavaException {
    const { entry, capacity, waitMs } = this.#options;
    const message = `The queue of ${entry} has been full, with ${capacity} messages, for ${waitMs} ms`;
    return new JavaException('java.util.concurrent.RejectedExecutionException', message, {
      errorType: 'MULE:OVERLOAD',
    });
  }

  #accept(job: Job): void {
    job.original.hold.retain();
    job.original.detach();
    this.#runtime.unfinished.add(job);
    this.#jobs.push(job);
    this.#startJobs();
  }

  #takeJob(): Job | undefined {
    const job = this.#jobs.shift();
    this.#admitSender();
    return job;
  }

  #startJobs(): void {
    while (this.#canStart() && this.#jobs.length > 0) {
      this.#running++;
      const job = this.#takeJob() as Job;
      // The sender goes on first, and a long backlog cannot starve the event loop.
      setImmediate(() => void this.#run(job));
    }
    this.#admitSender();
  }

  async #run(job: Job): Promise<void> {
    const event = job.original.copy();
    try {
      await job.work(event);
    } catch (error) {
      const failure = Failure.of(error, event);
      logFailure(failure, this.#runtime.errorLog);
      if (!failure.routed && !failure.committed) await this.#runtime.keepFailed(job, failure);
    }
    this.#running--;
    this.#finish(job);
    this.#startJobs();
  }

  #finish(job: Job): void {
    this.#runtime.unfinished.delete(job);
    job.original.hold.release();
  }
}
