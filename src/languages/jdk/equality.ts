import { BigDecimal } from '../../base/big-decimal.js';
import { isNumber, type JavaNumber, numberKind } from '../../base/numbers.js';
import { asMap, javaClassName, stringOf } from '../../base/values.js';
import { beanMethod } from './beans.js';
import { cannotConvert } from './errors.js';
import { toBigInt, toDecimal, toInt } from './parameters.js';

const sign = <T>(left: T, right: T): number => Number(left > right) - Number(left < right);

/** Orders numbers of any two kinds by their values. NaN if either is NaN. */
export function compareNumbers(left: JavaNumber, right: JavaNumber): number {
  const [a, b] = [Number(left), Number(right)];
  if (Number.isNaN(a) || Number.isNaN(b)) return Number.NaN;
  if (a !== b) return sign(a, b);
  const kinds = [numberKind(left), numberKind(right)];
  if (kinds.includes('BigDecimal') && Number.isFinite(a)) return toDecimal(left).compareTo(toDecimal(right));
  return kinds.includes('Double') ? 0 : sign(toBigInt(left), toBigInt(right));
}

/** As `String.compareTo`: the difference at the first place where they differ. */
export function compareStrings(left: string, right: string): number {
  const shared = Math.min(left.length, right.length);
  for (let index = 0; index < shared; index++) {
    const difference = left.charCodeAt(index) - right.charCodeAt(index);
    if (difference !== 0) return difference;
  }
  return left.length - right.length;
}

/** Java's `compareTo`. An object takes part by having a method of that name. */
export function compare(left: unknown, right: unknown): number {
  if (typeof left === 'string' && typeof right === 'string') return compareStrings(left, right);
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right);
  if (typeof left === 'boolean' && typeof right === 'boolean') return sign(left, right);
  if (left instanceof Date && right instanceof Date) return sign(left.getTime(), right.getTime());
  const compareTo = typeof left === 'object' && left && beanMethod(left, 'compareTo');
  if (compareTo && right != null) return toInt(compareTo.call(left, right));
  throw left == null
    ? cannotConvert(null, 'java.lang.Comparable')
    : cannotConvert(right, javaClassName(left));
}

/** Java's `equals`: no coercion, and collections by their content. An object may have a method of that name. */
export function equals(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left == null || right == null) return left == null && right == null;
  if (isNumber(left)) {
    if (!isNumber(right) || numberKind(left) !== numberKind(right)) return false;
    const sameScale =
      !(left instanceof BigDecimal && right instanceof BigDecimal) || left.scale === right.scale;
    return sameScale && compareNumbers(left, right) === 0;
  }
  if (typeof left !== 'object' || typeof right !== 'object' || left instanceof Uint8Array) return false;
  const own = beanMethod(left, 'equals');
  return own ? own.call(left, right) === true : sameContent(left, right);
}

function sameContent(left: object, right: object): boolean {
  if (left instanceof Date) return right instanceof Date && left.getTime() === right.getTime();
  if (Array.isArray(left)) {
    return (
      Array.isArray(right) &&
      left.length === right.length &&
      left.every((item, index) => equals(item, right[index]))
    );
  }
  if (left instanceof Set) {
    return (
      right instanceof Set &&
      left.size === right.size &&
      Array.from(left).every((item) => right.has(keyIn(right, item)))
    );
  }
  const [a, b] = [asMap(left), asMap(right)];
  if (!a || !b || a.size !== b.size) return false;
  return Array.from(a).every(([key, value]) => b.has(keyIn(b, key)) && equals(value, b.get(keyIn(b, key))));
}

/** JavaScript finds an object key by identity, and Java by `equals`. This gives the key to use in its place. */
export function keyIn(keyed: ReadonlyMap<unknown, unknown> | ReadonlySet<unknown>, key: unknown): unknown {
  if (typeof key !== 'object' || key === null || keyed.has(key)) return key;
  for (const existing of keyed.keys()) if (equals(key, existing)) return existing;
  return key;
}

const foldBits = (bits: bigint): number =>
  Number(BigInt.asIntN(32, bits ^ (BigInt.asUintN(64, bits) >> 32n)));

export function hashCode(value: unknown): number {
  if (value == null) return 0;
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  const kind = numberKind(value);
  if (kind === 'Integer') return Number(value);
  if (kind === 'Long') return foldBits(toBigInt(value));
  if (kind === 'Double') return foldBits(new BigInt64Array(Float64Array.of(Number(value)).buffer)[0] ?? 0n);
  if (value instanceof Date) return foldBits(BigInt(value.getTime()));
  if (Array.isArray(value))
    return value.reduce((hash: number, item) => (Math.imul(hash, 31) + hashCode(item)) | 0, 1);
  if (value instanceof Set)
    return Array.from(value).reduce((hash: number, item) => (hash + hashCode(item)) | 0, 0);
  if (value instanceof Map)
    return Array.from(value).reduce((hash, [key, item]) => (hash + (hashCode(key) ^ hashCode(item))) | 0, 0);
  const text = stringOf(value);
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return hash;
}
