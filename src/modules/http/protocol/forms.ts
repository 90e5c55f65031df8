import { stringOf } from '../../../base/values.js';
import type { Body } from '../../../payload/body.js';
import { decode, encode } from '../../../payload/charset.js';
import { UnreadableError } from './messages.js';

export const FORM_TYPE = 'application/x-www-form-urlencoded';

/** A form is parsed in memory. */
const MAX_FORM_BYTES = 32 * 1024 * 1024;
const MAX_PARAMETERS = 100_000;

const BROKEN_ESCAPE = /%(?![0-9a-f]{2})/i;

/** The parameters of a query or a form. As a map it gives the last value of a name, and `getAll` gives them all. */
export class ParameterMap extends Map<string, string | null> {
  #earlier: Map<string, (string | null)[]> | undefined;

  get javaClassName(): string {
    return 'org.mule.module.http.internal.ParameterMap';
  }

  add(name: string, value: string | null): void {
    const last = this.get(name);
    if (last !== undefined) {
      this.#earlier ??= new Map();
      const earlier = this.#earlier.get(name) ?? [];
      earlier.push(last);
      this.#earlier.set(name, earlier);
    }
    this.set(name, value);
  }

  getAll(name: string): (string | null)[] {
    const last = this.get(name);
    return last === undefined ? [] : [...(this.#earlier?.get(name) ?? []), last];
  }

  toListValuesMap(): Map<string, (string | null)[]> {
    return new Map(Array.from(this.keys(), (name) => [name, this.getAll(name)]));
  }

  override delete(name: string): boolean {
    this.#earlier?.delete(name);
    return super.delete(name);
  }

  override clear(): void {
    this.#earlier = undefined;
    super.clear();
  }

  override toString(): string {
    const entries = Array.from(this.toListValuesMap(), ([name, values]) => `${name}=${stringOf(values)}`);
    return `ParameterMap{[${entries.join(', ')}]}`;
  }
}

export function hasBrokenEscape(text: string): boolean {
  return text.includes('%') && BROKEN_ESCAPE.test(text);
}

/** Undoes `%XX`. */
export function unescaped(text: string, charset = 'UTF-8'): string {
  if (!text.includes('%')) return text;
  if (BROKEN_ESCAPE.test(text)) throw new UnreadableError('A "%" is not followed by two hexadecimal digits');
  try {
    if (charset === 'UTF-8') return decodeURIComponent(text);
  } catch {
    // Bytes that are not UTF-8 are replaced below, as Java does.
  }
  return text.replace(/%[%0-9a-f]*/gi, (run) => {
    const bytes = run.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
    return decode(Buffer.from(bytes, 'latin1'), charset);
  });
}

/** Undoes `%XX`, and reads `+` as a space. */
export function formDecoded(text: string, charset?: string): string {
  return unescaped(text.replaceAll('+', ' '), charset);
}

export function percentEncoded(text: string, charset = 'UTF-8'): string {
  return encode(text, charset).toString('hex').toUpperCase().replace(/../g, '%$&');
}

export function formEncoded(text: string, charset?: string): string {
  return text.replace(/[^\w.* -]+/g, (run) => percentEncoded(run, charset)).replaceAll(' ', '+');
}

/** The names and values of a query, still escaped. A name with no `=` has the value null. */
export function rawPairs(query: string): [name: string, value: string | null][] {
  const pairs = query.split('&', MAX_PARAMETERS + 1);
  if (pairs.length > MAX_PARAMETERS) {
    throw new UnreadableError(`The form has more than ${MAX_PARAMETERS} parameters, which is the limit`, 413);
  }
  return pairs.filter(Boolean).map((pair) => {
    const equals = pair.indexOf('=');
    return equals < 0 ? [pair, null] : [pair.slice(0, equals), pair.slice(equals + 1)];
  });
}

export function parseQuery(query: string, charset?: string): ParameterMap {
  const parameters = new ParameterMap();
  for (const [name, value] of rawPairs(query)) {
    parameters.add(formDecoded(name, charset), value && formDecoded(value, charset));
  }
  return parameters;
}

export function parseForm(body: Body, charset = 'UTF-8'): ParameterMap {
  if (body.size > MAX_FORM_BYTES) {
    throw new UnreadableError(`The form is larger than the limit of ${MAX_FORM_BYTES} bytes`, 413);
  }
  return parseQuery(decode(body.bytes(), charset), charset);
}

export type Pair = readonly [name: string, value: unknown];

/** A value that is a collection stands for each of its members. */
export function valuesOf(value: unknown): unknown[] {
  return Array.isArray(value) || value instanceof Set ? Array.from(value) : [value];
}

/** One pair for each value of each name. */
export function pairsOf(map: ReadonlyMap<unknown, unknown>): Pair[] {
  return Array.from(map instanceof ParameterMap ? map.toListValuesMap() : map).flatMap(([name, values]) =>
    valuesOf(values).map((value): Pair => [stringOf(name), value]),
  );
}

/** A null value gives the name alone. */
export function formatForm(pairs: readonly Pair[], charset?: string): string {
  const format = ([name, value]: Pair): string =>
    formEncoded(name, charset) + (value == null ? '' : `=${formEncoded(stringOf(value), charset)}`);
  return pairs.map(format).join('&');
}
