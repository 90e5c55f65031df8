import { OUTBOUND_ENDPOINT } from '../../../../sdk/endpoint-builder.js';
import { type BuildContext, type Element, element, one, optional, some } from '../../../../sdk/index.js';
import { messageRecipients, recipientRoutes } from './recipients.js';
import {
  OUTBOUND_ROUTER,
  outboundRouter,
  PLAIN_ATTRIBUTES,
  PLAIN_CHILDREN,
  ROUTER_ATTRIBUTES,
  ROUTER_CHILDREN,
  sendTo,
} from './router.js';
import { inAChain, type Strategy, toAll, untilOneFails, untilOneWorks } from './strategies.js';
import { targetsOf } from './targets.js';

const passThrough = element('pass-through-router', OUTBOUND_ROUTER, {
  doc: 'Sends every message to its endpoint.',
  attributes: PLAIN_ATTRIBUTES,
  children: { endpoint: optional(OUTBOUND_ENDPOINT), ...PLAIN_CHILDREN },
  async build({ endpoint, ...config }, context) {
    const [target] = await targetsOf({ endpoints: endpoint ? [endpoint] : [] }, context);
    return outboundRouter(config, context, (event, { marked }) =>
      target ? sendTo(marked(target), event) : event.message,
    );
  },
});

const filtering = element('filtering-router', OUTBOUND_ROUTER, {
  doc: 'Sends the messages that its filter takes to its endpoint.',
  attributes: ROUTER_ATTRIBUTES,
  children: { endpoint: one(OUTBOUND_ENDPOINT), ...ROUTER_CHILDREN },
  async build({ endpoint, ...config }, context) {
    const [target] = await targetsOf({ ...config, endpoints: [endpoint] }, context);
    return outboundRouter(config, context, (event, { marked }) => target && sendTo(marked(target), event));
  },
});

function toSeveral(name: string, doc: string, strategyFor: (context: BuildContext) => Strategy): Element {
  return element(name, OUTBOUND_ROUTER, {
    doc,
    attributes: ROUTER_ATTRIBUTES,
    children: { endpoints: some(OUTBOUND_ENDPOINT), ...ROUTER_CHILDREN },
    async build(config, context) {
      const targets = await targetsOf(config, context);
      const strategy = strategyFor(context);
      return outboundRouter(config, context, (event, sending) => strategy(event, targets, sending));
    },
  });
}

function chaining({ environment }: BuildContext): Strategy {
  const log = environment.logger('org.mule.routing.outbound.ChainingRouter');
  return (event, routes, sending) =>
    inAChain(event, routes, sending, () =>
      log.warn(
        `An endpoint gave no reply to message ${event.message.id}, so the rest of the chain is skipped`,
      ),
    );
}

function failingOver(context: BuildContext): Strategy {
  const routesTo = recipientRoutes(undefined, context);
  return async (event, routes, sending) => {
    const named = messageRecipients(event);
    return untilOneWorks(event, named ? await routesTo(named) : routes, sending);
  };
}

export const fixedRouters: Element[] = [
  passThrough,
  filtering,
  toSeveral(
    'multicasting-router',
    'Sends the message to each endpoint in turn, and answers with the list of replies.',
    () => toAll,
  ),
  toSeveral(
    'sequence-router',
    'Sends the message to each endpoint in turn, and stops after a reply that carries an error.',
    () => untilOneFails,
  ),
  toSeveral(
    'chaining-router',
    "Sends each endpoint's reply to the next, and answers with the last.",
    chaining,
  ),
  toSeveral('exception-based-router', 'Tries its endpoints in order, until one does not fail.', failingOver),
];
