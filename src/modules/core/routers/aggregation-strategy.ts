import {
  BEAN,
  beanWith,
  ConfigError,
  callUser,
  child,
  type Element,
  type Event,
  javaClass,
  lateReference,
  muleEvent,
  takeOutcome,
  userObject,
} from '../../../sdk/index.js';
import type { AggregationContext } from '../../../sdk/ported/api.js';
import type { RouteOutcome } from './scatter-gather.js';

type Strategy = (outcomes: readonly RouteOutcome[], original: Event) => Promise<unknown>;

const methods = ['aggregate'];

/** A route that failed or timed out is an event with an exception payload. */
function eventOf({ event, error }: RouteOutcome): Event {
  const copy = event.copy();
  copy.message.exception = error;
  return copy;
}

export const aggregationStrategy: Element<Strategy> = child('custom-aggregation-strategy', {
  doc: "Joins the results with the application's own `aggregate(context)`, which also decides what a failed route means.",
  attributes: { class: javaClass('The class.'), ref: lateReference(BEAN, 'A bean, in place of the class.') },
  build({ class: type, ref }, context): Strategy {
    const bean = ref && beanWith(() => ref()(), methods, context);
    const get = type ? userObject(type, [], context, { methods }) : bean;
    if (!get || (type && ref)) throw new ConfigError('invalid-value', 'Give either "class" or "ref"');
    return async (outcomes, original) => {
      const events = outcomes.map((outcome) => muleEvent(eventOf(outcome), context));
      const failed = events.filter((event) => event.getMessage().getExceptionPayload());
      const aggregation: AggregationContext = {
        getOriginalEvent: () => muleEvent(original, context),
        getEvents: () => events,
        collectEventsWithExceptions: () => failed,
        collectEventsWithoutExceptions: () => events.filter((event) => !failed.includes(event)),
      };
      return takeOutcome(await callUser(await get(), 'aggregate', aggregation), original);
    };
  },
});
