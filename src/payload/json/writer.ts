import { JavaException } from '../../base/java-exception.js';
import { isNumber, numberKind } from '../../base/numbers.js';
import { isPlainObject, javaClassName, stringOf } from '../../base/values.js';
import { MAX_JSON_DEPTH } from './reader.js';

export interface JsonWriteOptions {
  /** One level of indentation. Without it, all is on one line. */
  readonly indent?: string;
  /** What follows a key. The default is `:`, or `: ` with `indent`. */
  readonly colon?: string;
  /** Writes each character past ASCII as `\uXXXX`. */
  readonly asciiOnly?: boolean;
  /**
   * Gives what to write for an object that is no map, list, set or number: a date, bytes, a bean. If it gives
   * undefined, a date is its milliseconds, bytes are Base64, and a bean is its properties.
   */
  readonly replace?: (value: object) => unknown;
}

const cannotWrite = (reason: string): JavaException =>
  new JavaException('java.lang.IllegalArgumentException', `The value cannot be written as JSON: ${reason}`);

export function quoteJson(text: string, asciiOnly = false): string {
  const quoted = JSON.stringify(text);
  if (!asciiOnly) return quoted;
  return quoted.replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

/** A bean's public fields, then what its getters give. */
export function beanProperties(bean: object): Map<string, unknown> {
  const properties = new Map<string, unknown>(Object.entries(bean));
  let link: unknown = Object.getPrototypeOf(bean);
  for (; link && link !== Object.prototype; link = Object.getPrototypeOf(link)) {
    for (const [name, descriptor] of Object.entries(Object.getOwnPropertyDescriptors(link))) {
      const method: unknown = descriptor.value;
      const suffix = /^(?:get|is)([A-Z].*)$/.exec(name)?.[1];
      if ('get' in descriptor) properties.set(name, Reflect.get(bean, name));
      else if (suffix && typeof method === 'function' && method.length === 0) {
        const key = suffix.replace(/^[A-Z]+/, (capitals) => capitals.toLowerCase());
        properties.set(key, (Reflect.get(bean, name) as () => unknown).call(bean));
      }
    }
  }
  for (const [name, value] of properties) {
    if (name.startsWith('_') || name === 'javaClassName' || typeof value === 'function')
      properties.delete(name);
  }
  return properties;
}

function defaultForm(value: object): unknown {
  if (value instanceof Date) return BigInt(value.getTime());
  if (value instanceof Uint8Array) return Buffer.from(value).toString('base64');
  if (value instanceof Promise) throw cannotWrite('a getter gave a promise');
  if (value instanceof Error) return new Map([['message', value.message]]);
  return Symbol.iterator in value ? Array.from(value as Iterable<unknown>) : beanProperties(value);
}

class JsonWriter {
  readonly #options: JsonWriteOptions;
  readonly #colon: string;
  readonly #open = new Set<object>();

  constructor(options: JsonWriteOptions) {
    this.#options = options;
    this.#colon = options.colon ?? (options.indent ? ': ' : ':');
  }

  /** `margin` is the line break and the indentation of the value's own line. */
  write(value: unknown, margin: string): string {
    if (typeof value === 'string') return quoteJson(value, this.#options.asciiOnly);
    if (typeof value === 'boolean') return String(value);
    if (isNumber(value)) {
      const isSpecial = numberKind(value) === 'Double' && !Number.isFinite(Number(value));
      return isSpecial ? `"${stringOf(value)}"` : stringOf(value);
    }
    if (typeof value !== 'object' || value === null) return 'null';
    if (this.#open.has(value)) throw cannotWrite(`a ${javaClassName(value)} contains itself`);
    if (this.#open.size >= MAX_JSON_DEPTH) {
      throw cannotWrite(`it nests past the limit of ${MAX_JSON_DEPTH} levels`);
    }
    this.#open.add(value);
    const text = this.#object(value, margin);
    this.#open.delete(value);
    return text;
  }

  #object(value: object, margin: string): string {
    if (Array.isArray(value) || value instanceof Set) return this.#items(value, margin);
    if (value instanceof Map) return this.#entries(value, margin);
    if (isPlainObject(value) && !('javaClassName' in value))
      return this.#entries(Object.entries(value), margin);
    const replaced = this.#options.replace?.(value);
    return this.write(replaced === undefined ? defaultForm(value) : replaced, margin);
  }

  #items(items: Iterable<unknown>, margin: string): string {
    const inner = margin + (this.#options.indent ?? '');
    let text = '';
    for (const item of items) text += `${text && ','}${inner}${this.write(item, inner)}`;
    return text ? `[${text}${margin}]` : '[]';
  }

  #entries(entries: Iterable<readonly [unknown, unknown]>, margin: string): string {
    const inner = margin + (this.#options.indent ?? '');
    let text = '';
    for (const [key, item] of entries) {
      const name = quoteJson(stringOf(key), this.#options.asciiOnly);
      text += `${text && ','}${inner}${name}${this.#colon}${this.write(item, inner)}`;
    }
    return text ? `{${text}${margin}}` : '{}';
  }
}

export function writeJson(value: unknown, options: JsonWriteOptions = {}): string {
  return new JsonWriter(options).write(value, options.indent ? '\n' : '');
}
