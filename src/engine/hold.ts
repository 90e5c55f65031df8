import type { MaybePromise } from '../base/maybe-promise.js';

/** Told when a hold begins and ends, so that an application knows when it has nothing left to do. */
export interface HoldTracker {
  begun(): void;
  ended(): void;
  cleanUpFailed(error: unknown): void;
}

/**
 * A counted claim on a source's acknowledgement and on temporary files. All copies of an event share one. Whoever
 * keeps an event beyond its caller retains the hold, and releases it when the event is finished or durably stored.
 */
export class Hold {
  /** Whether the source delivers the message again if it is not acknowledged. */
  sourceRedelivers = false;

  readonly #tracker: HoldTracker;
  #count = 1;
  #refused = false;
  #cleanUps: (() => MaybePromise<void>)[] | undefined;

  constructor(tracker: HoldTracker) {
    this.#tracker = tracker;
    tracker.begun();
  }

  /** Whether the source must keep the message, because some copy of it was neither finished nor stored. */
  get refused(): boolean {
    return this.#refused;
  }

  get isOver(): boolean {
    return this.#count === 0;
  }

  refuse(): void {
    this.#refused = true;
  }

  retain(): void {
    this.#count++;
  }

  release(): void {
    if (--this.#count !== 0) return;
    if (this.#cleanUps) void this.#cleanUp(this.#cleanUps);
    else this.#tracker.ended();
  }

  /** Runs after the last release. Clean-ups run one at a time, the latest first. */
  onEnd(cleanUp: () => MaybePromise<void>): void {
    this.#cleanUps ??= [];
    this.#cleanUps.push(cleanUp);
  }

  async #cleanUp(cleanUps: (() => MaybePromise<void>)[]): Promise<void> {
    for (const cleanUp of cleanUps.reverse()) {
      try {
        await cleanUp();
      } catch (error) {
        this.#tracker.cleanUpFailed(error);
      }
    }
    this.#tracker.ended();
  }
}
