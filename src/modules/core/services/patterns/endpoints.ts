import {
  type BuiltInbound,
  type BuiltOutbound,
  buildInbound,
  buildOutbound,
  INBOUND_ENDPOINT,
  OUTBOUND_ENDPOINT,
} from '../../../../sdk/endpoint-builder.js';
import {
  ENDPOINT,
  type EndpointDefinition,
  readAddress,
  withSettings,
} from '../../../../sdk/endpoint-definition.js';
import {
  type Attribute,
  type AttributeValues,
  type BuildContext,
  ConfigError,
  type ExchangePattern,
  optional,
  reference,
  type SlotValues,
  text,
} from '../../../../sdk/index.js';

export function address(doc: string): Attribute<EndpointDefinition | undefined> {
  return text(doc).map(readAddress);
}

/** The three ways in which a pattern is given its inbound endpoint. */
export const INBOUND = {
  attributes: {
    inboundAddress: address('The address to receive at.'),
    'inboundEndpoint-ref': reference(ENDPOINT, 'A global endpoint to receive at.'),
  },
  children: { 'inbound-endpoint': optional(INBOUND_ENDPOINT) },
  ways: ['inboundAddress', 'inboundEndpoint-ref', 'inbound-endpoint'] as const,
};

export const OUTBOUND = {
  attributes: {
    outboundAddress: address('The address to send to.'),
    'outboundEndpoint-ref': reference(ENDPOINT, 'A global endpoint to send to.'),
  },
  children: { 'outbound-endpoint': optional(OUTBOUND_ENDPOINT) },
  ways: ['outboundAddress', 'outboundEndpoint-ref', 'outbound-endpoint'] as const,
};

type InboundConfig = AttributeValues<typeof INBOUND.attributes> & SlotValues<typeof INBOUND.children>;
type OutboundConfig = AttributeValues<typeof OUTBOUND.attributes> & SlotValues<typeof OUTBOUND.children>;

/** What a pattern adds to an endpoint that it is given by address or by name. */
export type Adjust = (definition: EndpointDefinition) => EndpointDefinition;

function givenEndpoint(...ways: (EndpointDefinition | undefined)[]): EndpointDefinition {
  const definition = ways.find((way) => way !== undefined);
  if (!definition) throw new ConfigError('missing-attribute', 'An endpoint is not given');
  return definition;
}

function mismatch(side: string, wanted: ExchangePattern, { origin }: BuildContext): ConfigError {
  return new ConfigError(
    'invalid-value',
    `The ${side} endpoint of this <${origin.element}> must be ${wanted}`,
  );
}

export async function inboundOf(
  config: InboundConfig,
  wanted: ExchangePattern,
  context: BuildContext,
  adjust: Adjust = (definition) => definition,
): Promise<BuiltInbound> {
  const written = config['inbound-endpoint'];
  if (written && written.exchangePattern !== wanted) throw mismatch('inbound', wanted, context);
  if (written) return written;
  const definition = givenEndpoint(config.inboundAddress, config['inboundEndpoint-ref']);
  return buildInbound(adjust(withSettings(definition, { 'exchange-pattern': wanted })), context);
}

export async function outboundOf(
  config: OutboundConfig,
  wanted: ExchangePattern,
  context: BuildContext,
  adjust: Adjust = (definition) => definition,
): Promise<BuiltOutbound> {
  const written = config['outbound-endpoint'];
  if (written && written.sendsMessage !== wanted) throw mismatch('outbound', wanted, context);
  if (written) return written;
  const definition = givenEndpoint(config.outboundAddress, config['outboundEndpoint-ref']);
  return buildOutbound(adjust(withSettings(definition, { 'exchange-pattern': wanted })), context);
}
