import { PropertyMap } from '../../base/property-map.js';
import { stringOf } from '../../base/values.js';
import { deeper } from '../../engine/depth.js';
import { Message } from '../../payload/message.js';
import {
  andThen,
  attempt,
  ConfigError,
  type Event,
  expression,
  type MaybePromise,
  STOP,
  text,
  transport,
} from '../../sdk/index.js';
import { noReceiver, type Receiver, VM_CONNECTOR, VmConnector } from './connector.js';

/** What crosses an endpoint: the payload, outbound properties as inbound ones, and the session. */
function farSideOf(event: Event): Event {
  const far = event.copy(event.message.crossed());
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
      () => undefined,
    ),
  );
  return andThen(outcome, (result) => {
    event.message = result === STOP ? new Message() : far.message.crossed();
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

  receiver({ connector, exchangePattern, settings: { path } }) {
    if (connector.receivers.has(path))
      throw new ConfigError('duplicate-name', `Another endpoint already reads vm://${path}`);
    const receiver: Receiver = { exchangePattern };
    connector.receivers.set(path, receiver);
    const attach = (intake?: Receiver['intake']): void => {
      receiver.intake = intake;
      connector.refresh(path);
    };
    return { reach: 'internal', start: attach, stop: () => attach() };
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
