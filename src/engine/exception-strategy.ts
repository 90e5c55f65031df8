import type { Logger } from '../base/logger.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';
import type { Failure } from './failure.js';
import type { Filter } from './processor.js';

export interface ExceptionStrategy {
  /** The strategy's `when`. Without one it takes every failure. */
  readonly accepts?: Filter;
  /** Returns if the failure is dealt with and the event may go on. Throws to pass a failure on. */
  handle(failure: Failure, event: Event): MaybePromise<unknown>;
}

export function logFailure(failure: Failure, logger: Logger, wanted = true): void {
  if (wanted && !failure.logged) logger.error(failure.describe());
  failure.logged = true;
}

/** Passes a failure on as Mule does: the caller's handler sees the variables, but no payload. */
export function propagate(failure: Failure, event: Event): never {
  event.message.setPayload(null);
  event.message.exception = failure;
  throw failure;
}
