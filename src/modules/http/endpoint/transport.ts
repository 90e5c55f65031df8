import { maskExpressions, percentDecoded } from '../../../sdk/endpoint-address.js';
import { transport } from '../../../sdk/index.js';
import { HTTP_CONNECTOR } from './connector.js';
import { INBOUND_ATTRIBUTES, receiver } from './inbound.js';
import { dispatcher, OUTBOUND_ATTRIBUTES } from './outbound.js';

/** An expression straight after the digits of a port starts the path. */
const ADDRESS =
  /^(?:(?<user>[^:@/?]*)(?::(?<password>[^/?]*))?@)?(?<host>\[[^\]]*\]|[^:/?]*)(?::(?<port>\d+|[^/?]*))?(?<path>.*)$/ds;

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
  outboundAttributes: OUTBOUND_ATTRIBUTES,
  defaultConnector: (context) => ({ context }),
  parseAddress,
  receiver,
  dispatcher,
});
