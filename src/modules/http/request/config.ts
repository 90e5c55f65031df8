import type { Evaluate } from '../../../languages/context.js';
import {
  type AttributeValues,
  boolean,
  child,
  element,
  expression,
  integer,
  Kind,
  milliseconds,
  noEffect,
  oneOf,
  optional,
  unsupported,
} from '../../../sdk/index.js';
import { asTarget, asText, dynamic, evaluateAll } from '../dynamic.js';
import { STREAMING_MODES } from '../outgoing.js';
import { type Credentials, HttpClient } from '../protocol/client.js';
import { connectionIdleTimeout, PORTS, usePersistentConnections } from '../settings.js';

/** What a request may set for itself, or take from its configuration. */
export const SHARED_ATTRIBUTES = {
  host: expression('The server.').map(asText),
  port: dynamic(
    integer("The port. The default, also given by -1, is the protocol's.", { ...PORTS, min: -1 }),
  ),
  followRedirects: dynamic(boolean('Follows up to 5 redirects. The default is true.')),
  parseResponse: dynamic(
    boolean('Reads a form into a map, and a multipart body into inbound attachments. The default is true.'),
  ),
  requestStreamingMode: dynamic(
    oneOf(STREAMING_MODES, 'Whether the body is sent in chunks. The default, `AUTO`, does so for a stream.'),
  ),
  sendBodyMode: dynamic(
    oneOf(
      ['AUTO', 'ALWAYS', 'NEVER'],
      'Whether the payload is sent. The default, `AUTO`, leaves it out of GET, HEAD and OPTIONS.',
    ),
  ),
  responseTimeout: dynamic(
    milliseconds('How long the server may be silent, in milliseconds. 0 is for ever.'),
  ),
};

export interface RequestConfig {
  readonly client: HttpClient;
  readonly scheme: string;
  readonly basePath: Evaluate<string>;
  readonly credentials: Evaluate<Credentials> | undefined;
  readonly defaults: AttributeValues<typeof SHARED_ATTRIBUTES>;
}

export const REQUEST_CONFIG: Kind<RequestConfig> = new Kind('request configuration');

const basicAuthentication = child('basic-authentication', {
  doc: 'Sends a user name and password.',
  attributes: {
    username: expression('The user name.').required().map(asText),
    password: expression('The password.').required().secret().map(asText),
    preemptive: dynamic(boolean("Sends them at once, instead of after the server's challenge.")).default(
      false,
    ),
  },
  build({ username, password, preemptive }): Evaluate<Credentials> {
    const evaluate = evaluateAll({ user: username, password, preemptive });
    return (event) =>
      evaluate(event).then((values) => ({ ...values, preemptive: values.preemptive ?? false }));
  },
});

const BUFFERING = noEffect('A response is received whole, into a file if it is large.');

export const requestConfig = element('request-config', REQUEST_CONFIG, {
  doc: 'A server that requests are sent to, with a pool of connections.',
  global: 'named',
  attributes: {
    ...SHARED_ATTRIBUTES,
    protocol: oneOf(['HTTP', 'HTTPS'], "`HTTPS` trusts Node's certificate authorities.").default('HTTP'),
    basePath: expression('Comes before the path of every request.').default('/').map(asTarget),
    maxConnections: integer('How many connections may be open to a server. -1 is any number.', {
      min: -1,
    }).default(-1),
    connectionIdleTimeout,
    usePersistentConnections,
    enableCookies: boolean('Keeps the cookies that servers set, and sends them back.').default(false),
    streamResponse: BUFFERING,
    responseBufferSize: BUFFERING,
    'tlsContext-ref': unsupported('TLS contexts are not supported yet.'),
    'clientSocketProperties-ref': unsupported(),
    'proxy-ref': unsupported('Proxies are not supported yet.'),
  },
  children: {
    credentials: optional(basicAuthentication),
    api: optional(
      child('raml-api-configuration', {
        doc: "Names the server's API for an editor. As on Mule, it does nothing at run time.",
        attributes: { location: noEffect('Only editors read the RAML file.') },
        build: () => undefined,
      }),
    ),
  },
  build(config, context) {
    const client = new HttpClient({
      maxConnections: config.maxConnections > 0 ? config.maxConnections : undefined,
      idleTimeoutMs: config.connectionIdleTimeout,
      persistent: config.usePersistentConnections,
      keepsCookies: config.enableCookies,
    });
    context.manage(client);
    const { basePath, credentials } = config;
    return { client, scheme: config.protocol.toLowerCase(), basePath, credentials, defaults: config };
  },
});
