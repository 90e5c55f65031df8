import { setTimeout as sleep } from 'node:timers/promises';
import { Kind } from './kind.js';

/** When something runs. Times are milliseconds since 1970. */
export interface Schedule {
  /** The time of the run after the one that was due at `previous`, or of the first. Undefined if there is none. */
  next(previous: number | undefined, now: number): number | undefined;
}

export const SCHEDULER: Kind<Schedule> = new Kind('scheduler');

/** Long waits are cut up, so that they follow a change of the clock and fit in a timer. */
const LONGEST_SLEEP_MS = 60_000;

/** Resolves to true at `time`, or to false as soon as `signal` is aborted. */
export async function sleepUntil(time: number, signal: AbortSignal): Promise<boolean> {
  do {
    const wait = Math.min(Math.max(time - Date.now(), 0), LONGEST_SLEEP_MS);
    await sleep(wait, undefined, { signal }).catch(() => undefined);
  } while (!signal.aborted && Date.now() < time);
  return !signal.aborted;
}

/** Runs that fall due while an earlier one is still at work are not made up for. */
export function fixedRate(periodMs: number, startDelayMs = 0): Schedule {
  return {
    next: (previous, now) =>
      previous === undefined ? now + startDelayMs : Math.max(previous + periodMs, now),
  };
}

/** Runs a task on a schedule, one run at a time. */
export class Ticker {
  readonly #stopping = new AbortController();
  readonly #ended: Promise<void>;

  constructor(schedule: Schedule, task: () => Promise<void>, onError: (error: unknown) => void) {
    this.#ended = this.#run(schedule, () => task().catch(onError)).catch(onError);
  }

  /** Resolves once the run that is at work, if any, has ended. */
  stop(): Promise<void> {
    this.#stopping.abort();
    return this.#ended;
  }

  async #run(schedule: Schedule, task: () => Promise<void>): Promise<void> {
    let due = schedule.next(undefined, Date.now());
    while (due !== undefined && (await sleepUntil(due, this.#stopping.signal))) {
      await task();
      due = schedule.next(due, Date.now());
    }
  }
}
