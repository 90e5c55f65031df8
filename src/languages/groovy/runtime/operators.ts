import { BigDecimal } from '../../../base/big-decimal.js';
import { andThen, attempt } from '../../../base/maybe-promise.js';
import { double, isNumber, type JavaNumber, numberKind, wholeNumber } from '../../../base/numbers.js';
import { arithmetic, arithmeticError, callMethod, classNamed, toBigInt, toDecimal } from '../../jdk/index.js';
import { immediate } from '../../scripts/script.js';
import { invoke } from './dispatch.js';
import { Range } from './range.js';
import { areEqual, compareValues, display, isTrue } from './values.js';

type Arithmetic = arithmetic.Arithmetic;
type Operator = (left: unknown, right: unknown) => unknown;

const DIVISION_DIGITS = 10;

const isInt = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value;
const hasDouble = (left: JavaNumber, right: JavaNumber): boolean =>
  numberKind(left) === 'Double' || numberKind(right) === 'Double';

/** In Groovy a Double outranks a BigDecimal. */
function widening(operation: Arithmetic): Arithmetic {
  return (left, right) =>
    hasDouble(left, right) ? operation(double(Number(left)), double(Number(right))) : operation(left, right);
}

/** The exact quotient or, if that has no end, one with ten more digits than the operands have. */
const divide: Arithmetic = (left, right) => {
  if (hasDouble(left, right)) return double(Number(left) / Number(right));
  const [dividend, divisor] = [toDecimal(left), toDecimal(right)];
  if (divisor.signum === 0)
    throw arithmeticError(dividend.signum === 0 ? 'Division undefined' : 'Division by zero');
  const rounded = (): BigDecimal => {
    const precision = Math.max(dividend.precision, divisor.precision) + DIVISION_DIGITS;
    const quotient = dividend.divideToPrecision(divisor, precision, 'HALF_UP');
    const scale = Math.max(dividend.scale, divisor.scale, DIVISION_DIGITS);
    return quotient.scale > scale ? quotient.setScale(scale, 'HALF_UP') : quotient;
  };
  return attempt(() => dividend.divide(divisor), rounded) as BigDecimal;
};

const power: Arithmetic = (base, exponent) => {
  if (isInt(exponent) && exponent >= 0 && numberKind(base) !== 'Double') {
    if (base instanceof BigDecimal || numberKind(base) === 'BigInteger')
      return arithmetic.power(base, exponent);
    const whole = wholeNumber(arithmetic.wholePower(toBigInt(base), exponent));
    return typeof base === 'bigint' && typeof whole === 'number' ? BigInt(whole) : whole;
  }
  const result = Number(base) ** Number(exponent);
  return Number.isSafeInteger(result) ? wholeNumber(BigInt(result)) : result;
};

/** By the name of the method that stands for each operator. */
export const ARITHMETIC = {
  plus: widening(arithmetic.add),
  minus: widening(arithmetic.subtract),
  multiply: widening(arithmetic.multiply),
  div: divide,
  mod: widening(arithmetic.remainder),
  power,
  and: arithmetic.bitAnd,
  or: arithmetic.bitOr,
  xor: arithmetic.bitXor,
  leftShift: arithmetic.shiftLeft,
  rightShift: arithmetic.shiftRight,
  rightShiftUnsigned: arithmetic.shiftRightUnsigned,
} satisfies Record<string, Arithmetic>;

function byMethod(name: keyof typeof ARITHMETIC, onInts?: (left: number, right: number) => number): Operator {
  const onNumbers = ARITHMETIC[name];
  return (left, right) => {
    if (onInts && isInt(left) && isInt(right)) return onInts(left, right) | 0;
    return isNumber(left) && isNumber(right) ? onNumbers(left, right) : invoke(left, name, [right]);
  };
}

const add = byMethod('plus', (left, right) => left + right);
export const plus: Operator = (left, right) =>
  typeof left === 'string' ? left + display(right) : add(left, right);

/** Whether `candidate` meets a `case`, or is `in` something. The result may be a promise. */
export function isCase(test: unknown, candidate: unknown): unknown {
  return andThen(invoke(test, 'isCase', [candidate]), isTrue);
}

export function toPattern(value: unknown): unknown {
  const type = classNamed('java.util.regex.Pattern');
  return callMethod(type, 'isInstance', [value]) ? value : callMethod(type, 'compile', [display(value)]);
}

const matcherOf: Operator = (text, pattern) => callMethod(toPattern(pattern), 'matcher', [display(text)]);

function range(start: unknown, end: unknown, isExclusive: boolean): Range {
  if (isNumber(start)) return new Range(start, end, isExclusive);
  return new Range(start, end, isExclusive, (value, isBackwards) =>
    immediate(invoke(value, isBackwards ? 'previous' : 'next')),
  );
}

const order = (left: unknown, right: unknown): number =>
  typeof left === 'number' && typeof right === 'number' && left !== right
    ? Math.sign(left - right)
    : compareValues(left, right);

export const BINARY_OPERATORS: ReadonlyMap<string, Operator> = new Map<string, Operator>([
  ['+', plus],
  ['-', byMethod('minus', (left, right) => left - right)],
  ['*', byMethod('multiply', Math.imul)],
  ['/', byMethod('div')],
  ['%', byMethod('mod')],
  ['**', byMethod('power')],
  ['&', byMethod('and')],
  ['|', byMethod('or')],
  ['^', byMethod('xor')],
  ['<<', byMethod('leftShift')],
  ['>>', byMethod('rightShift')],
  ['>>>', byMethod('rightShiftUnsigned')],
  ['==', areEqual],
  ['!=', (left, right) => !areEqual(left, right)],
  ['<=>', order],
  ['<', (left, right) => order(left, right) < 0],
  ['<=', (left, right) => order(left, right) <= 0],
  ['>', (left, right) => order(left, right) > 0],
  ['>=', (left, right) => order(left, right) >= 0],
  ['in', (left, right) => isCase(right, left)],
  ['=~', matcherOf],
  [
    '==~',
    (left, right) => left !== null && right !== null && callMethod(matcherOf(left, right), 'matches', []),
  ],
  ['..', (left, right) => range(left, right, false)],
  ['..<', (left, right) => range(left, right, true)],
]);

export const UNARY_OPERATORS: ReadonlyMap<string, (value: unknown) => unknown> = new Map<
  string,
  (value: unknown) => unknown
>([
  ['!', (value) => !isTrue(value)],
  ['-', (value) => (isNumber(value) ? arithmetic.negate(value) : invoke(value, 'negative'))],
  ['+', (value) => (isNumber(value) ? value : invoke(value, 'positive'))],
  ['~', (value) => (typeof value === 'string' ? toPattern(value) : invoke(value, 'bitwiseNegate'))],
  ['++', (value) => (isNumber(value) ? add(value, 1) : invoke(value, 'next'))],
  ['--', (value) => (isNumber(value) ? add(value, -1) : invoke(value, 'previous'))],
]);
