import {
  type BuildContext,
  boolean,
  CONNECTOR_ATTRIBUTES,
  CORE_NAMESPACE,
  element,
  inNamespace,
  Kind,
  many,
  milliseconds,
  noEffect,
  unsupported,
} from '../../../sdk/index.js';
import { threadingProfile } from '../settings.js';

export interface HttpConnector {
  /** Of the application or domain that owns its servers and connections. */
  readonly context: BuildContext;
  readonly enableCookies?: boolean;
  readonly connectionTimeout?: number | undefined;
  readonly clientSoTimeout?: number | undefined;
  readonly serverSoTimeout?: number | undefined;
}

export const HTTP_CONNECTOR: Kind<HttpConnector> = new Kind('HTTP connector');

const SOCKET_TUNING = noEffect('Sockets are tuned by the server and the operating system.');
const PROXY = unsupported('Proxies are not supported yet.');

const threadingProfiles = ['receiver-threading-profile', 'dispatcher-threading-profile'].map((name) =>
  inNamespace(CORE_NAMESPACE, threadingProfile(name)),
);

export const connector = element('connector', HTTP_CONNECTOR, {
  doc: 'Settings for HTTP endpoints. In a domain, it lets the applications share a port.',
  global: 'named',
  attributes: {
    ...CONNECTOR_ATTRIBUTES,
    enableCookies: boolean("Puts a request's cookies in the inbound property `cookies`.").default(false),
    cookieSpec: noEffect('Cookies are read and written as RFC 6265 says, which covers both kinds.'),
    connectionTimeout: milliseconds('How long an outbound endpoint waits for a connection, in milliseconds.'),
    clientSoTimeout: milliseconds('Outranks the `responseTimeout` of outbound endpoints.'),
    serverSoTimeout: milliseconds("How long a client's unused connection stays open, in milliseconds."),
    keepAlive: noEffect('Connections stay open unless their endpoint has keepAlive="false".'),
    keepSendSocketOpen: SOCKET_TUNING,
    sendBufferSize: SOCKET_TUNING,
    receiveBufferSize: SOCKET_TUNING,
    receiveBacklog: SOCKET_TUNING,
    sendTcpNoDelay: SOCKET_TUNING,
    reuseAddress: SOCKET_TUNING,
    socketSoLinger: SOCKET_TUNING,
    socketMaxWait: SOCKET_TUNING,
    failOnUnresolvedHost: unsupported('', 'true'),
    proxyHostname: PROXY,
    proxyPort: PROXY,
    proxyUsername: PROXY,
    proxyPassword: PROXY.secret(),
    proxyNtlmAuthentication: unsupported('Proxies are not supported yet.', 'false'),
  },
  children: { threads: many(...threadingProfiles) },
  build: ({ enableCookies, connectionTimeout, clientSoTimeout, serverSoTimeout }, context) => ({
    context,
    enableCookies,
    connectionTimeout,
    clientSoTimeout,
    serverSoTimeout,
  }),
});
