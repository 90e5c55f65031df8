import { setImmediate as nextTurn } from 'node:timers/promises';
import { asMap, isPlainObject, javaClassName } from '../../../base/values.js';
import { iterate } from '../../../languages/jdk/index.js';
import { Body } from '../../../payload/body.js';
import { itemsOfBody } from '../../../payload/item-readers.js';
import { type Event, JavaException, type MaybePromise } from '../../../sdk/index.js';
import { messagesBehind } from '../routers/results.js';

/** What is split. One with no `size` is a stream, which is read once and never held whole. */
export interface Items {
  readonly values: Iterable<unknown> | AsyncIterable<unknown>;
  readonly size?: number | undefined;
}

/** An item of a map. Its key goes in the flow variable `key`. */
export class KeyedItem {
  constructor(
    readonly key: unknown,
    readonly value: unknown,
  ) {}
}

export function listed(values: readonly unknown[]): Items {
  return { values, size: values.length };
}

function isAsyncIterable(value: unknown): value is AsyncIterable<unknown> {
  return typeof value === 'object' && value !== null && Symbol.asyncIterator in value;
}

/** An iterator that the user's code wrote as an object literal is no map. */
function mapIn(value: unknown): ReadonlyMap<unknown, unknown> | undefined {
  const isIterator = isPlainObject(value) && (Symbol.iterator in value || isAsyncIterable(value));
  return isIterator ? undefined : asMap(value);
}

export function entriesOf(value: unknown): Items | undefined {
  const map = mapIn(value);
  return map && listed(Array.from(map, ([key, member]) => new KeyedItem(key, member)));
}

/** The items of a collection, an iterator or the payload's body. Undefined for anything else, such as a map. */
export function itemsOf(value: unknown, { message, encoding }: Event): Items | undefined {
  // The steps may change the collection, so they get the items that it had at the start.
  if (Array.isArray(value) || value instanceof Set) return listed(Array.from(value));
  if (mapIn(value) || value instanceof Uint8Array) return undefined;
  if (value instanceof Body) {
    const values = value === message.payload && itemsOfBody(value, message.mediaType.withCharset(encoding));
    return values ? { values } : undefined;
  }
  const values = isAsyncIterable(value) ? value : iterate(value);
  if (Array.isArray(values)) return listed(values);
  return values && { values };
}

/** The items of the payload, which must be a collection. A router's results come back as whole messages. */
export function itemsOfPayload(event: Event): Items {
  const { payload, mediaType } = event.message;
  const messages = messagesBehind(payload);
  const items = messages ? listed(messages) : itemsOf(payload, event);
  if (items) return items;
  const hint =
    payload instanceof Body
      ? `, and its media type ${mediaType.toString()} is not one that can be split`
      : '';
  throw notSplittable(
    `The payload is a ${javaClassName(payload)}, which is no collection or iterator${hint}`,
  );
}

/** The items of an expression's result. Null has none, and a single value is one. */
export function itemsOfResult(value: unknown, event: Event): Items {
  return itemsOf(value, event) ?? entriesOf(value) ?? listed(value == null ? [] : [value]);
}

export function notSplittable(message: string): JavaException {
  return new JavaException('java.lang.IllegalArgumentException', message);
}

const MAX_TURN_MS = 10;

/** Visits the items one by one. It stays synchronous while it can, but lets other work in during a long loop. */
export function forEachItem(
  { values, size }: Items,
  visit: (item: unknown) => MaybePromise<unknown>,
): MaybePromise<void> {
  if (size === undefined || !Array.isArray(values)) return visitSlowly(values, visit);
  const turnEnds = performance.now() + MAX_TURN_MS;
  for (const [index, item] of values.entries()) {
    const visited = visit(item);
    if (visited instanceof Promise || performance.now() > turnEnds) {
      return Promise.resolve(visited ?? nextTurn()).then(() => visitSlowly(values.slice(index + 1), visit));
    }
  }
}

async function visitSlowly(
  values: Items['values'],
  visit: (item: unknown) => MaybePromise<unknown>,
): Promise<void> {
  let turnEnds = performance.now() + MAX_TURN_MS;
  for await (const item of values) {
    const visited = visit(item);
    if (visited instanceof Promise) await visited;
    if (performance.now() <= turnEnds) continue;
    await nextTurn();
    turnEnds = performance.now() + MAX_TURN_MS;
  }
}
