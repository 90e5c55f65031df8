import type { Message } from '../../../payload/message.js';
import { OUTBOUND_ENDPOINT } from '../../../sdk/endpoint-builder.js';
import { type Element, type Event, element, Kind, type MaybePromise, one } from '../../../sdk/index.js';
import { routeOf } from '../routers/route.js';
import { sendTo } from './outbound/router.js';

/** Takes a message that no router wanted. It gives the message to answer with, if it has one. */
export type CatchAll = (event: Event) => MaybePromise<Message | undefined>;

export const CATCH_ALL: Kind<CatchAll> = new Kind('catch-all strategy');

const logging = element('logging-catch-all-strategy', CATCH_ALL, {
  doc: 'Logs a warning for each message that no router takes.',
  build(_config, { environment }) {
    const log = environment.logger('org.mule.routing.LoggingCatchAllStrategy');
    return ({ message, flow }) => {
      log.warn(`Message ${message.id} was not dispatched: no router of "${flow.name}" takes it`);
      return message;
    };
  },
});

const forwarding = element('forwarding-catch-all-strategy', CATCH_ALL, {
  doc: 'Sends each message that no router takes to an endpoint.',
  children: { endpoint: one(OUTBOUND_ENDPOINT) },
  build({ endpoint }) {
    const route = routeOf(endpoint);
    return (event) => sendTo(route, event);
  },
});

export const catchAllStrategies: Element[] = [logging, forwarding];
