import { type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { patternElements } from '../core/index.js';
import { httpProxy } from './http-proxy.js';

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/pattern`,
    prefix: 'pattern',
    doc: 'Flows of a fixed shape, each in one element.',
    elements: [...patternElements, httpProxy],
    notYet: ['web-service-proxy'],
  },
];
