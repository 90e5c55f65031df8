import { JavaException } from '../base/java-exception.js';
import { ensuring, type MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';

/** A recursion that waits for I/O never overflows the stack, so without a limit it would take all the memory. */
const MAX_DEPTH = 5000;
/** Each flow takes about ten stack frames. */
const CALLS_PER_STACK = 100;

/** Runs a call from one flow to another. */
export function deeper(event: Event, call: () => MaybePromise<unknown>): MaybePromise<unknown> {
  if (event.depth >= MAX_DEPTH) {
    throw new JavaException(
      'java.lang.StackOverflowError',
      `Flows call each other past the limit of ${MAX_DEPTH} levels`,
    );
  }
  const onFreshStack = ++event.depth % CALLS_PER_STACK === 0;
  return ensuring(onFreshStack ? () => Promise.resolve().then(call) : call, () => event.depth--);
}
