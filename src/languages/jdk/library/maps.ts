import { isNumber } from '../../../base/numbers.js';
import { asMap, javaClassName, withClassName } from '../../../base/values.js';
import { compare, equals, keyIn } from '../equality.js';
import { noSuchElement, unsupportedOperation } from '../errors.js';
import { entriesOf, iterate, JavaIterator, MapEntry, toList, toMap } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Method, type Methods } from '../java-class.js';
import { type Comparison, toComparison } from './lists.js';
import { SortedMap, SortedSet } from './sorted.js';

type AnyMap = Map<unknown, unknown>;

/** What `keySet` and `entrySet` give: removing an item removes its entry from the map. */
class MapView extends Set<unknown> {
  readonly #remove: (item: unknown) => void;

  constructor(items: Iterable<unknown>, remove: (item: unknown) => void) {
    super(items);
    this.#remove = remove;
  }

  override delete(item: unknown): boolean {
    if (this.has(item)) this.#remove(item);
    return super.delete(item);
  }
}

const get = (map: AnyMap, key: unknown): unknown => map.get(keyIn(map, key));

function put(map: AnyMap, key: unknown, value: unknown): unknown {
  const stored = keyIn(map, key);
  const previous = map.get(stored);
  map.set(stored, value);
  return previous;
}

function putAll(map: AnyMap, other: unknown): AnyMap {
  for (const [key, value] of toMap(other)) put(map, key, value);
  return map;
}

const map: Methods<AnyMap> = {
  size: (entries) => entries.size,
  isEmpty: (entries) => entries.size === 0,
  get,
  getOrDefault: (entries, key, fallback) => (entries.has(keyIn(entries, key)) ? get(entries, key) : fallback),
  containsKey: (entries, key) => entries.has(keyIn(entries, key)),
  containsValue: (entries, value) => Array.from(entries.values()).some((member) => equals(value, member)),
  put,
  putAll: (entries, other) => void putAll(entries, other),
  putIfAbsent: (entries, key, value) => get(entries, key) ?? put(entries, key, value),
  replace(entries, key, first, second) {
    const isPresent = entries.has(keyIn(entries, key));
    if (second === undefined) return isPresent ? put(entries, key, first) : null;
    const isExpected = isPresent && equals(first, get(entries, key));
    if (isExpected) put(entries, key, second);
    return isExpected;
  },
  remove(entries, key, expected) {
    const previous = get(entries, key);
    if (expected !== undefined) return equals(expected, previous) && entries.delete(keyIn(entries, key));
    entries.delete(keyIn(entries, key));
    return previous;
  },
  clear: (entries) => entries.clear(),
  keySet: (entries) => new MapView(entries.keys(), (key) => entries.delete(key)),
  entrySet: (entries) => new MapView(entriesOf(entries), (entry) => entries.delete((entry as MapEntry).key)),
  values: (entries) => Array.from(entries.values()),
  clone: (entries) =>
    entries instanceof SortedMap
      ? newTreeMap(entries)
      : withClassName(new Map(entries), javaClassName(entries)),
};

function addAll(items: Set<unknown>, others: unknown): boolean {
  const before = items.size;
  for (const item of toList(others)) items.add(keyIn(items, item));
  return items.size > before;
}

const set: Methods<Set<unknown>> = {
  add: (items, item) => addAll(items, [item]),
  addAll,
  remove: (items, item) => items.delete(keyIn(items, item)),
  iterator: (items) => new JavaIterator(items, (item) => items.delete(item)),
  clone: (items) => new Set(items),
};

function endOf(items: Iterable<unknown>, index: 0 | -1): unknown {
  const list = Array.from(items);
  if (list.length === 0) throw noSuchElement('The collection is empty');
  return list.at(index);
}

function mapClass(name: string, supertypes: string[], methods?: Methods<AnyMap>): ClassDeclaration {
  const construct = (content: unknown = 0, _loadFactor?: unknown, third?: unknown): AnyMap => {
    if (third === true) throw unsupportedOperation('A map cannot be kept in the order of access');
    return withClassName(new Map(isNumber(content) ? [] : toMap(content)), name);
  };
  return javaClass({
    name,
    supertypes: [...supertypes, 'java.io.Serializable'],
    isBean: true,
    methods,
    construct,
    convert: (value) => construct(toMap(value)),
  });
}

function filledSet(items: Set<unknown>, name: string, content: unknown): Set<unknown> {
  addAll(items, isNumber(content) ? [] : content);
  return withClassName(items, name);
}

function setClass(name: string, supertype: string): ClassDeclaration {
  const construct = (content: unknown = 0, _loadFactor?: unknown): Set<unknown> =>
    filledSet(new Set(), name, content);
  return {
    name,
    supertypes: [supertype, 'java.io.Serializable'],
    isBean: true,
    construct,
    convert: (value) => construct(toList(value)),
  };
}

function newTreeMap(content?: unknown): AnyMap {
  const entries = asMap(content);
  return withClassName(
    putAll(new SortedMap(entries ? compare : toComparison(content)), entries ?? new Map()),
    'java.util.TreeMap',
  );
}

function newTreeSet(content?: unknown): Set<unknown> {
  const items = iterate(content);
  return filledSet(new SortedSet(items ? compare : toComparison(content)), 'java.util.TreeSet', items ?? []);
}

type Sorted = AnyMap | Set<unknown>;
type KeyTest = (key: unknown) => boolean;

const orderOf = (sorted: Sorted): Comparison =>
  sorted instanceof SortedMap || sorted instanceof SortedSet ? sorted.compare : compare;

function below(sorted: Sorted, limit: unknown, isIncluded: unknown): KeyTest {
  return (key) => orderOf(sorted)(key, limit) < (isIncluded === true ? 1 : 0);
}

function above(sorted: Sorted, limit: unknown, isIncluded: unknown): KeyTest {
  return (key) => orderOf(sorted)(key, limit) > (isIncluded === true ? -1 : 0);
}

function copyWhere(sorted: Sorted, isKept: KeyTest): Sorted {
  if (sorted instanceof Set)
    return filledSet(new SortedSet(orderOf(sorted)), 'java.util.TreeSet', Array.from(sorted).filter(isKept));
  const kept = new Map(Array.from(sorted).filter(([key]) => isKept(key)));
  return withClassName(putAll(new SortedMap(orderOf(sorted)), kept), 'java.util.TreeMap');
}

const head: Method<Sorted> = (sorted, limit, isIncluded = false) =>
  copyWhere(sorted, below(sorted, limit, isIncluded));
const tail: Method<Sorted> = (sorted, limit, isIncluded = true) =>
  copyWhere(sorted, above(sorted, limit, isIncluded));

function between(sorted: Sorted, ...limits: unknown[]): Sorted {
  const [from, hasFrom, to, hasTo] = limits.length === 2 ? [limits[0], true, limits[1], false] : limits;
  return copyWhere(copyWhere(sorted, above(sorted, from, hasFrom)), below(sorted, to, hasTo));
}

const lower =
  (isIncluded: boolean): Method<Sorted> =>
  (sorted, limit) =>
    Array.from(sorted.keys()).findLast(below(sorted, limit, isIncluded));
const higher =
  (isIncluded: boolean): Method<Sorted> =>
  (sorted, limit) =>
    Array.from(sorted.keys()).find(above(sorted, limit, isIncluded));

export const classes: ClassDeclaration[] = [
  javaClass({ name: 'java.util.Map', methods: map }),
  { name: 'java.util.Map$Entry', isBean: true },
  { name: 'java.util.AbstractMap$SimpleEntry', construct: (key, value) => new MapEntry(key, value) },
  { name: 'java.util.concurrent.ConcurrentMap', supertypes: ['java.util.Map'] },
  mapClass('java.util.HashMap', ['java.util.Map']),
  mapClass('java.util.LinkedHashMap', ['java.util.HashMap']),
  mapClass('java.util.concurrent.ConcurrentHashMap', ['java.util.concurrent.ConcurrentMap']),
  mapClass('java.util.Hashtable', ['java.util.Map'], {
    keys: (entries) => new JavaIterator(entries.keys()),
    elements: (entries) => new JavaIterator(entries.values()),
  }),
  mapClass('java.util.Properties', ['java.util.Hashtable'], {
    getProperty: (entries, key, fallback) => entries.get(key) ?? fallback,
    setProperty: put,
    stringPropertyNames: (entries) => new Set(entries.keys()),
    propertyNames: (entries) => new JavaIterator(entries.keys()),
  }),
  javaClass<AnyMap>({
    name: 'java.util.SortedMap',
    supertypes: ['java.util.Map'],
    methods: {
      firstKey: (entries) => endOf(entries.keys(), 0),
      lastKey: (entries) => endOf(entries.keys(), -1),
      firstEntry: (entries) => entriesOf(entries)[0],
      lastEntry: (entries) => entriesOf(entries).at(-1),
      lowerKey: lower(false),
      floorKey: lower(true),
      ceilingKey: higher(true),
      higherKey: higher(false),
      headMap: head,
      tailMap: tail,
      subMap: between,
      descendingMap: (entries) => new Map(Array.from(entries).reverse()),
    },
  }),
  {
    name: 'java.util.TreeMap',
    supertypes: ['java.util.SortedMap', 'java.io.Serializable'],
    construct: newTreeMap,
    convert: (value) => newTreeMap(toMap(value)),
  },
  javaClass({
    name: 'java.util.Set',
    supertypes: ['java.util.Collection'],
    methods: set,
    convert: (value) => new Set(toList(value)),
  }),
  setClass('java.util.HashSet', 'java.util.Set'),
  setClass('java.util.LinkedHashSet', 'java.util.HashSet'),
  javaClass<Set<unknown>>({
    name: 'java.util.SortedSet',
    supertypes: ['java.util.Set'],
    methods: {
      first: (items) => endOf(items, 0),
      last: (items) => endOf(items, -1),
      lower: lower(false),
      floor: lower(true),
      ceiling: higher(true),
      higher: higher(false),
      headSet: head,
      tailSet: tail,
      subSet: between,
      descendingSet: (items) => new Set(Array.from(items).reverse()),
    },
  }),
  {
    name: 'java.util.TreeSet',
    supertypes: ['java.util.SortedSet', 'java.io.Serializable'],
    construct: newTreeSet,
    convert: (value) => newTreeSet(toList(value)),
  },
];
