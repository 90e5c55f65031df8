import { CORE_NAMESPACE, endpointElements, type Module } from '../../sdk/index.js';
import { componentElements } from './components/index.js';
import { dynamicRouters } from './dynamic/routers.js';
import { errorElements } from './errors/index.js';
import { filterElements } from './filters/index.js';
import { flowElements } from './flows/index.js';
import { messageElements } from './messages/index.js';
import { NOT_YET } from './not-yet.js';
import { routerElements } from './routers/index.js';
import { serviceElements } from './services/index.js';
import { configuration, globalProperty, mule } from './settings.js';
import { transformerElements } from './transformers/index.js';

export { INBOUND, inboundOf, OUTBOUND, outboundOf } from './services/patterns/endpoints.js';
export { patternElements } from './services/patterns/index.js';
export { pattern, TRANSFORMER_REFS, transformerSteps } from './services/patterns/pattern.js';

const endpoints = endpointElements(undefined, {
  inbound: 'A message source of any transport, given by its address or by a global endpoint.',
  outbound: 'Sends by any transport, given by its address or by a global endpoint.',
});

export const modules: Module[] = [
  {
    namespace: CORE_NAMESPACE,
    prefix: 'core',
    doc: 'Flows, and the steps that need no transport.',
    elements: [
      mule,
      globalProperty,
      configuration,
      ...flowElements,
      ...endpoints,
      ...messageElements,
      ...routerElements,
      ...dynamicRouters,
      ...filterElements,
      ...transformerElements,
      ...errorElements,
      ...componentElements,
      ...serviceElements,
    ],
    notYet: NOT_YET,
  },
];
export { INTERCEPTORS, intercepted } from './components/index.js';
