import { JavaException } from '../../../base/java-exception.js';
import { ensuring } from '../../../base/maybe-promise.js';
import { immediate, ScriptLimitError } from '../../scripts/script.js';

export const MAX_STEPS = 20_000_000;
const MAX_CALL_DEPTH = 400;
const MAX_SECONDS = 60;
const SLICE_MILLISECONDS = 50;

/** What the loops and calls of one run of a script have cost. */
export class Budget {
  #steps = 0;
  #depth = 0;
  #slices = 0;
  #sliceStart = 0;
  #uninterrupted = 0;

  readonly #leave = (): void => {
    this.#depth--;
  };

  /** Counts one round of a loop. Now and then it gives a promise, which lets other messages run. */
  step(): Promise<void> | undefined {
    if (++this.#steps > MAX_STEPS) throw new ScriptLimitError(`${MAX_STEPS} loop rounds and calls`);
    if (this.#steps % 64 !== 0) return undefined;
    const now = performance.now();
    this.#sliceStart ||= now;
    if (now - this.#sliceStart < SLICE_MILLISECONDS) return undefined;
    this.#sliceStart = 0;
    if (++this.#slices * SLICE_MILLISECONDS > MAX_SECONDS * 1000) {
      this.#steps = MAX_STEPS;
      throw new ScriptLimitError(`${MAX_SECONDS} seconds of looping`);
    }
    return this.#uninterrupted > 0 ? undefined : new Promise((resolve) => setImmediate(resolve));
  }

  call(work: () => unknown): unknown {
    // A closure may outlive its script. Each later call from outside starts afresh.
    if (this.#depth === 0) this.#steps = this.#slices = this.#sliceStart = 0;
    if (this.#depth >= MAX_CALL_DEPTH) {
      throw new JavaException(
        'java.lang.StackOverflowError',
        `Calls nest deeper than the limit of ${MAX_CALL_DEPTH}`,
      );
    }
    const pause = this.step();
    this.#depth++;
    return ensuring(pause ? () => pause.then(work) : work, this.#leave);
  }

  /** For a caller that cannot wait, such as `toString` or a comparison inside the library. */
  atOnce(work: () => unknown): unknown {
    this.#uninterrupted++;
    try {
      return immediate(work());
    } finally {
      this.#uninterrupted--;
    }
  }
}
