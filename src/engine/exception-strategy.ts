import type { Logger } from '../base/logger.js';
import { andThen, attempt, type MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';
import { Failure } from './failure.js';
import { ACTIONS } from './notifications.js';
import type { Filter, Processor, Step } from './processor.js';

export interface ExceptionStrategy {
  /** The strategy's `when`. Without one it takes every failure. */
  readonly accepts?: Filter;
  /** Stands first in the flow, if its source is an endpoint with no redelivery policy of its own. */
  readonly redeliveryLimit?: Step | undefined;
  /** Returns if the failure is dealt with and the event may go on. Throws to pass a failure on. */
  handle(failure: Failure, event: Event): MaybePromise<unknown>;
}

export function logFailure(failure: Failure, logger: Logger, wanted = true): void {
  if (wanted && !failure.logged) logger.error(failure.describe());
  failure.logged = true;
}

export function announceFailure(failure: Failure, wanted = true): void {
  const { event, origin, flowName: resource } = failure;
  if (wanted && !failure.announced) {
    event.flow.notifications?.emit({
      action: ACTIONS.exception,
      resource,
      event,
      origin,
      exception: failure,
    });
  }
  failure.announced = true;
}

/** Passes a failure on as Mule does: the caller's handler sees the variables, but no payload. */
export function propagate(failure: Failure, event: Event): never {
  event.message.setPayload(null);
  event.message.exception = failure;
  throw failure;
}

/** Runs `work`, and gives its failure to `strategy`. One that is not dealt with is logged and passed on. */
export function guarded(
  work: Processor,
  event: Event,
  strategy: ExceptionStrategy | undefined,
  log: Logger,
): MaybePromise<unknown> {
  return attempt(
    () => work(event),
    (error) => handle(Failure.of(error, event), event, strategy, log),
  );
}

function handle(
  failure: Failure,
  event: Event,
  strategy: ExceptionStrategy | undefined,
  log: Logger,
): MaybePromise<unknown> {
  if (failure.event !== event) event.adopt(failure.event);
  failure.event = event;
  event.message.exception = failure;
  const unhandled = (error: Failure): never => {
    logFailure(error, log);
    announceFailure(error);
    // A message that must not be delivered again stays so, even if its handler fails.
    error.committed ||= failure.committed;
    // Whoever began the transaction waits for this.
    if (!error.committed) void event.transaction?.rollback();
    return propagate(error, event);
  };
  if (!strategy) return unhandled(failure);
  const take = (accepted: boolean): MaybePromise<unknown> => {
    if (!accepted) throw failure;
    const { notifications } = event.flow;
    const work = (): MaybePromise<unknown> => strategy.handle(failure, event);
    const handling = notifications?.isHeard
      ? notifications.around([ACTIONS.strategyBegun, ACTIONS.strategyEnded], work, event)
      : work();
    return andThen(handling, (outcome) => {
      failure.handled = true;
      return outcome;
    });
  };
  return attempt(
    () => andThen(strategy.accepts?.(event) ?? true, take),
    (error) => unhandled(Failure.of(error, event)),
  );
}
