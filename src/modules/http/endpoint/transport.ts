import { maskExpressions, percentDecoded } from '../../../sdk/endpoint-address.js';
import { ConfigError, transport } from '../../../sdk/index.js';
import { HTTP_CONNECTOR } from './connector.js';
import { INBOUND_ATTRIBUTES, receiver } from './inbound.js';

/** An expression straight after the digits of a port starts the path. */
const ADDRESS =
  /^(?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?(?<host>\[[^\]]*\]|[^:/?]*)(?::(?<port>\d+(?!\d*_+\/)|[^/?]*))?(?<path>.*)$/ds;

export function parseAddress(address: string): Record<string, string | undefined> {
  const spans = ADDRESS.exec(maskExpressions(address))?.indices?.groups ?? {};
  const part = (name: string): string | undefined =>
    (spans[name] && address.slice(...spans[name])) || undefined;
  const [user, password] = [part('user'), part('password')].map((text) => text && percentDecoded(text));
  return { user, password, host: part('host'), port: part('port'), path: part('path') };
}

export const http = transport({
  scheme: 'http',
  exchangePatterns: ['request-response', 'one-way'],
  connector: HTTP_CONNECTOR,
  keepsQuery: true,
  inboundAttributes: INBOUND_ATTRIBUTES,
  outboundAttributes: {},
  defaultConnector: (context) => ({ context }),
  parseAddress,
  receiver,
  dispatcher() {
    throw new ConfigError('unsupported-element', 'Outbound HTTP endpoints are not supported yet');
  },
});
