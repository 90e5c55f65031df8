import { endpointElements, type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { connector } from './connector.js';
import { vm } from './transport.js';

const endpoints = endpointElements(vm, {
  inbound: 'Takes the messages that other flows send to a path.',
  outbound:
    'Sends to the flow that reads a path. Outbound properties arrive as inbound ones, and flow variables stay behind.',
});

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/vm`,
    prefix: 'vm',
    doc: 'Calls and queues between the flows of one application or domain.',
    elements: [connector, ...endpoints],
    notYet: ['transaction'],
    transports: [vm],
  },
];
