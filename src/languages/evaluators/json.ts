import { ConfigError } from '../../base/config-error.js';

function notYet(): never {
  throw new ConfigError('unsupported-attribute', 'This is not supported yet');
}

export const json = { compile: notYet };
export const jsonNode = { compile: notYet };
