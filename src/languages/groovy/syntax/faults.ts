import { ConfigError } from '../../../base/config-error.js';

export const MAX_NESTING = 200;
/** Each operator or call of a chain nests the tree one level deeper. */
export const MAX_CHAIN = 1000;

export function syntaxError(message: string, offset: number): ConfigError {
  return new ConfigError('invalid-expression', message, { offset });
}

export function notSupported(what: string, offset: number): ConfigError {
  return new ConfigError('unsupported-attribute', `${what} is not supported in Groovy scripts yet`, {
    offset,
  });
}

export function tooDeep(offset: number): ConfigError {
  return new ConfigError('limit-exceeded', `The script nests past the limit of ${MAX_NESTING} levels`, {
    offset,
  });
}

export function tooLong(offset: number): ConfigError {
  const message = `An expression has more than the limit of ${MAX_CHAIN} operators or calls in a row`;
  return new ConfigError('limit-exceeded', message, { offset });
}
