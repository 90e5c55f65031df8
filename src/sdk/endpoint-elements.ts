import { ConfigError } from '../base/config-error.js';
import { attributeOf } from '../config/xml-element.js';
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
import { child, type Element, element, inNamespace } from './element.js';
import { buildInbound, buildOutbound, INBOUND_ENDPOINT, OUTBOUND_ENDPOINT } from './endpoint-builder.js';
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

export const SPRING_NAMESPACE = 'http://www.springframework.org/schema/beans';

const response = child('response', {
  doc: "Steps for the endpoint's reply.",
  children: { steps: many(PROCESSOR) },
  build: ({ steps }) => steps,
});

const KEY_AND_VALUE = {
  key: text('The name of an attribute of the endpoint, or of a flow variable.').required(),
  value: text('Its value.').required(),
  'value-ref': unsupported(),
} satisfies Attributes;

const property = child('property', {
  doc: "Sets one of the transport's endpoint attributes by name. Any other name becomes a flow variable.",
  attributes: KEY_AND_VALUE,
  build: ({ key, value }) => [{ key, value }],
});

const entry = child('entry', {
  doc: 'One property of an endpoint.',
  attributes: { ...KEY_AND_VALUE, value: text('Its value.') },
  foreignContent: true,
  build({ key, value }, { element: node }) {
    if (node.children.length > 0)
      throw new ConfigError('unsupported-element', 'An endpoint takes only text, in "value", as a property');
    if (value === undefined)
      throw new ConfigError('missing-attribute', 'The entry needs the attribute "value"');
    return { key, value };
  },
});

const properties = child('properties', {
  doc: 'Several properties of an endpoint, each as `property` would set it.',
  children: { entries: many(inNamespace(SPRING_NAMESPACE, entry)) },
  build: ({ entries }) => entries,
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
  properties: many(inNamespace(CORE_NAMESPACE, property), inNamespace(CORE_NAMESPACE, properties)),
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
  const variables = new Map([...(ref?.variables ?? []), ...(addressed?.variables ?? [])]);
  for (const { key, value } of config.properties.flat()) {
    const setting = settingName(transport, key);
    if (setting === undefined) variables.set(key, value);
    else texts.set(setting, value);
  }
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
    variables,
    name: attributeOf(context.element, 'name') ? context.name : ref?.name,
    transaction: config.transaction ?? ref?.transaction,
    redeliveryPolicy: config.redeliveryPolicy ?? ref?.redeliveryPolicy,
    requestSteps: [
      ...(ref?.requestSteps ?? []),
      ...(addressed?.requestSteps ?? []),
      ...(config['transformer-refs'] ?? []),
      ...config.steps,
    ],
    responseSteps: [
      ...(ref?.responseSteps ?? []),
      ...(addressed?.responseSteps ?? []),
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
    element('inbound-endpoint', INBOUND_ENDPOINT, {
      doc: docs.inbound,
      attributes: inbound.attributes,
      children: CHILDREN,
      build: async (config, context) => buildInbound(await inbound.define(config, context), context),
    }),
    element('outbound-endpoint', OUTBOUND_ENDPOINT, {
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
