import {
  type BuildContext,
  type ClassReference,
  type Element,
  type ObjectProperty,
  PROPERTIES,
  userObject,
} from '../../../sdk/index.js';
import { CLASS } from './steps.js';

interface Extension<T> {
  readonly doc: string;
  readonly methods: readonly string[];
  /** Adds the user's object to what the built-in element built. */
  readonly extend: (built: T, get: () => object, context: BuildContext, config: Record<string, unknown>) => T;
}

/** A custom element that has all the attributes and children of a built-in one, as its class would inherit them. */
export function extending<T>(
  base: Element<T>,
  name: string,
  { doc, methods, extend }: Extension<T>,
): Element<T> {
  return {
    ...base,
    name,
    doc,
    attributes: { ...CLASS, ...base.attributes },
    children: { ...base.children, ...PROPERTIES },
    async build(config, context) {
      const properties = config.properties as ObjectProperty[];
      const get = userObject(config.class as ClassReference, properties, context, { methods });
      return extend(await base.build(config, context), get, context, config);
    },
  };
}
