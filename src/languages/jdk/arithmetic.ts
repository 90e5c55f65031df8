import { BigDecimal } from '../../base/big-decimal.js';
import { BigInteger, double, type JavaNumber, type NumberKind, numberKind } from '../../base/numbers.js';
import { arithmeticError, cannotConvert } from './errors.js';
import { toBigInt, toDecimal, toInt } from './parameters.js';

/* Java's arithmetic: operands widen to a common kind, and an int or a long wraps around. */

export type Arithmetic = (left: JavaNumber, right: JavaNumber) => JavaNumber;

const MAX_BITS = 1_000_000;
const WIDEST_FIRST: readonly NumberKind[] = ['BigDecimal', 'Double', 'BigInteger', 'Long'];

export function commonKind(left: JavaNumber, right: JavaNumber): NumberKind {
  const [a, b] = [numberKind(left), numberKind(right)];
  return WIDEST_FIRST.find((kind) => kind === a || kind === b) ?? 'Integer';
}

const tooLarge = (): Error => arithmeticError(`The result is past the limit of ${MAX_BITS} bits`);

/** Squaring in a loop would soon take minutes for one step. */
function bounded(value: bigint): bigint {
  if (BigInt.asIntN(MAX_BITS, value) !== value) throw tooLarge();
  return value;
}

function wholeOfKind(value: bigint, kind: NumberKind | undefined): JavaNumber {
  if (kind === 'Integer') return Number(BigInt.asIntN(32, value));
  return kind === 'Long' ? BigInt.asIntN(64, value) : new BigInteger(bounded(value));
}

function operation(
  onWhole: (a: bigint, b: bigint) => bigint,
  onDouble: (a: number, b: number) => number,
  onDecimal: (a: BigDecimal, b: BigDecimal) => BigDecimal,
): Arithmetic {
  return (left, right) => {
    const kind = commonKind(left, right);
    if (kind === 'Double') return double(onDouble(Number(left), Number(right)));
    if (kind === 'BigDecimal') return onDecimal(toDecimal(left), toDecimal(right));
    return wholeOfKind(onWhole(toBigInt(left), toBigInt(right)), kind);
  };
}

function nonZero(divisor: bigint): bigint {
  if (divisor === 0n) throw arithmeticError('/ by zero');
  return divisor;
}

export const add: Arithmetic = operation(
  (a, b) => a + b,
  (a, b) => a + b,
  (a, b) => a.add(b),
);
export const subtract: Arithmetic = operation(
  (a, b) => a - b,
  (a, b) => a - b,
  (a, b) => a.subtract(b),
);
export const multiply: Arithmetic = operation(
  (a, b) => a * b,
  (a, b) => a * b,
  (a, b) => new BigDecimal(bounded(a.unscaled * b.unscaled), a.scale + b.scale),
);
/** Whole numbers give a whole quotient, and decimals one of 34 digits. */
export const divide: Arithmetic = operation(
  (a, b) => a / nonZero(b),
  (a, b) => a / b,
  (a, b) => a.divideToPrecision(b),
);
export const remainder: Arithmetic = operation(
  (a, b) => a % nonZero(b),
  (a, b) => a % b,
  (a, b) => a.remainder(b),
);

export function negate(value: JavaNumber): JavaNumber {
  return multiply(value, -1);
}

/** Refuses a result that would take unbounded time and memory. */
export function wholePower(base: bigint, exponent: number): bigint {
  if (exponent < 0) throw arithmeticError('Negative exponent');
  if (base.toString(2).length * exponent > MAX_BITS) throw tooLarge();
  return base ** BigInt(exponent);
}

/** Whole operands give a whole result of their kind where it fits, and a Double otherwise. */
export const power: Arithmetic = (base, exponent) => {
  const kind = commonKind(base, exponent);
  const isNatural = Number.isInteger(Number(exponent)) && Number(exponent) >= 0;
  if (isNatural && base instanceof BigInteger) return new BigInteger(wholePower(base.value, toInt(exponent)));
  if (isNatural && base instanceof BigDecimal) {
    return new BigDecimal(wholePower(base.unscaled, toInt(exponent)), base.scale * toInt(exponent));
  }
  const result = Number(base) ** Number(exponent);
  if (isNatural && kind === 'Integer' && Math.abs(result) < 2 ** 31) return result;
  if (isNatural && kind === 'Long' && Math.abs(result) < 2 ** 63) return toBigInt(base) ** toBigInt(exponent);
  return double(result);
};

function bitwise(combine: (a: bigint, b: bigint) => bigint): Arithmetic {
  return (left, right) => {
    const kind = commonKind(left, right);
    if (kind === 'Double' || kind === 'BigDecimal')
      throw cannotConvert(numberKind(left) === kind ? left : right, 'java.lang.Long');
    return wholeOfKind(combine(toBigInt(left), toBigInt(right)), kind);
  };
}

function shift(move: (value: bigint, distance: bigint, width: number) => bigint): Arithmetic {
  return (value, distance) => {
    const kind = numberKind(value);
    if (kind !== 'Integer' && kind !== 'Long') throw cannotConvert(value, 'java.lang.Long');
    const width = kind === 'Integer' ? 32 : 64;
    return wholeOfKind(move(toBigInt(value), BigInt(toInt(distance) & (width - 1)), width), kind);
  };
}

export const bitAnd: Arithmetic = bitwise((a, b) => a & b);
export const bitOr: Arithmetic = bitwise((a, b) => a | b);
export const bitXor: Arithmetic = bitwise((a, b) => a ^ b);
export const shiftLeft: Arithmetic = shift((value, distance) => value << distance);
export const shiftRight: Arithmetic = shift((value, distance) => value >> distance);
export const shiftRightUnsigned: Arithmetic = shift(
  (value, distance, width) => BigInt.asUintN(width, value) >> distance,
);
