import { ConfigError } from '../../base/config-error.js';
import type { Compiler } from '../context.js';

export const compileMel: Compiler = () => {
  throw new ConfigError('unsupported-attribute', 'MEL is not supported yet');
};
