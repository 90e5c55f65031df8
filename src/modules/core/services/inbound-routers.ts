import { stringOf } from '../../../base/values.js';
import { OUTBOUND_ENDPOINT } from '../../../sdk/endpoint-builder.js';
import {
  type AttributeValues,
  andThen,
  type BuildContext,
  boolean,
  chain,
  type Element,
  element,
  expression,
  FILTER,
  type Filter,
  type Interceptor,
  milliseconds,
  OBJECT_STORE,
  one,
  optional,
  type StoreDefinition,
} from '../../../sdk/index.js';
import { digestOf } from '../../../storage/digest.js';
import { Aggregator } from '../aggregating/aggregator.js';
import { type Combine, inSequence, intoBytes, intoCollection } from '../aggregating/combine.js';
import { digestAlgorithm } from '../errors/redelivery.js';
import { tapping } from '../routers/wire-tap.js';
import { type OnceOptions, onlyOnce } from '../stores/idempotent.js';
import { serviceGroupId } from './correlation.js';
import { INBOUND_ROUTER, type InboundRouter } from './inbound.js';

/** Only what `accepts` takes goes on to `wrap`. */
function selecting(
  accepts: Filter | undefined,
  wrap: Interceptor['wrap'],
  { origin }: BuildContext,
): InboundRouter {
  return ({ refuse }) => ({
    origin,
    action: {
      isTransparent: true,
      wrap(next) {
        const letIn = wrap(next);
        return (event) =>
          andThen(accepts?.(event) ?? true, (accepted) => (accepted ? letIn(event) : refuse(event)));
      },
    },
  });
}

const selectiveConsumer = element('selective-consumer-router', INBOUND_ROUTER, {
  doc: 'Lets in the messages that its filter takes, and gives the others to the catch-all strategy.',
  children: { accepts: optional(FILTER) },
  build: ({ accepts }, context) => selecting(accepts, (next) => next, context),
});

const forwarding = element('forwarding-router', INBOUND_ROUTER, {
  doc: 'Gives each message to the outbound routers, and leaves the component out.',
  build:
    (_config, { origin }) =>
    ({ forward }) => ({ origin, action: { wrap: () => forward } }),
});

const wireTap = element('wire-tap-router', INBOUND_ROUTER, {
  doc: 'Sends a copy of each message that its filter takes to an endpoint. An error there is only logged.',
  children: { accepts: optional(FILTER), tap: one(OUTBOUND_ENDPOINT) },
  build({ accepts, tap }, { environment, origin }) {
    const action = tapping(chain([tap]), accepts, environment.logger('org.mule.routing.WireTap'));
    return () => ({ action, origin });
  },
});

function receivingOnce(
  idOf: OnceOptions['idOf'],
  store: StoreDefinition | undefined,
  context: BuildContext,
): InboundRouter {
  return ({ refuse }) => ({
    action: onlyOnce({ idOf, store, onDuplicate: refuse }, context),
    origin: context.origin,
  });
}

const idempotent = element('idempotent-receiver-router', INBOUND_ROUTER, {
  doc: 'Lets each id in once, and gives repeats to the catch-all strategy.',
  attributes: { idExpression: expression("The id. By default it is the message's own.") },
  children: { store: optional(OBJECT_STORE) },
  build: ({ idExpression, store }, context) =>
    receivingOnce(
      (event) => (idExpression ? andThen(idExpression(event), stringOf) : event.message.id),
      store,
      context,
    ),
});

const idempotentByHash = element('idempotent-secure-hash-receiver-router', INBOUND_ROUTER, {
  doc: 'Lets each payload in once, and gives repeats to the catch-all strategy.',
  attributes: {
    messageDigestAlgorithm: digestAlgorithm('The digest that tells payloads apart.').default('SHA-256'),
  },
  children: { store: optional(OBJECT_STORE) },
  build: ({ messageDigestAlgorithm, store }, context) =>
    receivingOnce(({ message }) => digestOf(message.payload, messageDigestAlgorithm), store, context),
});

export const GROUP_TIMEOUT = {
  timeout: milliseconds(
    'How long after its first part a group stops waiting. By default, never.',
    -1,
  ).default(0),
  failOnTimeout: boolean(
    'A group that times out is an error. Otherwise it goes on with the parts it has.',
  ).default(true),
};

export function aggregatingRouter(
  combine: Combine,
  config: AttributeValues<typeof GROUP_TIMEOUT> & { readonly accepts: Filter | undefined },
  context: BuildContext,
): InboundRouter {
  const aggregator = new Aggregator({ ...config, combine, groupIdOf: serviceGroupId }, context);
  return selecting(config.accepts, (next) => aggregator.wrap(next), context);
}

function aggregating(name: string, doc: string, combining: (context: BuildContext) => Combine): Element {
  return element(name, INBOUND_ROUTER, {
    doc,
    attributes: GROUP_TIMEOUT,
    children: { accepts: optional(FILTER) },
    build: (config, context) => aggregatingRouter(combining(context), config, context),
  });
}

export const inboundRouters: Element[] = [
  selectiveConsumer,
  forwarding,
  wireTap,
  idempotent,
  idempotentByHash,
  aggregating(
    'collection-aggregator-router',
    'Waits for all the messages of a group, and lets in the list of their payloads.',
    () => intoCollection,
  ),
  aggregating(
    'message-chunking-aggregator-router',
    'Waits for all the pieces of a message, and lets in their bytes joined in sequence.',
    ({ runtime }) => intoBytes(runtime.spool),
  ),
  aggregating(
    'correlation-resequencer-router',
    'Waits for all the messages of a group, and lets them in one by one in sequence.',
    () => inSequence,
  ),
];
