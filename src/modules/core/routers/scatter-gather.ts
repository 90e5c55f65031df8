import { finishesWithin } from '../../../base/maybe-promise.js';
import { Gate } from '../../../engine/gate.js';
import type { Message } from '../../../payload/message.js';
import {
  ConfigError,
  type Event,
  Failure,
  JavaException,
  milliseconds,
  optional,
  PROCESSOR,
  processor,
  some,
} from '../../../sdk/index.js';
import { THREADING_PROFILE } from '../../../sdk/threading.js';
import { aggregationStrategy } from './aggregation-strategy.js';
import { continueWith } from './results.js';
import { type Route, resultOf, routeOf } from './route.js';

/** What became of one route. */
export interface RouteOutcome {
  readonly event: Event;
  readonly result?: Message | undefined;
  readonly error?: JavaException | undefined;
}

export class CompositeRoutingException extends JavaException {
  /** `exceptions` is by the index of the route. */
  constructor(readonly exceptions: Map<number, JavaException>) {
    const lines = Array.from(
      exceptions,
      ([index, error]) => `\n\troute ${index}: ${error.rootCause.toString()}`,
    );
    super(
      'org.mule.routing.CompositeRoutingException',
      `Exception(s) were found for route(s):${lines.join('')}`,
      {
        errorType: 'MULE:COMPOSITE_ROUTING',
      },
    );
  }

  getExceptionForRouteIndex(index: number): JavaException | null {
    return this.exceptions.get(index) ?? null;
  }
}

export interface ScatterOptions {
  /** 0 is for ever. */
  readonly timeout: number;
  readonly gate?: Gate | undefined;
}

/** Runs all routes at once, each on its own copy. One that is still running at the timeout goes on, unheard. */
export async function scatter(
  event: Event,
  routes: readonly Route[],
  { timeout, gate }: ScatterOptions,
): Promise<RouteOutcome[]> {
  const outcomes: RouteOutcome[] = [];
  const run = async (route: Route, index: number): Promise<void> => {
    const copy = event.copy();
    const inherited = copy.message.exception;
    copy.transaction = undefined;
    copy.split = undefined;
    copy.hold.retain();
    try {
      const result = await (gate ? gate.run(() => resultOf(route, copy)) : resultOf(route, copy));
      outcomes[index] = {
        event: copy,
        result,
        error: result?.exception === inherited ? undefined : result?.exception,
      };
    } catch (error) {
      outcomes[index] = { event: copy, error: Failure.of(error, copy) };
    } finally {
      copy.hold.release();
    }
  };
  const running = Promise.all(routes.map(run));
  await (timeout > 0 ? finishesWithin(timeout, running) : running);
  return routes.map((_, index) => outcomes[index] ?? { event, error: timedOut(index, timeout) });
}

function timedOut(index: number, timeout: number): JavaException {
  const message = `Route ${index} did not finish within ${timeout} ms`;
  return new JavaException('org.mule.api.routing.ResponseTimeoutException', message, {
    errorType: 'MULE:TIMEOUT',
  });
}

export const scatterGather = processor('scatter-gather', {
  doc: 'Runs its routes at once, each on a copy, and goes on with the list of their results. If any fails, it fails once all have ended.',
  attributes: { timeout: milliseconds('How long the routes may take. 0 is for ever.', -1).default(0) },
  children: {
    strategy: optional(aggregationStrategy),
    limits: optional(THREADING_PROFILE),
    steps: some(PROCESSOR),
  },
  build({ timeout, limits, steps, strategy }) {
    if (steps.length < 2)
      throw new ConfigError('missing-element', '<scatter-gather> needs at least two routes');
    const routes = steps.map(routeOf);
    const gate = limits?.concurrency === undefined ? undefined : new Gate(limits.concurrency);
    return async (event) => {
      const outcomes = await scatter(event, routes, { timeout, gate });
      if (strategy) return strategy(outcomes, event);
      const errors = new Map(
        outcomes.flatMap(({ error }, index) => (error ? [[index, error] as const] : [])),
      );
      if (errors.size > 0) throw new CompositeRoutingException(errors);
      return continueWith(
        event,
        outcomes.flatMap(({ result }) => result ?? []),
      );
    };
  },
});
