import { andThen, mapInOrder } from '../../../base/maybe-promise.js';
import { isDeclared, isMapLike } from '../../jdk/classes.js';
import * as jdk from '../../jdk/index.js';
import { ownEntry } from '../../jdk/java-class.js';
import type { Budget } from './budget.js';
import { dynamic, GET, INVOKE, INVOKE_MISSING, missingMethod, missingProperty, SET } from './dynamic.js';
import { Range } from './range.js';
import { perform, type Steps } from './steps.js';

/** An added method gives this to leave a call to whatever comes next. */
export const PASS: unique symbol = Symbol('pass');

/** The methods that Groovy adds to some of Java's values. */
export interface Extension {
  /** What its methods get as `self`, or undefined for a value that it does not extend. */
  readonly receiver: (value: unknown) => unknown;
  readonly methods: jdk.Methods<never>;
  /** It is tried only after the value's own methods. */
  readonly isFallback?: boolean;
}

type StepMethods<T> = Readonly<Record<string, (self: T, ...values: unknown[]) => Steps>>;

/** Turns generators, which call closures, into methods. */
export function stepwise<T>(methods: StepMethods<T>): jdk.Methods<T> {
  const performed = Object.entries(methods).map(([name, method]): [string, jdk.Methods<T>[string]] => [
    name,
    (self, ...values) => perform(method(self, ...values)),
  ]);
  return Object.fromEntries(performed);
}

const preferred = new Map<string, Extension[]>();
const fallbacks = new Map<string, Extension[]>();

/** Of two that have one method for a value, the earlier is tried first. */
export function install(extensions: readonly Extension[]): void {
  for (const extension of extensions) {
    const table = extension.isFallback ? fallbacks : preferred;
    for (const name of Object.keys(extension.methods))
      table.set(name, [...(table.get(name) ?? []), extension]);
  }
}

function invokeAdded(
  table: typeof preferred,
  target: unknown,
  name: string,
  values: readonly unknown[],
): unknown {
  for (const { receiver, methods } of table.get(name) ?? []) {
    const self = receiver(target);
    const result = self === undefined ? PASS : ownEntry(methods, name)?.(self as never, ...values);
    if (result !== PASS) return result ?? null;
  }
  return undefined;
}

function invokeJava(target: unknown, name: string, values: readonly unknown[]): unknown {
  if (target === null) return undefined;
  const method =
    jdk.findMethod(target, name) ?? (target instanceof Range && jdk.findMethod([...target], name));
  return method ? (method(...values) ?? null) : undefined;
}

/** Undefined if there is no such method. The result may be a promise. */
export function tryInvoke(
  target: unknown,
  name: string,
  values: readonly unknown[],
  budget?: Budget,
): unknown {
  const own = dynamic(target);
  let result = own?.[INVOKE]?.(name, values, budget);
  if (result === undefined) result = invokeAdded(preferred, target, name, values);
  if (result === undefined) result = invokeJava(target, name, values);
  if (result === undefined) result = invokeAdded(fallbacks, target, name, values);
  if (result === undefined) result = own?.[INVOKE_MISSING]?.(name, values, budget);
  if (result === undefined && target instanceof Map)
    result = dynamic(target.get(name))?.[INVOKE]?.('call', values);
  return result instanceof Promise ? result.then((value: unknown) => value ?? null) : result;
}

export function invoke(
  target: unknown,
  name: string,
  values: readonly unknown[] = [],
  budget?: Budget,
): unknown {
  const result = tryInvoke(target ?? null, name, values, budget);
  if (result !== undefined) return result;
  throw target == null
    ? jdk.nullPointer(`Cannot invoke method ${name}() on null object`)
    : missingMethod(target, name, values);
}

export const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

function addedGetter(table: typeof preferred, target: unknown, name: string): unknown {
  const value = invokeAdded(table, target, `get${capitalized(name)}`, []);
  return value === undefined && name === 'allWhitespace'
    ? invokeAdded(table, target, 'isAllWhitespace', [])
    : value;
}

/** A property of a list is the list of its items' properties. */
function propertyOfEach(items: Iterable<unknown>, name: string): unknown {
  const values = mapInOrder(
    [...items].filter((item) => item != null),
    (item) => getProperty(item, name),
  );
  const type = jdk.classOf(items);
  if (type.name !== 'groovy.util.NodeList') return values;
  return andThen(values, (all) => jdk.construct(type, [all.flat().filter((value) => value !== null)]));
}

/** Undefined if there is no such property. The result may be a promise. */
export function tryGet(target: unknown, name: string, budget?: Budget): unknown {
  const own = dynamic(target)?.[GET]?.(name, budget);
  if (own !== undefined || target === null) return own;
  if (target instanceof Map) return target.get(name) ?? null;
  if (isMapLike(target)) return jdk.toMap(target).get(name) ?? null;
  if (Array.isArray(target) || target instanceof Set) {
    const isOwn = /^(?:class|empty)$/.test(name) || (/^(?:length|size)$/.test(name) && !hasKey(target, name));
    return isOwn ? jdk.findProperty(target, name) : propertyOfEach(target, name);
  }
  let value = addedGetter(preferred, target, name);
  if (value === undefined) value = jdk.findProperty(target, name);
  return value === undefined ? addedGetter(fallbacks, target, name) : value;
}

function hasKey([first]: Iterable<unknown>, name: string): boolean {
  return first instanceof Map && first.has(name);
}

/** TypeScript leaves no trace of a field that has no value yet, so a ported class may have any. */
export function isPortedBean(target: unknown): boolean {
  const own = dynamic(target);
  return (
    own !== undefined &&
    !own[GET] &&
    !own[INVOKE] &&
    !(target instanceof Error) &&
    !isDeclared(jdk.classOf(target))
  );
}

export function getProperty(target: unknown, name: string, budget?: Budget): unknown {
  const value = tryGet(target ?? null, name, budget);
  if (value !== undefined) return value;
  if (target == null) throw jdk.nullPointer(`Cannot get property '${name}' on null object`);
  if (name.startsWith('@')) return getProperty(target, name.slice(1), budget);
  if (isPortedBean(target)) return null;
  throw missingProperty(target, name);
}

/** Gives a promise if the setter does. */
export function setProperty(target: unknown, name: string, value: unknown, budget?: Budget): unknown {
  if (target == null) throw jdk.nullPointer(`Cannot set property '${name}' on null object`);
  const own = dynamic(target);
  if (own?.[SET]) {
    const result = own[SET](name, value, budget);
    if (result === undefined) throw missingProperty(target, name);
    return result;
  }
  if (target instanceof Map) return target.set(name, value);
  if (Array.isArray(target)) return mapInOrder(target, (item) => setProperty(item, name, value, budget));
  return (
    invokeAdded(preferred, target, `set${capitalized(name)}`, [value]) ?? jdk.setProperty(target, name, value)
  );
}

export function hasAddedMethod(target: unknown, name: string): boolean {
  const extensions = [...(preferred.get(name) ?? []), ...(fallbacks.get(name) ?? [])];
  return extensions.some(({ receiver }) => receiver(target) !== undefined);
}
