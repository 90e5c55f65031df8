import { boolean, child, type Element, many, optional } from '../../../../sdk/index.js';
import { CATCH_ALL } from '../catch-all.js';
import { fixedRouters } from './fixed.js';
import { recipientRouters } from './recipients.js';
import { OUTBOUND_ROUTER, type Send } from './router.js';
import { splittingRouters } from './splitting.js';

export const outboundRouters: Element[] = [...fixedRouters, ...recipientRouters, ...splittingRouters];

export const outbound = child('outbound', {
  doc: "The routers that send a service's results on. The first that matches is used.",
  attributes: { matchAll: boolean('Uses every router that matches, and takes no replies.').default(false) },
  children: { routers: many(OUTBOUND_ROUTER), catchAll: optional(CATCH_ALL) },
  build({ matchAll, routers, catchAll }, context): Send | undefined {
    if (routers.length === 0) {
      if (catchAll)
        context.warn('no-effect', 'With no outbound router, the catch-all strategy is never used');
      return undefined;
    }
    const log = context.environment.logger('org.mule.routing.outbound.DefaultOutboundRouterCollection');
    return async (event, groupId) => {
      let hasMatched = false;
      for (const router of routers) {
        // As on Mule, what a router's transformers make is only for its filter, unless it is the last router.
        if (!(await router.matches(router === routers.at(-1) ? event : event.branch()))) continue;
        const reply = await router.send(event, groupId);
        if (!matchAll) return reply;
        hasMatched = true;
      }
      if (hasMatched) return event.message;
      if (catchAll) return catchAll(event);
      log.warn(
        `Message ${event.message.id} matches no router of "${event.flow.name}", which has no catch-all strategy`,
      );
      return event.message;
    };
  },
});
