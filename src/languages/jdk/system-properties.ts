import { withClassName } from '../../base/values.js';
import type { LanguageEnvironment } from '../context.js';

const properties = new WeakMap<LanguageEnvironment, Map<string, unknown>>();

/** Each application changes a copy of its own. */
export function systemPropertiesOf(environment: LanguageEnvironment): Map<string, unknown> {
  const found =
    properties.get(environment) ??
    withClassName(new Map(environment.systemProperties), 'java.util.Properties');
  properties.set(environment, found);
  return found;
}
