import { JavaException } from '../../base/java-exception.js';
import { WholeDouble } from '../../base/numbers.js';
import { PropertyMap } from '../../base/property-map.js';
import { Message } from '../../payload/message.js';

/*
 * The only place where a name from an expression meets a JavaScript object. It sees what the object's own classes
 * add, and nothing that JavaScript or the engine put there.
 */

const FOUNDATIONS = new Set<unknown>([
  ...[Object, Function, Array, Map, Set, Date, Error, RegExp, Promise, Buffer, Uint8Array].map(
    (type) => type.prototype,
  ),
  JavaException.prototype,
  PropertyMap.prototype,
]);
const HIDDEN = new Set(['constructor', 'prototype', '__proto__', 'javaClassName']);
const HIDDEN_OF_ERRORS = new Set(['stack', 'cause', 'errorType']);

type Callable = (...parameters: unknown[]) => unknown;

/** An event belongs to the engine, even when an object of someone else's holds one. */
function isEvent(value: object): boolean {
  return 'hold' in value && 'message' in value && value.message instanceof Message;
}

/** The object whose members stand for `value`. For a failure, that is the error that was thrown. */
export function beanOf(value: unknown): object | undefined {
  if (typeof value !== 'object' || value === null || isEvent(value)) return undefined;
  if (value instanceof JavaException && 'thrown' in value) return beanOf(value.thrown);
  return value;
}

function describe(bean: object, name: string): PropertyDescriptor | undefined {
  if (HIDDEN.has(name) || (bean instanceof Error && HIDDEN_OF_ERRORS.has(name))) return undefined;
  let found: PropertyDescriptor | undefined;
  let link: object | null = bean;
  for (; link && !FOUNDATIONS.has(link); link = Object.getPrototypeOf(link) as object | null) {
    found ??= Object.getOwnPropertyDescriptor(link, name);
  }
  // A subclass of Map that overrides `set` or `keys` does so for JavaScript's sake.
  return found && link && name in link ? undefined : found;
}

/** What comes out of foreign code, as an expression may have it. */
export function admitted(value: unknown): unknown {
  if (value instanceof Promise) return value.then(admitted);
  const isOutOfReach =
    typeof value === 'object'
      ? value === globalThis || value === process || (value !== null && isEvent(value))
      : typeof value === 'function' || typeof value === 'symbol';
  return value === undefined || isOutOfReach ? null : value;
}

/** The user's code expects plain numbers. */
export function forUserCode(value: unknown): unknown {
  return value instanceof WholeDouble ? value.value : value;
}

export function beanMethod(bean: object, name: string): Callable | undefined {
  const value: unknown = describe(bean, name)?.value;
  return typeof value === 'function' ? (value as Callable) : undefined;
}

/** Undefined if the bean has no such field or getter. */
export function readField(bean: object, name: string): unknown {
  const found = describe(bean, name);
  if (!found || typeof found.value === 'function') return undefined;
  return admitted(Reflect.get(bean, name));
}

export function hasField(bean: object, name: string): boolean {
  const found = describe(bean, name);
  return found !== undefined && typeof found.value !== 'function';
}

/** Says whether the bean has such a field or setter. */
export function writeField(bean: object, name: string, value: unknown): boolean {
  return hasField(bean, name) && Reflect.set(bean, name, value);
}

/** TypeScript leaves no trace of a field that has no initial value, so an assignment may add one. */
export function addField(bean: object, name: string, value: unknown): boolean {
  return !HIDDEN.has(name) && !(name in bean) && Reflect.set(bean, name, value);
}
