import { isTrue } from '../../../languages/expression.js';
import type { Message } from '../../../payload/message.js';
import {
  andThen,
  bareExpression,
  chain,
  type Event,
  type Filter,
  type MaybePromise,
  type Processor,
  type ProcessorStep,
  STOP,
} from '../../../sdk/index.js';

/** One of the places that a router sends to. */
export interface Route {
  readonly run: Processor;
  /** A one-way endpoint gives no result. */
  readonly isOneWay: boolean;
}

export function routeOf(step: ProcessorStep): Route {
  return { run: chain([step]), isOneWay: step.sendsMessage === 'one-way' };
}

/** An event for one route: it has its own message, shares the variables, and waits for any flow that it calls. */
export function routeEvent(event: Event, message?: Message): Event {
  const routed = event.branch(message);
  routed.synchronous = true;
  return routed;
}

/** Resolves to the route's result. It has none if it is one-way, or if a filter stopped it. */
export function resultOf({ run, isOneWay }: Route, routed: Event): MaybePromise<Message | undefined> {
  return andThen(run(routed), (outcome) => (isOneWay || outcome === STOP ? undefined : routed.message));
}

/** A step may have replaced the variables that the branch shared, so they are taken back. */
export function takeVariables(event: Event, branch: Event): void {
  event.variables = branch.variables;
  event.session = branch.session;
}

export const FAILURE_EXPRESSION = bareExpression(
  'A result for which this holds counts as a failure. By default, one that carries an exception does.',
).map(
  (condition): Filter =>
    (event) =>
      andThen(condition(event), (result) => isTrue(result)),
);

/** Throws if a route's result counts as a failure. An exception that the request carried already does not count. */
export async function checkResult(
  result: Event,
  request: Event,
  isFailure: Filter | undefined,
): Promise<void> {
  const { exception } = result.message;
  if (!isFailure && exception && exception !== request.message.exception) throw exception;
  if (await isFailure?.(result)) throw new Error('The failureExpression holds for the result');
}
