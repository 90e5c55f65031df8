import { randomUUID } from 'node:crypto';
import { deferred, finishesWithin } from '../../../base/maybe-promise.js';
import { Flow } from '../../../engine/flow.js';
import {
  CORRELATION_ID,
  copyCorrelation,
  correlationIdOf,
  GROUP_SIZE,
  REPLY_TO,
  SEQUENCE,
  sequenceOf,
} from '../../../payload/correlation.js';
import {
  type BuildContext,
  ConfigError,
  chain,
  type Event,
  JavaException,
  type MaybePromise,
  milliseconds,
  noEffect,
  one,
  type PlacedSource,
  PROCESSOR,
  processor,
  SOURCE,
  STOP,
} from '../../../sdk/index.js';
import { attachSource } from '../flows/flow.js';
import { ROUTING } from './results.js';

/** Takes the messages of some sources, and hands each to the request that waits for its correlation id. */
export class ReplyWaiter {
  readonly #waiting = new Map<string, (reply: Event) => void>();

  /** While loading only. */
  constructor(sources: readonly PlacedSource[], context: BuildContext) {
    const flow = new Flow(context.runtime, {
      name: context.name,
      steps: [{ action: (reply) => this.#receive(reply), origin: context.origin }],
      processing: { mode: 'default' },
      exceptionStrategy: undefined,
      started: true,
    });
    for (const source of sources) attachSource(flow, source, context);
  }

  /** The request's own correlation id, unless a reply to another request could be taken for this one's. */
  idFor({ message }: Event): string {
    const id = correlationIdOf(message) ?? message.id;
    return this.#waiting.has(id) || sequenceOf(message) !== undefined ? `${id}-${randomUUID()}` : id;
  }

  /**
   * Sends, and resolves to the first `count` replies that have `id`, or to fewer once `timeout` has passed. A timeout
   * of 0 or less is for ever. If `send` gives `STOP`, there is nothing to wait for, and it resolves to undefined.
   */
  async exchange(
    request: Event,
    { id, count, timeout }: { readonly id: string; readonly count: number; readonly timeout: number },
    send: () => MaybePromise<unknown>,
  ): Promise<Event[] | undefined> {
    const replies: Event[] = [];
    const complete = deferred();
    this.#waiting.set(id, (reply) => {
      if (reply.hold !== request.hold) {
        reply.hold.retain();
        request.hold.onEnd(() => reply.hold.release());
      }
      if (replies.push(reply) < count) return;
      this.#waiting.delete(id);
      complete.resolve();
    });
    try {
      if ((await send()) === STOP) return undefined;
      await (timeout > 0 ? finishesWithin(timeout, complete.promise) : complete.promise);
      return replies;
    } finally {
      if (replies.length < count) this.#waiting.delete(id);
    }
  }

  #receive(reply: Event): void {
    const id = correlationIdOf(reply.message);
    const take = id === undefined ? undefined : this.#waiting.get(id);
    if (!take)
      throw new JavaException(
        ROUTING,
        `No request waits for a reply with the correlation id ${id ?? 'null'}`,
      );
    take(reply.copy());
  }
}

export function noReply(timeout: number): JavaException {
  return new JavaException(
    'org.mule.api.routing.ResponseTimeoutException',
    `No reply came within ${timeout} ms`,
    {
      errorType: 'MULE:TIMEOUT',
    },
  );
}

export const requestReply = processor('request-reply', {
  doc: 'Sends the message one way, and goes on with the reply that arrives at its inbound endpoint.',
  attributes: {
    timeout: milliseconds('How long the reply is waited for. By default, for ever.', -1).default(0),
    storePrefix: noEffect('Replies are handed to the waiting request, and are not stored.'),
  },
  children: { request: one(PROCESSOR), sources: one(SOURCE) },
  build({ timeout, request, sources }, context) {
    const address = sources[0]?.source.replyAddress;
    if (address === undefined) {
      throw new ConfigError(
        'unsupported-element',
        'Replies by the transport of this inbound endpoint are not supported yet',
      );
    }
    const waiter = new ReplyWaiter(sources, context);
    const send = chain([request]);
    return async (event) => {
      const id = waiter.idFor(event);
      const sent = event.copy();
      // In a transaction the request would wait for the commit, and the commit for the reply.
      sent.transaction = undefined;
      sent.message.outbound.set(REPLY_TO, address).set(CORRELATION_ID, id);
      const replies = await waiter.exchange(event, { id, count: 1, timeout }, () => send(sent));
      if (!replies) return STOP;
      const [reply] = replies;
      if (!reply) throw noReply(timeout);
      for (const name of [CORRELATION_ID, GROUP_SIZE, SEQUENCE]) reply.message.outbound.delete(name);
      copyCorrelation(event.message, reply.message);
      event.message = reply.message;
      for (const [name, value] of reply.session) event.session.set(name, value);
      return undefined;
    };
  },
});
