import { type Element, one, processor } from '../../../sdk/index.js';
import { tryInOrder } from '../routers/alternatives.js';
import { multicast } from '../routers/multicast.js';
import { continueWith, ROUTING, routingFailure } from '../routers/results.js';
import { FAILURE_EXPRESSION, type Route, routeEvent, takeVariables } from '../routers/route.js';
import { routeResolver } from './route-resolver.js';

/** Identifiers may come from messages, so the longest unused one is forgotten beyond this. */
const MAX_IDENTIFIERS = 10_000;

const RESOLVER = { resolver: one(routeResolver) };

const dynamicAll = processor('dynamic-all', {
  doc: 'Like `all`, with the routes that a resolver gives for each message.',
  children: RESOLVER,
  build:
    ({ resolver }) =>
    async (event) => {
      const routes = await resolver.routesFor(event);
      continueWith(event, await multicast(event, routes, { correlation: 'NEVER' }));
    },
});

const dynamicFirstSuccessful = processor('dynamic-first-successful', {
  doc: 'Like `first-successful`, with the routes that a resolver gives for each message.',
  attributes: { failureExpression: FAILURE_EXPRESSION },
  children: RESOLVER,
  build:
    ({ resolver, failureExpression }) =>
    async (event) =>
      tryInOrder(event, await resolver.routesFor(event), failureExpression),
});

const dynamicRoundRobin = processor('dynamic-round-robin', {
  doc: "Like `round-robin`, with the routes that a resolver gives for each message. Each result of the resolver's optional `getRouteIdentifier(event)` has its own turn.",
  children: RESOLVER,
  build({ resolver }) {
    const lastTurns = new Map<string, number>();
    const nextOf = (routes: readonly Route[], identifier: string): Route => {
      const following = (lastTurns.get(identifier) ?? -1) + 1;
      const turn = following < routes.length ? following : 0;
      lastTurns.delete(identifier);
      lastTurns.set(identifier, turn);
      const [oldest] = lastTurns.keys();
      if (lastTurns.size > MAX_IDENTIFIERS) lastTurns.delete(oldest as string);
      return routes[turn] as Route;
    };
    return async (event) => {
      const { run } = nextOf(await resolver.routesFor(event), await resolver.identifierFor(event));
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

export const dynamicRouters: Element[] = [dynamicAll, dynamicFirstSuccessful, dynamicRoundRobin];
