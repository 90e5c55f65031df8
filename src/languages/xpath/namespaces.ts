import { ConfigError } from '../../base/config-error.js';
import type { LanguageEnvironment } from '../context.js';

/** URIs by prefix. */
export type Namespaces = ReadonlyMap<string, string>;

const byApplication = new WeakMap<LanguageEnvironment, Map<string, string>>();

/** The prefixes that every XPath of an application may use. `namespace-manager` fills it. */
export function namespacesOf(environment: LanguageEnvironment): Map<string, string> {
  const namespaces = byApplication.get(environment) ?? new Map<string, string>();
  byApplication.set(environment, namespaces);
  return namespaces;
}

export function undeclaredPrefix(prefix: string, offset: number): ConfigError {
  return new ConfigError('invalid-expression', `The prefix "${prefix}" of the XPath is not declared`, {
    offset,
    suggestion:
      'Declare it in a <mulexml:namespace-manager>. For a global function, put that before <configuration>.',
  });
}
