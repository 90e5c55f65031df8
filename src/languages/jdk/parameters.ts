import { BigDecimal } from '../../base/big-decimal.js';
import {
  BigInteger,
  double,
  isNumber,
  type JavaNumber,
  WholeDouble,
  wholeNumber,
} from '../../base/numbers.js';
import { stringOf } from '../../base/values.js';
import { asBody } from '../../payload/conversions.js';
import { badNumber, cannotConvert } from './errors.js';

/* Each of these reads an argument as one Java type, with the leniency of MEL: "12" will do for an int. */

const DECIMAL = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/;

/** The number that a text spells, or undefined. */
export function parseNumber(text: string): JavaNumber | undefined {
  if (!DECIMAL.test(text)) return undefined;
  return /[.eE]/.test(text) ? double(Number(text)) : wholeNumber(BigInt(text));
}

export function toNumber(value: unknown): JavaNumber {
  if (isNumber(value)) return value;
  if (typeof value !== 'string') throw cannotConvert(value, 'java.lang.Number');
  const parsed = parseNumber(value);
  if (parsed === undefined) throw badNumber(value);
  return parsed;
}

export function toDouble(value: unknown): number {
  return Number(toNumber(value));
}

function truncated(value: number, bits: number): bigint {
  const limit = 2n ** BigInt(bits - 1);
  if (Number.isNaN(value)) return 0n;
  if (value >= limit) return limit - 1n;
  return value <= -limit ? -limit : BigInt(Math.trunc(value));
}

/** Narrows as a cast does: a whole number wraps around, and a double stops at the limit. */
function toBits(value: unknown, bits: number): bigint {
  const number = toNumber(value);
  const isDouble =
    number instanceof WholeDouble || (typeof number === 'number' && !Number.isSafeInteger(number));
  return isDouble ? truncated(Number(number), bits) : BigInt.asIntN(bits, toBigInt(number));
}

export function toInt(value: unknown): number {
  return typeof value === 'number' && (value | 0) === value ? value | 0 : Number(toBits(value, 32));
}

export function toLong(value: unknown): bigint {
  return toBits(value, 64);
}

export function toBigInt(value: unknown): bigint {
  const number = toNumber(value);
  if (typeof number === 'bigint') return number;
  if (number instanceof BigInteger) return number.value;
  return typeof number === 'number' && Number.isInteger(number)
    ? BigInt(number)
    : toDecimal(number).toBigInt();
}

/** A double counts as the digits that it prints. */
export function toDecimal(value: unknown): BigDecimal {
  if (value instanceof BigDecimal) return value;
  return BigDecimal.parse(typeof value === 'string' ? value : stringOf(toNumber(value)));
}

export function toStr(value: unknown): string {
  if (value == null) throw cannotConvert(value, 'java.lang.String');
  return stringOf(value);
}

export function toBoolean(value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  if (isNumber(value)) return Number(value) > 0;
  if (typeof value === 'string' && /^(?:true|yes|on|1)$/i.test(value)) return true;
  if (typeof value === 'string' && /^(?:false|no|off|0|)$/i.test(value)) return false;
  throw cannotConvert(value, 'java.lang.Boolean');
}

/** Bytes, or the content of a stream. */
export function toByteArray(value: unknown): Buffer {
  const bytes = Array.isArray(value) ? Buffer.from(value.map(toInt)) : asBody(value)?.bytes();
  if (!bytes) throw cannotConvert(value, 'byte[]');
  return bytes;
}

/** A charset by its name or its `Charset`. Left out, it is UTF-8. */
export function toCharset(value: unknown): string {
  return value == null ? 'UTF-8' : stringOf(value);
}

export function toInstance<T>(
  value: unknown,
  type: abstract new (...parameters: never[]) => T,
  className: string,
): T {
  if (value instanceof type) return value;
  throw cannotConvert(value, className);
}

/** The last parameters of a method such as `String.format`, which may also come as one array. */
export function varargs(values: unknown[]): unknown[] {
  const [only] = values;
  const isArray =
    values.length === 1 &&
    Array.isArray(only) &&
    'javaClassName' in only &&
    stringOf(only.javaClassName).startsWith('[');
  return isArray ? only : values;
}
