import { formatDouble, numberKind } from './numbers.js';

/*
 * Java's values, as values here. Numbers are in `numbers.ts`.
 *   null         null; `undefined` from the user's code means the same
 *   String, Boolean, Date   their JavaScript namesakes
 *   List, Map, Set          Array, Map, Set; maps keep their order
 *   byte[]       Buffer
 *   InputStream  Body
 * Any other object names its class in a `javaClassName` property. One without is a bean of the user's own.
 */

export function javaClassName(value: unknown): string {
  if (value == null) return 'org.mule.transport.NullPayload';
  if (typeof value === 'string') return 'java.lang.String';
  if (typeof value === 'boolean') return 'java.lang.Boolean';
  const kind = numberKind(value);
  if (kind) return `java.${kind.startsWith('Big') ? 'math' : 'lang'}.${kind}`;
  if (typeof value !== 'object') return 'java.lang.Object';
  if ('javaClassName' in value && typeof value.javaClassName === 'string') return value.javaClassName;
  if (value instanceof Uint8Array) return '[B';
  if (Array.isArray(value)) return 'java.util.ArrayList';
  if (value instanceof Map) return 'java.util.HashMap';
  if (value instanceof Set) return 'java.util.HashSet';
  return value instanceof Date ? 'java.util.Date' : 'java.lang.Object';
}

/** Gives a list, map, set or date a more exact class than the one that `javaClassName` assumes. */
export function withClassName<T extends object>(value: T, className: string): T {
  return Object.defineProperty(value, 'javaClassName', { value: className, configurable: true });
}

/** An object written as `{ … }` in the user's code. It counts as a map wherever one is wanted. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== 'object' || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null;
}

export function asMap(value: unknown): ReadonlyMap<unknown, unknown> | undefined {
  if (value instanceof Map) return value;
  return isPlainObject(value) ? new Map(Object.entries(value)) : undefined;
}

/** What Java's `String.valueOf` gives. */
export function stringOf(value: unknown): string {
  if (typeof value === 'string') return value;
  if (typeof value === 'number') return Number.isSafeInteger(value) ? String(value) : formatDouble(value);
  if (typeof value === 'boolean' || typeof value === 'bigint') return String(value);
  if (value == null) return 'null';
  return typeof value === 'object' ? objectString(value) : javaClassName(value);
}

function objectString(value: object): string {
  if (value instanceof Uint8Array) return `[B@${value.length.toString(16)}`;
  if (value instanceof Date && value.toString === Date.prototype.toString) return dateString(value);
  const item = (member: unknown): string => (member === value ? '(this Collection)' : stringOf(member));
  if (Array.isArray(value) || value instanceof Set) return `[${Array.from(value, item).join(', ')}]`;
  const { toString } = value as { toString?: unknown };
  if (typeof toString === 'function' && toString !== Object.prototype.toString)
    return String(toString.call(value));
  const entries = value instanceof Map ? Array.from(value) : Object.entries(value);
  return `{${entries.map(([key, member]) => `${item(key)}=${item(member)}`).join(', ')}}`;
}

function dateString(date: Date): string {
  const [weekday, month, day, year, time] = date.toString().split(' ');
  const parts = new Intl.DateTimeFormat('en-US', { timeZoneName: 'short' }).formatToParts(date);
  const zone = parts.find((part) => part.type === 'timeZoneName')?.value;
  return `${weekday} ${month} ${day} ${time} ${zone} ${year}`;
}
