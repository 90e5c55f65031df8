/** Most steps finish at once. Only those that wait pay for a promise. */
export type MaybePromise<T> = T | Promise<T>;

export function andThen<T, U>(value: MaybePromise<T>, next: (value: T) => MaybePromise<U>): MaybePromise<U> {
  return value instanceof Promise ? value.then(next) : next(value);
}

/** `try`/`catch` for work that may or may not be asynchronous. */
export function attempt<T>(
  work: () => MaybePromise<T>,
  recover: (error: unknown) => MaybePromise<T>,
): MaybePromise<T> {
  let result: MaybePromise<T>;
  try {
    result = work();
  } catch (error) {
    return recover(error);
  }
  return result instanceof Promise ? result.catch(recover) : result;
}

/** `try`/`finally` for work that may or may not be asynchronous. */
export function ensuring<T>(work: () => MaybePromise<T>, finish: () => void): MaybePromise<T> {
  let result: MaybePromise<T> | undefined;
  try {
    result = work();
    return result instanceof Promise ? result.finally(finish) : result;
  } finally {
    if (!(result instanceof Promise)) finish();
  }
}

/** Maps one item after another, and stays synchronous for as long as `map` does. */
export function mapInOrder<T, U>(items: readonly T[], map: (item: T) => MaybePromise<U>): MaybePromise<U[]> {
  const results: U[] = [];
  const resume = (): MaybePromise<U[]> => {
    while (results.length < items.length) {
      const result = map(items[results.length] as T);
      if (result instanceof Promise) {
        return result.then((value: U) => {
          results.push(value);
          return resume();
        });
      }
      results.push(result);
    }
    return results;
  };
  return resume();
}

export interface Deferred<T> {
  readonly promise: Promise<T>;
  readonly resolve: (value: T) => void;
  readonly reject: (error: unknown) => void;
}

export function deferred<T = void>(): Deferred<T> {
  let resolve!: (value: T) => void;
  let reject!: (error: unknown) => void;
  const promise = new Promise<T>((onValue, onError) => {
    resolve = onValue;
    reject = onError;
  });
  return { promise, resolve, reject };
}

/** Resolves to whether `work` ended in time. The work itself is not cancelled. */
export async function finishesWithin(milliseconds: number, work: Promise<unknown>): Promise<boolean> {
  const expiry = deferred<boolean>();
  const timer = setTimeout(expiry.resolve, milliseconds, false);
  try {
    return await Promise.race([work.then(() => true), expiry.promise]);
  } finally {
    clearTimeout(timer);
  }
}

/** Runs tasks one at a time, in the order of their arrival. */
export class Turns {
  #last: Promise<unknown> = Promise.resolve();

  take<T>(task: () => MaybePromise<T>): Promise<T> {
    const result = this.#last.then(task);
    this.#last = result.catch(() => undefined);
    return result;
  }
}
