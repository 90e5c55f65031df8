import { type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { cacheElements } from './cache.js';

export { CACHING_STRATEGY } from './cache.js';

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/ee/core`,
    prefix: 'ee',
    doc: 'The cache scope of the Enterprise edition.',
    elements: cacheElements,
    notYet: [
      'custom-caching-strategy',
      'multi-transactional',
      'multi-transaction',
      'xa-transactional',
      'transform',
    ],
  },
];
