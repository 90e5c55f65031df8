import {
  andThen,
  child,
  Kind,
  many,
  optional,
  PROCESSOR,
  type Processor,
  SOURCE,
  STOP,
  type Step,
} from '../../../sdk/index.js';
import { CATCH_ALL, type CatchAll } from './catch-all.js';

/** Where an inbound router can send a message, other than on to the component. */
export interface Exits {
  /** To the catch-all strategy, or nowhere. */
  readonly refuse: Processor;
  /** Straight to the outbound routers. */
  readonly forward: Processor;
}

export type InboundRouter = (exits: Exits) => Step;

export const INBOUND_ROUTER: Kind<InboundRouter> = new Kind('inbound router');

export const INBOUND_STEPS = many(INBOUND_ROUTER, PROCESSOR);

export function inboundSteps(routers: readonly (InboundRouter | Step)[], exits: Exits): Step[] {
  return routers.map((router) => (typeof router === 'function' ? router(exits) : router));
}

function refusing(catchAll: CatchAll | undefined): Processor {
  if (!catchAll) return () => STOP;
  return (event) =>
    andThen(catchAll(event), (reply) => {
      event.message = reply ?? event.message;
    });
}

export const inbound = child('inbound', {
  doc: 'The endpoints of a service, and the routers and transformers that a message passes before the component.',
  children: { sources: many(SOURCE), routers: INBOUND_STEPS, catchAll: optional(CATCH_ALL) },
  build: ({ sources, routers, catchAll }) => ({
    sources: sources.flat(),
    steps: (forward: Processor): Step[] => inboundSteps(routers, { refuse: refusing(catchAll), forward }),
  }),
});
