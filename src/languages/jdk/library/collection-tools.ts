import { randomInt } from 'node:crypto';
import { javaClassName, stringOf, withClassName } from '../../../base/values.js';
import { compare, equals, hashCode } from '../equality.js';
import { checkedSize, checkRange, noSuchElement } from '../errors.js';
import { iterate, JavaIterator, toList, toMap } from '../iteration.js';
import { type ClassDeclaration, javaClass, type StaticMethods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toInstance, toInt } from '../parameters.js';
import { ReadOnlyMap } from '../read-only-map.js';
import { type Comparison, contains, toComparison } from './lists.js';

class Comparator {
  readonly #order: Comparison;

  constructor(order: Comparison) {
    this.#order = order;
  }

  compare(left: unknown, right: unknown): number {
    return this.#order(left, right);
  }

  reversed(): Comparator {
    return new Comparator((left, right) => this.#order(right, left));
  }
}

const reverseOrder = (comparator?: unknown): Comparator =>
  new Comparator(toComparison(comparator)).reversed();

/** The list itself, for a method that changes it. */
const ownList = (value: unknown): unknown[] => toInstance(value, Array, 'java.util.List');
const sort = (list: unknown, comparator?: unknown): void => void ownList(list).sort(toComparison(comparator));
const sizeOf = (value: unknown): number => (value == null ? 0 : toList(value).length);
const same = (value: unknown): unknown => value;

function extreme(values: unknown, order: Comparison): unknown {
  const items = toList(values);
  if (items.length === 0) throw noSuchElement('The collection is empty');
  return items.reduce((best, item) => (order(item, best) > 0 ? item : best));
}

function swap(list: unknown, first: unknown, second: unknown): void {
  callMethod(list, 'set', [first, callMethod(list, 'set', [second, callMethod(list, 'get', [first])])]);
}

function copyOfRange(array: unknown, from: unknown, to: unknown): unknown {
  const [begin, end] = [toInt(from), toInt(to)];
  const items = array instanceof Uint8Array ? array : ownList(array);
  checkRange(begin, Math.min(end, items.length), items.length, 'Array');
  if (items instanceof Uint8Array) return Buffer.concat([items.subarray(begin)], end - begin);
  return withClassName(
    Array.from({ length: checkedSize(end - begin) }, (_, index) => items[begin + index] ?? null),
    javaClassName(array),
  );
}

/** One array gives its items, as when it is passed for `T...`. */
const spread = (items: unknown[]): unknown[] =>
  items.length === 1 && Array.isArray(items[0]) ? Array.from(items[0]) : items;
const listText = (array: unknown): string => (array == null ? 'null' : stringOf(toList(array)));

const arrays: StaticMethods = {
  asList: (...items) => spread(items),
  toString: listText,
  deepToString: listText,
  equals: (left, right) => equals(left && toList(left), right && toList(right)),
  hashCode: (array) => hashCode(array && toList(array)),
  sort(array, first, end, comparator) {
    if (end === undefined) return sort(array, first);
    const items = ownList(array);
    checkRange(toInt(first), toInt(end), items.length, 'Array');
    const sorted = items.slice(toInt(first), toInt(end)).sort(toComparison(comparator));
    for (const [index, item] of sorted.entries()) items[toInt(first) + index] = item;
  },
  fill(array, ...rest) {
    const [begin = 0, end = sizeOf(array)] = rest.slice(0, -1).map(toInt);
    checkRange(begin, end, sizeOf(array), 'Array');
    if (array instanceof Uint8Array) array.fill(toInt(rest.at(-1)), begin, end);
    else ownList(array).fill(rest.at(-1), begin, end);
  },
  copyOf: (array, length) => copyOfRange(array, 0, length),
  copyOfRange,
};

const collections: StaticMethods = {
  sort,
  swap,
  reverseOrder,
  reverse: (list) => void ownList(list).reverse(),
  rotate(list, distance) {
    const items = ownList(list);
    for (const item of items.splice(0, (items.length - (toInt(distance) % items.length)) % items.length))
      items.push(item);
  },
  shuffle(list, random) {
    const below = (bound: number): unknown =>
      random === undefined ? randomInt(bound) : callMethod(random, 'nextInt', [bound]);
    for (let index = ownList(list).length - 1; index > 0; index--) swap(list, index, below(index + 1));
  },
  max: (items, comparator) => extreme(items, toComparison(comparator)),
  min: (items, comparator) => extreme(items, toComparison(reverseOrder(comparator))),
  frequency: (items, sought) => toList(items).filter((item) => equals(sought, item)).length,
  disjoint: (left, right) => !toList(left).some((item) => contains(toList(right), item)),
  addAll: (target, ...items) => callMethod(target, 'addAll', [spread(items)]),
  nCopies: (count, item) => Array.from({ length: checkedSize(toInt(count)) }, () => item),
  list: toList,
  enumeration: (items) => new JavaIterator(toList(items)),
  emptyList: () => [],
  emptyMap: () => new Map(),
  emptySet: () => new Set(),
  singleton: (item) => new Set([item]),
  singletonList: (item) => [item],
  singletonMap: (key, value) => new Map([[key, value]]),
  unmodifiableMap: (map) => new ReadOnlyMap(toMap(map)),
  unmodifiableList: toList,
  unmodifiableCollection: toList,
  unmodifiableSet: (items) => new Set(toList(items)),
  synchronizedList: same,
  synchronizedMap: same,
  synchronizedSet: same,
};

class Optional {
  constructor(readonly value: unknown) {}

  get javaClassName(): string {
    return 'java.util.Optional';
  }

  toString(): string {
    return this.value == null ? 'Optional.empty' : `Optional[${stringOf(this.value)}]`;
  }
}

const emptiness: StaticMethods = {
  isEmpty: (items) => sizeOf(items) === 0,
  isNotEmpty: (items) => sizeOf(items) > 0,
};

/** Each item of `right` takes away one equal item of `left`. */
function subtract(left: unknown, right: unknown): unknown[] {
  const rest = toList(left);
  for (const item of toList(right)) {
    const index = rest.findIndex((member) => equals(item, member));
    if (index >= 0) rest.splice(index, 1);
  }
  return rest;
}

const collectionUtils: StaticMethods = {
  ...emptiness,
  size: sizeOf,
  subtract,
  union: (left, right) => [...toList(left), ...subtract(right, left)],
  intersection: (left, right) => subtract(left, subtract(left, right)),
  containsAny: (left, right) => toList(left).some((item) => contains(toList(right), item)),
  isEqualCollection: (left, right) => sizeOf(left) === sizeOf(right) && subtract(left, right).length === 0,
};

const indexOf = (array: unknown, sought: unknown): number =>
  Array.from(iterate(array) ?? []).findIndex((item) => equals(sought, item));

const arrayUtils: StaticMethods = {
  ...emptiness,
  getLength: sizeOf,
  indexOf,
  contains: (array, item) => indexOf(array, item) >= 0,
  reverse: (array) => void ownList(array).reverse(),
  add: (array, item) => withClassName([...toList(array), item], javaClassName(array)),
  addAll: (array, ...items) => withClassName([...toList(array), ...spread(items)], javaClassName(array)),
  toString: (array: unknown) => `{${Array.from(iterate(array) ?? [], stringOf).join(',')}}`,
};

export const classes: ClassDeclaration[] = [
  { name: 'java.util.Arrays', statics: arrays },
  {
    name: 'java.util.Collections',
    statics: collections,
    constants: {
      get EMPTY_LIST(): unknown {
        return [];
      },
      get EMPTY_MAP(): unknown {
        return new Map();
      },
      get EMPTY_SET(): unknown {
        return new Set();
      },
    },
  },
  {
    name: 'java.util.Comparator',
    statics: { naturalOrder: () => new Comparator(compare), reverseOrder },
  },
  javaClass<Optional>({
    name: 'java.util.Optional',
    statics: {
      of: (value) => new Optional(value),
      ofNullable: (value) => new Optional(value),
      empty: () => new Optional(null),
    },
    methods: {
      isPresent: ({ value }) => value != null,
      orElse: ({ value }, other) => value ?? other,
      get({ value }) {
        if (value == null) throw noSuchElement('No value present');
        return value;
      },
    },
  }),
  { name: 'org.apache.commons.collections.CollectionUtils', statics: collectionUtils },
  { name: 'org.apache.commons.collections.MapUtils', statics: emptiness },
  { name: 'org.apache.commons.lang.ArrayUtils', statics: arrayUtils },
];
