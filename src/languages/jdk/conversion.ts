import { classNamed, isInstance } from './classes.js';
import { cannotConvert } from './errors.js';
import { arrayOf, iterate } from './iteration.js';
import type { JavaClass } from './java-class.js';

const PRIMITIVES = new Map([
  ['boolean', 'java.lang.Boolean'],
  ['byte', 'java.lang.Byte'],
  ['char', 'java.lang.Character'],
  ['double', 'java.lang.Double'],
  ['float', 'java.lang.Float'],
  ['int', 'java.lang.Integer'],
  ['long', 'java.lang.Long'],
  ['short', 'java.lang.Short'],
]);

/** The name of the class that boxes a primitive such as `int`, or undefined. */
export function boxedName(primitive: string): string | undefined {
  return PRIMITIVES.get(primitive);
}

export function arrayClassOf(component: JavaClass): JavaClass {
  return classNamed(component.name === 'java.lang.Byte' ? '[B' : `[L${component.name};`);
}

/** Converts as a cast or `payloadAs` does. `type` may also name a primitive or `byte[]`. Null stays null. */
export function convert(value: unknown, type: JavaClass | string, charset = 'UTF-8'): unknown {
  const target =
    typeof type === 'string' ? classNamed(type === 'byte[]' ? '[B' : (boxedName(type) ?? type)) : type;
  if (value == null || isInstance(value, target)) return value ?? null;
  const component = /^\[L(.*);$/.exec(target.name)?.[1];
  const items = component && iterate(value);
  if (items)
    return arrayOf(
      Array.from(items, (item) => convert(item, component, charset)),
      component,
    );
  const converted = target.declaration.convert?.(value, charset);
  if (converted === undefined) throw cannotConvert(value, target.name);
  return converted;
}
