import { keyIn, MapEntry } from '../../jdk/index.js';
import { Closure, orIdentity } from '../runtime/closure.js';
import { invoke } from '../runtime/dispatch.js';
import { Range } from '../runtime/range.js';
import type { Steps } from '../runtime/steps.js';
import { compareValues, isTrue, itemsOf, listOf, mapOf, newMap, newSet, put } from '../runtime/values.js';

/* What the methods of lists, maps and other objects share. */

/** A closure with two parameters takes an entry of a map as its key and its value. */
export function callOn(closure: Closure, item: unknown): unknown {
  return item instanceof MapEntry && closure.parameterCount === 2
    ? closure.call(item.key, item.value)
    : closure.call(item);
}

export function* mapped(self: unknown, transform: unknown): Steps<unknown[]> {
  const closure = orIdentity(transform);
  const results: unknown[] = [];
  for (const item of itemsOf(self)) results.push(yield callOn(closure, item));
  return results;
}

/** Those that pass the test, and the others. */
export function* partition(self: unknown, test: unknown): Steps<[unknown[], unknown[]]> {
  const closure = orIdentity(test);
  const parts: [unknown[], unknown[]] = [[], []];
  for (const item of itemsOf(self)) parts[isTrue(yield callOn(closure, item)) ? 0 : 1].push(item);
  return parts;
}

/** The first item for which the test gives `wanted`. */
export function* search(
  self: unknown,
  test: unknown,
  wanted = true,
): Steps<{ item: unknown; index: number } | undefined> {
  const closure = orIdentity(test);
  let index = 0;
  for (const item of itemsOf(self)) {
    if (isTrue(yield callOn(closure, item)) === wanted) return { item, index };
    index++;
  }
  return undefined;
}

/** Some of the items of `model`, in the same kind of container. */
export function like(model: unknown, items: unknown[]): unknown {
  if (model instanceof Set) return newSet(items);
  return mapOf(model) ? newMap((items as MapEntry[]).map(({ key, value }) => [key, value])) : items;
}

export function* grouped(self: unknown, keyOf: unknown): Steps<Map<unknown, unknown[]>> {
  const groups = newMap() as Map<unknown, unknown[]>;
  const closure = orIdentity(keyOf);
  for (const item of itemsOf(self)) {
    const key = keyIn(groups, yield callOn(closure, item));
    if (!groups.has(key)) put(groups, key, []);
    groups.get(key)?.push(item);
  }
  return groups;
}

export const isComparator = (order: unknown): boolean =>
  order !== undefined && !(order instanceof Closure && order.parameterCount === 1);

export const compareWith = (order: unknown, left: unknown, right: unknown): unknown =>
  order instanceof Closure ? order.call(left, right) : invoke(order, 'compare', [left, right]);

/** A merge sort, since a comparison may have to wait. */
function* mergeSorted(items: unknown[], order: unknown): Steps<unknown[]> {
  if (items.length < 2) return items;
  const left = yield* mergeSorted(items.slice(0, items.length >> 1), order);
  const right = yield* mergeSorted(items.slice(items.length >> 1), order);
  const merged: unknown[] = [];
  let [a, b] = [0, 0];
  while (a < left.length && b < right.length) {
    merged.push(Number(yield compareWith(order, left[a], right[b])) > 0 ? right[b++] : left[a++]);
  }
  return merged.concat(left.slice(a), right.slice(b));
}

/** Lists, as keys, are compared item by item. */
export function compareKeys(left: unknown, right: unknown): number {
  if (!Array.isArray(left) || !Array.isArray(right)) return compareValues(left, right);
  return (
    left.map((item, index) => compareKeys(item, right[index])).find(Boolean) ?? left.length - right.length
  );
}

/** `order` is nothing, a closure that gives a key, a closure that compares two items, or a `Comparator`. */
export function* sorted(self: unknown, order: unknown): Steps<unknown[]> {
  const items = listOf(self);
  if (isComparator(order)) return yield* mergeSorted(items, order);
  const keys = yield* mapped(items, order);
  const indexes = Array.from(items.keys()).sort((a, b) => compareKeys(keys[a], keys[b]));
  return indexes.map((index) => items[index]);
}

export function replaceItems(target: unknown[] | Set<unknown>, items: readonly unknown[]): unknown {
  if (target instanceof Set) {
    target.clear();
    for (const item of items) target.add(item);
  } else {
    target.length = 0;
    for (const item of items) target.push(item);
  }
  return target;
}

/** The part of a sequence that a range names. Negative ends count from its end. */
export function span(range: Range, length: number): { from: number; to: number; isReverse: boolean } {
  const [start = 0, end = 0] = [range.start, range.end]
    .map(Number)
    .map((index) => (index < 0 ? index + length : index));
  const extra = range.isExclusive ? 0 : 1;
  return start > end
    ? { from: end + 1 - extra, to: start + 1, isReverse: true }
    : { from: start, to: end + extra, isReverse: false };
}

export const isRange = (value: unknown): value is Range => value instanceof Range;
