import { types } from 'node:util';
import vm from 'node:vm';
import { ConfigError } from '../../../base/config-error.js';
import { JavaException, toJavaException } from '../../../base/java-exception.js';
import { stringOf } from '../../../base/values.js';
import type { LanguageEnvironment } from '../../../languages/context.js';
import * as jdk from '../../../languages/jdk/index.js';
import {
  type Bindings,
  type ScriptCompiler,
  ScriptLimitError,
  scriptException,
} from '../../../languages/scripts/script.js';
import { Bridge } from './bridge.js';

/** A script cannot be paused, so its application waits for as long as it runs. */
const MAX_SECONDS = 5;
const FILE_NAME = 'mule-script';
const PLACE = new RegExp(`${FILE_NAME}:(\\d+)`);
const SCOPE = '__bindings';
const STRING_METHODS =
  'equals equalsIgnoreCase compareTo contains isEmpty getBytes matches replaceAll replaceFirst hashCode getClass toCharArray';

function offsetOfLine(text: string, error: unknown): number | undefined {
  const line = types.isNativeError(error) ? PLACE.exec(error.stack ?? '')?.[1] : undefined;
  if (line === undefined) return undefined;
  const starts = [0, ...Array.from(text.matchAll(/\r\n?|\n/g), (match) => match.index + match[0].length)];
  return starts[Number(line) - 1] ?? text.length;
}

/** The globals of one script. It has no `require`, `process` or timers. */
class Realm {
  readonly #bridge: Bridge;
  readonly #globals: vm.Context;
  /** It keeps a copy of each variable, which deleting from `#globals` would bring back. */
  readonly #globalThis: object;
  readonly #permanent: ReadonlyMap<string, unknown>;
  readonly #packages = new Set<string>();
  readonly #classes = new Map<string, unknown>();

  constructor(environment: LanguageEnvironment) {
    const bridge = new Bridge(environment);
    const print = (...values: unknown[]): void =>
      environment.logger('System.out').info(values.map(String).join(' '));
    this.#bridge = bridge;
    this.#globals = vm.createContext(
      {
        ...Object.fromEntries(
          ['java', 'javax', 'org', 'com', 'net'].map((name) => [name, bridge.package(name)]),
        ),
        Packages: bridge.package(''),
        Java: {
          type: (name: string) => bridge.findClass(name) ?? bridge.fail(jdk.classNotFound(name)),
          from: (items: Iterable<unknown>) => Array.from(items),
          to: (items: unknown) => bridge.toScript(bridge.toJava(items)),
        },
        importPackage: (...packages: unknown[]) => {
          for (const each of packages) this.#packages.add(String(each));
        },
        importClass: (type: unknown) =>
          void this.#classes.set((bridge.toJava(type) as jdk.JavaClass).simpleName, type),
        print,
        println: print,
        console: { log: print },
      },
      { microtaskMode: 'afterEvaluate' },
    );
    this.#globalThis = new vm.Script('globalThis').runInContext(this.#globals) as object;
    this.#permanent = new Map(Object.entries(this.#globals));
    this.#addStringMethods();
  }

  #addStringMethods(): void {
    const prototype = new vm.Script('String.prototype').runInContext(this.#globals) as object;
    for (const name of STRING_METHODS.split(' ')) {
      const call = this.#bridge.callable((text, ...values) => jdk.callMethod(text, name, values));
      const native: unknown = Reflect.get(prototype, name);
      function value(this: unknown, ...values: unknown[]): unknown {
        const isNative = typeof native === 'function' && values.some((each) => types.isRegExp(each));
        return isNative ? Reflect.apply(native, this, values) : call(String(this), ...values);
      }
      Object.defineProperty(prototype, name, { value, configurable: true, writable: true });
    }
  }

  #imported(name: string): unknown {
    if (!/^\p{Lu}/u.test(name) || name in globalThis) return undefined;
    const candidates = Array.from(this.#packages, (prefix) =>
      this.#bridge.findClass(`${prefix}.${name}`, false),
    );
    return this.#classes.get(name) ?? candidates.find(Boolean);
  }

  #scopeOver(bindings: Bindings): object {
    const assigned = new Map<string, unknown>();
    const read = (name: string | symbol): unknown => {
      if (typeof name === 'symbol') return undefined;
      if (assigned.has(name)) return assigned.get(name);
      const value = bindings.get(name);
      return value === undefined ? this.#imported(name) : this.#bridge.toScript(value);
    };
    return new Proxy(assigned, {
      has: (_target, name) => assigned.has(String(name)) || read(name) !== undefined,
      get: (_target, name) => read(name),
      set: (_target, name, value) => assigned.set(String(name), value) === assigned,
    });
  }

  run(script: vm.Script, bindings: Bindings): unknown {
    const scope = this.#scopeOver(bindings) as { result?: unknown };
    this.#globals[SCOPE] = scope;
    try {
      const value: unknown = script.runInContext(this.#globals, { timeout: MAX_SECONDS * 1000 });
      return this.#bridge.toJava(value ?? scope.result);
    } catch (error) {
      throw this.#bridge.isJava(error) ? this.#bridge.toJava(error) : error;
    } finally {
      this.#forgetVariables();
    }
  }

  /** No message sees what an earlier one left. A `var` cannot be deleted, only emptied. */
  #forgetVariables(): void {
    for (const name of Object.keys(this.#globals)) {
      Reflect.set(this.#globalThis, name, this.#permanent.get(name));
      if (!this.#permanent.has(name)) Reflect.deleteProperty(this.#globalThis, name);
    }
  }
}

function asException(error: unknown): JavaException {
  if (error instanceof JavaException) return error;
  if (!types.isNativeError(error)) return toJavaException(stringOf(error));
  if ('code' in error && error.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT')
    return new ScriptLimitError(`${MAX_SECONDS} seconds`);
  return toJavaException(`${error.name}: ${error.message}`);
}

export const compileJavaScript: ScriptCompiler = ({ text, locate }, environment) => {
  let script: vm.Script;
  try {
    // On its own first, so that a stray brace is a syntax error and not the end of the block around it.
    script = new vm.Script(text, { filename: FILE_NAME });
    script = new vm.Script(`with (${SCOPE}) {${text}\n}`, { filename: FILE_NAME });
  } catch (error) {
    throw new ConfigError('invalid-expression', toJavaException(error).message, {
      offset: offsetOfLine(text, error) ?? 0,
    });
  }
  let realm: Realm | undefined;
  return (bindings) => {
    realm ??= new Realm(environment);
    try {
      return realm.run(script, bindings);
    } catch (error) {
      const offset = offsetOfLine(text, error);
      throw scriptException(asException(error), offset === undefined ? undefined : locate(offset));
    }
  };
};
