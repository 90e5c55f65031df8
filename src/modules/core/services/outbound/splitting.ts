import { javaClassName } from '../../../../base/values.js';
import { toBody } from '../../../../payload/conversions.js';
import type { Message } from '../../../../payload/message.js';
import { type BuiltOutbound, OUTBOUND_ENDPOINT } from '../../../../sdk/endpoint-builder.js';
import {
  type AttributeValues,
  andThen,
  type BuildContext,
  boolean,
  type Element,
  type Event,
  element,
  integer,
  JavaException,
  type MaybePromise,
  one,
  STOP,
  some,
  text,
} from '../../../../sdk/index.js';
import { EVALUATOR_ATTRIBUTES } from '../../conditions.js';
import type { Route } from '../../routers/route.js';
import {
  forEachItem,
  type Items,
  itemsOf,
  itemsOfPayload,
  listed,
  notSplittable,
} from '../../splitting/items.js';
import { partOf } from '../../splitting/part.js';
import { sendParts } from '../../splitting/split.js';
import { buildSelection, chunksOf } from '../../splitting/splitters.js';
import {
  joinReplies,
  OUTBOUND_ROUTER,
  type OutboundRouter,
  outboundRouter,
  ROUTER_ATTRIBUTES,
  ROUTER_CHILDREN,
  type RouterConfig,
  type Sending,
  sendTo,
} from './router.js';
import { type Target, takes, targetsOf } from './targets.js';

/** Sends each item by the route that `nextRoute` gives, and resolves to the replies. */
async function sendEach(
  event: Event,
  items: Items,
  nextRoute: () => Route | undefined,
  sending: Sending,
): Promise<Message[]> {
  const replies: Message[] = [];
  const send = async (part: Event): Promise<unknown> => {
    const route = nextRoute();
    const reply = route && (await sendTo(sending.marked(route), part));
    if (!reply) return STOP;
    part.message = reply;
    return undefined;
  };
  await sendParts(event, items, { ...sending, keepsProperties: true }, send, (reply) => replies.push(reply));
  return replies;
}

const DISABLE_ROUND_ROBIN = boolean(
  'Each part goes to the first endpoint that takes it, instead of the next in turn.',
);

const DEALING = {
  ...ROUTER_ATTRIBUTES,
  disableRoundRobin: DISABLE_ROUND_ROBIN.default(false),
  deterministic: boolean('The turns start at the first endpoint for each message.').default(true),
  failIfNoMatch: boolean(
    'A part that no endpoint takes fails the message before any is sent. Otherwise it is left out.',
  ).default(true),
};

const children = { endpoints: some(OUTBOUND_ENDPOINT), ...ROUTER_CHILDREN };

type DealingConfig = RouterConfig &
  AttributeValues<typeof DEALING> & { readonly endpoints: readonly BuiltOutbound[] };

async function dealingRouter(
  itemsFor: (event: Event) => MaybePromise<Items>,
  config: DealingConfig,
  context: BuildContext,
): Promise<OutboundRouter> {
  const targets = await targetsOf(config, context);
  const log = context.environment.logger('org.mule.routing.outbound.AbstractRoundRobinMessageSplitter');
  const sharedTurn = { next: 0 };
  const choose = async (part: Event, turn: { next: number }): Promise<Target | undefined> => {
    const first = config.disableRoundRobin ? 0 : turn.next;
    for (const target of [...targets.slice(first), ...targets.slice(0, first)]) {
      turn.next = (targets.indexOf(target) + 1) % targets.length;
      if (await takes(target, part)) return target;
    }
    const reason = `No endpoint takes a part of message ${part.message.rootId}`;
    if (config.failIfNoMatch) throw new JavaException('java.lang.IllegalStateException', reason);
    log.info(`${reason}, so it is left out`);
    return undefined;
  };
  return outboundRouter(config, context, async (event, sending) => {
    const turn = config.deterministic ? { next: 0 } : sharedTurn;
    const items: unknown[] = [];
    const routes: Route[] = [];
    // The size of the group counts only the parts that are sent.
    await forEachItem(await itemsFor(event), async (item) => {
      const target = await choose(partOf(event, item, true), turn);
      if (!target) return;
      items.push(item);
      routes.push(target);
    });
    let sent = 0;
    return joinReplies(await sendEach(event, listed(items), () => routes[sent++], sending), event);
  });
}

function listInPayload(event: Event): Items {
  const items = itemsOfPayload(event);
  if (items.size !== undefined) return items;
  throw notSplittable(
    `The payload is a ${javaClassName(event.message.payload)}, which is no list. Use <collection-splitter>`,
  );
}

const listSplitter = element('list-message-splitter-router', OUTBOUND_ROUTER, {
  doc: 'Sends each item of a list to an endpoint whose filter takes it, and answers with the list of replies.',
  attributes: { ...DEALING, disableRoundRobin: DISABLE_ROUND_ROBIN.default(true) },
  children,
  build: (config, context) => dealingRouter(listInPayload, config, context),
});

const expressionSplitter = element('expression-splitter-router', OUTBOUND_ROUTER, {
  doc: "Sends each item of an expression's result to the next endpoint whose filter takes it.",
  attributes: {
    ...DEALING,
    expression: text('An expression for the items.').required(),
    ...EVALUATOR_ATTRIBUTES,
  },
  children,
  async build(config, context) {
    const select = await buildSelection(config, context);
    const itemsFor = (event: Event): MaybePromise<Items> =>
      andThen(select(event), (value) => itemsOf(value, event) ?? listed([value]));
    return dealingRouter(itemsFor, config, context);
  },
});

const chunking = element('message-chunking-router', OUTBOUND_ROUTER, {
  doc: "Sends the payload's bytes to its endpoint in pieces, and answers with the whole message.",
  attributes: {
    ...ROUTER_ATTRIBUTES,
    messageSize: integer('The bytes in a piece.').default(0),
    numberOfMessages: integer('Without a `messageSize`, the most pieces to make.').default(1),
  },
  children: { endpoint: one(OUTBOUND_ENDPOINT), ...ROUTER_CHILDREN },
  async build({ endpoint, messageSize, numberOfMessages, ...config }, context) {
    const [target] = await targetsOf({ ...config, endpoints: [endpoint] }, context);
    if (messageSize === 0 && numberOfMessages < 2) {
      return outboundRouter(config, context, (event, { marked }) => target && sendTo(marked(target), event));
    }
    // The pieces are a group of their own, even if the whole is in one.
    const unmarked = { ...config, enableCorrelation: 'NEVER' as const };
    return outboundRouter(unmarked, context, async (event, sending) => {
      const size =
        messageSize || Math.ceil(toBody(event.message.payload, event.encoding).size / numberOfMessages) || 1;
      const route = target && { ...target, isOneWay: true };
      await sendEach(event, chunksOf(event, size), () => route, { ...sending, correlation: 'ALWAYS' });
      return event.message;
    });
  },
});

export const splittingRouters: Element[] = [listSplitter, expressionSplitter, chunking];
