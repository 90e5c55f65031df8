import { finishesWithin, type MaybePromise } from '../../../base/maybe-promise.js';
import { Gate } from '../../../engine/gate.js';
import {
  type ConcurrencyLimits,
  type Element,
  inNamespace,
  MULE_NAMESPACE_BASE,
  threadingProfile,
} from '../../../sdk/index.js';
import type { Handler } from '../protocol/exchange.js';
import { textResponse } from '../protocol/messages.js';

const DEFAULT_WORKERS = 128;
const DEFAULT_WAIT_MS = 30_000;

export const WORKER_PROFILE: Element<ConcurrencyLimits> = inNamespace(
  `${MULE_NAMESPACE_BASE}/http`,
  threadingProfile(
    'worker-threading-profile',
    'Limits how many requests its listeners work on at a time: by default 128. One that gets no turn is answered with 503.',
  ),
);

/** The turns that the listeners of one configuration share. */
export class Workers {
  readonly #gate: Gate;
  readonly #places: number;
  readonly #waitMs: number;
  /** The requests at work, and those that wait. */
  #present = 0;

  constructor({ concurrency = DEFAULT_WORKERS, capacity = 0, waitMs = DEFAULT_WAIT_MS }: ConcurrencyLimits) {
    this.#gate = new Gate(concurrency);
    this.#places = concurrency + capacity;
    this.#waitMs = waitMs;
  }

  limit(handler: Handler): Handler {
    return async (request, hold) => {
      try {
        if (!(await this.#enter(++this.#present <= this.#places)))
          return textResponse(503, 'The server is busy');
        try {
          return await handler(request, hold);
        } finally {
          this.#gate.leave();
        }
      } finally {
        this.#present--;
      }
    };
  }

  /** A request with a place in the buffer waits as long as it takes. */
  #enter(hasPlace: boolean): MaybePromise<boolean> {
    if (!hasPlace && this.#waitMs === 0) return false;
    const turn = this.#gate.enter();
    if (!turn) return true;
    if (hasPlace) return turn.then(() => true);
    return finishesWithin(this.#waitMs, turn).then((isInTime) => {
      if (!isInTime) void turn.then(() => this.#gate.leave());
      return isInTime;
    });
  }
}
