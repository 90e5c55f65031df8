import { ConfigError } from '../base/config-error.js';
import { mapInOrder } from '../base/maybe-promise.js';
import { didYouMean } from '../base/suggest.js';
import type { Step } from '../engine/processor.js';
import {
  Attribute,
  type Attributes,
  charset,
  mediaType,
  milliseconds,
  oneOf,
  text,
  unsupported,
} from './attribute.js';
import type { BuildContext } from './context.js';
import { splitQuery, splitScheme } from './endpoint-address.js';
import type { EndpointTransaction } from './endpoint-transaction.js';
import { BEAN, Kind, PROCESSOR, type ProcessorStep } from './kind.js';
import type { Transport } from './transport.js';

/** What one endpoint element says, on top of the global endpoint that it refers to. */
export interface EndpointDefinition {
  readonly transport: Transport;
  /** Attribute texts. They are parsed only once it is known which side of the endpoint is wanted. */
  readonly texts: ReadonlyMap<string, string>;
  /** The name of the element, or of the global endpoint that it refers to. */
  readonly name?: string | undefined;
  /** Its properties that are no settings of the transport. */
  readonly variables: ReadonlyMap<string, string>;
  readonly requestSteps: readonly ProcessorStep[];
  readonly responseSteps: readonly ProcessorStep[];
  readonly transaction?: EndpointTransaction | undefined;
  readonly redeliveryPolicy?: Step | undefined;
}

/** As Mule's `getAddress()` gives it: a URL if the endpoint has a host, and otherwise its path. */
export function addressOf({ transport, texts }: EndpointDefinition): string | undefined {
  const [host, port, path] = ['host', 'port', 'path'].map((name) => texts.get(name));
  if (host === undefined) return path;
  return `${transport.scheme}://${host}${port ? `:${port}` : ''}${path ? `/${path.replace(/^\//, '')}` : ''}`;
}

export const ENDPOINT: Kind<EndpointDefinition> = new Kind<EndpointDefinition>(
  'global endpoint',
).alsoServesAs(BEAN, (definition) => () => new Map([['address', addressOf(definition)]]));

/** What every transport's endpoints have. */
export const COMMON_SETTINGS = {
  'exchange-pattern': oneOf(
    ['one-way', 'request-response'],
    'Whether a reply is waited for. The transport has a default.',
  ),
  'connector-ref': text(
    'The connector to use. It is needed only if the application has several for the transport.',
  ),
  responseTimeout: milliseconds('How long a reply is waited for, in milliseconds. 0 is for ever.'),
  mimeType: mediaType('The media type that messages are given as they pass.'),
  encoding: charset('The charset in which messages are read or written.'),
  disableTransportTransformer: unsupported('', 'false'),
} satisfies Attributes;

/** Addresses spell two of the common attributes differently. */
const PARAMETER_ALIASES = new Map([
  ['exchangePattern', 'exchange-pattern'],
  ['connector', 'connector-ref'],
]);

/** These name global transformers, for the request and for the reply. */
const STEP_PARAMETERS = ['transformers', 'responseTransformers'];

function settingsOf(transport: Transport): Attributes {
  return { ...COMMON_SETTINGS, ...transport.inboundAttributes, ...transport.outboundAttributes };
}

/** The attribute that an address's parameter or a `<property>` stands for, if any. */
export function settingName(transport: Transport, given: string): string | undefined {
  const name = PARAMETER_ALIASES.get(given) ?? given;
  return Object.hasOwn(settingsOf(transport), name) ? name : undefined;
}

/** Mule takes any parameter, and may set it on a connector, so one that is not understood cannot be passed over. */
function unknownSetting(transport: Transport, given: string): ConfigError {
  const message = `A ${transport.scheme} endpoint has no setting "${given}"`;
  const known = [...Object.keys(settingsOf(transport)), ...PARAMETER_ALIASES.keys(), ...STEP_PARAMETERS];
  const suggestion = didYouMean(given, known);
  if (suggestion) return new ConfigError('unknown-attribute', message, { suggestion });
  return new ConfigError('unsupported-attribute', message, {
    suggestion: "Put a connector's setting on the connector, and any other in a <property>.",
  });
}

export async function readAddress(address: string, context: BuildContext): Promise<EndpointDefinition> {
  const { scheme, rest } = splitScheme(address);
  const transport = await context.transport(scheme);
  const { path, parameters } = splitQuery(rest);
  const isSetting = ({ name }: { name: string }): boolean =>
    !transport.keepsQuery || PARAMETER_ALIASES.has(name) || STEP_PARAMETERS.includes(name);
  const kept = parameters.filter((parameter) => !isSetting(parameter)).map(({ raw }) => raw);
  const texts = new Map<string, string>();
  for (const [name, value] of Object.entries(
    transport.parseAddress(kept.length ? `${path}?${kept.join('&')}` : path),
  )) {
    if (value !== undefined) texts.set(name, value);
  }
  const variables = new Map<string, string>();
  for (const { name, value } of parameters.filter(isSetting)) {
    const setting = settingName(transport, name);
    if (setting !== undefined) texts.set(setting, value);
    // It names the entry point of a component.
    else if (name === 'method') variables.set(name, value);
    else if (!STEP_PARAMETERS.includes(name)) throw unknownSetting(transport, name);
  }
  const [requestSteps = [], responseSteps = []] = await mapInOrder(STEP_PARAMETERS, (wanted) => {
    const names = parameters.find(({ name }) => name === wanted)?.value.match(/[^\s,]+/g) ?? [];
    return mapInOrder(names, (name) => context.lookUp(name, PROCESSOR));
  });
  return { transport, texts, variables, requestSteps, responseSteps };
}

export function withSettings(
  definition: EndpointDefinition,
  settings: Readonly<Record<string, string>>,
): EndpointDefinition {
  return { ...definition, texts: new Map([...definition.texts, ...Object.entries(settings)]) };
}

/** The attribute as an element declares it: optional and unparsed, since another element may supply or override it. */
export function asText(declared: Attribute<unknown>): Attribute<string | undefined> {
  const { type, doc, allowed, isSecret, defaultText, status } = declared.spec;
  if (status) return declared as Attribute<undefined>;
  const described = defaultText === undefined ? doc : `${doc} The default is \`${defaultText}\`.`;
  return new Attribute<string | undefined>({
    type,
    doc: described,
    allowed,
    isSecret,
    parse: (value) => value,
  });
}
