import { ConfigError } from '../../base/config-error.js';
import { messageOf } from '../../base/errors.js';
import { javaRegExp, PATTERN_FLAGS } from '../jdk/index.js';
import { choose } from './evaluator.js';

const FLAGS = new Map<string, number>(Object.entries(PATTERN_FLAGS));

/** A Java pattern that stands in a configuration. `flags` are names of `Pattern`'s constants, separated by commas. */
export function configuredRegex(pattern: string, mode: 'find' | 'whole', flags = ''): RegExp {
  if (flags.includes('CANON_EQ')) {
    throw new ConfigError('unsupported-attribute', 'The flag CANON_EQ is not supported yet');
  }
  const names = flags.split(',').filter((name) => name.trim() !== '');
  const bits = names.reduce((all, name) => all | choose(FLAGS, name, 'a flag'), 0);
  try {
    return javaRegExp(pattern, mode, bits);
  } catch (error) {
    throw new ConfigError('invalid-expression', messageOf(error));
  }
}
