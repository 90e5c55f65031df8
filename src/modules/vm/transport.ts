import { PropertyMap } from '../../base/property-map.js';
import { stringOf } from '../../base/values.js';
import { deeper } from '../../engine/depth.js';
import { copyCorrelation } from '../../payload/correlation.js';
import { Message } from '../../payload/message.js';
import { EndpointResolver } from '../../sdk/endpoint-resolver.js';
import {
  andThen,
  attempt,
  ConfigError,
  type Event,
  expression,
  Failure,
  type MaybePromise,
  STOP,
  text,
  transport,
} from '../../sdk/index.js';
import { noReceiver, type Receiver, VM_CONNECTOR, VmConnector } from './connector.js';
import { replying } from './reply.js';

/** A message stays in its group across any number of endpoints. */
function crossed(message: Message): Message {
  const far = message.crossed();
  copyCorrelation(message, far);
  return far;
}

/** What crosses an endpoint: the payload, outbound properties as inbound ones, and the session. */
function farSideOf(event: Event): Event {
  const far = event.copy(crossed(event.message));
  far.variables = new PropertyMap();
  far.synchronous = false;
  far.message.exception = undefined;
  return far;
}

function call(connector: VmConnector, path: string, event: Event): MaybePromise<unknown> {
  const receiver = connector.receivers.get(path);
  const intake = receiver?.intake;
  if (!intake || receiver.exchangePattern === 'one-way') {
    const reason = intake ? 'is one-way, so it cannot reply' : 'does not exist, or its flow is stopped';
    throw noReceiver(`The inbound endpoint vm://${path} ${reason}`);
  }
  const far = farSideOf(event);
  // As on Mule, an error on the far side comes back on the message and is not thrown.
  const outcome = deeper(far, () =>
    attempt(
      () => intake.request(far),
      (error) => {
        far.message.exception ??= Failure.of(error, far);
      },
    ),
  );
  return andThen(outcome, (result) => {
    event.message = result === STOP ? new Message() : crossed(far.message);
    for (const [name, value] of far.session) event.session.set(name, value);
  });
}

export const vm = transport({
  scheme: 'vm',
  exchangePatterns: ['one-way', 'request-response'],
  connector: VM_CONNECTOR,
  inboundAttributes: { path: text('The name of the queue.').required() },
  outboundAttributes: { path: expression('The name of the queue.').required() },
  defaultConnector: (context) => new VmConnector(context),
  parseAddress: (path) => ({ path }),

  receiver({ connector, exchangePattern, settings: { path } }, context) {
    if (connector.receivers.has(path))
      throw new ConfigError('duplicate-name', `Another endpoint already reads vm://${path}`);
    const receiver: Receiver = { exchangePattern };
    connector.receivers.set(path, receiver);
    const endpoints = context.shared(EndpointResolver, () => new EndpointResolver(context));
    const attach = (intake?: Receiver['intake']): void => {
      receiver.intake = intake;
      receiver.consume = intake && replying((event) => intake.consume(event), endpoints);
      connector.refresh(path);
    };
    return {
      reach: 'internal',
      replyAddress: connector.addressOf(path),
      start: attach,
      stop: () => attach(),
    };
  },

  dispatcher({ connector, exchangePattern, settings: { path } }) {
    return (event) =>
      andThen(path(event), (name) =>
        exchangePattern === 'one-way'
          ? connector.dispatch(stringOf(name), farSideOf(event))
          : call(connector, stringOf(name), event),
      );
  },
});
