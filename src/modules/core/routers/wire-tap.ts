import type { Logger } from '../../../base/logger.js';
import { logFailure } from '../../../engine/exception-strategy.js';
import {
  andThen,
  attempt,
  chain,
  Failure,
  FILTER,
  type Filter,
  one,
  optional,
  PROCESSOR,
  type Processor,
  processor,
} from '../../../sdk/index.js';

/** Gives `tap` a copy of each message that `accepts` takes. Its failure is logged, and does not touch the flow. */
export function tapping(tap: Processor, accepts: Filter | undefined, log: Logger): Processor {
  return (event) => {
    const copy = event.copy();
    const tapped = attempt(
      () => andThen(accepts?.(copy) ?? true, (accepted) => accepted && tap(copy)),
      (error) => logFailure(Failure.of(error, copy), log),
    );
    return andThen(tapped, () => undefined);
  };
}

export const wireTap = processor('wire-tap', {
  doc: 'Sends a copy of the message aside, if its filter takes it. An error there is logged, and the flow goes on.',
  children: { accepts: optional(FILTER), tap: one(PROCESSOR) },
  build: ({ accepts, tap }, { environment }) =>
    tapping(chain([tap]), accepts, environment.logger('org.mule.routing.WireTap')),
});
