import { copyCorrelation } from '../../../../payload/correlation.js';
import type { Message } from '../../../../payload/message.js';
import { andThen, type Event, STOP } from '../../../../sdk/index.js';
import { tryInOrder } from '../../routers/alternatives.js';
import { multicast } from '../../routers/multicast.js';
import { type Route, takeVariables } from '../../routers/route.js';
import { joinReplies, type Sending, sendTo } from './router.js';

/** A way of sending one message by several routes. */
export type Strategy = (
  event: Event,
  routes: readonly Route[],
  sending: Sending,
) => Promise<Message | undefined>;

export const toAll: Strategy = async (event, routes, sending) =>
  joinReplies(await multicast(event, routes.map(sending.marked), sending), event);

export const untilOneFails: Strategy = (event, routes, sending) => {
  let hasFailed = false;
  const watched = (route: Route): Route => ({
    ...route,
    run(routed) {
      if (hasFailed) return STOP;
      return andThen(route.run(routed), (outcome) => {
        hasFailed = routed.message.exception !== undefined;
        return outcome;
      });
    },
  });
  return toAll(event, routes.map(watched), sending);
};

export const untilOneWorks: Strategy = async (event, routes, { marked }) => {
  let replies = false;
  const watched = (route: Route): Route => ({
    ...route,
    run(routed) {
      replies = !route.isOneWay;
      return route.run(routed);
    },
  });
  const trial = event.branch();
  try {
    const outcome = await tryInOrder(trial, routes.map(marked).map(watched));
    return replies && outcome !== STOP ? trial.message : undefined;
  } finally {
    takeVariables(event, trial);
  }
};

/** It ends early at a route that gives no payload. */
export async function inAChain(
  event: Event,
  routes: readonly Route[],
  { marked }: Sending,
  onBreak: () => void,
): Promise<Message | undefined> {
  let message: Message | undefined = event.message.copy();
  for (const [index, route] of routes.entries()) {
    if (!message || (index > 0 && message.payload == null)) {
      onBreak();
      break;
    }
    copyCorrelation(event.message, message);
    message = await sendTo(marked(route), event, message);
  }
  return message;
}
