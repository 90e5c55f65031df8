import { ConfigError } from '../../base/config-error.js';

function notYet(): never {
  throw new ConfigError('unsupported-attribute', 'This is not supported yet');
}

export const xpath = { compile: notYet };
export const xpath2 = { compile: notYet };
export const xpathNode = { compile: notYet };
export const jxpath = { compile: notYet };
