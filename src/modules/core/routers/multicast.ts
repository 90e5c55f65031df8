import { CORRELATION_ID, correlationIdOf, GROUP_SIZE } from '../../../payload/correlation.js';
import type { Message } from '../../../payload/message.js';
import { type Event, optional, PROCESSOR, processor, some } from '../../../sdk/index.js';
import {
  type CorrelationMode,
  defaultGroupId,
  ENABLE_CORRELATION,
  type GroupIdOf,
  MESSAGE_INFO_MAPPING,
} from './correlation.js';
import { COULD_NOT_ROUTE, continueWith, routingFailure } from './results.js';
import { type Route, resultOf, routeEvent, routeOf, takeVariables } from './route.js';

export interface MulticastOptions {
  readonly correlation: CorrelationMode;
  readonly groupIdOf?: GroupIdOf | undefined;
}

/** Sends a copy of the message to each route in turn, and resolves to the results. The first failure ends it. */
export async function multicast(
  event: Event,
  routes: readonly Route[],
  { correlation, groupIdOf = defaultGroupId }: MulticastOptions,
): Promise<Message[]> {
  const startsGroup =
    correlation === 'ALWAYS' ||
    (correlation === 'IF_NOT_SET' && correlationIdOf(event.message) === undefined);
  const groupId = startsGroup ? await groupIdOf(event) : undefined;
  const results: Message[] = [];
  for (const route of routes) {
    const routed = routeEvent(event);
    if (startsGroup) routed.message.outbound.set(CORRELATION_ID, groupId).set(GROUP_SIZE, routes.length);
    try {
      const result = await resultOf(route, routed);
      if (result) results.push(result);
    } catch (error) {
      throw routingFailure(COULD_NOT_ROUTE, 'A route failed', event, error);
    } finally {
      takeVariables(event, routed);
    }
  }
  return results;
}

export const all = processor('all', {
  doc: 'Sends the message to each route in turn, and goes on with the list of their results. The routes share the flow variables.',
  attributes: { enableCorrelation: ENABLE_CORRELATION },
  children: { steps: some(PROCESSOR), groupIdOf: optional(MESSAGE_INFO_MAPPING) },
  build({ enableCorrelation, steps, groupIdOf }) {
    const routes = steps.map(routeOf);
    return async (event) =>
      continueWith(event, await multicast(event, routes, { correlation: enableCorrelation, groupIdOf }));
  },
});
