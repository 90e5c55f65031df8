import { stringOf } from '../../../../base/values.js';
import { OUTBOUND_ENDPOINT } from '../../../../sdk/endpoint-builder.js';
import { addressOf } from '../../../../sdk/endpoint-definition.js';
import { SPRING_NAMESPACE } from '../../../../sdk/endpoint-elements.js';
import {
  attempt,
  type BuildContext,
  boolean,
  child,
  type Element,
  EndpointResolver,
  type Event,
  element,
  inNamespace,
  JavaException,
  many,
  mapInOrder,
  optional,
  text,
} from '../../../../sdk/index.js';
import { buildExpression, EVALUATOR_ATTRIBUTES } from '../../conditions.js';
import { recipientsIn } from '../../routers/recipient-list.js';
import { COULD_NOT_ROUTE } from '../../routers/results.js';
import { type Route, routeOf } from '../../routers/route.js';
import {
  joinReplies,
  OUTBOUND_ROUTER,
  outboundRouter,
  ROUTER_ATTRIBUTES,
  ROUTER_CHILDREN,
  sendTo,
} from './router.js';
import { type Strategy, toAll, untilOneWorks } from './strategies.js';
import { type Target, targetsOf } from './targets.js';

const RECIPIENTS = 'recipients';

/** While loading only. All recipients are resolved before any is sent to. */
export function recipientRoutes(
  synchronous: boolean | undefined,
  context: BuildContext,
): (recipients: readonly string[]) => Promise<Route[]> {
  const endpoints = context.shared(EndpointResolver, () => new EndpointResolver(context));
  const routeTo = async (recipient: string): Promise<Route> => {
    const step = await endpoints.resolve(recipient, synchronous ? 'request-response' : undefined);
    const route = routeOf({ ...step, origin: context.origin });
    return synchronous === false ? { ...route, isOneWay: true } : route;
  };
  return async (recipients) => mapInOrder(recipients, routeTo);
}

/** Takes the recipients off a message whose own flow has named them. An inbound property does not count. */
export function messageRecipients(
  { message, variables }: Event,
  name = RECIPIENTS,
  delimiter = ',',
): string[] | undefined {
  const given = message.outbound.get(name) ?? variables.get(name);
  if (given == null) return undefined;
  message.outbound.delete(name);
  variables.delete(name);
  return recipientsIn(typeof given === 'string' ? given.split(delimiter) : given).filter(Boolean);
}

const value = child('value', {
  doc: 'An address, or the name of a global endpoint.',
  content: text('The recipient.').required(),
  build: ({ content }) => content.trim(),
});

const recipients = child('recipients', {
  doc: 'The recipients of a message that names none.',
  children: { values: many(inNamespace(SPRING_NAMESPACE, value)) },
  build: ({ values }) => values,
});

const LIST_ATTRIBUTES = {
  ...ROUTER_ATTRIBUTES,
  synchronous: boolean('`true` makes every recipient request-response. `false` takes no replies.'),
};

const LIST_CHILDREN = { listed: optional(recipients), ...ROUTER_CHILDREN };

const staticList = element('static-recipient-list-router', OUTBOUND_ROUTER, {
  doc: 'Sends the message to each listed address or global endpoint, and answers with the list of replies.',
  attributes: {
    ...LIST_ATTRIBUTES,
    recipientsProperty: text('An outbound property or variable that replaces the list.').default(RECIPIENTS),
    recipientsDelimiter: text('What parts the recipients in it.').default(','),
  },
  children: LIST_CHILDREN,
  build({ listed = [], recipientsProperty, recipientsDelimiter, ...config }, context) {
    const routesTo = recipientRoutes(config.synchronous, context);
    return outboundRouter(config, context, async (event, sending) => {
      const named = messageRecipients(event, recipientsProperty, recipientsDelimiter);
      return toAll(event, await routesTo(named ?? listed), sending);
    });
  },
});

function byExpression(name: string, doc: string, strategy: Strategy): Element {
  return element(name, OUTBOUND_ROUTER, {
    doc,
    attributes: {
      ...LIST_ATTRIBUTES,
      expression: text(
        'An expression for the recipients: a list, or a text that parts them by commas.',
      ).required(),
      ...EVALUATOR_ATTRIBUTES,
    },
    children: LIST_CHILDREN,
    async build(config, context) {
      const select = await buildExpression(config, context);
      const routesTo = recipientRoutes(config.synchronous, context);
      return outboundRouter(config, context, async (event, sending) =>
        strategy(event, await routesTo(recipientsIn((await select(event)) ?? config.listed)), sending),
      );
    },
  });
}

function isCalled({ definition }: Target, name: string): boolean {
  const address = addressOf(definition);
  return (
    name === definition.name || name === address || name === `${definition.transport.scheme}://${address}`
  );
}

const selector = element('endpoint-selector-router', OUTBOUND_ROUTER, {
  doc: 'Sends the message to the endpoints that an expression names: its own first, and else global ones or addresses.',
  attributes: {
    ...ROUTER_ATTRIBUTES,
    expression: text(
      'An expression for a name or an address, or for a list of them. By default, the outbound property `endpoint`.',
    ),
    ...EVALUATOR_ATTRIBUTES,
    default: text('The endpoint for a message that names none.'),
  },
  children: { endpoints: many(OUTBOUND_ENDPOINT), ...ROUTER_CHILDREN },
  async build({ expression = '#[header:OUTBOUND:endpoint]', ...config }, context) {
    const select = await buildExpression({ ...config, expression }, context);
    const targets = await targetsOf(config, context);
    const routesTo = recipientRoutes(undefined, context);
    const orDefault = (error: unknown): string => {
      if (config.default === undefined) throw error;
      return config.default;
    };
    return outboundRouter(config, context, async (event, { marked }) => {
      const chosen = (await attempt(() => select(event), orDefault)) ?? config.default;
      if (chosen === undefined)
        throw new JavaException(COULD_NOT_ROUTE, 'The message names no endpoint, and there is no default');
      const names = Array.isArray(chosen) ? recipientsIn(chosen) : [stringOf(chosen)];
      const routes = await mapInOrder(names, (name) => {
        const own = targets.find((target) => isCalled(target, name));
        return own ? [own] : routesTo([name]);
      });
      const replies = await mapInOrder(routes.flat(), (route) => sendTo(marked(route), event));
      return joinReplies(
        replies.filter((reply) => reply !== undefined),
        event,
      );
    });
  },
});

export const recipientRouters: Element[] = [
  staticList,
  selector,
  byExpression(
    'expression-recipient-list-router',
    'Sends the message to each address or global endpoint that an expression names, and answers with the list of replies.',
    toAll,
  ),
  byExpression(
    'recipient-list-exception-based-router',
    'Tries the addresses or global endpoints that an expression names, until one does not fail.',
    untilOneWorks,
  ),
];
