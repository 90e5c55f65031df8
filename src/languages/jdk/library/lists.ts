import { isNumber } from '../../../base/numbers.js';
import { javaClassName, withClassName } from '../../../base/values.js';
import { compare, equals, keyIn } from '../equality.js';
import { checkedIndex, checkedSize, checkRange, noSuchElement } from '../errors.js';
import { arrayOf, iterate, JavaIterator, toList } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toInt } from '../parameters.js';

export type Collection = unknown[] | Set<unknown>;
export type Comparison = (left: unknown, right: unknown) => number;

/** An argument that is a `Comparator`, a closure of a script, or null for the natural order. */
export function toComparison(comparator: unknown): Comparison {
  if (comparator == null) return compare;
  if (typeof comparator === 'function')
    return (left, right) => toInt((comparator as Comparison)(left, right));
  return (left, right) => toInt(callMethod(comparator, 'compare', [left, right]));
}

const indexIn = (list: unknown[], item: unknown): number => list.findIndex((member) => equals(item, member));
const sizeOf = (items: Collection): number => (items instanceof Set ? items.size : items.length);

export function contains(items: Collection, item: unknown): boolean {
  return items instanceof Set ? items.has(keyIn(items, item)) : indexIn(items, item) >= 0;
}

/** Says whether anything was removed. */
function keepOnly(items: Collection, isKept: (item: unknown) => boolean): boolean {
  const before = sizeOf(items);
  if (items instanceof Set) {
    for (const item of items) if (!isKept(item)) items.delete(item);
  } else {
    const kept = items.filter(isKept);
    items.length = 0;
    for (const item of kept) items.push(item);
  }
  return sizeOf(items) !== before;
}

const collection: Methods<Collection> = {
  size: sizeOf,
  isEmpty: (items) => sizeOf(items) === 0,
  contains,
  containsAll: (items, others) => toList(others).every((item) => contains(items, item)),
  removeAll(items, others) {
    const unwanted = toList(others);
    return keepOnly(items, (item) => !contains(unwanted, item));
  },
  retainAll(items, others) {
    const wanted = toList(others);
    return keepOnly(items, (item) => contains(wanted, item));
  },
  clear: (items) => void keepOnly(items, () => false),
  toArray: (items, model) => withClassName(Array.from(items), javaClassName(model ?? arrayOf([]))),
};

function insertAll(list: unknown[], index: unknown, items: unknown[]): boolean {
  checkedSize(list.length + items.length);
  const rest = list.splice(checkedIndex(toInt(index), list.length + 1));
  for (const item of items.concat(rest)) list.push(item);
  return items.length > 0;
}

function removeItem(list: unknown[], item: unknown): boolean {
  const index = indexIn(list, item);
  if (index >= 0) list.splice(index, 1);
  return index >= 0;
}

function filled(list: unknown[]): unknown[] {
  if (list.length === 0) throw noSuchElement('The list is empty');
  return list;
}

const iterator = (list: unknown[]): JavaIterator =>
  new JavaIterator(list, (_item, index) => list.splice(index, 1));
const append = (list: unknown[], item: unknown): boolean => list.push(item) > 0;
const get = (list: unknown[], index: unknown): unknown => list[checkedIndex(toInt(index), list.length)];

const list: Methods<unknown[]> = {
  get,
  set: (items, index, item) => items.splice(checkedIndex(toInt(index), items.length), 1, item)[0],
  add: (items, first, second) =>
    second === undefined ? append(items, first) : void insertAll(items, first, [second]),
  addAll: (items, first, second) =>
    second === undefined
      ? insertAll(items, items.length, toList(first))
      : insertAll(items, first, toList(second)),
  remove(items, which) {
    if (which === undefined) return filled(items).shift();
    return typeof which === 'number' && Number.isInteger(which)
      ? items.splice(checkedIndex(which, items.length), 1)[0]
      : removeItem(items, which);
  },
  indexOf: indexIn,
  lastIndexOf: (items, item) => items.findLastIndex((member) => equals(item, member)),
  subList(items, begin, end) {
    checkRange(toInt(begin), toInt(end), items.length);
    return items.slice(toInt(begin), toInt(end));
  },
  sort: (items, comparator) => void items.sort(toComparison(comparator)),
  iterator,
  listIterator(items, from = 0) {
    const start = checkedIndex(toInt(from), items.length + 1);
    return new JavaIterator(items.slice(start), (_item, index) => items.splice(start + index, 1));
  },
  clone: (items) => withClassName(Array.from(items), javaClassName(items)),
};

const deque: Methods<unknown[]> = {
  offer: append,
  offerLast: append,
  put: (items, item) => void items.push(item),
  addLast: (items, item) => void items.push(item),
  addFirst: (items, item) => void items.unshift(item),
  offerFirst: (items, item) => items.unshift(item) > 0,
  push: (items, item) => void items.unshift(item),
  pop: (items) => filled(items).shift(),
  poll: (items) => items.shift(),
  pollFirst: (items) => items.shift(),
  pollLast: (items) => items.pop(),
  peek: (items) => items[0],
  peekFirst: (items) => items[0],
  peekLast: (items) => items.at(-1),
  element: (items) => filled(items)[0],
  getFirst: (items) => filled(items)[0],
  getLast: (items) => filled(items).at(-1),
  removeFirst: (items) => filled(items).shift(),
  removeLast: (items) => filled(items).pop(),
};

const vector: Methods<unknown[]> = {
  addElement: (items, item) => void items.push(item),
  elementAt: get,
  elements: iterator,
  firstElement: (items) => filled(items)[0],
  lastElement: (items) => filled(items).at(-1),
};

const stack: Methods<unknown[]> = {
  push: (items, item) => items[items.push(item) - 1],
  pop: (items) => filled(items).pop(),
  peek: (items) => filled(items).at(-1),
  empty: (items) => items.length === 0,
};

function listFrom(value: unknown): unknown[] | undefined {
  const items = iterate(value);
  return items && Array.from(items);
}

function listClass(name: string, supertypes: string[], methods?: Methods<unknown[]>): ClassDeclaration {
  const construct = (content: unknown = 0, _increment?: unknown): unknown[] =>
    withClassName(isNumber(content) ? [] : toList(content), name);
  return javaClass({
    name,
    supertypes: [...supertypes, 'java.io.Serializable'],
    isBean: true,
    methods,
    construct,
    convert: (value) => construct(toList(value)),
  });
}

export const classes: ClassDeclaration[] = [
  javaClass({
    name: 'java.util.Collection',
    supertypes: ['java.lang.Iterable'],
    methods: collection,
    convert: listFrom,
  }),
  javaClass({
    name: 'java.util.List',
    supertypes: ['java.util.Collection'],
    methods: list,
    convert: listFrom,
    statics: { of: (...items) => items },
  }),
  javaClass({ name: 'java.util.Queue', supertypes: ['java.util.Collection'], methods: deque }),
  { name: 'java.util.Deque', supertypes: ['java.util.Queue'] },
  { name: 'java.util.Enumeration', isBean: true },
  { name: 'java.util.Iterator', supertypes: ['java.util.Enumeration'], isBean: true },
  listClass('java.util.ArrayList', ['java.util.List']),
  listClass('java.util.LinkedList', ['java.util.List', 'java.util.Deque']),
  listClass('java.util.ArrayDeque', ['java.util.Deque']),
  listClass('java.util.Vector', ['java.util.List'], vector),
  listClass('java.util.Stack', ['java.util.Vector'], stack),
  listClass('java.util.concurrent.CopyOnWriteArrayList', ['java.util.List']),
  listClass('java.util.concurrent.ConcurrentLinkedQueue', ['java.util.Queue']),
  listClass('java.util.concurrent.LinkedBlockingQueue', ['java.util.Queue']),
];
