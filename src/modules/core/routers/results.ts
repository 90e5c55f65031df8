import { Message } from '../../../payload/message.js';
import { type Event, Failure, JavaException } from '../../../sdk/index.js';

/** The messages behind a list of results, so that splitting the list gives them back with their properties. */
const collected = new WeakMap<readonly unknown[], readonly Message[]>();

/** Mule's `MuleMessageCollection`: its payload lists the payloads, and it has no properties. */
export function collectionOf(messages: readonly Message[], source: Message): Message {
  const payloads = messages.map(({ payload }) => payload);
  collected.set(payloads, messages);
  const collection = new Message(payloads);
  collection.rootId = source.rootId;
  return collection;
}

/** Undefined unless `payload` is the list of a `collectionOf`, and nothing has changed it. */
export function messagesBehind(payload: unknown): readonly Message[] | undefined {
  if (!Array.isArray(payload)) return undefined;
  const messages = collected.get(payload);
  const isIntact =
    messages?.length === payload.length &&
    messages.every((message, index) => message.payload === payload[index]);
  return isIntact ? messages : undefined;
}

/** Goes on with the only result, or with a list of several. With none, the message stays. */
export function continueWith(event: Event, results: readonly Message[]): void {
  event.message = results.length > 1 ? collectionOf(results, event.message) : (results[0] ?? event.message);
}

export const ROUTING = 'org.mule.api.routing.RoutingException';
export const COULD_NOT_ROUTE = 'org.mule.api.routing.CouldNotRouteOutboundMessageException';

/** A router's own error. It is reported at the step that caused it, and its handler sees the router's message. */
export function routingFailure(
  className: string,
  summary: string,
  event: Event,
  cause: unknown,
  errorType?: string,
): Failure {
  const inner = Failure.of(cause, event);
  const error = new JavaException(className, `${summary}: ${inner.message}`, {
    cause: inner.thrown,
    errorType,
  });
  return new Failure(error, event, inner.origin);
}
