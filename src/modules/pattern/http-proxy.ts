import { buildOutbound } from '../../sdk/endpoint-builder.js';
import { type EndpointDefinition, withSettings } from '../../sdk/endpoint-definition.js';
import { ConfigError, chain, unsupported } from '../../sdk/index.js';
import {
  INBOUND,
  inboundOf,
  OUTBOUND,
  outboundOf,
  pattern,
  TRANSFORMER_REFS,
  transformerSteps,
} from '../core/index.js';
import { forwarding, keepUpload, proxiedPath, returnReply } from '../http/index.js';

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
    'cachingStrategy-ref': unsupported(),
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
    const forward = forwarding(isDynamic ? '' : (definition.texts.get('path') ?? ''));
    return {
      source,
      steps: [
        { action: keepUpload, origin },
        ...transformerSteps(config, context),
        ...[forward, send, returnReply].map((action) => ({ action, origin })),
      ],
    };
  },
});
