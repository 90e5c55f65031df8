import { formatLocation } from '../../../base/location.js';
import { deferred } from '../../../base/maybe-promise.js';
import {
  type BuildContext,
  ConfigError,
  type Intake,
  type ListenAddress,
  type Source,
} from '../../../sdk/index.js';
import type { Handler } from './exchange.js';
import { type Routable, Router } from './router.js';
import { HttpServer, type Route, type ServerOptions } from './server.js';

/** The one server for an address in the application or domain of `owner`. A busy port is reported at `origin`. */
export function serverAt(
  address: ListenAddress,
  options: ServerOptions,
  owner: BuildContext,
  origin: BuildContext['origin'] = owner.origin,
): HttpServer {
  return owner.shared(`http server ${address.host}:${address.port}`, () => {
    const server = new HttpServer(address, options, (...parameters) => owner.listen(...parameters));
    owner.manage(
      { start: () => server.open(), stop: () => server.drain(), dispose: () => server.close() },
      origin,
    );
    return server;
  });
}

function claim(routes: Router<Route>, route: Route): void {
  const rival = routes.rivalOf(route);
  if (rival) {
    throw new ConfigError(
      'duplicate-name',
      `The ${rival.label} already takes requests for this path and method`,
    );
  }
  routes.add(route);
}

/** A flow's source that answers one route of a server. */
export function routeSource(
  server: HttpServer,
  { path, methods }: Routable,
  handlerFor: (intake: Intake) => Handler,
  context: BuildContext,
): Source {
  const { origin, runtime, environment } = context;
  const label = `<${origin.element}> of ${environment.appName} at ${formatLocation(origin.location)}`;
  const route: Route = { path, methods, runtime, label };
  // The server may be a domain's, which building an application must leave as it is.
  const ownRoutes = context.shared(server, () => new Router<Route>());
  claim(ownRoutes, route);

  const started = deferred();
  const setHandler = (handler?: Handler): void => {
    route.handler = handler;
    route.starting = undefined;
    started.resolve();
  };
  context.manage({
    prepare: () => claim(server.routes, route),
    dispose() {
      server.routes.remove(route);
      setHandler();
    },
  });
  return {
    reach: 'shared',
    prepare() {
      route.starting = started.promise;
    },
    start(intake) {
      setHandler(handlerFor(intake));
      return server.open();
    },
    // The route stays, for the requests that still arrive on open connections while the server drains.
    stop: () => undefined,
  };
}
