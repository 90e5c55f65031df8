import { type Attributes, type Element, type ElementSpec, element, type Slots } from '../../sdk/index.js';
import { DEFINITION, type Definition, VALUE } from './kinds.js';

/** Declares an element for both its places: at the top level under a name, and inside another as a value. */
export function beanElements<A extends Attributes, S extends Slots>(
  name: string,
  nameAttributes: readonly string[],
  spec: ElementSpec<A, S, undefined, Definition>,
): Element[] {
  return [
    element(name, DEFINITION, { ...spec, global: 'anonymous', topLevelOnly: true, nameAttributes }),
    element(name, VALUE, {
      ...spec,
      resolve: undefined,
      build: async (config, context) => ({ make: (await spec.build(config, context)).make }),
    }),
  ];
}
