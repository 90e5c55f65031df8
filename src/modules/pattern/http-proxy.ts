import { buildOutbound } from '../../sdk/endpoint-builder.js';
import { type EndpointDefinition, withSettings } from '../../sdk/endpoint-definition.js';
import { ConfigError, chain, type Processor, reference } from '../../sdk/index.js';
import {
  INBOUND,
  inboundOf,
  OUTBOUND,
  outboundOf,
  pattern,
  TRANSFORMER_REFS,
  transformerSteps,
} from '../core/index.js';
import { CACHING_STRATEGY } from '../ee/index.js';
import {
  forwarding,
  keepUpload,
  proxiedPath,
  returnReply,
  sharedReply,
  takesSharedReply,
} from '../http/index.js';

function requireHttp({ transport }: EndpointDefinition): void {
  if (/^https?$/.test(transport.scheme)) return;
  throw new ConfigError('invalid-value', `An HTTP proxy cannot have a ${transport.scheme} endpoint`);
}

export const httpProxy = pattern('http-proxy', {
  doc: 'Passes each HTTP request on, with the rest of its path and its query, and returns the response.',
  attributes: {
    ...INBOUND.attributes,
    ...OUTBOUND.attributes,
    ...TRANSFORMER_REFS,
    'cachingStrategy-ref': reference(CACHING_STRATEGY, 'Caches the responses to GET requests.'),
  },
  children: { ...INBOUND.children, ...OUTBOUND.children },
  alternatives: [INBOUND.ways, OUTBOUND.ways],
  async compose(config, context) {
    const { origin } = context;
    const source = await inboundOf(config, 'request-response', context);
    const written = await outboundOf(config, 'request-response', context);
    const { definition } = written;
    for (const side of [source.definition, definition]) requireHttp(side);
    // An address with an expression in it is used as it is.
    const isDynamic = ['host', 'port', 'path'].some((name) => definition.texts.get(name)?.includes('#['));
    const target = isDynamic
      ? written
      : await buildOutbound(withSettings(definition, { path: proxiedPath }), context);
    const send = chain([target]);
    const sendAndShare = chain([target, { action: sharedReply, origin }]);
    const cache = config['cachingStrategy-ref'];
    const exchange: Processor = (event) =>
      cache && takesSharedReply(event) ? cache.process(event, sendAndShare) : send(event);
    const forward = forwarding(isDynamic ? '' : (definition.texts.get('path') ?? ''));
    return {
      source,
      steps: [
        { action: keepUpload, origin },
        ...transformerSteps(config, context),
        ...[forward, exchange, returnReply].map((action) => ({ action, origin })),
      ],
    };
  },
});
