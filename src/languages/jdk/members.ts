import { JavaException } from '../../base/java-exception.js';
import { isNumber } from '../../base/numbers.js';
import { javaClassName, stringOf } from '../../base/values.js';
import { takes } from './arity.js';
import {
  addField,
  admitted,
  beanMethod,
  beanOf,
  forUserCode,
  hasField,
  readField,
  writeField,
} from './beans.js';
import { baseClassOf, classNamed, classOf, isDeclared, isMapLike } from './classes.js';
import { keyIn } from './equality.js';
import { checkedIndex, noSuchMethod, nullPointer, unsupportedOperation } from './errors.js';
import { JavaClass, type StaticMethod } from './java-class.js';
import { getOwn, ObjectMap, putOwn } from './object-map.js';
import { toInt } from './parameters.js';

const capitalized = (name: string): string => name.charAt(0).toUpperCase() + name.slice(1);

function openBean(target: unknown, type: JavaClass): object | undefined {
  return type.declaration.isBean ? beanOf(target) : undefined;
}

function noSuchOverload(target: unknown, name: string, parameters: readonly unknown[]): JavaException {
  const owner = target instanceof JavaClass ? target.name : javaClassName(target);
  return noSuchMethod(`${owner}.${name}(${parameters.map(javaClassName).join(', ')})`);
}

function staticMethod(type: JavaClass, name: string): StaticMethod | undefined {
  const method = type.staticMethod(name);
  if (!method) return undefined;
  return (...parameters) => {
    if (!takes(method, parameters.length)) throw noSuchOverload(type, name, parameters);
    return method(...parameters) ?? null;
  };
}

/** A method that the target really has, bound to it. `length` is how many parameters it names. */
function realMethod(target: unknown, name: string): { call: StaticMethod; length: number } | undefined {
  const type = classOf(target);
  const bean = openBean(target, type);
  const own = bean && beanMethod(bean, name);
  if (own) {
    const call: StaticMethod = (...parameters) =>
      admitted(own.apply(bean, isDeclared(type) ? parameters : parameters.map(forUserCode)));
    return { call, length: own.length };
  }
  const ofClass = type.name === 'java.lang.Object' ? undefined : type.method(name);
  const ofBase = ofClass ? undefined : baseClassOf(target).method(name);
  const method = ofClass ?? ofBase ?? classNamed('java.lang.Object').method(name);
  if (!method) return undefined;
  const self = ofBase && isMapLike(target) ? new ObjectMap(target) : target;
  const call: StaticMethod = (...parameters) => {
    // The target is the method's first argument, which one that needs nothing may leave unnamed.
    if (parameters.length > 0 && !takes(method, parameters.length + 1))
      throw noSuchOverload(target, name, parameters);
    return method(self, ...parameters) ?? null;
  };
  return { call, length: method.length - 1 };
}

/** A bean's field `x` also answers to `getX()`, `isX()` and `setX(…)`. */
function accessor(target: unknown, name: string): StaticMethod | undefined {
  const [, verb, rest = ''] = /^(get|is|set)(\p{Lu}.*)$/u.exec(name) ?? [];
  const bean = verb && openBean(target, classOf(target));
  if (!bean) return undefined;
  const field = [rest.charAt(0).toLowerCase() + rest.slice(1), rest, name].find((each) =>
    hasField(bean, each),
  );
  if (field === undefined) return undefined;
  if (verb !== 'set') return () => readField(bean, field);
  return (value) => {
    setProperty(target, field, value);
    return null;
  };
}

/** The method of this name, bound to the target. On a class, static methods come first. */
export function findMethod(target: unknown, name: string): StaticMethod | undefined {
  const ofClass = target instanceof JavaClass ? staticMethod(target, name) : undefined;
  return (
    ofClass ?? realMethod(target, name)?.call ?? accessor(target, name) ?? staticMethod(classOf(target), name)
  );
}

/** The result may be a promise. */
export function callMethod(target: unknown, name: string, parameters: readonly unknown[]): unknown {
  if (target == null) throw nullPointer(`Cannot call ${name}() on null`);
  const method = findMethod(target, name);
  if (method) return method(...parameters) ?? null;
  throw noSuchOverload(target, name, parameters);
}

export function construct(type: JavaClass, parameters: readonly unknown[]): unknown {
  if (!type.declaration.construct) throw noSuchMethod(`${type.name} has no constructor`);
  if (!takes(type.declaration.construct, parameters.length)) throw noSuchOverload(type, '<init>', parameters);
  return type.declaration.construct(...parameters);
}

function getterOf(target: unknown, name: string): StaticMethod | undefined {
  const suffix = capitalized(name);
  return (realMethod(target, `get${suffix}`) ?? realMethod(target, `is${suffix}`))?.call;
}

function staticProperty(type: JavaClass, name: string): unknown {
  if (name === 'class') return type;
  const field = type.staticField(name);
  return field === undefined ? type.staticMethod(`get${capitalized(name)}`)?.() : field;
}

function entryOf(target: unknown, name: string): unknown {
  if (target instanceof Map) return target.get(name);
  if (target instanceof JavaClass) return staticProperty(target, name);
  return isMapLike(target) ? getOwn(target, name) : undefined;
}

/** A key of a map, a getter, a field, or a method with no parameters. Undefined if the target has none of them. */
export function findProperty(target: unknown, name: string): unknown {
  const entry = entryOf(target, name);
  if (entry !== undefined || name === '') return entry;
  if (name === 'length' && (Array.isArray(target) || target instanceof Uint8Array)) return target.length;
  const isMap = target instanceof Map || isMapLike(target);
  // A missing key must not reach `getOrDefault` and its like.
  const getter =
    isMap && realMethod(target, `get${capitalized(name)}`)?.length ? undefined : getterOf(target, name);
  if (getter) return getter();
  const type = classOf(target);
  const bean = openBean(target, type);
  if (bean && hasField(bean, name)) return readField(bean, name);
  const dynamic = type.hook('property')?.(target, name);
  if (dynamic !== undefined || isMap) return dynamic;
  const method = realMethod(target, name);
  return method?.length === 0 ? method.call() : type.staticField(name);
}

/** A property that the target lacks is null. The result may be a promise. */
export function getProperty(target: unknown, name: string): unknown {
  if (target == null) throw nullPointer(`Cannot read "${name}" of null`);
  const value = findProperty(target, name);
  if (value === undefined && target instanceof JavaClass) {
    throw new JavaException('java.lang.NoSuchFieldException', `${target.name}.${name}`);
  }
  return value ?? null;
}

/** Gives a promise if the setter does. */
export function setProperty(target: unknown, name: string, value: unknown): unknown {
  if (target == null) throw nullPointer(`Cannot set "${name}" of null`);
  if (target instanceof Map) return void target.set(name, value);
  if (isMapLike(target)) return putOwn(target, name, value);
  const setter = realMethod(target, `set${capitalized(name)}`);
  if (setter) return setter.call(value);
  const type = classOf(target);
  const bean = openBean(target, type);
  if (bean && writeField(bean, name, forUserCode(value))) return undefined;
  if (bean && !isDeclared(type) && addField(bean, name, forUserCode(value))) return undefined;
  throw unsupportedOperation(`The property "${name}" of ${type.name} cannot be set`);
}

/** `target[key]` */
export function getIndex(target: unknown, key: unknown): unknown {
  if (target instanceof Map) return target.get(keyIn(target, key)) ?? null;
  if (target == null) throw nullPointer('Cannot read an item of null');
  if (Array.isArray(target)) return admitted(target[checkedIndex(toInt(key), target.length)]);
  if (target instanceof Uint8Array)
    return ((target[checkedIndex(toInt(key), target.length, 'Array')] ?? 0) << 24) >> 24;
  if (typeof target === 'string' && isNumber(key))
    return target[checkedIndex(toInt(key), target.length, 'String')];
  if (target instanceof Set) return getIndex(Array.from(target), key);
  const index = classOf(target).hook('index');
  return index ? (index(target, key) ?? null) : getProperty(target, stringOf(key));
}

/** `target[key] = value` */
export function setIndex(target: unknown, key: unknown, value: unknown): unknown {
  if (target instanceof Map) target.set(keyIn(target, key), value);
  else if (Array.isArray(target)) target[checkedIndex(toInt(key), target.length)] = value;
  else if (target instanceof Uint8Array)
    target[checkedIndex(toInt(key), target.length, 'Array')] = toInt(value);
  else return setProperty(target, stringOf(key), value);
  return undefined;
}
