/* Groovy's own classes. */

import { declareClass, toMap } from '../../jdk/index.js';
import { Expando } from '../runtime/closure.js';
import { Range } from '../runtime/range.js';
import { newMap } from '../runtime/values.js';
import './json.js';
import './xml-parser.js';

declareClass({
  name: 'groovy.util.Expando',
  construct: (properties = new Map()) => new Expando(newMap(toMap(properties))),
});
declareClass({ name: 'groovy.lang.GString' });
for (const name of 'Field Canonical Immutable ToString EqualsAndHashCode TupleConstructor InheritConstructors CompileStatic TypeChecked'.split(
  ' ',
)) {
  declareClass({ name: `groovy.transform.${name}` });
}

/** What a script's result is to the rest of a flow. */
export function asPayload(result: unknown): unknown {
  return result instanceof Range ? Array.from(result) : result;
}
