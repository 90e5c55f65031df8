import { transactionElement } from '../../sdk/endpoint-transaction.js';
import { endpointElements, type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { connector } from './connector.js';
import { vm } from './transport.js';

const endpoints = endpointElements(vm, {
  inbound: 'Takes the messages that other flows send to a path.',
  outbound:
    'Sends to the flow that reads a path. Outbound properties arrive as inbound ones, and flow variables stay behind.',
});

const transaction = transactionElement(
  'vm',
  'On an inbound endpoint, a message whose flow fails is delivered again. One-way sends in the transaction take effect when it commits.',
);

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/vm`,
    prefix: 'vm',
    doc: 'Calls and queues between the flows of one application or domain.',
    elements: [connector, ...endpoints, transaction],
    transports: [vm],
  },
];
