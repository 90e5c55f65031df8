import { BigDecimal } from './big-decimal.js';

/*
 * Java's numbers, as values here:
 *   Integer     a whole `number` that fits 32 bits
 *   Long        a `bigint`; a larger whole `number` from the user's code counts as one too
 *   Double      a `number` with a fraction, or a `WholeDouble`, since 2.0 must not turn into 2
 *   BigInteger, BigDecimal   their classes
 */

export class WholeDouble {
  constructor(readonly value: number) {}

  valueOf(): number {
    return this.value;
  }

  toString(): string {
    return formatDouble(this.value);
  }
}

export class BigInteger {
  constructor(readonly value: bigint) {}

  valueOf(): number {
    return Number(this.value);
  }

  toString(): string {
    return String(this.value);
  }
}

export type JavaNumber = number | bigint | WholeDouble | BigInteger | BigDecimal;
export type NumberKind = 'Integer' | 'Long' | 'Double' | 'BigInteger' | 'BigDecimal';

/** The Double with this value. */
export function double(value: number): number | WholeDouble {
  return Number.isSafeInteger(value) ? new WholeDouble(value) : value;
}

/** The narrowest of Integer, Long and BigInteger that holds the value. */
export function wholeNumber(value: bigint): number | bigint | BigInteger {
  if (BigInt.asIntN(32, value) === value) return Number(value);
  return BigInt.asIntN(64, value) === value ? value : new BigInteger(value);
}

export function numberKind(value: unknown): NumberKind | undefined {
  if (typeof value === 'number') {
    if ((value | 0) === value) return 'Integer';
    return Number.isSafeInteger(value) ? 'Long' : 'Double';
  }
  if (typeof value === 'bigint') return 'Long';
  if (value instanceof WholeDouble) return 'Double';
  if (value instanceof BigDecimal) return 'BigDecimal';
  return value instanceof BigInteger ? 'BigInteger' : undefined;
}

export function isNumber(value: unknown): value is JavaNumber {
  return numberKind(value) !== undefined;
}

export function formatDouble(value: number): string {
  if (!Number.isFinite(value)) return String(value);
  if (value === 0) return Object.is(value, -0) ? '-0.0' : '0.0';
  const withPoint = (digits: string): string => (digits.includes('.') ? digits : `${digits}.0`);
  const size = Math.abs(value);
  if (size >= 1e-3 && size < 1e7) return withPoint(String(value));
  const [digits = '', exponent] = value.toExponential().split('e');
  return `${withPoint(digits)}E${Number(exponent)}`;
}
