import {
  CORRELATION_ID,
  copyCorrelation,
  correlationIdOf,
  GROUP_SIZE,
  groupSizeOf,
  SEQUENCE,
} from '../../../payload/correlation.js';
import type { Message } from '../../../payload/message.js';
import {
  andThen,
  type BuildContext,
  boolean,
  ConfigError,
  child,
  configurationOf,
  type Event,
  JavaException,
  type MaybePromise,
  many,
  milliseconds,
  optional,
  type PlacedSource,
  PROPERTIES,
  type Processor,
  SOURCE,
  STOP,
  type Step,
} from '../../../sdk/index.js';
import { type Combine, intoCollection } from '../aggregating/combine.js';
import { CLASS } from '../custom/steps.js';
import type { GroupIdOf } from '../routers/correlation.js';
import { noReply, ReplyWaiter } from '../routers/request-reply.js';
import { ROUTING } from '../routers/results.js';
import { takeVariables } from '../routers/route.js';
import { combiningWith } from './custom.js';
import { INBOUND_STEPS, inboundSteps } from './inbound.js';
import type { Send } from './outbound/router.js';

interface ReplyRouter {
  readonly sources: readonly PlacedSource[];
  /** Without it, the first reply is the answer. */
  readonly combine?: Combine;
}

const single = child('single-async-reply-router', {
  doc: 'Answers with the first reply.',
  children: { sources: many(SOURCE) },
  build: ({ sources }): ReplyRouter => ({ sources: sources.flat() }),
});

const collection = child('collection-async-reply-router', {
  doc: 'Waits for a reply to each message that was sent, and answers with the list of their payloads.',
  children: { sources: many(SOURCE) },
  build: ({ sources }): ReplyRouter => ({ sources: sources.flat(), combine: intoCollection }),
});

const custom = child('custom-async-reply-router', {
  doc: 'Waits for a reply to each message that was sent, and answers with the result of `aggregateEvents(events)`.',
  attributes: CLASS,
  children: { sources: many(SOURCE), ...PROPERTIES },
  build: (config, context): ReplyRouter => ({
    sources: config.sources.flat(),
    combine: combiningWith(config, context),
  }),
});

interface ReplyOptions extends ReplyRouter {
  readonly steps: readonly Step[];
  readonly timeout: number;
  readonly failOnTimeout: boolean;
  readonly groupIdOf: GroupIdOf | undefined;
}

function leaveGroup({ inbound, outbound }: Message): void {
  for (const name of [CORRELATION_ID, GROUP_SIZE, SEQUENCE]) {
    inbound.delete(name);
    outbound.delete(name);
  }
}

/** Sends a request, and gathers its replies. Only they tell how many there will be. */
class Replies {
  readonly #open = new Map<string, { readonly request: Event; readonly replies: Event[] }>();
  readonly #waiter: ReplyWaiter;

  constructor(
    private readonly options: ReplyOptions,
    context: BuildContext,
  ) {
    const gather = { action: (reply: Event) => this.#gather(reply), origin: context.origin };
    const sources = options.sources.map(({ source, origin }) => ({
      source: { ...source, steps: [...(source.steps ?? []), ...options.steps, gather] },
      origin,
    }));
    this.#waiter = new ReplyWaiter(sources, context);
  }

  async exchange(event: Event, send: Send): Promise<unknown> {
    const { groupIdOf, timeout, failOnTimeout, combine } = this.options;
    const id = groupIdOf ? await groupIdOf(event) : this.#waiter.idFor(event);
    if (this.#open.has(id))
      throw new JavaException(ROUTING, `Another request waits for replies with the correlation id ${id}`);
    const replies: Event[] = [];
    const sent = event.branch();
    // In a transaction the request would wait for the commit, and the commit for the reply.
    sent.transaction = undefined;
    leaveGroup(sent.message);
    this.#open.set(id, { request: event, replies });
    try {
      const last = await this.#waiter.exchange(event, { id, count: 1, timeout }, () => send(sent, id));
      if (!last?.length && failOnTimeout) throw noReply(timeout);
    } finally {
      this.#open.delete(id);
      takeVariables(event, sent);
    }
    const [answer] = combine && replies.length > 0 ? await combine(replies, { id, last: event }) : replies;
    if (!answer) return STOP;
    leaveGroup(answer.message);
    copyCorrelation(event.message, answer.message);
    for (const [name, value] of Array.from(answer.session)) event.session.set(name, value);
    event.message = answer.message;
    return undefined;
  }

  /** Only the last reply goes on to wake the request. So does one that nobody waits for, which then fails. */
  #gather(reply: Event): MaybePromise<unknown> {
    const { groupIdOf, combine } = this.options;
    return andThen(groupIdOf?.(reply) ?? correlationIdOf(reply.message), (id) => {
      reply.message.outbound.set(CORRELATION_ID, id);
      const open = id === undefined ? undefined : this.#open.get(id);
      const wanted = combine ? (groupSizeOf(reply.message) ?? 1) : 1;
      if (!open || open.replies.length >= wanted) return undefined;
      if (open.replies.push(reply.copy()) === wanted) return undefined;
      if (reply.hold !== open.request.hold) {
        reply.hold.retain();
        open.request.hold.onEnd(() => reply.hold.release());
      }
      return STOP;
    });
  }
}

export const asyncReply = child('async-reply', {
  doc: "Makes the service wait at other endpoints for the replies to what it has sent. They are its caller's answer.",
  attributes: {
    timeout: milliseconds(
      "How long the replies are waited for. The default is the application's response timeout.",
      -1,
    ),
    failOnTimeout: boolean(
      'A missing reply is an error. Otherwise the caller gets the replies that have come.',
    ).default(true),
  },
  children: { sources: many(SOURCE), router: optional(single, collection, custom), routers: INBOUND_STEPS },
  async build({ router, routers, failOnTimeout, ...config }, context) {
    const sources = [...config.sources.flat(), ...(router?.sources ?? [])];
    if (sources.length === 0)
      throw new ConfigError('missing-element', '<async-reply> needs an inbound endpoint');
    const timeout = config.timeout ?? (await configurationOf(context)).responseTimeout;
    const steps = inboundSteps(routers, { refuse: () => STOP, forward: () => STOP });
    return (send: Send, groupIdOf: GroupIdOf | undefined): Processor => {
      const replies = new Replies({ ...router, sources, steps, timeout, failOnTimeout, groupIdOf }, context);
      return (event) => replies.exchange(event, send);
    };
  },
});
