import { isNumber } from '../../../base/numbers.js';
import { asMap, javaClassName, stringOf, withClassName } from '../../../base/values.js';
import { Body } from '../../../payload/body.js';
import { toText } from '../../../payload/conversions.js';
import { beanMethod } from '../../jdk/beans.js';
import { isMapLike } from '../../jdk/classes.js';
import * as jdk from '../../jdk/index.js';
import { immediate } from '../../scripts/script.js';
import { tryInvoke } from './dispatch.js';
import { groovyError, typesOf } from './dynamic.js';
import { Range } from './range.js';

/* What Groovy makes of any value: its truth, its text, its items, and how it compares. */

export type AnyMap = Map<unknown, unknown>;

export function newMap(entries?: Iterable<readonly [unknown, unknown]>): AnyMap {
  return withClassName(new Map(entries), 'java.util.LinkedHashMap');
}

export function newSet(items: Iterable<unknown>): Set<unknown> {
  const set = withClassName(new Set(), 'java.util.LinkedHashSet');
  for (const item of items) set.add(jdk.keyIn(set, item));
  return set;
}

export function mapOf(value: unknown): AnyMap | undefined {
  return value instanceof Map || isMapLike(value) ? jdk.toMap(value) : undefined;
}

export function put(map: AnyMap, key: unknown, value: unknown): AnyMap {
  return map.set(jdk.keyIn(map, key), value);
}

export function isCollection(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || value instanceof Set || value instanceof Range;
}

export function isTrue(value: unknown): boolean {
  if (typeof value !== 'object' || value === null) return Boolean(value) || Number.isNaN(value);
  if (isNumber(value)) return Number(value) !== 0;
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length > 0;
  if (value instanceof Range) return !value.isEmpty;
  const sized = value instanceof Set ? value : mapOf(value);
  return sized ? sized.size > 0 : immediate(tryInvoke(value, 'asBoolean', [])) !== false;
}

/** What `for`, `each` and their like go through. Any other object is its own only item. */
export function itemsOf(value: unknown): Iterable<unknown> {
  if (value == null) return [];
  if (typeof value === 'string') return value.split('');
  if (isCollection(value)) return value;
  return jdk.iterate(value) ?? jdk.iterate(immediate(tryInvoke(value, 'iterator', []))) ?? [value];
}

export const listOf = (value: unknown): unknown[] => Array.from(itemsOf(value));

/** A value as a GString shows it. With `isQuoted`, as `inspect` does. */
export function display(value: unknown, isQuoted = false): string {
  if (typeof value === 'string') return isQuoted ? `'${value.replace(/['\\]/g, '\\$&')}'` : value;
  if (typeof value !== 'object' || value === null) return stringOf(value);
  if (value instanceof Body) return toText(value, 'UTF-8');
  if (value instanceof Range && isQuoted)
    return `${display(value.start, true)}..${display(value.last, true)}`;
  const item = (member: unknown): string =>
    member === value ? '(this Collection)' : display(member, isQuoted);
  if (javaClassName(value) === '[Ljava.lang.Character;') return listOf(value).join('');
  if (isCollection(value) || value instanceof Uint8Array) return `[${listOf(value).map(item).join(', ')}]`;
  const map = mapOf(value);
  if (!map) return stringOf(value);
  return `[${Array.from(map, ([key, member]) => `${item(key)}:${item(member)}`).join(', ') || ':'}]`;
}

/** A string of one character stands for its code beside a number. */
const asCode = (value: unknown): unknown =>
  typeof value === 'string' && value.length === 1 ? value.charCodeAt(0) : value;

/** A node of a document equals its text. */
function ownEquals(value: unknown, other: unknown): boolean {
  const method = typeof value === 'object' && value !== null ? beanMethod(value, 'equals') : undefined;
  return method && !(value instanceof Uint8Array)
    ? method.call(value, other) === true
    : jdk.equals(value, other);
}

/** `==` */
export function areEqual(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left == null || right == null) return left == null && right == null;
  if (typeof left === 'string' && typeof right === 'string') return false;
  if (isNumber(left) || isNumber(right)) {
    const [a, b] = [asCode(left), asCode(right)];
    if (isNumber(a) && isNumber(b)) return jdk.compareNumbers(a, b) === 0;
  }
  if (left instanceof Set || right instanceof Set) return jdk.equals(left, right);
  if ([left, right].every((side) => isCollection(side) || side instanceof Uint8Array)) {
    const [a, b] = [listOf(left), listOf(right)];
    return a.length === b.length && a.every((item, index) => areEqual(item, b[index]));
  }
  const [a, b] = [asMap(left), asMap(right)];
  if (!a || !b) return typeof left === 'object' ? ownEquals(left, right) : ownEquals(right, left);
  const isShared = ([key, value]: [unknown, unknown]): boolean =>
    b.has(jdk.keyIn(b, key)) && areEqual(value, b.get(jdk.keyIn(b, key)));
  return a.size === b.size && Array.from(a).every(isShared);
}

/** `<=>`. Null comes before all else. */
export function compareValues(left: unknown, right: unknown): number {
  if (left == null || right == null) return Number(left != null) - Number(right != null);
  if (!isNumber(left) && !isNumber(right)) return Math.sign(jdk.compare(left, right));
  const [a, b] = [asCode(left), asCode(right)];
  if (isNumber(a) && isNumber(b)) return jdk.compareNumbers(a, b);
  throw groovyError(`Cannot compare values of the classes ${typesOf([left, right])}`);
}
