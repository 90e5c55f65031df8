import { transacted } from '../../../../engine/transaction.js';
import { CORRELATION_ID, correlationIdOf, REPLY_TO } from '../../../../payload/correlation.js';
import type { Message } from '../../../../payload/message.js';
import { ENDPOINT, readAddress } from '../../../../sdk/endpoint-definition.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  type BuildContext,
  boolean,
  ConfigError,
  chain,
  child,
  type Event,
  FILTER,
  Kind,
  type MaybePromise,
  many,
  optional,
  PROCESSOR,
  references,
  type SlotValues,
  STOP,
  TRANSACTION,
  text,
} from '../../../../sdk/index.js';
import { type CorrelationMode, ENABLE_CORRELATION, type GroupIdOf } from '../../routers/correlation.js';
import { COULD_NOT_ROUTE, collectionOf, routingFailure } from '../../routers/results.js';
import { type Route, resultOf, routeEvent, takeVariables } from '../../routers/route.js';
import { serviceGroupId } from '../correlation.js';

/** Sends a message on, and resolves to the reply, if there is one. `groupId` is the id that replies must bear. */
export type Send = (event: Event, groupId?: string) => Promise<Message | undefined>;

export interface OutboundRouter {
  /** It may transform the event's message before it looks at it. */
  matches(event: Event): MaybePromise<boolean>;
  readonly send: Send;
}

export const OUTBOUND_ROUTER: Kind<OutboundRouter> = new Kind('outbound router');

/** How the messages of one sending are marked. */
export interface Sending {
  readonly correlation: CorrelationMode;
  readonly groupIdOf: GroupIdOf;
  /** The same route, which first gives its message the reply-to address and a correlation id. */
  readonly marked: (route: Route) => Route;
}

export type Routing = (event: Event, sending: Sending) => MaybePromise<Message | undefined>;

const replyTo = child('reply-to', {
  doc: 'Where the receiver of a message is asked to send its result.',
  attributes: { address: text('An address.'), ref: text('The name of a global endpoint.') },
  async build({ address, ref }, context) {
    if (address !== undefined && ref === undefined) return readAddress(address, context).then(() => address);
    if (ref !== undefined && address === undefined) return context.lookUp(ref, ENDPOINT).then(() => ref);
    throw new ConfigError('missing-attribute', '<reply-to> needs either an address or a ref');
  },
});

export const PLAIN_ATTRIBUTES = { enableCorrelation: ENABLE_CORRELATION } satisfies Attributes;

export const PLAIN_CHILDREN = { replyTo: optional(replyTo), transaction: optional(TRANSACTION) };

export const ROUTER_ATTRIBUTES = {
  ...PLAIN_ATTRIBUTES,
  'transformer-refs': references(PROCESSOR, 'Global transformers to apply before the filter.'),
  useTemplates: boolean(
    "Replaces `[name]` in an endpoint's address by the outbound property of that name.",
  ).default(true),
} satisfies Attributes;

/** Spread these last: an endpoint is a processor too. */
export const ROUTER_CHILDREN = {
  ...PLAIN_CHILDREN,
  accepts: optional(FILTER),
  transformers: many(PROCESSOR),
};

export type RouterConfig = AttributeValues<typeof PLAIN_ATTRIBUTES> &
  Partial<AttributeValues<typeof ROUTER_ATTRIBUTES> & SlotValues<typeof ROUTER_CHILDREN>>;

function matching({ accepts, ...config }: RouterConfig, context: BuildContext): OutboundRouter['matches'] {
  const transformers = [...(config['transformer-refs'] ?? []), ...(config.transformers ?? [])];
  if (transformers.some((step) => step.sendsMessage || step.filter)) {
    throw new ConfigError(
      'misplaced-element',
      `<${context.origin.element}> has an endpoint or a filter too many`,
    );
  }
  if (!accepts && transformers.length > 0) {
    context.warn('no-effect', "A router's transformers run only before its filter, and this one has none");
  }
  if (!accepts) return () => true;
  const transform = chain(transformers);
  return (event) => andThen(transform(event), (outcome) => outcome !== STOP && accepts(event));
}

async function sendingFor(event: Event, config: RouterConfig, groupId: string | undefined): Promise<Sending> {
  const correlation = groupId === undefined ? config.enableCorrelation : 'ALWAYS';
  const id = correlation === 'NEVER' ? event.message.id : (groupId ?? (await serviceGroupId(event)));
  const mark = ({ message }: Event): void => {
    if (config.replyTo !== undefined) message.outbound.set(REPLY_TO, config.replyTo);
    if (correlation === 'NEVER') return;
    message.outbound.set(CORRELATION_ID, correlation === 'ALWAYS' ? id : (correlationIdOf(message) ?? id));
  };
  const marked = (route: Route): Route => ({
    ...route,
    run(routed) {
      mark(routed);
      return route.run(routed);
    },
  });
  return { correlation, groupIdOf: () => id, marked };
}

/** Adds what all outbound routers have to one way of routing. */
export function outboundRouter(
  config: RouterConfig,
  context: BuildContext,
  routing: Routing,
): OutboundRouter {
  const { transaction } = config;
  const route: Send = async (event, groupId) => routing(event, await sendingFor(event, config, groupId));
  const matches = matching(config, context);
  if (!transaction) return { matches, send: route };
  const send: Send = async (event, groupId) => {
    let reply: Message | undefined;
    const work = async (): Promise<void> => {
      reply = await route(event, groupId);
    };
    await transacted(transaction.action, work, transaction.scheme)(event);
    return reply;
  };
  return { matches, send };
}

/** Sends a copy of the event's message, or else `message`, by one route. */
export async function sendTo(route: Route, event: Event, message?: Message): Promise<Message | undefined> {
  const routed = routeEvent(event, message);
  try {
    return await resultOf(route, routed);
  } catch (error) {
    throw routingFailure(COULD_NOT_ROUTE, 'A route failed', event, error);
  } finally {
    takeVariables(event, routed);
  }
}

/** The only reply, or a list of several. */
export function joinReplies(replies: readonly Message[], { message }: Event): Message | undefined {
  return replies.length > 1 ? collectionOf(replies, message) : replies[0];
}
