import { andThen } from '../../../base/maybe-promise.js';
import { isNumber } from '../../../base/numbers.js';
import { javaClassName, withClassName } from '../../../base/values.js';
import * as jdk from '../../jdk/index.js';
import { MAX_STEPS } from '../runtime/budget.js';
import { Closure } from '../runtime/closure.js';
import { type Extension, getProperty, PASS, stepwise } from '../runtime/dispatch.js';
import { Range } from '../runtime/range.js';
import { perform } from '../runtime/steps.js';
import { areEqual, isCollection, listOf } from '../runtime/values.js';
import { isRange, like, mapped, partition, replaceItems, sorted, span } from './items.js';
import { distinct, filled, has } from './iterables.js';

type Collection = unknown[] | Set<unknown>;

const asItems = (value: unknown): unknown[] => (isCollection(value) ? listOf(value) : [value]);
const isArray = (value: unknown): boolean => javaClassName(value).startsWith('[');

function positionIn(items: unknown[], index: unknown): number {
  const position = jdk.toInt(index);
  return position < 0 ? jdk.checkedIndex(position + items.length, items.length, 'Array') : position;
}

function itemAt(self: unknown, key: unknown): unknown {
  if (typeof key === 'string') return getProperty(self, key);
  if (self instanceof Uint8Array && isNumber(key))
    return jdk.getIndex(self, Number(key) < 0 ? self.length + Number(key) : key);
  const items = Array.isArray(self) ? self : listOf(self);
  if (isRange(key)) {
    const { from, to, isReverse } = span(key, items.length);
    jdk.checkRange(from, to, items.length);
    return isReverse ? items.slice(from, to).reverse() : items.slice(from, to);
  }
  if (Array.isArray(key))
    return key.flatMap((each) => (isRange(each) ? itemAt(items, each) : [itemAt(items, each)]));
  const position = positionIn(items, key);
  return items[
    position < items.length || !isArray(self) ? position : jdk.checkedIndex(position, items.length, 'Array')
  ];
}

function putAt(items: unknown[], key: unknown, value: unknown): void {
  if (isRange(key)) {
    const { from, to } = span(key, items.length);
    replaceItems(items, [...items.slice(0, from), ...asItems(value), ...items.slice(to)]);
    return;
  }
  const position = jdk.checkedIndex(
    positionIn(items, key),
    isArray(items) ? items.length : MAX_STEPS,
    'Array',
  );
  while (items.length < position) items.push(null);
  items[position] = value;
}

function repeated(self: unknown, times: unknown): unknown[] {
  const items = listOf(self);
  const length = items.length * jdk.toInt(times);
  if (length > MAX_STEPS) throw jdk.illegalArgument(`The list would be past the limit of ${MAX_STEPS} items`);
  return Array.from({ length }, (_item, index) => items[index % items.length]);
}

const ofCollections: jdk.Methods<unknown> = {
  getAt: itemAt,
  plus(self, ...values) {
    if (values.length < 2) return like(self, listOf(self).concat(asItems(values[0])));
    return listOf(self).toSpliced(jdk.toInt(values[0]), 0, ...asItems(values[1]));
  },
  minus(self, unwanted) {
    const items = asItems(unwanted);
    return like(
      self,
      listOf(self).filter((item) => !has(items, item)),
    );
  },
  multiply: repeated,
  isCase: (self, item) => (self instanceof Range ? self.contains(item) : has(listOf(self), item)),
  equals: (self, other) => areEqual(self, other),
  asImmutable: (self) => like(self, listOf(self)),
  asSynchronized: (self) => self,
  step(self, distance, action) {
    if (jdk.toInt(distance) === 0) throw jdk.illegalArgument('The step must not be zero');
    const ordered = jdk.toInt(distance) < 0 ? listOf(self).reverse() : listOf(self);
    const items = ordered.filter((_item, index) => index % jdk.toInt(distance) === 0);
    return action === undefined ? items : andThen(perform(mapped(items, action)), () => null);
  },
};

function keeping(side: 0 | 1): jdk.Methods<Collection>[string] {
  return (self, test) =>
    test instanceof Closure
      ? andThen(
          perform(partition(self, test)),
          (parts) => replaceItems(self, parts[side]) && parts[1 - side]?.length !== 0,
        )
      : PASS;
}

const orderIn = (values: unknown[]): unknown =>
  values.find((value) => typeof value !== 'boolean') ?? undefined;

const ofMutable: jdk.Methods<Collection> = {
  leftShift(self, item) {
    if (self instanceof Set) return self.add(jdk.keyIn(self, item));
    self.push(item);
    return self;
  },
  removeAll: keeping(1),
  removeIf: keeping(1),
  retainAll: keeping(0),
  removeElement(self, item) {
    const items = listOf(self);
    const index = items.findIndex((member) => jdk.equals(member, item));
    return index >= 0 && replaceItems(self, items.toSpliced(index, 1)) === self;
  },
  ...stepwise<Collection>({
    *unique(self, ...values) {
      const items = yield* distinct(self, orderIn(values));
      return values[0] === false ? like(self, items) : replaceItems(self, items);
    },
    *sort(self, ...values) {
      const items = yield* sorted(self, orderIn(values));
      return values[0] === false || self instanceof Set ? items : replaceItems(self, items);
    },
  }),
};

/** A `LinkedList` or a `Stack` has its own. */
const unlessOwn = (self: unknown, name: string): boolean => jdk.classOf(self).method(name) === undefined;

const ofLists: jdk.Methods<unknown[]> = {
  putAt,
  first: (self) => filled(self, 'first')[0],
  last: (self) => filled(self, 'last').at(-1),
  removeAt: (self, index) => self.splice(jdk.checkedIndex(jdk.toInt(index), self.length), 1)[0],
  push: (self, item) => (unlessOwn(self, 'push') ? self.push(item) > 0 : PASS),
  pop: (self) => (unlessOwn(self, 'pop') ? filled(self, 'pop').pop() : PASS),
  reverse(self, isInPlace) {
    if (isInPlace === true) return self.reverse();
    return isArray(self) ? withClassName(self.toReversed(), javaClassName(self)) : self.toReversed();
  },
};

export const collectionExtensions: Extension[] = [
  { receiver: (value) => (Array.isArray(value) ? value : undefined), methods: ofLists },
  {
    receiver: (value) => (Array.isArray(value) || value instanceof Set ? value : undefined),
    methods: ofMutable,
  },
  { receiver: (value) => (isCollection(value) ? value : undefined), methods: ofCollections },
  {
    receiver: (value) => (value instanceof Uint8Array ? value : undefined),
    methods: { getAt: itemAt, putAt: jdk.setIndex },
  },
];
