import { keyIn, MapEntry, type Methods, toMap } from '../../jdk/index.js';
import { ReadOnlyMap } from '../../jdk/read-only-map.js';
import { type Closure, toClosure } from '../runtime/closure.js';
import { type Extension, PASS, stepwise } from '../runtime/dispatch.js';
import type { Steps } from '../runtime/steps.js';
import {
  type AnyMap,
  areEqual,
  compareValues,
  display,
  isTrue,
  listOf,
  mapOf,
  newMap,
  put,
} from '../runtime/values.js';
import { like, partition, sorted } from './items.js';

/** What `withDefault` gives: reading a missing key stores the closure's value for it. */
class MapWithDefault extends Map<unknown, unknown> {
  readonly #fallback: Closure;

  constructor(entries: AnyMap, fallback: Closure) {
    super(entries);
    this.#fallback = fallback;
  }

  override get(key: unknown): unknown {
    if (!this.has(key)) this.set(key, this.#fallback.callAtOnce(key));
    return super.get(key);
  }
}

function putAll(self: AnyMap, others: unknown): AnyMap {
  const entries =
    others instanceof MapEntry ? [others] : listOf(Array.isArray(others) ? others : toMap(others));
  for (const { key, value } of entries as MapEntry[]) put(self, key, value);
  return self;
}

const get = (self: AnyMap, key: unknown): unknown => self.get(keyIn(self, key));
const shares = (other: AnyMap, [key, value]: [unknown, unknown]): boolean =>
  other.has(keyIn(other, key)) && areEqual(get(other, key), value);

function* sortedMap(self: AnyMap, order: unknown): Steps {
  if (order !== undefined) return like(self, yield* sorted(self, order));
  return newMap(Array.from(self).sort(([a], [b]) => compareValues(a, b)));
}

function* removing(self: AnyMap, test: unknown, side: 0 | 1): Steps {
  const unwanted = (yield* partition(self, toClosure(test)))[side] as MapEntry[];
  for (const { key } of unwanted) self.delete(key);
  return unwanted.length > 0;
}

const methods: Methods<AnyMap> = {
  getAt: get,
  putAt: (self, key, value) => void put(self, key, value),
  get(self, key, fallback) {
    if (fallback === undefined) return PASS;
    if (!self.has(keyIn(self, key))) put(self, key, fallback);
    return get(self, key);
  },
  plus: (self, others) => putAll(newMap(self), others),
  leftShift: putAll,
  minus: (self, other) => newMap(Array.from(self).filter((entry) => !shares(toMap(other), entry))),
  intersect: (self, other) => newMap(Array.from(self).filter((entry) => shares(toMap(other), entry))),
  subMap(self, ...keys) {
    const present = keys
      .flatMap((key) => (typeof key === 'string' ? [key] : listOf(key)))
      .filter((key) => self.has(keyIn(self, key)));
    return newMap(present.map((key) => [key, get(self, key)]));
  },
  isCase: (self, key) => isTrue(get(self, key)),
  equals: areEqual,
  withDefault: (self, fallback) => new MapWithDefault(self, toClosure(fallback)),
  toMapString: (self) => display(self),
  asImmutable: (self) => new ReadOnlyMap(self),
  asSynchronized: (self) => self,
  ...stepwise<AnyMap>({
    sort: sortedMap,
    toSorted: sortedMap,
    removeAll: (self, test) => removing(self, test, 0),
    retainAll: (self, test) => removing(self, test, 1),
  }),
};

export const mapExtensions: Extension[] = [{ receiver: mapOf, methods }];
