import type { MaybePromise } from '../../../base/maybe-promise.js';

/** Work that yields whatever may be a promise, and is given back its value. */
export type Steps<T = unknown> = Generator<unknown, T, unknown>;

/** Runs the steps, and stays synchronous until one yields a promise. */
export function perform<T>(steps: Steps<T>): MaybePromise<T> {
  let step = steps.next();
  while (!step.done) {
    if (step.value instanceof Promise) return finish(steps, step);
    step = steps.next(step.value);
  }
  return step.value;
}

async function finish<T>(steps: Steps<T>, first: IteratorResult<unknown, T>): Promise<T> {
  let step = first;
  while (!step.done) {
    step =
      step.value instanceof Promise
        ? await step.value.then(
            (value) => steps.next(value),
            (error: unknown) => steps.throw(error),
          )
        : steps.next(step.value);
  }
  return step.value;
}
