import type { Element } from './element.js';
import type { Kind } from './kind.js';

/** A slot takes any module's elements of a kind, or particular elements that exist only there. */
export type Accepted<T> = Kind<T> | Element<T>;

/** A place for child elements. `T` is what the parent's `build` gets. */
export interface Slot<T> {
  readonly accepts: readonly Accepted<unknown>[];
  readonly min: number;
  readonly max: number;
  collect(values: unknown[]): T;
}

export type Slots = Readonly<Record<string, Slot<unknown>>>;
export type SlotValues<S extends Slots> = {
  readonly [Name in keyof S]: S[Name] extends Slot<infer T> ? T : never;
};

type Built<A> = A extends Kind<infer T> ? T : A extends Element<infer T> ? T : never;
type AcceptedList = readonly Accepted<unknown>[];

export function one<A extends AcceptedList>(...accepts: A): Slot<Built<A[number]>> {
  return { accepts, min: 1, max: 1, collect: ([value]) => value as Built<A[number]> };
}

export function optional<A extends AcceptedList>(...accepts: A): Slot<Built<A[number]> | undefined> {
  return { ...one(...accepts), min: 0 };
}

/** Any number, in document order. */
export function many<A extends AcceptedList>(...accepts: A): Slot<Built<A[number]>[]> {
  return {
    accepts,
    min: 0,
    max: Number.POSITIVE_INFINITY,
    collect: (values) => values as Built<A[number]>[],
  };
}

/** At least one, in document order. */
export function some<A extends AcceptedList>(...accepts: A): Slot<Built<A[number]>[]> {
  return { ...many(...accepts), min: 1 };
}
