import { BigDecimal } from '../../../base/big-decimal.js';
import { double, formatDouble, type JavaNumber, type WholeDouble } from '../../../base/numbers.js';
import { stringOf } from '../../../base/values.js';
import { asBody, toText } from '../../../payload/conversions.js';
import { compareNumbers } from '../equality.js';
import { badNumber } from '../errors.js';
import { type ClassDeclaration, javaClass } from '../java-class.js';
import { toBoolean, toDouble, toInt, toLong, toNumber, toStr } from '../parameters.js';

export function parseWhole(text: string, radix = 10): bigint {
  const digits = text.replace(/^[+-]/, '');
  const values = Array.from(digits, (digit) => Number.parseInt(digit, radix));
  if (digits === '' || values.some(Number.isNaN)) throw badNumber(text);
  const size =
    radix === 10 ? BigInt(digits) : values.reduce((sum, digit) => sum * BigInt(radix) + BigInt(digit), 0n);
  return text.startsWith('-') ? -size : size;
}

export function parseDouble(value: unknown): number {
  const text = toStr(value).trim();
  if (!/^[+-]?(?:NaN|Infinity|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?[dDfF]?)$/.test(text))
    throw badNumber(text);
  return Number.parseFloat(text);
}

/** A float is kept as the Double that prints as the float would. */
export function float(value: number): number | WholeDouble {
  const single = Math.fround(value);
  for (let digits = 1; digits <= 9; digits++) {
    const shortest = Number(single.toPrecision(digits));
    if (Math.fround(shortest) === single) return double(shortest);
  }
  return single;
}

const narrowed = (value: unknown, bits: number): number => (toInt(value) << (32 - bits)) >> (32 - bits);
const textIfBytes = (value: unknown, charset: string): unknown =>
  asBody(value) ? toText(value, charset) : value;

function wholeClass(simpleName: string, parserName: string, bits: number): ClassDeclaration {
  const limit = 2n ** BigInt(bits - 1);
  const boxed = (value: bigint): JavaNumber => (bits === 64 ? value : Number(value));
  const cast = (value: unknown): JavaNumber => (bits === 64 ? toLong(value) : narrowed(value, bits));
  const parse = (text: unknown, radix: unknown = 10): JavaNumber => {
    const value = parseWhole(stringOf(text), toInt(radix));
    if (value < -limit || value >= limit) throw badNumber(stringOf(text));
    return boxed(value);
  };
  const from = (value: unknown, radix?: unknown): JavaNumber =>
    typeof value === 'string' || value == null ? parse(value, radix) : cast(value);
  const unsigned = (radix: number) => (value: unknown) => BigInt.asUintN(bits, toLong(value)).toString(radix);
  return {
    name: `java.lang.${simpleName}`,
    supertypes: ['java.lang.Number'],
    construct: from,
    convert: (value, charset) =>
      value instanceof Date ? cast(value.getTime()) : from(textIfBytes(value, charset)),
    constants: { MAX_VALUE: boxed(limit - 1n), MIN_VALUE: boxed(-limit), SIZE: bits },
    statics: {
      [parserName]: parse,
      valueOf: from,
      decode(text) {
        const [, sign = '', prefix, digits = ''] = /^([+-]?)(0[xX]|#|0(?=.))?(.*)$/s.exec(toStr(text)) ?? [];
        return parse(sign + digits, prefix === undefined ? 10 : prefix === '0' ? 8 : 16);
      },
      toString: (value: unknown, radix: unknown = 10) => toLong(value).toString(toInt(radix)),
      toHexString: unsigned(16),
      toOctalString: unsigned(8),
      toBinaryString: unsigned(2),
      compare: (a, b) => compareNumbers(cast(a), cast(b)),
      signum: (value) => Math.sign(toDouble(value)),
      max: (a, b) => cast(toLong(a) > toLong(b) ? a : b),
      min: (a, b) => cast(toLong(a) < toLong(b) ? a : b),
      sum: (a, b) => cast(toLong(a) + toLong(b)),
    },
  };
}

function floatingClass(
  simpleName: string,
  box: (value: number) => JavaNumber,
  [least, most]: [number, number],
): ClassDeclaration {
  const from = (value: unknown): JavaNumber =>
    box(typeof value === 'string' ? parseDouble(value) : toDouble(value));
  return {
    name: `java.lang.${simpleName}`,
    supertypes: ['java.lang.Number'],
    construct: from,
    convert: (value, charset) => from(textIfBytes(value, charset)),
    constants: {
      MAX_VALUE: most,
      MIN_VALUE: least,
      NaN: Number.NaN,
      POSITIVE_INFINITY: Number.POSITIVE_INFINITY,
      NEGATIVE_INFINITY: Number.NEGATIVE_INFINITY,
    },
    statics: {
      [`parse${simpleName}`]: from,
      valueOf: from,
      toString: (value: unknown) => formatDouble(Number(from(value))),
      isNaN: (value) => Number.isNaN(toDouble(value)),
      isFinite: (value) => Number.isFinite(toDouble(value)),
      isInfinite: (value) => Math.abs(toDouble(value)) === Number.POSITIVE_INFINITY,
      compare: (a, b) => compareNumbers(from(a), from(b)),
      max: (a, b) => box(Math.max(toDouble(a), toDouble(b))),
      min: (a, b) => box(Math.min(toDouble(a), toDouble(b))),
      sum: (a, b) => box(toDouble(a) + toDouble(b)),
    },
  };
}

const parseBoolean = (value: unknown): boolean => stringOf(value).toLowerCase() === 'true';

export const classes: ClassDeclaration[] = [
  javaClass<JavaNumber>({
    name: 'java.lang.Number',
    supertypes: ['java.lang.Comparable', 'java.io.Serializable'],
    convert: toNumber,
    methods: {
      intValue: toInt,
      longValue: toLong,
      shortValue: (value) => narrowed(value, 16),
      byteValue: (value) => narrowed(value, 8),
      doubleValue: (value) => double(Number(value)),
      floatValue: (value) => float(Number(value)),
      isNaN: (value) => Number.isNaN(value),
      isInfinite: (value) =>
        !(value instanceof BigDecimal) && Math.abs(Number(value)) === Number.POSITIVE_INFINITY,
    },
  }),
  wholeClass('Integer', 'parseInt', 32),
  wholeClass('Long', 'parseLong', 64),
  wholeClass('Short', 'parseShort', 16),
  wholeClass('Byte', 'parseByte', 8),
  floatingClass('Double', double, [Number.MIN_VALUE, Number.MAX_VALUE]),
  floatingClass('Float', float, [1.4e-45, 3.4028235e38]),
  javaClass<boolean>({
    name: 'java.lang.Boolean',
    supertypes: ['java.lang.Comparable', 'java.io.Serializable'],
    construct: parseBoolean,
    convert: (value, charset) => toBoolean(textIfBytes(value, charset)),
    constants: { TRUE: true, FALSE: false },
    statics: { parseBoolean, valueOf: parseBoolean, toString: stringOf },
    methods: { booleanValue: (value) => value },
  }),
];
