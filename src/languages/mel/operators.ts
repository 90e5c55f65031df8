import { double, isNumber, type JavaNumber } from '../../base/numbers.js';
import { stringOf } from '../../base/values.js';
import * as arithmetic from '../jdk/arithmetic.js';
import { isInstance, isMapLike } from '../jdk/classes.js';
import { convert } from '../jdk/conversion.js';
import { EnumConstant } from '../jdk/enums.js';
import { compare, compareNumbers, equals, keyIn } from '../jdk/equality.js';
import { checkedSize } from '../jdk/errors.js';
import { iterate, toMap } from '../jdk/iteration.js';
import { JavaClass } from '../jdk/java-class.js';
import { parseNumber, toBoolean, toInstance, toNumber, toStr } from '../jdk/parameters.js';
import { javaRegExp } from '../jdk/regex.js';

export type Operator = (left: unknown, right: unknown) => unknown;

const isInt = (value: unknown): value is number => typeof value === 'number' && (value | 0) === value;
const toClass = (value: unknown): JavaClass => toInstance(value, JavaClass, 'java.lang.Class');

/** What `== empty` asks. An empty map and `false` are not empty. */
export function isEmpty(value: unknown): boolean {
  if (value == null || value === '' || value === '0') return true;
  if (Array.isArray(value) || value instanceof Uint8Array) return value.length === 0;
  return value instanceof Set ? value.size === 0 : isNumber(value) && stringOf(value) === '0';
}

/** Both operands as numbers, if one is a number and the other is or spells one. */
function asNumbers(left: unknown, right: unknown): [JavaNumber, JavaNumber] | undefined {
  if (!isNumber(left) && !isNumber(right)) return undefined;
  const [a, b] = [left, right].map((value) => (typeof value === 'string' ? parseNumber(value) : value));
  return isNumber(a) && isNumber(b) ? [a, b] : undefined;
}

function looselyEquals(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (left == null || right == null) return left == null && right == null;
  const numbers = asNumbers(left, right);
  if (numbers) return compareNumbers(...numbers) === 0;
  const spells = (text: unknown, value: unknown): boolean =>
    typeof text === 'string' &&
    (typeof value === 'boolean'
      ? text.toLowerCase() === String(value)
      : value instanceof EnumConstant && text === value.name);
  return spells(left, right) || spells(right, left) || equals(left, right);
}

/** Null is neither greater nor less than anything. */
function ordering(accepts: (order: number) => boolean): Operator {
  return (left, right) => {
    if (isInt(left) && isInt(right)) return accepts(left - right);
    if (left == null || right == null) return false;
    return accepts(
      isNumber(left) || isNumber(right)
        ? compareNumbers(toNumber(left), toNumber(right))
        : compare(left, right),
    );
  };
}

function numeric(operate: arithmetic.Arithmetic, onInts?: (a: number, b: number) => number): Operator {
  return (left, right) =>
    onInts && isInt(left) && isInt(right) ? onInts(left, right) : operate(toNumber(left), toNumber(right));
}

function logicalOrBitwise(operate: arithmetic.Arithmetic): Operator {
  return (left, right) =>
    typeof left === 'boolean' && typeof right === 'boolean'
      ? operate(Number(left), Number(right)) === 1
      : operate(toNumber(left), toNumber(right));
}

const join: Operator = (left, right) => stringOf(left) + stringOf(right);

const plus: Operator = (left, right) => {
  if (isInt(left) && isInt(right)) return (left + right) | 0;
  if (isNumber(left) && isNumber(right)) return arithmetic.add(left, right);
  if (!Array.isArray(left) || typeof right === 'string') return join(left, right);
  const added = Array.isArray(right) || right instanceof Set ? Array.from(right) : [right];
  checkedSize(left.length + added.length);
  return left.concat(added);
};

const divide: arithmetic.Arithmetic = (left, right) =>
  arithmetic.commonKind(left, right).startsWith('Big')
    ? arithmetic.divide(left, right)
    : double(Number(left) / Number(right));

const contains: Operator = (container, item) => {
  if (typeof container === 'string') return container.includes(stringOf(item));
  const keyed = isMapLike(container) ? toMap(container) : container;
  if (keyed instanceof Map || keyed instanceof Set) return keyed.has(keyIn(keyed, item));
  return Array.from(iterate(container) ?? []).some((member) => equals(item, member));
};

const isConvertible: Operator = (value, type) => {
  const target = toClass(type);
  try {
    convert(value, target);
    return true;
  } catch {
    return false;
  }
};

function soundex(value: unknown): string {
  const letters = toStr(value)
    .toUpperCase()
    .replace(/[^A-Z]/g, '');
  const codes = Array.from(letters, (letter) =>
    '01230120022455012623010202'.charAt(letter.charCodeAt(0) - 65),
  );
  const changes = codes.filter((code, index) => index > 0 && code !== '0' && code !== codes[index - 1]);
  return (letters.charAt(0) + changes.join('')).padEnd(4, '0').slice(0, 4);
}

/** The share of places at which two texts have the same character. */
const similarity: Operator = (left, right) => {
  const [a, b] = [toStr(left), toStr(right)];
  const same = a.split('').filter((character, index) => character === b[index]).length;
  return double(a === b ? 1 : same / Math.max(a.length, b.length));
};

const instanceOf: Operator = (value, type) => isInstance(value, toClass(type));

/** The operators that evaluate both of their operands. */
export const OPERATORS: Readonly<Record<string, Operator>> = {
  '+': plus,
  '#': join,
  '-': numeric(arithmetic.subtract, (a, b) => (a - b) | 0),
  '++': numeric(arithmetic.add, (a, b) => (a + b) | 0),
  '--': numeric(arithmetic.subtract, (a, b) => (a - b) | 0),
  '*': numeric(arithmetic.multiply, Math.imul),
  '/': numeric(divide),
  '%': numeric(arithmetic.remainder),
  '**': numeric(arithmetic.power),
  '&': logicalOrBitwise(arithmetic.bitAnd),
  '|': logicalOrBitwise(arithmetic.bitOr),
  '^': logicalOrBitwise(arithmetic.bitXor),
  '<<': numeric(arithmetic.shiftLeft),
  '>>': numeric(arithmetic.shiftRight),
  '>>>': numeric(arithmetic.shiftRightUnsigned),
  '==': looselyEquals,
  '!=': (left, right) => !looselyEquals(left, right),
  '<': ordering((order) => order < 0),
  '>': ordering((order) => order > 0),
  '<=': ordering((order) => order <= 0),
  '>=': ordering((order) => order >= 0),
  '~=': (text, pattern) => javaRegExp(toStr(pattern), 'whole').test(stringOf(text)),
  contains,
  instanceof: instanceOf,
  is: instanceOf,
  convertable_to: isConvertible,
  soundslike: (left, right) => soundex(left) === soundex(right),
  strsim: similarity,
};

export const UNARY_OPERATORS: Readonly<Record<string, (operand: unknown) => unknown>> = {
  '!': (operand) => !toBoolean(operand),
  '-': (operand) => arithmetic.negate(toNumber(operand)),
  '+': toNumber,
  '~': (operand) => arithmetic.bitXor(toNumber(operand), -1),
};
