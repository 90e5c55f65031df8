import { andThen, type MaybePromise, mapInOrder } from '../base/maybe-promise.js';
import { numberKind } from '../base/numbers.js';
import { asMap, javaClassName, stringOf } from '../base/values.js';
import { convert, findMethod, findProperty, setProperty } from './jdk/index.js';

/** The public fields of an object, and the properties that its classes have getters for. */
function propertyNames(bean: object): string[] {
  const names = new Set(Object.keys(bean));
  for (
    let link: unknown = Object.getPrototypeOf(bean);
    link && link !== Object.prototype;
    link = Object.getPrototypeOf(link)
  ) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      const method: unknown = descriptor.value;
      const [, initial, rest] = /^(?:get|is)([A-Z])(.*)$/.exec(name) ?? [];
      if ('get' in descriptor) names.add(name);
      else if (initial && typeof method === 'function' && method.length === 0) {
        // As in JavaBeans, getURL is the property URL.
        names.add((/^[A-Z]/.test(rest ?? '') ? initial : initial.toLowerCase()) + rest);
      }
    }
  }
  return Array.from(names).filter((name) => !name.startsWith('_'));
}

export function propertiesOf(bean: unknown): MaybePromise<Map<unknown, unknown>> {
  if (asMap(bean) || typeof bean !== 'object' || bean === null) return new Map(asMap(bean));
  const entries = mapInOrder(propertyNames(bean), (name) =>
    andThen(findProperty(bean, name), (value) => [name, value] as const),
  );
  return andThen(entries, (all) => new Map(all.filter(([, value]) => value !== undefined)));
}

/** Types are gone at run time, so only a property's initial value can show that it wants no text. */
function likeInitial(value: unknown, initial: unknown): unknown {
  if (typeof value !== 'string') return value;
  // JavaScript has one type for whole numbers and fractions.
  if (typeof initial === 'number') return convert(value, 'java.lang.Double');
  return typeof initial === 'boolean' || numberKind(initial) ? convert(value, javaClassName(initial)) : value;
}

/** Sets properties through their setters or fields, and gives the bean. */
export function populate(
  bean: unknown,
  entries: readonly (readonly [unknown, unknown])[],
): MaybePromise<unknown> {
  const done = mapInOrder(entries, ([key, value]) => {
    const name = stringOf(key);
    if (name.startsWith('_')) return undefined;
    // Reading a name that is a method would call it.
    const initial = findMethod(bean, name) ? undefined : findProperty(bean, name);
    return andThen(initial, (known) => setProperty(bean, name, likeInitial(value, known)));
  });
  return andThen(done, () => bean);
}
