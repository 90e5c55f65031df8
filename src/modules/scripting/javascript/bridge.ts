import { types } from 'node:util';
import { toJavaException } from '../../../base/java-exception.js';
import { isNumber, WholeDouble } from '../../../base/numbers.js';
import { stringOf, withClassName } from '../../../base/values.js';
import type { LanguageEnvironment } from '../../../languages/context.js';
import * as jdk from '../../../languages/jdk/index.js';
import { ownEntry } from '../../../languages/jdk/java-class.js';
import { SCOPE_METHODS } from '../../../languages/scripts/message-scopes.js';
import { immediate } from '../../../languages/scripts/script.js';
import { Message } from '../../../payload/message.js';

type Callable = (...values: unknown[]) => unknown;

const isIndex = (name: string): boolean => /^\d+$/.test(name);
const isSequence = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || value instanceof Uint8Array;

function methodOf(target: unknown, name: string): Callable | undefined {
  const ofScopes = target instanceof Message ? ownEntry(SCOPE_METHODS, name) : undefined;
  return ofScopes ? (...values) => ofScopes(target as Message, ...values) : jdk.findMethod(target, name);
}

/** Carries values between Java's object model and a script, as Rhino and Nashorn do. */
export class Bridge {
  readonly #proxies = new WeakMap<object, object>();
  readonly #targets = new WeakMap<object, unknown>();

  constructor(private readonly environment: LanguageEnvironment) {}

  /** Text, booleans and ordinary numbers are JavaScript's own. Anything else stays the Java object. */
  toScript(value: unknown): unknown {
    if (value instanceof WholeDouble) return value.value;
    if (typeof value === 'bigint')
      return Number.isSafeInteger(Number(value)) ? Number(value) : this.#proxy(value);
    if (typeof value !== 'object' || value === null) return value ?? null;
    const proxy = this.#proxies.get(value) ?? this.#proxy(value);
    this.#proxies.set(value, proxy);
    return proxy;
  }

  /** The script's arrays and objects are copied into lists and maps. */
  toJava(value: unknown, copies = new Map<object, unknown>()): unknown {
    if ((typeof value !== 'object' && typeof value !== 'function') || value === null) return value ?? null;
    if (this.#targets.has(value)) return this.#targets.get(value);
    if (copies.has(value)) return copies.get(value);
    if (typeof value === 'function')
      return (...values: unknown[]) =>
        this.toJava((value as Callable)(...values.map((each) => this.toScript(each))));
    if (types.isDate(value)) return new Date(value.getTime());
    if (types.isBoxedPrimitive(value)) return value.valueOf();
    if (Array.isArray(value) || types.isSet(value)) {
      const list: unknown[] = [];
      copies.set(value, list);
      for (const item of value) list.push(this.toJava(item, copies));
      return list;
    }
    const map = withClassName(new Map<unknown, unknown>(), 'java.util.LinkedHashMap');
    copies.set(value, map);
    for (const [key, item] of types.isMap(value) ? value : Object.entries(value))
      map.set(key, this.toJava(item, copies));
    return map;
  }

  isJava(value: unknown): boolean {
    return this.#targets.has(Object(value) as object);
  }

  /** Lets a script call Java code, and catch what it throws. */
  callable(work: Callable): Callable {
    return (...values) => this.#guarded(() => work(...values.map((value) => this.toJava(value))));
  }

  findClass(name: string, isCertain = true): unknown {
    const type = jdk.findClass(name, this.environment, isCertain);
    return type && this.toScript(type);
  }

  /** What `java` and `java.util` stand for. */
  package(prefix: string): object {
    const get = (_target: object, name: string | symbol): unknown => {
      if (typeof name === 'symbol' || name === 'toString')
        return name === Symbol.toPrimitive || name === 'toString' ? () => prefix : undefined;
      const fullName = prefix ? `${prefix}.${name}` : name;
      if (!/^\p{Lu}/u.test(name)) return this.package(fullName);
      return this.findClass(fullName) ?? this.fail(jdk.classNotFound(fullName));
    };
    return new Proxy({}, { get });
  }

  fail(error: unknown): never {
    const exception = toJavaException(error);
    // The script's own line is in the trace of a new error, and seldom in that of a deep one.
    Error.captureStackTrace(exception);
    throw this.toScript(exception);
  }

  #guarded(work: () => unknown): unknown {
    try {
      return this.toScript(immediate(work()));
    } catch (error) {
      return this.fail(this.isJava(error) ? this.toJava(error) : error);
    }
  }

  #special(value: unknown, name: symbol): unknown {
    if (name === Symbol.toPrimitive)
      return (hint: string) => (hint !== 'string' && isNumber(value) ? Number(value) : stringOf(value));
    if (name === Symbol.hasInstance && value instanceof jdk.JavaClass)
      return (other: unknown) => jdk.isInstance(this.toJava(other), value);
    if (name !== Symbol.iterator || !jdk.iterate(value)) return undefined;
    return () =>
      jdk
        .toList(value)
        .map((item) => this.toScript(item))
        .values();
  }

  /** What `JSON.stringify` writes. */
  #plain(value: unknown): unknown {
    if (value instanceof Map)
      return Object.fromEntries(Array.from(value, ([key, item]) => [stringOf(key), this.toScript(item)]));
    if (jdk.iterate(value)) return jdk.toList(value).map((item) => this.toScript(item));
    return isNumber(value) ? Number(value) : stringOf(value);
  }

  #member(value: unknown, name: string): unknown {
    if (name === 'toJSON') return () => this.#plain(value);
    if (value instanceof Map && value.has(name)) return this.toScript(value.get(name));
    if (isSequence(value) && isIndex(name))
      return Number(name) < value.length ? this.toScript(jdk.getIndex(value, Number(name))) : undefined;
    const method = methodOf(value, name);
    if (method) return this.callable(method);
    // The methods of JavaScript's arrays work on anything that has a length and indexes.
    if (Array.isArray(value) && /^(?:forEach|map|filter|reduce|some|every|join|slice|push)$/.test(name))
      return Reflect.get([], name);
    return this.#guarded(() => jdk.findProperty(value, name));
  }

  #proxy(value: unknown): object {
    const keys = (): string[] =>
      Array.from(value instanceof Map || Array.isArray(value) ? value.keys() : [], stringOf);
    const has = (name: string | symbol): boolean => {
      if (typeof name === 'symbol') return false;
      return value instanceof Map
        ? value.has(name)
        : isSequence(value) && isIndex(name) && Number(name) < value.length;
    };
    const create = this.callable((...values) => {
      const type = jdk.toInstance(value, jdk.JavaClass, 'java.lang.Class');
      return jdk.construct(type, values);
    });
    const proxy: object = new Proxy(value instanceof jdk.JavaClass ? Object.bind(null) : {}, {
      get: (_target, name) =>
        typeof name === 'symbol' ? this.#special(value, name) : this.#member(value, name),
      set: (_target, name, given) => {
        const item = this.toJava(given);
        if (Array.isArray(value) && (name === 'length' || isIndex(String(name))))
          return Reflect.set(value, name, item);
        this.#guarded(() => jdk.setProperty(value, String(name), item));
        return true;
      },
      has: (_target, name) => has(name),
      deleteProperty: (_target, name) => !(value instanceof Map) || !value.has(name) || value.delete(name),
      ownKeys: keys,
      getOwnPropertyDescriptor: (_target, name) =>
        has(name) ? { enumerable: true, configurable: true, writable: true } : undefined,
      apply: (_target, _self, values: unknown[]) => create(...values),
      // A String or a number is an object to `new`.
      construct: (_target, values: unknown[]) => Object(create(...values)) as object,
    });
    this.#targets.set(proxy, value);
    return proxy;
  }
}
