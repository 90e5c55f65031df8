import { Turns } from '../base/maybe-promise.js';
import type { ObjectStore, Storage } from '../storage/storage.js';

/** How many crashes a message may be present at, not counting the one that set the guard up. */
const MAX_CRASHES = 3;
const WEEK = 7 * 24 * 60 * 60 * 1000;

/**
 * Finds the message that keeps ending its process. It exists only after a crash, so ordinary runs do not pay for
 * its writes. Each message is marked while it runs, and a mark that is found later means a crash.
 */
export class CrashGuard {
  readonly #marks: ObjectStore;
  /** Suspects run one at a time, so that one does not collect the crashes of another. */
  readonly #suspects = new Turns();

  constructor(storage: Storage) {
    this.#marks = storage.objectStore('esb.crash-marks', { timeToLive: WEEK });
  }

  async run(
    identity: string,
    work: () => Promise<void>,
    giveUp: (crashes: number) => Promise<void>,
  ): Promise<void> {
    const crashes = Number((await this.#marks.get(identity)) ?? 0);
    const marked = async (): Promise<void> => {
      await this.#marks.put(identity, crashes + 1);
      await work();
    };
    if (crashes >= MAX_CRASHES) await giveUp(crashes);
    else await (crashes > 0 ? this.#suspects.take(marked) : marked());
    await this.#marks.remove(identity);
  }
}
