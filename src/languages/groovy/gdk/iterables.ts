import { isNumber } from '../../../base/numbers.js';
import { iterate, keyIn, MapEntry, type Methods, noSuchElement, toInt, toStr } from '../../jdk/index.js';
import { Closure, orIdentity, toClosure } from '../runtime/closure.js';
import { type Extension, invoke, stepwise } from '../runtime/dispatch.js';
import { isCase, plus } from '../runtime/operators.js';
import type { Steps } from '../runtime/steps.js';
import {
  areEqual,
  display,
  isCollection,
  isTrue,
  itemsOf,
  listOf,
  mapOf,
  newMap,
  newSet,
  put,
} from '../runtime/values.js';
import {
  callOn,
  compareKeys,
  compareWith,
  grouped,
  isComparator,
  like,
  mapped,
  partition,
  search,
  sorted,
} from './items.js';

/** Of `method(first, closure)` and `method(closure)`. */
const optionalFirst = (values: unknown[]): [unknown, unknown] =>
  values.length === 1 && values[0] instanceof Closure ? [undefined, values[0]] : [values[0], values[1]];

const into = (target: unknown, items: unknown[]): unknown =>
  target === undefined ? items : invoke(target, 'addAll', [items]) !== undefined && target;

/** These work on any object: one that has no items is its own only item. */
const ofObjects = stepwise<unknown>({
  *each(self, action) {
    const closure = toClosure(action);
    for (const item of itemsOf(self)) yield callOn(closure, item);
    return self;
  },
  *eachWithIndex(self, action) {
    const closure = toClosure(action);
    let index = 0;
    for (const item of itemsOf(self)) {
      const isSplit = item instanceof MapEntry && closure.parameterCount === 3;
      yield isSplit ? closure.call(item.key, item.value, index++) : closure.call(item, index++);
    }
    return self;
  },
  *collect(self, ...values) {
    const [target, transform] = optionalFirst(values);
    return into(target, yield* mapped(self, transform));
  },
  *find(self, test) {
    return (yield* search(self, test))?.item;
  },
  *findAll(self, test) {
    return like(self, (yield* partition(self, test))[0]);
  },
  *split(self, test) {
    return yield* partition(self, toClosure(test));
  },
  *grep(self, filter) {
    const test = filter === undefined ? undefined : new Closure(([item]) => isCase(filter, item));
    return (yield* partition(self, test))[0];
  },
  *any(self, test) {
    return (yield* search(self, test)) !== undefined;
  },
  *every(self, test) {
    return (yield* search(self, test, false)) === undefined;
  },
  *findIndexOf(self, ...values) {
    const [start = 0, test] = optionalFirst(values);
    const found = yield* search(listOf(self).slice(toInt(start)), test);
    return found ? found.index + toInt(start) : -1;
  },
  *findLastIndexOf(self, test) {
    return (yield* mapped(self, test)).findLastIndex(isTrue);
  },
  *findIndexValues(self, test) {
    return (yield* mapped(self, test)).flatMap((result, index) => (isTrue(result) ? [BigInt(index)] : []));
  },
  *findResult(self, ...values) {
    const [fallback, transform] = optionalFirst(values);
    for (const item of itemsOf(self)) {
      const result = yield callOn(toClosure(transform), item);
      if (result !== null) return result;
    }
    return fallback;
  },
  *inject(self, ...values) {
    const items = listOf(self);
    const closure = toClosure(values.at(-1));
    let total = values.length > 1 ? values[0] : filled(items, 'inject').shift();
    for (const item of items) {
      const isSplit = item instanceof MapEntry && closure.parameterCount === 3;
      total = yield isSplit ? closure.call(total, item.key, item.value) : closure.call(total, item);
    }
    return total;
  },
});

export function filled(items: unknown[], method: string): unknown[] {
  if (items.length === 0) throw noSuchElement(`Cannot use ${method}() on an empty collection`);
  return items;
}

function* extreme(self: unknown, order: unknown, sign: number): Steps {
  const items = listOf(self);
  const keys = isComparator(order) ? items : yield* mapped(items, order);
  let best = order === undefined ? items.findIndex((item) => item !== null) : 0;
  for (let index = best + 1; index < items.length; index++) {
    if (order === undefined && items[index] === null) continue;
    const [key, bestKey] = [keys[index], keys[best]];
    const difference = isComparator(order)
      ? yield compareWith(order, key, bestKey)
      : compareKeys(key, bestKey);
    if (Number(difference) * sign > 0) best = index;
  }
  return items[best];
}

export function* distinct(self: unknown, order: unknown): Steps<unknown[]> {
  const kept: unknown[] = [];
  const seen = new Set<unknown>();
  for (const item of itemsOf(self)) {
    if (isComparator(order)) {
      const isSame = new Closure(([other]) => compareWith(order, other, item));
      if (!(yield* search(kept, isSame, false))) kept.push(item);
      continue;
    }
    const key = yield orIdentity(order).call(item);
    const stored = isNumber(key) && Number.isSafeInteger(Number(key)) ? Number(key) : keyIn(seen, key);
    if (!seen.has(stored)) kept.push(item);
    seen.add(stored);
  }
  return kept;
}

function* groupedBy(self: unknown, [first, ...others]: unknown[]): Steps {
  const groups = newMap();
  for (const [key, items] of yield* grouped(self, first)) {
    const group = mapOf(self) ? like(self, items) : items;
    groups.set(key, others.length > 0 ? yield* groupedBy(group, others) : group);
  }
  return groups;
}

function* leadingRun(self: unknown, test: unknown): Steps<number> {
  return (yield* search(self, test, false))?.index ?? Number.POSITIVE_INFINITY;
}

const withClosures = stepwise<unknown>({
  *reverseEach(self, action) {
    yield* mapped(listOf(self).reverse(), action);
    return self;
  },
  *collectMany(self, transform) {
    return (yield* mapped(self, transform)).flatMap(listOf);
  },
  *findResults(self, transform) {
    return (yield* mapped(self, transform)).filter((result) => result !== null);
  },
  *collectEntries(self, ...values) {
    const [target, transform] = optionalFirst(values);
    const map = mapOf(target) ?? newMap();
    for (const result of yield* mapped(self, transform)) {
      if (result instanceof MapEntry) put(map, result.key, result.value);
      else if (Array.isArray(result)) put(map, result[0] ?? null, result[1] ?? null);
      else for (const [key, value] of mapOf(result) ?? []) put(map, key, value);
    }
    return map;
  },
  groupBy: (self, ...keys) => groupedBy(self, keys.flat()),
  *countBy(self, keyOf) {
    return newMap(Array.from(yield* grouped(self, keyOf), ([key, items]) => [key, items.length]));
  },
  *count(self, test) {
    if (test instanceof Closure) return (yield* partition(self, test))[0].length;
    return listOf(self).filter((item) => areEqual(item, test)).length;
  },
  *sum(self, ...values) {
    const [initial, transform] = optionalFirst(values);
    let total = initial;
    for (const item of yield* mapped(self, transform))
      total = total === undefined ? item : yield plus(total, item);
    return total;
  },
  min: (self, order) => extreme(self, order, -1),
  max: (self, order) => extreme(self, order, 1),
  *sort(self, ...values) {
    return yield* sorted(
      self,
      values.find((value) => typeof value !== 'boolean'),
    );
  },
  toSorted: sorted,
  *toUnique(self, order) {
    return like(self, yield* distinct(self, order));
  },
  *takeWhile(self, test) {
    return like(self, listOf(self).slice(0, yield* leadingRun(self, test)));
  },
  *dropWhile(self, test) {
    return like(self, listOf(self).slice(yield* leadingRun(self, test)));
  },
});

const flattened = (value: unknown): unknown[] =>
  isCollection(value) ? listOf(value).flatMap(flattened) : [value];
const countOf = (value: unknown): number => Math.max(toInt(value), 0);
export const has = (items: unknown[], wanted: unknown): boolean =>
  items.some((item) => areEqual(item, wanted));

function collate(self: unknown, size: unknown, ...options: unknown[]): unknown[][] {
  const items = listOf(self);
  const step = toInt(options.find(isNumber) ?? size);
  if (toInt(size) <= 0 || step <= 0) return [items];
  const parts = Array.from({ length: Math.ceil(items.length / step) }, (_item, index) =>
    items.slice(index * step, index * step + toInt(size)),
  );
  return options.includes(false) ? parts.filter(({ length }) => length === toInt(size)) : parts;
}

const plain: Methods<unknown> = {
  size: (self) => listOf(self).length,
  join: (self, separator = '') =>
    listOf(self)
      .map((item) => display(item))
      .join(toStr(separator)),
  toList: listOf,
  asList: listOf,
  toSet: (self) => newSet(itemsOf(self)),
  toListString: (self) => display(listOf(self)),
  contains: (self, item) => has(listOf(self), item),
  first: (self) => filled(listOf(self), 'first')[0],
  head: (self) => filled(listOf(self), 'head')[0],
  last: (self) => filled(listOf(self), 'last').at(-1),
  tail: (self) => filled(listOf(self), 'tail').slice(1),
  init: (self) => filled(listOf(self), 'init').slice(0, -1),
  take: (self, count) => like(self, listOf(self).slice(0, countOf(count))),
  drop: (self, count) => like(self, listOf(self).slice(countOf(count))),
  takeRight: (self, count) => (countOf(count) === 0 ? [] : listOf(self).slice(-countOf(count))),
  dropRight: (self, count) => listOf(self).slice(0, -countOf(count) || undefined),
  reverse: (self) => listOf(self).reverse(),
  flatten: (self) => like(self, listOf(self).flatMap(flattened)),
  collate,
  withIndex: (self, first = 0) => listOf(self).map((item, index) => [item, index + toInt(first)]),
  indexed: (self, first = 0) => newMap(listOf(self).map((item, index) => [index + toInt(first), item])),
  intersect(self, others) {
    // Groovy takes the items, and their order, from the smaller side.
    const [own, theirs] = [listOf(self), listOf(others)];
    const [smaller, larger] = own.length < theirs.length ? [own, theirs] : [theirs, own];
    return like(
      self,
      smaller.filter((item) => has(larger, item)),
    );
  },
  disjoint(self, others) {
    const theirs = listOf(others);
    return !listOf(self).some((item) => has(theirs, item));
  },
  transpose(self) {
    const rows = listOf(self).map(listOf);
    const length = rows.reduce((least, row) => Math.min(least, row.length), rows[0]?.length ?? 0);
    return Array.from({ length }, (_item, index) => rows.map((row) => row[index]));
  },
  combinations: (self) =>
    listOf(self).reduce<unknown[][]>(
      (made, choices) => listOf(choices).flatMap((choice) => made.map((row) => [...row, choice])),
      [[]],
    ),
};

const isIterable = (value: unknown): boolean =>
  isCollection(value) || value instanceof Map || iterate(value) !== undefined;

export const iterableExtensions: Extension[] = [
  {
    receiver: (value) => (isCollection(value) || value instanceof Map ? value : undefined),
    methods: ofObjects,
  },
  {
    receiver: (value) => (isIterable(value) ? value : undefined),
    methods: { ...withClosures, ...plain },
    isFallback: true,
  },
  { receiver: (value) => value, methods: ofObjects, isFallback: true },
];
