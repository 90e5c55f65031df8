import { isNumber } from '../../base/numbers.js';
import { isPlainObject, javaClassName, stringOf } from '../../base/values.js';
import { configuredClass } from '../../languages/configured-class.js';
import type { LanguageEnvironment, UserClass } from '../../languages/context.js';
import { hasField } from '../../languages/jdk/beans.js';
import {
  arrayOf,
  construct,
  convert,
  findMethod,
  isInstance,
  type JavaClass,
  toLong,
} from '../../languages/jdk/index.js';
import { isContainer, JSON_DATA, JSON_NODE, JsonData, JsonNode } from '../../payload/json/tree.js';
import { andThen, JavaException, type MaybePromise, mapInOrder } from '../../sdk/index.js';
import { assign } from '../../sdk/ported/members.js';
import { descriptorOf } from './descriptor.js';

/** Makes an instance of a class from what the reader gave. */
export type Binder = (value: unknown) => MaybePromise<unknown>;

const COLLECTION = 'java.util.Collection';
const MAP = 'java.util.Map';
/** The classes that stand in for interfaces. */
const IMPLEMENTATIONS = new Map([
  ['java.util.Set', 'java.util.HashSet'],
  ['java.util.SortedSet', 'java.util.TreeSet'],
  ['java.util.SortedMap', 'java.util.TreeMap'],
  ['java.util.Queue', 'java.util.LinkedList'],
  ['java.util.concurrent.ConcurrentMap', 'java.util.concurrent.ConcurrentHashMap'],
]);

function mappingError(message: string): JavaException {
  return new JavaException('org.codehaus.jackson.map.JsonMappingException', message);
}

function mismatch(value: unknown, className: string): JavaException {
  const plain = value instanceof Map ? 'an object' : `a ${javaClassName(value)}`;
  return mappingError(
    `The JSON has ${Array.isArray(value) ? 'an array' : plain} where a ${className} is wanted`,
  );
}

function toDate(value: unknown): Date {
  const date = new Date(isNumber(value) ? Number(toLong(value)) : stringOf(value));
  if (Number.isNaN(date.getTime())) throw mismatch(value, 'java.util.Date');
  return date;
}

/** The class that a field's initial value shows. */
function classLike(initial: unknown): UserClass | undefined {
  const isInstanceOfClass = typeof initial === 'object' && initial !== null && !isPlainObject(initial);
  if (!isInstanceOfClass || isNumber(initial) || Symbol.iterator in initial) return undefined;
  return initial.constructor as UserClass;
}

function bindField(value: unknown, type: UserClass | undefined): MaybePromise<unknown> {
  if (!type || value === null) return value;
  if (Array.isArray(value)) return mapInOrder(value, (item) => bindField(item, type));
  return type === (Date as unknown) ? toDate(value) : bindBean(value, type);
}

function bindBean(value: unknown, type: UserClass): MaybePromise<unknown> {
  if (!(value instanceof Map)) throw mismatch(value, type.name);
  const bean = new type();
  const { fields = {}, ignoreUnknown } = descriptorOf(type);
  const declared = new Map(
    Object.entries(fields).map(([name, field]) => [field.name ?? name, { name, field }]),
  );
  const done = mapInOrder(Array.from(value as Map<string, unknown>), ([key, member]) => {
    const { name = key, field } = declared.get(key) ?? {};
    if (field?.transient) return undefined;
    const isField = hasField(bean, name);
    const setter = `set${name.charAt(0).toUpperCase()}${name.slice(1)}`;
    // A key is never a path: the message must not reach into the objects that the bean holds.
    if (/^_|\./.test(name) || !(isField || findMethod(bean, setter))) {
      if (ignoreUnknown) return undefined;
      throw mappingError(`${type.name} has no property ${JSON.stringify(key.slice(0, 100))}`);
    }
    const fieldType = field?.type ?? (isField ? classLike(Reflect.get(bean, name)) : undefined);
    return andThen(bindField(member, fieldType), (bound) => assign(bean, name, bound));
  });
  return andThen(done, () => bean);
}

function containerBinder(type: JavaClass, environment: LanguageEnvironment): Binder {
  const wantsMap = type.isSubclassOf(MAP);
  const isPlain = isInstance(wantsMap ? new Map() : [], type);
  const concrete = configuredClass(IMPLEMENTATIONS.get(type.name) ?? type.name, environment);
  return (value) => {
    if (!(wantsMap ? value instanceof Map : Array.isArray(value))) throw mismatch(value, type.name);
    return isPlain ? value : construct(concrete, [value]);
  };
}

function binderOfValues(type: JavaClass, environment: LanguageEnvironment): Binder {
  const { name } = type;
  const component = /^\[L(.+);$/.exec(name)?.[1];
  if (component) {
    const bindItem = binderFor(component, environment);
    return (value) => {
      if (!Array.isArray(value)) throw mismatch(value, `${component}[]`);
      return andThen(mapInOrder(value, bindItem), (items) => arrayOf(items, component));
    };
  }
  if (name === 'java.lang.Object') return (value) => value;
  if (name === 'java.util.Date') return toDate;
  if (environment.hasClass(name)) return (value) => bindBean(value, environment.loadClass(name));
  if (type.isSubclassOf(MAP) || type.isSubclassOf(COLLECTION)) return containerBinder(type, environment);
  return (value) => {
    if (isContainer(value)) throw mismatch(value, name);
    return name === '[B' ? Buffer.from(stringOf(value), 'base64') : convert(value, type);
  };
}

/** While loading only. */
export function binderFor(className: string, environment: LanguageEnvironment): Binder {
  const type = configuredClass(className, environment);
  if (type.name === JSON_DATA) return (value) => new JsonData(value);
  if (type.isSubclassOf(JSON_NODE)) return (value) => new JsonNode(value);
  const bind = binderOfValues(type, environment);
  return (value) => (value === null ? null : bind(value));
}
