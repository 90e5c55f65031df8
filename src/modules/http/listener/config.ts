import { formatLocation } from '../../../base/location.js';
import {
  boolean,
  ConfigError,
  element,
  integer,
  Kind,
  oneOf,
  optional,
  text,
  unsupported,
} from '../../../sdk/index.js';
import { serverAt } from '../protocol/route-source.js';
import { withLeadingSlash } from '../protocol/router.js';
import type { HttpServer } from '../protocol/server.js';
import { connectionIdleTimeout, PORTS, usePersistentConnections } from '../settings.js';
import { WORKER_PROFILE, Workers } from './workers.js';

export interface ListenerConfig {
  readonly server: HttpServer;
  /** Empty, or with a leading slash and no trailing one. */
  readonly basePath: string;
  readonly parseRequest: boolean;
  readonly workers: Workers | undefined;
}

export const LISTENER_CONFIG: Kind<ListenerConfig> = new Kind('listener configuration');

export const listenerConfig = element('listener-config', LISTENER_CONFIG, {
  doc: 'An address on which listeners take requests. In a domain, its applications share it.',
  global: 'named',
  attributes: {
    protocol: oneOf(['HTTP', 'HTTPS'], 'Only `HTTP` is supported yet.').map((protocol) => {
      if (protocol === 'HTTPS')
        throw new ConfigError('unsupported-attribute', 'HTTPS listeners are not supported yet');
    }),
    host: text('The interface to listen on. `0.0.0.0` is all of them.').required(),
    port: integer('The port.', PORTS).default(80),
    basePath: text('Comes before the path of every listener.').default(''),
    parseRequest: boolean('The default for its listeners.').default(true),
    connectionIdleTimeout,
    usePersistentConnections,
    'tlsContext-ref': unsupported('HTTPS listeners are not supported yet.'),
  },
  children: { threads: optional(WORKER_PROFILE) },
  build(config, context) {
    const address = { host: config.host.trim(), port: config.port };
    const label = `${address.host}:${address.port}`;
    const first = context.shared(`http listener-config ${label}`, () => context.origin);
    if (first !== context.origin) {
      const message = `The listener configuration at ${formatLocation(first.location)} already listens on ${label}`;
      throw new ConfigError('duplicate-name', message, { attribute: 'port' });
    }
    const options = {
      idleTimeoutMs: config.connectionIdleTimeout,
      persistent: config.usePersistentConnections,
    };
    return {
      server: serverAt(address, options, context),
      basePath: withLeadingSlash(config.basePath.trim()).replace(/\/$/, ''),
      parseRequest: config.parseRequest,
      workers: config.threads && new Workers(config.threads),
    };
  },
});
