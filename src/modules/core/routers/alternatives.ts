import { messageOf } from '../../../base/errors.js';
import {
  type Event,
  type Filter,
  JavaException,
  PROCESSOR,
  processor,
  STOP,
  some,
} from '../../../sdk/index.js';
import { COULD_NOT_ROUTE, ROUTING, routingFailure } from './results.js';
import { checkResult, FAILURE_EXPRESSION, type Route, routeEvent, routeOf, takeVariables } from './route.js';

/** Tries the routes in order, each with the original message, and goes on with the first result that is no failure. */
export async function tryInOrder(
  event: Event,
  routes: readonly Route[],
  isFailure?: Filter,
): Promise<unknown> {
  let lastError: unknown;
  for (const { run, isOneWay } of routes) {
    const routed = routeEvent(event);
    try {
      const outcome = await run(routed);
      if (outcome !== STOP && !isOneWay) await checkResult(routed, event, isFailure);
      event.message = routed.message;
      return outcome;
    } catch (error) {
      lastError = error;
    } finally {
      takeVariables(event, routed);
    }
  }
  // As on Mule it has no cause, so that a handler does not mistake it for the error of one route.
  const message = `All ${routes.length} routes failed. The last: ${messageOf(lastError)}`;
  throw new JavaException(COULD_NOT_ROUTE, message, { errorType: 'MULE:ROUTING' });
}

export const firstSuccessful = processor('first-successful', {
  doc: 'Tries its routes in order, each with the original message, until one does not fail.',
  attributes: { failureExpression: FAILURE_EXPRESSION },
  children: { steps: some(PROCESSOR) },
  build({ failureExpression, steps }) {
    const routes = steps.map(routeOf);
    return (event) => tryInOrder(event, routes, failureExpression);
  },
});

export const roundRobin = processor('round-robin', {
  doc: 'Gives each message to the next of its routes in turn.',
  children: { steps: some(PROCESSOR) },
  build({ steps }) {
    const routes = steps.map(routeOf);
    let turn = 0;
    return async (event) => {
      const { run } = routes[turn] as Route;
      turn = (turn + 1) % routes.length;
      const routed = routeEvent(event);
      try {
        const outcome = await run(routed);
        event.message = routed.message;
        return outcome;
      } catch (error) {
        throw routingFailure(ROUTING, 'The route failed', event, error);
      } finally {
        takeVariables(event, routed);
      }
    };
  },
});
