import { setTimeout as sleep } from 'node:timers/promises';
import { logFailure } from '../../engine/exception-strategy.js';
import type { Runtime } from '../../engine/runtime.js';
import type { TransactionResource } from '../../engine/transaction.js';
import { Failure, type MaybePromise, type Processor } from '../../sdk/index.js';

const IMMEDIATE_REDELIVERIES = 10;
const FIRST_PAUSE_MS = 50;
const LONGEST_PAUSE_MS = 2000;

/** The sends of one transaction, which take effect when it commits. */
export class PendingSends implements TransactionResource {
  readonly #sends: (() => MaybePromise<void>)[] = [];

  add(send: () => MaybePromise<void>): void {
    this.#sends.push(send);
  }

  async commit(): Promise<void> {
    for (const send of this.#sends.splice(0)) await send();
  }

  rollback(): void {
    this.#sends.length = 0;
  }
}

/**
 * Delivers a message again after each rollback. One that keeps failing is slowed down, and once `mayGoOn` is false
 * its failure is passed on, so that it is stored.
 */
export function redelivering(consume: Processor, runtime: Runtime, mayGoOn: () => boolean): Processor {
  return async (original) => {
    for (let deliveries = 1; ; deliveries++) {
      const event = original.copy();
      try {
        return await consume(event);
      } catch (error) {
        const failure = Failure.of(error, event);
        const slowed = deliveries - IMMEDIATE_REDELIVERIES;
        if (failure.committed || (slowed > 0 && !mayGoOn())) throw failure;
        logFailure(failure, runtime.errorLog);
        await sleep(slowed > 0 ? Math.min(FIRST_PAUSE_MS * 2 ** slowed, LONGEST_PAUSE_MS) : 0);
      }
    }
  };
}
