import { ConfigError } from '../base/config-error.js';
import { toBody, toBytes, toText } from '../payload/conversions.js';
import type { BuildContext } from './context.js';

type Convert = (value: unknown, charset: string) => unknown;

const CONVERTERS = new Map<string, Convert>([
  ['java.lang.Object', (value) => value],
  ['java.lang.String', toText],
  ['java.io.InputStream', toBody],
  ['byte[]', toBytes],
  ['[B', toBytes],
]);

export function returnClassConverter(className: string, _context: BuildContext): Convert {
  const convert = CONVERTERS.get(className.trim());
  if (convert) return convert;
  throw new ConfigError('unsupported-attribute', `A result cannot be converted to ${className} yet`, {
    attribute: 'returnClass',
  });
}
