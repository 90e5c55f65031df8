import { BigDecimal } from '../../../base/big-decimal.js';
import { double, isNumber, type JavaNumber, numberKind } from '../../../base/numbers.js';
import * as jdk from '../../jdk/index.js';
import { toClosure } from '../runtime/closure.js';
import { type Extension, PASS, stepwise } from '../runtime/dispatch.js';
import { groovyError } from '../runtime/dynamic.js';
import { ARITHMETIC } from '../runtime/operators.js';
import type { Steps } from '../runtime/steps.js';
import { areEqual, compareValues, display } from '../runtime/values.js';

const operators: jdk.Methods<JavaNumber> = Object.fromEntries(
  Object.entries(ARITHMETIC).map(([name, operate]) => [
    name,
    (self: JavaNumber, other: unknown, context: unknown) =>
      isNumber(other) && context === undefined ? operate(self, other) : PASS,
  ]),
);

function* count(
  from: JavaNumber,
  step: JavaNumber,
  goesOn: (value: JavaNumber) => boolean,
  action: unknown,
): Steps<void> {
  const closure = toClosure(action);
  for (let value = from; goesOn(value); value = ARITHMETIC.plus(value, step)) yield closure.call(value);
}

function countTo(from: JavaNumber, to: unknown, step: number, action: unknown): Steps {
  if (compareValues(from, to) === step)
    throw groovyError(`The end of ${step > 0 ? 'upto' : 'downto'}() is on the wrong side of its start`);
  return count(from, step, (value) => compareValues(value, to) !== step, action);
}

function round(self: JavaNumber, places: unknown): unknown {
  if (places !== undefined && !isNumber(places)) return PASS;
  if (self instanceof BigDecimal) return self.setScale(jdk.toInt(places ?? 0), 'HALF_UP');
  if (places === undefined) return jdk.toLong(Math.floor(Number(self) + 0.5));
  const factor = 10 ** jdk.toInt(places);
  return double(Math.floor(Number(self) * factor + 0.5) / factor);
}

const methods: jdk.Methods<JavaNumber> = {
  ...operators,
  plus(self, other) {
    if (isNumber(other)) return ARITHMETIC.plus(self, other);
    return typeof other === 'string' ? display(self) + other : PASS;
  },
  intdiv: (self, other) => jdk.arithmetic.divide(self, jdk.toNumber(other)),
  abs: (self) => (Number(self) < 0 ? jdk.arithmetic.negate(self) : self),
  negative: jdk.arithmetic.negate,
  bitwiseNegate: (self) => jdk.arithmetic.bitXor(self, -1),
  next: (self) => ARITHMETIC.plus(self, 1),
  previous: (self) => ARITHMETIC.plus(self, -1),
  compareTo: compareValues,
  isCase: (self, other) => isNumber(other) && areEqual(self, other),
  toInteger: jdk.toInt,
  toLong: jdk.toLong,
  toDouble: (self) => double(Number(self)),
  toFloat: (self) => double(Number(self)),
  toBigDecimal: jdk.toDecimal,
  toBigInteger: (self) => jdk.convert(self, 'java.math.BigInteger'),
  round,
  trunc(self, places = 0) {
    const cut = jdk.toDecimal(self).setScale(jdk.toInt(places), 'DOWN');
    return numberKind(self) === 'Double' ? double(Number(cut)) : cut;
  },
  ...stepwise<JavaNumber>({
    times: (self, action) => count(0, 1, (value) => Number(value) < jdk.toInt(self), action),
    upto: (self, to, action) => countTo(self, to, 1, action),
    downto: (self, to, action) => countTo(self, to, -1, action),
    step: (self, to, step, action) =>
      count(self, jdk.toNumber(step), (value) => compareValues(to, value) === compareValues(step, 0), action),
  }),
};

const ofBooleans: jdk.Methods<boolean> = {
  and: (self, other) => self && other === true,
  or: (self, other) => self || other === true,
  xor: (self, other) => self !== (other === true),
  toBoolean: (self) => self,
};

export const numberExtensions: Extension[] = [
  { receiver: (value) => (isNumber(value) ? value : undefined), methods },
  { receiver: (value) => (typeof value === 'boolean' ? value : undefined), methods: ofBooleans },
];
