import { BigDecimal } from '../base/big-decimal.js';
import { JavaException, toJavaException } from '../base/java-exception.js';
import { MediaType } from '../base/media-type.js';
import { BigInteger, WholeDouble } from '../base/numbers.js';
import { PropertyMap } from '../base/property-map.js';
import { isPlainObject, javaClassName } from '../base/values.js';
import { Attachment } from '../payload/attachment.js';
import { Body } from '../payload/body.js';
import { Message } from '../payload/message.js';
import { StoreError } from './store-errors.js';

/*
 * A stored value is the JSON `[VERSION, node]`. A node is null, a string, a boolean, a finite number, or
 * `[tag, ...parts]` where each part is a node. Tags and their parts are a stored format: add, never change.
 */
const VERSION = 1;
const MAX_DEPTH = 500;

/** How one type is taken apart into simpler values, and put together again. */
export interface StoredType<T> {
  readonly tag: string;
  matches(value: unknown): value is T;
  split(value: T): unknown[];
  join(parts: unknown[]): T;
}

const types: StoredType<unknown>[] = [];

/** A type declared later is tried first, so a subclass can outrank its superclass. */
export function declareStoredType<T>(type: StoredType<T>): void {
  types.unshift(type);
}

function declareClass<T, Parts extends unknown[]>(
  tag: string,
  type: abstract new (...parameters: never[]) => T,
  split: (value: T) => Parts,
  join: (parts: Parts) => T,
): void {
  const matches = (value: unknown): value is T => value instanceof type;
  declareStoredType({ tag, matches, split, join: (parts) => join(parts as Parts) });
}

type Pairs<K> = [K, unknown][];
const flat = (entries: Iterable<readonly [unknown, unknown]>): unknown[] => Array.from(entries).flat();
const pairs = <K>(parts: unknown[]): Pairs<K> =>
  Array.from({ length: parts.length / 2 }, (_, index) => [parts[2 * index] as K, parts[2 * index + 1]]);

function fill<T>(target: PropertyMap<T>, source: PropertyMap<T>): void {
  for (const [name, value] of source) target.setTyped(name, value, source.typeOf(name));
}

/** Its fields say nothing of the items that it has yet to give. */
function isIterator(value: object): boolean {
  return Symbol.iterator in value || Symbol.asyncIterator in value;
}

// The user's own objects come back as plain ones with the same fields.
declareStoredType({
  tag: 'object',
  matches: (value): value is object =>
    typeof value === 'object' &&
    value !== null &&
    !isIterator(value) &&
    (isPlainObject(value) || javaClassName(value) === 'java.lang.Object'),
  split: (value) => flat(Object.entries(value).filter(([, field]) => typeof field !== 'function')),
  join: (parts) => Object.fromEntries(pairs<string>(parts)),
});
declareStoredType({
  tag: 'long',
  matches: (value) => typeof value === 'bigint',
  split: (value) => [String(value)],
  join: ([digits]) => BigInt(digits as string),
});
declareStoredType({
  tag: 'non-finite',
  matches: (value) => typeof value === 'number',
  split: (value) => [String(value)],
  join: ([text]) => Number(text),
});
declareStoredType({
  tag: 'list',
  matches: Array.isArray,
  split: (list) => Array.from(list),
  join: (parts) => parts,
});
declareClass(
  'set',
  Set,
  (set) => Array.from(set),
  (parts) => new Set(parts),
);
declareClass('map', Map<unknown, unknown>, flat, (parts) => new Map(pairs(parts)));
declareClass(
  'properties',
  PropertyMap<unknown>,
  (map) => Array.from(map, ([name, value]) => [name, value, map.typeOf(name)] as const),
  (entries) => {
    const map = new PropertyMap();
    for (const [name, value, type] of entries) map.setTyped(name, value, type);
    return map;
  },
);
declareClass(
  'date',
  Date,
  (date): [number] => [date.getTime()],
  ([time]) => new Date(time),
);
declareClass(
  'double',
  WholeDouble,
  (value): [string] => [value.toString()],
  ([text]) => new WholeDouble(Number(text)),
);
declareClass(
  'big-integer',
  BigInteger,
  ({ value }): [bigint] => [value],
  ([value]) => new BigInteger(value),
);
declareClass(
  'decimal',
  BigDecimal,
  ({ unscaled, scale }): [bigint, number] => [unscaled, scale],
  (parts) => new BigDecimal(...parts),
);
declareClass<Uint8Array, [string]>(
  'bytes',
  Uint8Array,
  (bytes) => [Buffer.from(bytes).toString('base64')],
  ([text]) => Buffer.from(text, 'base64'),
);
declareClass(
  'media-type',
  MediaType,
  (type): [string] => [type.toString()],
  ([text]) => MediaType.parse(text),
);
declareClass(
  'attachment',
  Attachment,
  ({ body, mediaType, fileName }) => [body, mediaType, fileName] as const satisfies unknown[],
  ([body, mediaType, fileName]) => new Attachment(body, mediaType, fileName ?? undefined),
);
declareClass<Error, [string, string, unknown, string | undefined]>(
  'exception',
  Error,
  (error) => {
    const exception = toJavaException(error);
    return [exception.javaClassName, exception.message, exception.cause, exception.errorType];
  },
  ([className, message, cause, errorType]) => new JavaException(className, message, { cause, errorType }),
);
declareClass(
  'message',
  Message,
  (message) =>
    [
      message.payload,
      message.mediaType,
      message.id,
      message.rootId,
      message.attributes,
      message.exception,
      message.inbound,
      message.outbound,
      message.inboundAttachments,
      message.outboundAttachments,
    ] as const satisfies unknown[],
  ([payload, mediaType, id, rootId, attributes, exception, inbound, outbound, received, toSend]) => {
    const message = Object.assign(new Message(payload, mediaType), { id, rootId, attributes });
    message.exception = exception ?? undefined;
    fill(message.inbound, inbound);
    fill(message.outbound, outbound);
    fill(message.inboundAttachments, received);
    fill(message.outboundAttachments, toSend);
    return message;
  },
);

export interface Encoded {
  readonly json: string;
  /** Bodies that are too large for memory. The JSON refers to them by position. */
  readonly files: readonly Body[];
}

export function describeUnstorable(value: unknown): string {
  return `(a ${javaClassName(value)})`;
}

/** `isExact` is false if decoding will not give the same back. `standIn` replaces a value that cannot be stored. Without it, such a value is an error. */
export function encodeValue(
  root: unknown,
  standIn?: (value: unknown) => string,
): Encoded & { isExact: boolean } {
  let isExact = true;
  const files: Body[] = [];
  const ancestors = new Set<unknown>();
  const encode = (value: unknown): unknown => {
    if (value == null) return null;
    if (typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value)) return value;
    if (value instanceof Body) {
      return value.file ? ['file', files.push(value) - 1] : ['body', value.bytes().toString('base64')];
    }
    const endless = ancestors.has(value) || ancestors.size > MAX_DEPTH;
    const type = endless ? undefined : types.find((candidate) => candidate.matches(value));
    if (!type || (type.tag === 'object' && !isPlainObject(value))) isExact = false;
    if (!type) {
      if (standIn) return standIn(value);
      const reason = endless ? ': it contains itself, or is nested too deeply' : '';
      throw new JavaException('java.io.NotSerializableException', javaClassName(value) + reason);
    }
    ancestors.add(value);
    const node = [type.tag, ...type.split(value).map(encode)];
    ancestors.delete(value);
    return node;
  };
  const json = JSON.stringify([VERSION, encode(root)]);
  return { json, files, isExact };
}

export function decodeValue({ json, files }: Encoded): unknown {
  const decode = (node: unknown): unknown => {
    if (!Array.isArray(node)) return node;
    const [tag, ...parts] = node as [string, ...unknown[]];
    if (tag === 'file') return files[parts[0] as number];
    if (tag === 'body') return Body.ofBytes(Buffer.from(parts[0] as string, 'base64'));
    const type = types.find((candidate) => candidate.tag === tag);
    if (!type) throw new StoreError(`A stored value has the unknown type "${tag}"`);
    return type.join(parts.map(decode));
  };
  const [version, root] = JSON.parse(json) as [number, unknown];
  if (version !== VERSION) throw new StoreError(`A stored value has format ${version}, from a later release`);
  return decode(root);
}
