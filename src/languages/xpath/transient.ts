import { ConfigError } from '../../base/config-error.js';
import { stringOf } from '../../base/values.js';
import { xpathError } from './values.js';

const MAX_REMEMBERED = 256;

/** For an XPath that is known only at run time, where a fault in it fails the message. */
export function compiledOnDemand<T>(compile: (source: string) => T): (source: unknown) => T {
  const remembered = new Map<string, T>();
  return (value) => {
    const source = stringOf(value ?? '');
    try {
      const compiled = remembered.get(source) ?? compile(source);
      if (remembered.size >= MAX_REMEMBERED) remembered.clear();
      remembered.set(source, compiled);
      return compiled;
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      throw xpathError(`${error.message}, at character ${(error.details.offset ?? 0) + 1}`);
    }
  };
}
