import { BigDecimal } from '../../../base/big-decimal.js';
import { BigInteger, double, type JavaNumber, wholeNumber } from '../../../base/numbers.js';
import { syntaxError } from './faults.js';

export const NUMBER =
  /(0[xX][\da-fA-F_]+|0[bB][01_]+)([iIlLgG]?)|(\d[\d_]*(?:\.\d[\d_]*)?(?:[eE][+-]?\d+)?|\.\d+)([iIlLgGfFdD]?)/y;

function valueOf(digits: string, suffix: string): JavaNumber {
  if (suffix === 'f' || suffix === 'd') return double(Number(digits));
  if (!/^0[xb]/i.test(digits) && /[.e]/i.test(digits)) return BigDecimal.parse(digits);
  const whole = BigInt(/^0\d/.test(digits) ? `0o${digits}` : digits);
  if (suffix === 'g') return new BigInteger(whole);
  return suffix === 'l' ? BigInt.asIntN(64, whole) : wholeNumber(whole);
}

/** The value of a match of `NUMBER`. */
export function numberLiteral(match: RegExpExecArray): JavaNumber {
  const digits = (match[1] ?? match[3] ?? '').replaceAll('_', '');
  try {
    return valueOf(digits, (match[2] ?? match[4] ?? '').toLowerCase());
  } catch {
    throw syntaxError(`${match[0].slice(0, 40)} is not a valid number`, match.index);
  }
}
