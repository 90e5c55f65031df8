import { BigDecimal, ROUNDINGS, type Rounding } from '../../../base/big-decimal.js';
import { BigInteger, isNumber, numberKind } from '../../../base/numbers.js';
import { toText } from '../../../payload/conversions.js';
import * as arithmetic from '../arithmetic.js';
import { enumClass } from '../enums.js';
import { arithmeticError, illegalArgument } from '../errors.js';
import { arrayOf } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { toBigInt, toByteArray, toDecimal, toInstance, toInt, toStr } from '../parameters.js';
import { parseWhole } from './numbers.js';

/** A `RoundingMode`, or one of the older `ROUND_*` numbers. */
export function toRounding(value: unknown): Rounding {
  const rounding = isNumber(value)
    ? ROUNDINGS[toInt(value)]
    : ROUNDINGS.find((name) => name === toStr(value));
  if (!rounding) throw illegalArgument('Invalid rounding mode');
  return rounding;
}

class MathContext {
  constructor(
    readonly precision: number,
    readonly rounding: Rounding,
  ) {}

  get javaClassName(): string {
    return 'java.math.MathContext';
  }

  toString(): string {
    return `precision=${this.precision} roundingMode=${this.rounding}`;
  }
}

function rounded(value: BigDecimal, context: unknown): BigDecimal {
  if (context === undefined) return value;
  const { precision, rounding } = toInstance(context, MathContext, 'java.math.MathContext');
  return value.round(precision, rounding);
}

/** Every digit of a binary fraction, as `new BigDecimal(0.1)` has them. */
export function exactDecimal(value: number): BigDecimal {
  if (!Number.isFinite(value)) return toDecimal(value);
  let [scaled, scale] = [value, 0];
  for (; !Number.isInteger(scaled); scale++) scaled *= 2;
  return new BigDecimal(BigInt(scaled) * 5n ** BigInt(scale), scale);
}

function newDecimal(value: unknown, second?: unknown): BigDecimal {
  if (isNumber(second)) return new BigDecimal(toBigInt(value), toInt(second));
  return rounded(numberKind(value) === 'Double' ? exactDecimal(Number(value)) : toDecimal(value), second);
}

function divide(self: BigDecimal, other: unknown, second?: unknown, third?: unknown): BigDecimal {
  const divisor = toDecimal(other);
  if (third !== undefined) return self.divideToScale(divisor, toInt(second), toRounding(third));
  if (second instanceof MathContext && second.precision > 0)
    return self.divideToPrecision(divisor, second.precision, second.rounding);
  return second === undefined || second instanceof MathContext
    ? self.divide(divisor)
    : self.divideToScale(divisor, self.scale, toRounding(second));
}

function movePoint({ unscaled, scale }: BigDecimal, places: number): BigDecimal {
  return new BigDecimal(unscaled, scale - places).setScale(Math.max(scale - places, 0));
}

function exactly(value: bigint, bits: number): bigint {
  if (BigInt.asIntN(bits, value) !== value) throw arithmeticError('Overflow');
  return value;
}

const decimal: Methods<BigDecimal> = {
  add: (self, other, context) => rounded(self.add(toDecimal(other)), context),
  subtract: (self, other, context) => rounded(self.subtract(toDecimal(other)), context),
  multiply: (self, other, context) =>
    rounded(toDecimal(arithmetic.multiply(self, toDecimal(other))), context),
  divide,
  divideToIntegralValue: (self, other) =>
    self
      .divideToScale(toDecimal(other), 0, 'DOWN')
      .setScale(Math.max(self.scale - toDecimal(other).scale, 0)),
  remainder: (self, other) => self.remainder(toDecimal(other)),
  pow: (self, exponent, context) => rounded(toDecimal(arithmetic.power(self, toInt(exponent))), context),
  negate: (self, context) => rounded(self.negate(), context),
  plus: rounded,
  abs: (self, context) => rounded(self.abs(), context),
  max: (self, other) => (self.compareTo(toDecimal(other)) >= 0 ? self : toDecimal(other)),
  min: (self, other) => (self.compareTo(toDecimal(other)) <= 0 ? self : toDecimal(other)),
  compareTo: (self, other) => self.compareTo(toDecimal(other)),
  signum: (self) => self.signum,
  scale: (self) => self.scale,
  precision: (self) => self.precision,
  unscaledValue: (self) => new BigInteger(self.unscaled),
  setScale: (self, scale, rounding = 'UNNECESSARY') => self.setScale(toInt(scale), toRounding(rounding)),
  round: rounded,
  stripTrailingZeros: (self) => self.stripTrailingZeros(),
  movePointLeft: (self, places) => movePoint(self, -toInt(places)),
  movePointRight: (self, places) => movePoint(self, toInt(places)),
  scaleByPowerOfTen: (self, places) => new BigDecimal(self.unscaled, self.scale - toInt(places)),
  toPlainString: (self) => self.toPlainString(),
  toBigInteger: (self) => new BigInteger(self.toBigInt()),
  intValueExact: (self) => Number(exactly(self.setScale(0).unscaled, 32)),
  longValueExact: (self) => exactly(self.setScale(0).unscaled, 64),
};

const big = (value: unknown): BigInteger => new BigInteger(toBigInt(value));
const absolute = (value: bigint): bigint => (value < 0n ? -value : value);
const bitLength = (value: bigint): number =>
  (value < 0n ? ~value : value).toString(2).replace(/^0$/, '').length;
const binary = (operate: arithmetic.Arithmetic) => (self: BigInteger, other: unknown) =>
  operate(self, big(other));

function newInteger(first: unknown, second?: unknown): BigInteger {
  const unsigned = (bytes: unknown): bigint => BigInt(`0x0${toByteArray(bytes).toString('hex')}`);
  if (first instanceof Uint8Array) return new BigInteger(BigInt.asIntN(8 * first.length, unsigned(first)));
  if (second instanceof Uint8Array) return new BigInteger(BigInt(toInt(first)) * unsigned(second));
  return new BigInteger(parseWhole(toStr(first), toInt(second ?? 10)));
}

const integer: Methods<BigInteger> = {
  add: binary(arithmetic.add),
  subtract: binary(arithmetic.subtract),
  multiply: binary(arithmetic.multiply),
  divide: binary(arithmetic.divide),
  remainder: binary(arithmetic.remainder),
  divideAndRemainder: (self, other) =>
    arrayOf([arithmetic.divide(self, big(other)), arithmetic.remainder(self, big(other))]),
  mod: binary((value, modulus) =>
    arithmetic.remainder(arithmetic.add(arithmetic.remainder(value, modulus), modulus), modulus),
  ),
  and: binary(arithmetic.bitAnd),
  or: binary(arithmetic.bitOr),
  xor: binary(arithmetic.bitXor),
  pow: ({ value }, exponent) => new BigInteger(arithmetic.wholePower(value, toInt(exponent))),
  shiftLeft: ({ value }, places) => new BigInteger(value * arithmetic.wholePower(2n, toInt(places))),
  shiftRight: ({ value }, places) => new BigInteger(value >> BigInt(Math.max(toInt(places), 0))),
  gcd({ value }, other) {
    let [a, b] = [absolute(value), absolute(toBigInt(other))];
    while (b > 0n) [a, b] = [b, a % b];
    return new BigInteger(a);
  },
  negate: ({ value }) => new BigInteger(-value),
  abs: ({ value }) => new BigInteger(absolute(value)),
  max: (self, other) => (self.value >= toBigInt(other) ? self : big(other)),
  min: (self, other) => (self.value <= toBigInt(other) ? self : big(other)),
  signum: ({ value }) => Math.sign(Number(value)),
  bitLength: ({ value }) => bitLength(value),
  toString: ({ value }: BigInteger, radix: unknown = 10) => value.toString(toInt(radix)),
  toByteArray({ value }) {
    const size = Math.floor(bitLength(value) / 8) + 1;
    return Buffer.from(
      BigInt.asUintN(8 * size, value)
        .toString(16)
        .padStart(2 * size, '0'),
      'hex',
    );
  },
  intValueExact: ({ value }) => Number(exactly(value, 32)),
  longValueExact: ({ value }) => exactly(value, 64),
};

export const classes: ClassDeclaration[] = [
  javaClass({
    name: 'java.math.BigDecimal',
    supertypes: ['java.lang.Number'],
    construct: newDecimal,
    convert: (value, charset) => toDecimal(toText(value, charset)),
    constants: {
      ZERO: toDecimal(0),
      ONE: toDecimal(1),
      TEN: toDecimal(10),
      ...Object.fromEntries(ROUNDINGS.map((name, index) => [`ROUND_${name}`, index])),
    },
    statics: {
      valueOf: (value: unknown, scale?: unknown) =>
        scale === undefined ? toDecimal(value) : newDecimal(value, scale),
    },
    methods: decimal,
  }),
  javaClass({
    name: 'java.math.BigInteger',
    supertypes: ['java.lang.Number'],
    construct: newInteger,
    convert: big,
    constants: { ZERO: big(0), ONE: big(1), TEN: big(10) },
    statics: { valueOf: big },
    methods: integer,
  }),
  enumClass('java.math.RoundingMode', ROUNDINGS),
  javaClass<MathContext>({
    name: 'java.math.MathContext',
    construct: (precision, rounding = 'HALF_UP') => new MathContext(toInt(precision), toRounding(rounding)),
    constants: {
      UNLIMITED: new MathContext(0, 'HALF_UP'),
      DECIMAL32: new MathContext(7, 'HALF_EVEN'),
      DECIMAL64: new MathContext(16, 'HALF_EVEN'),
      DECIMAL128: new MathContext(34, 'HALF_EVEN'),
    },
    methods: { getPrecision: (context) => context.precision },
  }),
];
