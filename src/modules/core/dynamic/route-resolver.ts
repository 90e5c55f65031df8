import { javaClassName, stringOf } from '../../../base/values.js';
import {
  andThen,
  BEAN,
  type BuildContext,
  beanWith,
  callUser,
  child,
  type Event,
  JavaException,
  lateReference,
  methodOf,
  muleEvent,
  takeOutcome,
} from '../../../sdk/index.js';
import type { Route } from '../routers/route.js';

/** The user's object that chooses the routes of each message. */
export interface RouteResolver {
  /** There is at least one. */
  routesFor(event: Event): Promise<Route[]>;
  /** Messages with one identifier share their turns. */
  identifierFor(event: Event): Promise<string>;
}

function routeThrough(target: unknown, context: BuildContext): Route {
  return {
    isOneWay: false,
    run: (event) =>
      andThen(callUser(target, 'process', muleEvent(event, context)), (result) => takeOutcome(result, event)),
  };
}

function resolverOf(get: () => unknown, context: BuildContext): RouteResolver {
  return {
    async routesFor(event) {
      const resolver = await get();
      const targets = await callUser(resolver, 'resolveRoutes', muleEvent(event, context));
      if (!Array.isArray(targets) || !targets.every((target) => target && methodOf(target, 'process'))) {
        const message = `resolveRoutes of ${javaClassName(resolver)} must return an array of objects with the method process`;
        throw new JavaException('java.lang.IllegalStateException', message);
      }
      if (targets.length === 0) {
        const message = `${javaClassName(resolver)} gave no route for this message`;
        throw new JavaException('org.mule.api.routing.RoutePathNotFoundException', message);
      }
      return targets.map((target) => routeThrough(target, context));
    },
    async identifierFor(event) {
      const resolver = await get();
      if (!methodOf(resolver, 'getRouteIdentifier')) return '';
      return stringOf(await callUser(resolver, 'getRouteIdentifier', muleEvent(event, context)));
    },
  };
}

export const routeResolver = child('custom-route-resolver', {
  doc: 'Calls `resolveRoutes(event)`, which returns the routes: flows from the registry, or any objects with `process(event)`.',
  attributes: { ref: lateReference(BEAN, 'The bean that has the method.').required() },
  build({ ref }, context) {
    const get = beanWith(() => ref()(), ['resolveRoutes'], context);
    return resolverOf(get, context);
  },
});
