import { ConfigError } from '../../base/config-error.js';

function notYet(): never {
  throw new ConfigError('unsupported-attribute', 'This is not supported yet');
}

export const xpath = notYet;
export const xpath3 = notYet;
