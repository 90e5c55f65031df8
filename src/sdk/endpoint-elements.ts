import { ConfigError } from '../base/config-error.js';
import {
  type Attributes,
  type AttributeValues,
  reference,
  references,
  text,
  unsupported,
} from './attribute.js';
import { many, optional, type SlotValues } from './children.js';
import type { BuildContext } from './context.js';
import { child, type Element, element, inNamespace, source } from './element.js';
import { buildInbound, buildOutbound } from './endpoint-builder.js';
import {
  asText,
  COMMON_SETTINGS,
  ENDPOINT,
  type EndpointDefinition,
  readAddress,
  settingName,
} from './endpoint-definition.js';
import { REDELIVERY_POLICY, TRANSACTION } from './endpoint-transaction.js';
import { PROCESSOR } from './kind.js';
import { CORE_NAMESPACE } from './module.js';
import type { Transport } from './transport.js';

const response = child('response', {
  doc: "Steps for the endpoint's reply.",
  children: { steps: many(PROCESSOR) },
  build: ({ steps }) => steps,
});

const property = child('property', {
  doc: "Sets one of the transport's endpoint attributes by name.",
  attributes: {
    key: text('The name of the attribute.').required(),
    value: text('Its value.').required(),
    'value-ref': unsupported(),
  },
  build: ({ key, value }) => ({ key, value }),
});

const STRUCTURE = {
  ref: reference(ENDPOINT, 'A global endpoint to take everything from that is not given here.'),
  address: text("The endpoint as a URI. The parameters of its query may set the transport's attributes."),
  'transformer-refs': references(PROCESSOR, 'Global transformers to apply to the message, in order.'),
  'responseTransformer-refs': references(PROCESSOR, 'Global transformers to apply to the reply, in order.'),
} satisfies Attributes;

const LABEL: Attributes = { name: text('The name by which other elements refer to the endpoint.') };

const CHILDREN = {
  response: optional(inNamespace(CORE_NAMESPACE, response)),
  properties: many(inNamespace(CORE_NAMESPACE, property)),
  transaction: optional(TRANSACTION),
  redeliveryPolicy: optional(REDELIVERY_POLICY),
  steps: many(PROCESSOR),
};

type Config = AttributeValues<typeof STRUCTURE> & SlotValues<typeof CHILDREN>;

async function define(
  own: Transport | undefined,
  settings: Attributes,
  config: Config,
  context: BuildContext,
): Promise<EndpointDefinition> {
  const { ref, address } = config;
  const addressed = address === undefined ? undefined : await readAddress(address, context);
  const transport = own ?? addressed?.transport ?? ref?.transport;
  if (!transport) throw new ConfigError('missing-attribute', 'The endpoint needs an address or a ref');
  for (const [attribute, other] of Object.entries({ address: addressed, ref })) {
    if (!other || other.transport === transport) continue;
    const message = `The ${attribute} is for ${other.transport.scheme}, but the endpoint is for ${transport.scheme}`;
    throw new ConfigError('invalid-value', message, { attribute });
  }
  if (config.transaction && config.transaction.scheme !== transport.scheme) {
    throw new ConfigError(
      'misplaced-element',
      `A ${transport.scheme} endpoint cannot have a ${config.transaction.scheme} transaction`,
    );
  }
  const texts = new Map([...(ref?.texts ?? []), ...(addressed?.texts ?? [])]);
  for (const { key, value } of config.properties) texts.set(settingName(transport, key), value);
  for (const [name, value] of Object.entries(config)) {
    if (!Object.hasOwn(settings, name) || typeof value !== 'string') continue;
    if (addressed?.texts.has(name)) {
      throw new ConfigError('invalid-value', `${name} is given twice: here, and in the address`, {
        attribute: name,
      });
    }
    texts.set(name, value);
  }
  return {
    transport,
    texts,
    transaction: config.transaction ?? ref?.transaction,
    redeliveryPolicy: config.redeliveryPolicy ?? ref?.redeliveryPolicy,
    requestSteps: [...(ref?.requestSteps ?? []), ...(config['transformer-refs'] ?? []), ...config.steps],
    responseSteps: [
      ...(ref?.responseSteps ?? []),
      ...(config['responseTransformer-refs'] ?? []),
      ...(config.response ?? []),
    ],
  };
}

interface Parts {
  readonly attributes: typeof STRUCTURE;
  readonly define: (config: Config, context: BuildContext) => Promise<EndpointDefinition>;
}

export interface EndpointDocs {
  readonly inbound: string;
  readonly outbound: string;
}

/** `inbound-endpoint`, `outbound-endpoint` and `endpoint` for a transport or, with none, the generic three. */
export function endpointElements(transport: Transport | undefined, docs: EndpointDocs): Element[] {
  const parts = (...sides: (Attributes | undefined)[]): Parts => {
    const declared = [COMMON_SETTINGS, ...sides].flatMap((side) => Object.entries(side ?? {}));
    const settings = Object.fromEntries(declared.map(([name, attribute]) => [name, asText(attribute)]));
    return {
      attributes: { ...LABEL, ...settings, ...STRUCTURE },
      define: (config: Config, context: BuildContext) => define(transport, settings, config, context),
    };
  };
  const inbound = parts(transport?.inboundAttributes);
  const outbound = parts(transport?.outboundAttributes);
  const global = parts(transport?.inboundAttributes, transport?.outboundAttributes);
  return [
    source('inbound-endpoint', {
      doc: docs.inbound,
      attributes: inbound.attributes,
      children: CHILDREN,
      build: async (config, context) => buildInbound(await inbound.define(config, context), context),
    }),
    element('outbound-endpoint', PROCESSOR, {
      doc: docs.outbound,
      attributes: outbound.attributes,
      children: CHILDREN,
      async build(config, context) {
        if (config.redeliveryPolicy)
          throw new ConfigError('misplaced-element', 'Only an inbound endpoint takes a redelivery policy');
        return buildOutbound(await outbound.define(config, context), context);
      },
    }),
    element('endpoint', ENDPOINT, {
      doc: 'A global endpoint, from which inbound and outbound endpoints take their settings by `ref`.',
      global: 'named',
      attributes: global.attributes,
      children: CHILDREN,
      build: global.define,
    }),
  ];
}
