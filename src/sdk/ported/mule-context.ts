import { chain } from '../../engine/chain.js';
import { deeper } from '../../engine/depth.js';
import { Event, type EventFlow } from '../../engine/event.js';
import { ACTIONS, type Action } from '../../engine/notifications.js';
import { type Processor, STOP } from '../../engine/processor.js';
import { Body } from '../../payload/body.js';
import { Message } from '../../payload/message.js';
import type { BuildContext } from '../context.js';
import { EndpointResolver } from '../endpoint-resolver.js';
import { PROCESSOR } from '../kind.js';
import type { MessageProperties, MuleClient, MuleContext, MuleEvent, MuleRegistry } from './api.js';
import { EventView, messageProcessor } from './event.js';
import { MessageView } from './message.js';

/**
 * Runs a message that the user's code made, under a hold of its own. Resolves to the event, unless a filter stopped
 * it. A reply that was on disk is read first, since its file goes with the hold.
 */
export async function runOwnMessage(
  message: Message,
  run: Processor,
  { runtime, environment }: BuildContext,
): Promise<Event | undefined> {
  const flow: EventFlow = {
    name: environment.appName,
    defaultEncoding: runtime.encoding,
    notifications: runtime.notifications,
    guard: (work, event) => work(event),
  };
  const event = new Event(message, flow, runtime.hold());
  event.synchronous = event.replyExpected = true;
  const sent = message.payload;
  try {
    if ((await run(event)) === STOP) return undefined;
    const { payload } = event.message;
    if (payload instanceof Body && payload !== sent) event.message.payload = Body.ofBytes(payload.bytes());
    return event;
  } finally {
    event.hold.release();
  }
}

function client(context: BuildContext): MuleClient {
  const endpoints = new EndpointResolver(context);
  const call = async (
    endpoint: string,
    pattern: string,
    payload: unknown,
    properties: MessageProperties = {},
  ): Promise<Event | undefined> => {
    const needsPattern = endpoint.includes('://') && !/[?&]exchange-?pattern=/i.test(endpoint);
    const query = `${endpoint.includes('?') ? '&' : '?'}exchangePattern=${pattern}`;
    const step = await endpoints.resolve(needsPattern ? endpoint + query : endpoint);
    const message = MessageView.unwrap(payload)?.copy() ?? new Message(payload);
    for (const [name, value] of Object.entries(properties)) message.outbound.set(name, value);
    const event = await runOwnMessage(message, chain([step]), context);
    return step.sendsMessage === 'one-way' ? undefined : event;
  };
  return {
    async send(endpoint, payload, properties) {
      const reply = await call(endpoint, 'request-response', payload, properties);
      return reply ? new MessageView(reply) : null;
    },
    async dispatch(endpoint, payload, properties) {
      await call(endpoint, 'one-way', payload, properties);
    },
  };
}

function registry(context: BuildContext): MuleRegistry {
  const get = <T>(name: string): T | null => (context.environment.lookup(name) as T | undefined) ?? null;
  return {
    get,
    lookupObject: get,
    lookupFlowConstruct(name) {
      const step = context.find(name, PROCESSOR);
      if (!step) return null;
      const run = chain([step]);
      return messageProcessor((event) => deeper(event, () => run(event)));
    },
  };
}

function announceLifecycle(context: BuildContext): void {
  const { notifications } = context.runtime;
  const announce = (...actions: Action[]): void => {
    for (const action of actions) notifications.emit({ action, resource: context.environment.appName });
  };
  context.manage({
    reach: 'internal',
    start: () => announce(ACTIONS.contextInitialised, ACTIONS.contextStarting),
    stop: () => announce(ACTIONS.contextStopped, ACTIONS.contextDisposing),
    dispose: () => announce(ACTIONS.contextDisposed),
  });
  context.manage({
    start: () => announce(ACTIONS.contextStarted),
    stop: () => announce(ACTIONS.contextStopping),
  });
}

const KEY = {};

/** One for each application. The first call must come while loading. */
export function muleContextOf(context: BuildContext): MuleContext {
  return context.shared(KEY, (): MuleContext => {
    const parts = { client: client(context), registry: registry(context) };
    announceLifecycle(context);
    return {
      getClient: () => parts.client,
      getRegistry: () => parts.registry,
      getLogger(category) {
        const log = context.environment.logger(category);
        return {
          debug: (message) => log.debug(message),
          info: (message) => log.info(message),
          warn: (message) => log.warn(message),
          error: (message) => log.error(message),
        };
      },
    };
  });
}

/** What the user's code is handed in place of the engine's event. */
export function muleEvent(event: Event, context: BuildContext): MuleEvent {
  return new EventView(event, muleContextOf(context));
}
