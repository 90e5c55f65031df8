import { type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { component, scriptFilter, scriptTransformer } from './elements.js';
import { script } from './script.js';

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/scripting`,
    prefix: 'scripting',
    doc: 'Scripts in Groovy and JavaScript.',
    elements: [component, scriptTransformer, scriptFilter, script],
    notYet: ['groovy-refreshable', 'java-interface-binding', 'lang'],
  },
];
