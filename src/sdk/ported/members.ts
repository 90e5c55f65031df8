import { JavaException } from '../../base/java-exception.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { WholeDouble } from '../../base/numbers.js';
import { javaClassName } from '../../base/values.js';
import { java } from './object-model.js';
import { fullClassName, signaturesOf } from './signatures.js';

export type Method = (...parameters: unknown[]) => unknown;

/** The method of this name, bound to the object. */
export function methodOf(instance: unknown, name: string): Method | undefined {
  const method: unknown = typeof instance === 'object' && instance ? Reflect.get(instance, name) : undefined;
  return typeof method === 'function' ? (method as Method).bind(instance) : undefined;
}

/** For lifecycle methods. One that takes parameters only shares their name. */
export function callIfPresent(instance: unknown, name: string): MaybePromise<unknown> {
  const method = methodOf(instance, name);
  return method?.length === 0 ? method() : undefined;
}

/** The user's code expects plain numbers. */
export function plain(value: unknown): unknown {
  return value instanceof WholeDouble ? value.value : value;
}

/** Converts arguments to the classes that the owner's signature for `method` declares, if it has one. */
export function typedArguments(owner: unknown, method: string, values: readonly unknown[]): unknown[] {
  const parameters = signaturesOf(owner).get(method)?.parameters ?? [];
  return values.map((value, index) => {
    const type = parameters[index];
    return type === undefined || type.startsWith('#[') ? value : java().convert(value, fullClassName(type));
  });
}

const setterOf = (name: string): string => `set${name.charAt(0).toUpperCase()}${name.slice(1)}`;

/** Throws unless the object has a setter or a field for this property. */
export function requireProperty(instance: unknown, name: string): void {
  const { findMethod, hasField } = java();
  const isField = typeof instance === 'object' && instance !== null && hasField(instance, name);
  if (isField || findMethod(instance, setterOf(name))) return;
  throw new JavaException(
    'java.lang.IllegalArgumentException',
    `${javaClassName(instance)} has neither a field "${name}" nor a method ${setterOf(name)}`,
  );
}

/** Sets a property through its setter or its field. `a.b` is the property `b` of the property `a`. */
export function assign(instance: unknown, name: string, value: unknown): MaybePromise<unknown> {
  const { getProperty, populate, setProperty } = java();
  const [first = name, ...rest] = name.split('.');
  if (rest.length > 0) return assign(getProperty(instance, first), rest.join('.'), value);
  requireProperty(instance, name);
  const setter = setterOf(name);
  if (!signaturesOf(instance).has(setter)) return populate(instance, [[name, value]]);
  return setProperty(instance, name, typedArguments(instance, setter, [value])[0]);
}
