import { endpointElements, type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { connector } from './endpoint/connector.js';
import { http } from './endpoint/transport.js';
import { listenerConfig } from './listener/config.js';
import { listener } from './listener/listener.js';
import { globalResponseBuilder } from './listener/response-builder.js';

const endpoints = endpointElements(http, {
  inbound:
    'Starts the flow for each request below a path. The payload is the body or, with none, the path and query.',
  outbound:
    'Sends the message as a request. A status of 400 or more marks the reply as failed, and throws nothing.',
});

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/http`,
    prefix: 'http',
    doc: 'Serves and sends HTTP requests, with listeners and requests or with the older endpoints.',
    elements: [listenerConfig, listener, globalResponseBuilder, connector, ...endpoints],
    notYet: [
      'basic-security-filter',
      'config',
      'digest-authentication',
      'ntlm-authentication',
      'ntlm-proxy',
      'polling-connector',
      'proxy',
      'rest-service-component',
    ],
    transports: [http],
  },
];
