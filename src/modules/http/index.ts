import { endpointElements, type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { connector } from './endpoint/connector.js';
import { responseBuilder } from './endpoint/response-builder.js';
import { requestWildcardFilter, TRANSFORMERS } from './endpoint/transformers.js';
import { http } from './endpoint/transport.js';
import { listenerConfig } from './listener/config.js';
import { listener } from './listener/listener.js';
import { globalResponseBuilder } from './listener/response-builder.js';
import { requestBuilder } from './request/children.js';
import { requestConfig } from './request/config.js';
import { request } from './request/request.js';
import { staticResourceHandler } from './static-resource-handler.js';

export {
  forwarding,
  keepUpload,
  proxiedPath,
  returnReply,
  sharedReply,
  takesSharedReply,
} from './endpoint/proxying.js';
export { type Call, type Credentials, describeCall, errorTypeOf, HttpClient } from './protocol/client.js';
export type { Handler } from './protocol/exchange.js';
export { formatForm, ParameterMap, parseForm, parseQuery } from './protocol/forms.js';
export { HeaderList } from './protocol/headers.js';
export { type Entity, NO_CONTENT, type ServerRequest, type ServerResponse } from './protocol/messages.js';
export { formatMultipart, parseMultipart } from './protocol/multipart.js';
export type { ClientResponse } from './protocol/round-trip.js';
export { routeSource, serverAt } from './protocol/route-source.js';
export { PathPattern, pathPrefix } from './protocol/router.js';
export { escapeInTarget, escapeTarget, originOf } from './protocol/targets.js';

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
    elements: [
      listenerConfig,
      listener,
      globalResponseBuilder,
      requestConfig,
      request,
      requestBuilder,
      connector,
      ...endpoints,
      responseBuilder,
      staticResourceHandler,
      ...TRANSFORMERS,
      requestWildcardFilter,
    ],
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
