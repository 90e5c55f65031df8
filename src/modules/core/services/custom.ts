import { stringOf } from '../../../base/values.js';
import type { Message } from '../../../payload/message.js';
import { OUTBOUND_ENDPOINT } from '../../../sdk/endpoint-builder.js';
import {
  type AttributeValues,
  andThen,
  type BuildContext,
  ConfigError,
  callUser,
  chain,
  type Element,
  type Event,
  element,
  FILTER,
  firstMethod,
  MessageView,
  many,
  messageProcessor,
  methodOf,
  muleEvent,
  one,
  optional,
  PROCESSOR_METHODS,
  PROPERTIES,
  processorOf,
  type SlotValues,
  STOP,
  takeOutcome,
  userObject,
} from '../../../sdk/index.js';
import { type Combine, collectedEvent } from '../aggregating/combine.js';
import { CLASS } from '../custom/steps.js';
import { MESSAGE_INFO_MAPPING } from '../routers/correlation.js';
import { CATCH_ALL, type CatchAll } from './catch-all.js';
import { INBOUND_ROUTER } from './inbound.js';
import { aggregatingRouter, GROUP_TIMEOUT } from './inbound-routers.js';
import {
  OUTBOUND_ROUTER,
  outboundRouter,
  PLAIN_ATTRIBUTES,
  ROUTER_ATTRIBUTES,
  ROUTER_CHILDREN,
} from './outbound/router.js';
import { targetsOf } from './outbound/targets.js';

type CustomConfig = AttributeValues<typeof CLASS> & SlotValues<typeof PROPERTIES>;

/** The message that the user's code answers with. Null is no answer. */
function replyIn(result: unknown, event: Event): Message | undefined {
  return takeOutcome(result, event) === STOP ? undefined : event.message;
}

/** Joins a group by the class's `aggregateEvents`. */
export function combiningWith({ class: type, properties }: CustomConfig, context: BuildContext): Combine {
  const get = userObject(type, properties, context, { methods: ['aggregateEvents'] });
  context.manage({
    start() {
      if (!methodOf(get(), 'shouldAggregateEvents')) return;
      const message = 'shouldAggregateEvents is not supported yet: a group ends by its size or its timeout';
      throw new ConfigError('unsupported-element', message);
    },
  });
  return async (parts, group) => {
    const joined = collectedEvent(parts, group);
    const views = parts.map((part) => muleEvent(part, context));
    return replyIn(await callUser(get(), 'aggregateEvents', views), joined) ? [joined] : [];
  };
}

const inboundRouter = element('custom-inbound-router', INBOUND_ROUTER, {
  doc: 'Calls `process(event)`, whose null keeps the message out, or `process(event, next)`.',
  attributes: CLASS,
  children: PROPERTIES,
  build({ class: type, properties }, context) {
    const action = processorOf(
      userObject(type, properties, context, { methods: PROCESSOR_METHODS }),
      context,
    );
    return () => ({ action, origin: context.origin });
  },
});

const aggregatorRouter = element('custom-correlation-aggregator-router', INBOUND_ROUTER, {
  doc: 'Waits for all the messages of a group, and lets in the result of `aggregateEvents(events)`.',
  attributes: { ...CLASS, ...GROUP_TIMEOUT },
  children: { accepts: optional(FILTER), ...PROPERTIES },
  build: (config, context) => aggregatingRouter(combiningWith(config, context), config, context),
});

const customOutboundRouter = element('custom-outbound-router', OUTBOUND_ROUTER, {
  doc: 'Calls `route(event, routes)`, which returns the reply or null, for the messages that its filter and any `isMatch(message)` take.',
  attributes: { ...CLASS, ...PLAIN_ATTRIBUTES, 'transformer-refs': ROUTER_ATTRIBUTES['transformer-refs'] },
  children: { endpoints: many(OUTBOUND_ENDPOINT), ...ROUTER_CHILDREN, ...PROPERTIES },
  async build(config, context) {
    const get = userObject(config.class, config.properties, context, { methods: ['route'] });
    const targets = await targetsOf(config, context);
    const router = outboundRouter(config, context, (event, { marked }) => {
      const routes = targets.map((target) => messageProcessor(marked(target).run));
      const routed = event.branch();
      return andThen(callUser(get(), 'route', muleEvent(routed, context), routes), (result) =>
        replyIn(result, routed),
      );
    });
    return {
      send: router.send,
      matches: async (event) =>
        (await router.matches(event)) &&
        (!methodOf(get(), 'isMatch') || (await callUser(get(), 'isMatch', new MessageView(event))) === true),
    };
  },
});

const CATCH_METHODS = ['doCatchMessage', 'process'];

function catchingWith(
  { class: type, properties }: CustomConfig,
  context: BuildContext,
  ...more: unknown[]
): CatchAll {
  const get = userObject(type, properties, context, { methods: CATCH_METHODS });
  return (event) => {
    const caught = event.branch();
    const method = firstMethod(get(), CATCH_METHODS) ?? 'process';
    return andThen(callUser(get(), method, muleEvent(caught, context), ...more), (result) =>
      replyIn(result, caught),
    );
  };
}

const catchAll = element('custom-catch-all-strategy', CATCH_ALL, {
  doc: 'Calls `doCatchMessage(event)` for each message that no router takes.',
  attributes: CLASS,
  children: PROPERTIES,
  build: (config, context) => catchingWith(config, context),
});

const forwardingCatchAll = element('custom-forwarding-catch-all-strategy', CATCH_ALL, {
  doc: 'Calls `doCatchMessage(event, endpoint)` for each message that no router takes. `endpoint.process(event)` sends it.',
  attributes: CLASS,
  children: { endpoint: one(OUTBOUND_ENDPOINT), ...PROPERTIES },
  build: (config, context) => catchingWith(config, context, messageProcessor(chain([config.endpoint]))),
});

const mapping = element('custom-message-info-mapping', MESSAGE_INFO_MAPPING, {
  doc: 'Takes the correlation id from `getCorrelationId(message)`.',
  attributes: CLASS,
  children: PROPERTIES,
  build({ class: type, properties }, context) {
    const get = userObject(type, properties, context, { methods: ['getCorrelationId'] });
    return (event) =>
      andThen(callUser(get(), 'getCorrelationId', new MessageView(event)), (id) =>
        stringOf(id ?? event.message.id),
      );
  },
});

export const customServiceElements: Element[] = [
  inboundRouter,
  aggregatorRouter,
  customOutboundRouter,
  catchAll,
  forwardingCatchAll,
  mapping,
];
