import type { ExceptionStrategy } from '../../../engine/exception-strategy.js';
import { Flow } from '../../../engine/flow.js';
import {
  andThen,
  type BuildContext,
  COMPONENT,
  ConfigError,
  chain,
  child,
  defaultLimits,
  type Event,
  EXCEPTION_STRATEGY,
  integer,
  isGlobal,
  milliseconds,
  nameStateWithin,
  oneOf,
  optional,
  type Processor,
  QUEUE_STORE,
  STOP,
  THREADING_PROFILE,
  text,
} from '../../../sdk/index.js';
import type { Resolver } from '../components/resolvers.js';
import { attachSource, FLOW } from '../flows/flow.js';
import { MESSAGE_INFO_MAPPING } from '../routers/correlation.js';
import { asyncReply } from './async-reply.js';
import { mappings } from './correlation.js';
import { inbound } from './inbound.js';
import { outbound } from './outbound/index.js';
import type { Send } from './outbound/router.js';

export interface ModelDefaults {
  readonly exceptionStrategy: ExceptionStrategy | undefined;
  readonly capacity: number | undefined;
  readonly resolver: Resolver | undefined;
}

export const queueProfile = child('queue-profile', {
  doc: "The bounds of a service's queue.",
  attributes: {
    maxOutstandingMessages: integer(
      "How many messages wait for the service before their senders do. 0 means the server's limit.",
    ),
  },
  children: { store: QUEUE_STORE },
  build: ({ maxOutstandingMessages }) => maxOutstandingMessages || undefined,
});

/** With no reply from outside, a caller gets the component's result or, if there is no component, a null payload. */
function answering(send: Send, hasComponent: boolean): Processor {
  return async (event) => {
    const reply = await send(event);
    if (reply) event.message = reply;
    else if (!hasComponent) event.message.setPayload(null);
  };
}

/** As on Mule, a null result ends the exchange of a caller that waits. */
function isNullAnswer({ synchronous, replyExpected, message }: Event): boolean {
  return synchronous && replyExpected && message.payload == null;
}

function claimName(context: BuildContext): void {
  const { name, runtime } = context;
  const taken = context.shared(claimName, () => new Set<string>());
  if (taken.has(name) || runtime.flows.has(name) || isGlobal(name, FLOW, context)) {
    throw new ConfigError('duplicate-name', `The name "${name}" is taken by another service or flow`, {
      attribute: 'name',
    });
  }
  taken.add(name);
}

/** It builds to a function, which its model calls once the defaults are known. */
export const service = child('service', {
  doc: 'Takes messages at its inbound endpoints, gives them to a component, and routes the results onward.',
  attributes: {
    name: text('The name, which no other service or flow may have.').required(),
    initialState: oneOf(
      ['started', 'stopped', 'paused'],
      'A stopped service takes no messages. `paused` is not supported yet.',
    )
      .default('started')
      .map((state) => {
        if (state !== 'paused') return state;
        throw new ConfigError(
          'unsupported-attribute',
          'A paused service is not supported yet: nothing could resume it',
        );
      }),
    queueTimeout: milliseconds('How long a sender waits for room in the queue before it fails.'),
  },
  children: {
    inbound: optional(inbound),
    component: optional(COMPONENT),
    send: optional(outbound),
    awaitReply: optional(asyncReply),
    exceptionStrategy: optional(EXCEPTION_STRATEGY),
    groupIdOf: optional(MESSAGE_INFO_MAPPING),
    threading: optional(THREADING_PROFILE),
    capacity: optional(queueProfile),
  },
  build(config, context) {
    const { component, send, awaitReply, groupIdOf } = config;
    const { name, origin } = context;
    claimName(context);
    nameStateWithin({ ...context, isTopLevel: true });
    if (awaitReply && !send) {
      throw new ConfigError('missing-element', 'A service with <async-reply> needs an outbound router');
    }
    const route = send && (awaitReply?.(send, groupIdOf) ?? answering(send, component !== undefined));
    const forward: Processor = (event) =>
      send &&
      andThen(send(event), (reply) => {
        if (!reply) return STOP;
        event.message = reply;
        return undefined;
      });
    const work = component && chain([component]);
    // A component that stops further processing leaves the routers out, and its result is still the answer.
    const serve: Processor = (event) =>
      andThen(work?.(event), (outcome) =>
        outcome === STOP || isNullAnswer(event) ? undefined : route?.(event),
      );
    const steps = [...(config.inbound?.steps(forward) ?? []), { action: serve, origin }];
    return (model: ModelDefaults): void => {
      const limits = config.threading ?? defaultLimits(context);
      const flow = new Flow(context.runtime, {
        name,
        steps,
        started: config.initialState === 'started',
        exceptionStrategy: config.exceptionStrategy ?? model.exceptionStrategy,
        processing: {
          mode: 'default',
          concurrency: limits.concurrency,
          capacity: config.capacity ?? model.capacity ?? (limits.capacity || undefined),
          waitMs: config.queueTimeout ?? limits.waitMs,
        },
      });
      if (groupIdOf) mappings.set(flow, groupIdOf);
      if (flow.started)
        for (const source of config.inbound?.sources ?? []) attachSource(flow, source, context);
    };
  },
});
