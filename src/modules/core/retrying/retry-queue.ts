import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.js';
import { JavaException } from '../../../base/java-exception.js';
import { type Deferred, deferred, finishesWithin } from '../../../base/maybe-promise.js';
import { Gate } from '../../../engine/gate.js';
import type { Hold } from '../../../engine/hold.js';
import type { Runtime } from '../../../engine/runtime.js';
import { EventPacker, type StoredEvent } from '../../../engine/stored-event.js';
import { type Event, Failure, type MaybePromise } from '../../../sdk/index.js';
import { sleepUntil } from '../../../sdk/schedule.js';
import type { Queue, QueueItem } from '../../../storage/storage.js';

const MAX_WAITING = 100_000;
const WAIT_FOR_ROOM_MS = 30_000;
/** How soon work that another process stored is noticed. */
const IDLE_CHECK_MS = 1000;

/** A stored format. */
interface Attempt {
  readonly version: 1;
  readonly failures: number;
  readonly dueAt: number;
  readonly event: StoredEvent;
}

export interface RetryOptions {
  readonly maxRetries: number;
  readonly pauseMs: number;
  readonly concurrency: number;
  readonly attempt: (event: Event) => MaybePromise<unknown>;
  /** Given the event as it was stored. Throws if it could not be dealt with. */
  readonly onExhausted: (event: Event, lastError: unknown) => MaybePromise<unknown>;
}

/** A stored queue, with a way to wake its reader. */
interface Lane {
  readonly queue: Queue;
  arrival: Deferred<void>;
}

/**
 * Tries stored events until they succeed. Retries have a queue of their own: since the pause is always the same, its
 * first item is the first that is due, and no other needs to be in memory.
 */
export class RetryQueue {
  readonly #fresh: Lane;
  readonly #retries: Lane;
  readonly #packer: EventPacker;
  readonly #gate: Gate;
  readonly #stopping = new AbortController();
  #readers: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly runtime: Runtime,
    private readonly name: string,
    private readonly options: RetryOptions,
  ) {
    const lane = (kind: string): Lane => ({
      queue: runtime.storage.queue(`esb.${kind}:${name}`),
      arrival: deferred(),
    });
    this.#fresh = lane('attempts');
    this.#retries = lane('retries');
    this.#packer = new EventPacker(runtime);
    this.#gate = new Gate(options.concurrency);
  }

  /** Resolves once the event is durable. A full queue slows the sender, and in the end fails it. */
  async add(event: Event): Promise<void> {
    const deadline = Date.now() + WAIT_FOR_ROOM_MS;
    while ((await this.#fresh.queue.size()) + (await this.#retries.queue.size()) >= MAX_WAITING) {
      if (Date.now() > deadline) {
        const message = `${this.name} has its limit of ${MAX_WAITING} messages waiting`;
        throw new JavaException('java.util.concurrent.RejectedExecutionException', message, {
          errorType: 'MULE:OVERLOAD',
        });
      }
      await sleep(IDLE_CHECK_MS);
    }
    await this.#push(this.#fresh, { version: 1, failures: 0, dueAt: 0, event: this.#packer.pack(event) });
  }

  start(): void {
    this.#readers = Promise.all([this.#read(this.#fresh), this.#read(this.#retries)]);
  }

  /** Attempts that have begun go on under their holds. The rest stay stored for the next start. */
  async stop(): Promise<void> {
    this.#stopping.abort();
    this.#fresh.arrival.resolve();
    this.#retries.arrival.resolve();
    await this.#readers;
  }

  async #push(lane: Lane, attempt: Attempt): Promise<void> {
    await lane.queue.push(attempt);
    lane.arrival.resolve();
  }

  async #read(lane: Lane): Promise<void> {
    const { signal } = this.#stopping;
    while (!signal.aborted) {
      lane.arrival = deferred();
      const started = await this.#startNext(lane).catch((error) => this.#report(error));
      if (!started) await finishesWithin(IDLE_CHECK_MS, lane.arrival.promise);
    }
  }

  async #startNext({ queue }: Lane): Promise<boolean> {
    const { signal } = this.#stopping;
    // An item that only waits is not work in flight, so its files get their hold once it starts.
    const cleanUps: (() => Promise<void>)[] = [];
    const item = await queue.take({ onEnd: (cleanUp) => void cleanUps.push(cleanUp) });
    if (!item) return false;
    await sleepUntil((item.value as Attempt).dueAt, signal);
    await this.#gate.enter();
    const hold = this.runtime.hold();
    for (const cleanUp of cleanUps) hold.onEnd(cleanUp);
    void (signal.aborted ? item.release() : this.#run(item, hold))
      .catch((error) => this.#report(error))
      .finally(() => {
        this.#gate.leave();
        hold.release();
      });
    return true;
  }

  async #run(item: QueueItem, hold: Hold): Promise<void> {
    const attempt = item.value as Attempt;
    const { crashGuard } = this.runtime;
    const work = (): Promise<void> => this.#try(attempt, hold);
    const giveUp = (crashes: number): Promise<void> => {
      const reason = `The application's process died ${crashes} times while it was working on this message`;
      return this.#keep(attempt, hold, new JavaException('java.lang.Error', reason));
    };
    try {
      await (crashGuard?.run(`${this.name} ${attempt.event.id}`, work, giveUp) ?? work());
    } catch (error) {
      // A store is full or broken. The item is put back, but not so soon that it would spin.
      await sleepUntil(Date.now() + Math.max(this.options.pauseMs, IDLE_CHECK_MS), this.#stopping.signal);
      await item.release();
      throw error;
    }
    await item.acknowledge();
  }

  async #try(attempt: Attempt, hold: Hold): Promise<void> {
    const { maxRetries, pauseMs } = this.options;
    const event = this.#packer.unpack(attempt.event, hold);
    event.variables.set('process.attempt.count', attempt.failures + 1);
    try {
      await this.options.attempt(event);
    } catch (error) {
      if (attempt.failures < maxRetries) {
        return this.#push(this.#retries, {
          ...attempt,
          failures: attempt.failures + 1,
          dueAt: Date.now() + pauseMs,
        });
      }
      await this.#exhaust(attempt, hold, error);
    }
    this.#packer.forget(attempt.event);
  }

  async #exhaust(attempt: Attempt, hold: Hold, lastError: unknown): Promise<void> {
    const event = this.#packer.unpack(attempt.event, hold);
    try {
      await this.options.onExhausted(event, lastError);
    } catch (error) {
      const failure = Failure.of(error, event);
      if (!failure.routed) await this.#keep(attempt, hold, failure);
    }
  }

  async #keep({ event }: Attempt, hold: Hold, error: JavaException): Promise<void> {
    const record = await this.runtime.failedMessages.keep(
      `until-successful:${this.name}`,
      this.#packer.unpack(event, hold),
      error,
    );
    this.runtime.errorLog.warn(
      `Message ${event.message.id} is kept in the failed-message store as ${record}`,
    );
  }

  #report(error: unknown): undefined {
    this.runtime.errorLog.error(`The retries of ${this.name} are held up: ${messageOf(error)}`);
  }
}
