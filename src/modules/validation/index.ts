import { type Module, MULE_NAMESPACE_BASE } from '../../sdk/index.js';
import { all } from './all.js';
import { configElements } from './config.js';
import { customValidator } from './custom.js';
import { standardValidations } from './standard.js';

export { VALIDATION } from './validation.js';

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/validation`,
    prefix: 'validation',
    doc: 'Checks that fail a message with a reason.',
    elements: [...configElements, ...standardValidations, customValidator, all],
  },
];
