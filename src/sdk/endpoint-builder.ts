import { ConfigError } from '../base/config-error.js';
import { andThen } from '../base/maybe-promise.js';
import { MediaType } from '../base/media-type.js';
import { chain } from '../engine/chain.js';
import type { Event } from '../engine/event.js';
import { type Processor, STOP, type Step } from '../engine/processor.js';
import type { ExchangePattern, Source } from '../engine/source.js';
import { transacted } from '../engine/transaction.js';
import { copyCorrelation } from '../payload/correlation.js';
import type { Attributes, AttributeValues } from './attribute.js';
import { configurationOf } from './configuration.js';
import type { BuildContext } from './context.js';
import { COMMON_SETTINGS, type EndpointDefinition } from './endpoint-definition.js';
import { Kind, type PlacedSource, PROCESSOR, type ProcessorStep, SOURCE } from './kind.js';
import type { Endpoint, Transport } from './transport.js';

type AnyEndpoint = Endpoint<unknown, AttributeValues<Attributes>>;

/** A built endpoint keeps its definition, for the routers and patterns that look into it. */
export interface BuiltInbound extends PlacedSource {
  readonly definition: EndpointDefinition;
  readonly exchangePattern: ExchangePattern;
}

export interface BuiltOutbound extends ProcessorStep {
  readonly definition: EndpointDefinition;
  readonly sendsMessage: ExchangePattern;
}

export const INBOUND_ENDPOINT: Kind<BuiltInbound> = new Kind<BuiltInbound>('inbound endpoint').alsoServesAs(
  SOURCE,
  (endpoint) => [endpoint],
);

export const OUTBOUND_ENDPOINT: Kind<BuiltOutbound> = new Kind<BuiltOutbound>(
  'outbound endpoint',
).alsoServesAs(PROCESSOR, (endpoint) => endpoint);

async function connectorFor(
  transport: Transport,
  name: string | undefined,
  context: BuildContext,
): Promise<unknown> {
  if (name !== undefined) return context.lookUp(name, transport.connector);
  const declared = await context.all(transport.connector);
  if (declared.length > 1) {
    throw new ConfigError(
      'missing-attribute',
      `There are ${declared.length} ${transport.scheme} connectors to choose from`,
      {
        suggestion: 'Name one with connector-ref.',
      },
    );
  }
  return declared[0] ?? context.shared(transport.connector, () => transport.defaultConnector(context));
}

async function resolve(
  { transport, texts }: EndpointDefinition,
  side: Attributes,
  context: BuildContext,
): Promise<AnyEndpoint> {
  const common = await context.parseAttributes(COMMON_SETTINGS, texts);
  const exchangePattern = common['exchange-pattern'] ?? transport.exchangePatterns[0];
  if (!transport.exchangePatterns.includes(exchangePattern)) {
    throw new ConfigError('invalid-value', `A ${transport.scheme} endpoint cannot be ${exchangePattern}`, {
      attribute: 'exchange-pattern',
    });
  }
  const type = common.mimeType ?? MediaType.UNKNOWN;
  return {
    settings: await context.parseAttributes(side, texts),
    connector: await connectorFor(transport, common['connector-ref'], context),
    exchangePattern,
    mediaType: type.withCharset(common.encoding ?? type.charset),
    responseTimeout: common.responseTimeout ?? (await configurationOf(context)).responseTimeout,
  };
}

function typeSteps({ mediaType }: AnyEndpoint, { origin }: BuildContext): Step[] {
  if (!mediaType.mimeType && !mediaType.charset) return [];
  const action = ({ message }: Event): void => {
    message.mediaType = message.mediaType.overriddenBy(mediaType);
  };
  return [{ action, origin }];
}

/** As on Mule, an endpoint's properties become flow variables, unless an outbound property has the name. */
function variableSteps({ variables }: EndpointDefinition, { origin }: BuildContext): Step[] {
  if (variables.size === 0) return [];
  const action = (event: Event): void => {
    for (const [name, value] of variables) {
      if (name === 'method' || !event.message.outbound.has(name)) event.variables.set(name, value);
    }
  };
  return [{ action, origin }];
}

function responseStepsOf(
  definition: EndpointDefinition,
  endpoint: AnyEndpoint,
  context: BuildContext,
): readonly Step[] {
  if (endpoint.exchangePattern === 'request-response') return definition.responseSteps;
  if (definition.responseSteps.length > 0) {
    context.warn('no-effect', 'A one-way endpoint has no response, so its response steps never run');
  }
  return [];
}

/** Runs `steps` once the rest of the chain has ended normally. */
export function afterwards(steps: readonly Step[]): { wrap(next: Processor): Processor } {
  const respond = chain(steps);
  return {
    wrap: (next) => (event) => andThen(next(event), (outcome) => (outcome === STOP ? STOP : respond(event))),
  };
}

export async function buildInbound(
  definition: EndpointDefinition,
  context: BuildContext,
): Promise<BuiltInbound> {
  const { transport, requestSteps, transaction, redeliveryPolicy } = definition;
  const endpoint = await resolve(definition, transport.inboundAttributes, context);
  const atSource = transport.filtersAtSource ? requestSteps.filter((step) => step.filter) : [];
  const filters = atSource.flatMap((step) => step.filter ?? []);
  const receiver = await transport.receiver({ ...endpoint, filters }, context);
  const responseSteps = responseStepsOf(definition, endpoint, context);
  const source: Source = {
    reach: receiver.reach,
    replyAddress: receiver.replyAddress,
    transaction,
    takesRedeliveryLimit: !redeliveryPolicy,
    steps: [
      ...(redeliveryPolicy ? [redeliveryPolicy] : []),
      ...(receiver.steps ?? []),
      ...variableSteps(definition, context),
      ...typeSteps(endpoint, context),
      ...requestSteps.filter((step) => !atSource.includes(step)),
      ...(responseSteps.length > 0 ? [{ action: afterwards(responseSteps), origin: context.origin }] : []),
    ],
    prepare: () => receiver.prepare?.(),
    start: (intake) => receiver.start(intake),
    stop: () => receiver.stop(),
  };
  return { source, origin: context.origin, definition, exchangePattern: endpoint.exchangePattern };
}

/** A reply takes the place of its request in a group, so that an aggregator further on can join it. */
function stayingInGroup(dispatch: Processor): Processor {
  return (event) => {
    const request = event.message;
    return andThen(dispatch(event), (outcome) => {
      copyCorrelation(request, event.message);
      return outcome;
    });
  };
}

export async function buildOutbound(
  definition: EndpointDefinition,
  context: BuildContext,
): Promise<BuiltOutbound> {
  const endpoint = await resolve(definition, definition.transport.outboundAttributes, context);
  const dispatcher = await definition.transport.dispatcher(endpoint, context);
  const dispatch = endpoint.exchangePattern === 'one-way' ? dispatcher : stayingInGroup(dispatcher);
  const { transaction } = definition;
  const action = transaction ? transacted(transaction.action, dispatch, transaction.scheme) : dispatch;
  const send = chain([
    ...variableSteps(definition, context),
    ...definition.requestSteps,
    ...typeSteps(endpoint, context),
    { action, origin: context.origin },
  ]);
  const responseSteps = responseStepsOf(definition, endpoint, context);
  const step = { origin: context.origin, definition, sendsMessage: endpoint.exchangePattern };
  if (endpoint.exchangePattern === 'one-way') {
    // The flow goes on with its own message, even if the endpoint's filter refused the copy.
    return { ...step, action: (event) => andThen(send(event.copy()), () => undefined) };
  }
  return { ...step, action: responseSteps.length > 0 ? afterwards(responseSteps).wrap(send) : send };
}
