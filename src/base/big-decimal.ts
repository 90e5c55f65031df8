import { JavaException } from './java-exception.js';

/** Past this, printing or aligning a number would take unbounded time and memory. */
const MAX_SCALE = 100_000;

/** In the order of Java's `ROUND_*` constants. */
export const ROUNDINGS = [
  'UP',
  'DOWN',
  'CEILING',
  'FLOOR',
  'HALF_UP',
  'HALF_DOWN',
  'HALF_EVEN',
  'UNNECESSARY',
] as const;
export type Rounding = (typeof ROUNDINGS)[number];

const tenTo = (exponent: number): bigint => 10n ** BigInt(exponent);
const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);
const arithmeticError = (message: string): JavaException =>
  new JavaException('java.lang.ArithmeticException', message);

function checkedScale(scale: number): number {
  if (Math.abs(scale) > MAX_SCALE)
    throw arithmeticError(`The scale ${scale} is past the limit of ${MAX_SCALE}`);
  return scale;
}

function roundedQuotient(dividend: bigint, divisor: bigint, rounding: Rounding): bigint {
  if (divisor === 0n) throw arithmeticError('Division by zero');
  const quotient = dividend / divisor;
  const twiceTheRest = 2n * magnitude(dividend % divisor);
  if (twiceTheRest === 0n) return quotient;
  if (rounding === 'UNNECESSARY') throw arithmeticError('Rounding necessary');
  const isNegative = dividend < 0n !== divisor < 0n;
  const isPastHalf = twiceTheRest > magnitude(divisor);
  const isHalf = twiceTheRest === magnitude(divisor);
  const awayFromZero = {
    UP: true,
    DOWN: false,
    CEILING: !isNegative,
    FLOOR: isNegative,
    HALF_UP: isPastHalf || isHalf,
    HALF_DOWN: isPastHalf,
    HALF_EVEN: isPastHalf || (isHalf && quotient % 2n !== 0n),
  }[rounding];
  return awayFromZero ? quotient + (isNegative ? -1n : 1n) : quotient;
}

/** An exact decimal that keeps its scale, as Java's does: `unscaled` × 10^−`scale`. */
export class BigDecimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {
    checkedScale(scale);
  }

  static parse(text: string): BigDecimal {
    const match = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?$/.exec(text);
    if (!match) throw new JavaException('java.lang.NumberFormatException', `For input string: "${text}"`);
    const [, sign, whole, fraction = '', exponent = '0'] = match;
    const digits = BigInt(`${whole}${fraction}`);
    return new BigDecimal(sign === '-' ? -digits : digits, fraction.length - Number(exponent));
  }

  get javaClassName(): string {
    return 'java.math.BigDecimal';
  }

  /** How many digits the unscaled value has. */
  get precision(): number {
    return String(magnitude(this.unscaled)).length;
  }

  get signum(): number {
    return Number(this.unscaled > 0n) - Number(this.unscaled < 0n);
  }

  negate(): BigDecimal {
    return new BigDecimal(-this.unscaled, this.scale);
  }

  abs(): BigDecimal {
    return this.unscaled < 0n ? this.negate() : this;
  }

  add(other: BigDecimal): BigDecimal {
    const scale = Math.max(this.scale, other.scale);
    return new BigDecimal(this.setScale(scale).unscaled + other.setScale(scale).unscaled, scale);
  }

  subtract(other: BigDecimal): BigDecimal {
    return this.add(other.negate());
  }

  multiply(other: BigDecimal): BigDecimal {
    return new BigDecimal(this.unscaled * other.unscaled, this.scale + other.scale);
  }

  /** The exact quotient. It is an error if that has no end. */
  divide(divisor: BigDecimal): BigDecimal {
    const quotient = this.divideToPrecision(
      divisor,
      this.precision + Math.ceil((10 * divisor.precision) / 3),
      'DOWN',
    );
    if (quotient.multiply(divisor).compareTo(this) === 0) return quotient;
    throw arithmeticError('Non-terminating decimal expansion; no exact representable decimal result.');
  }

  divideToScale(divisor: BigDecimal, scale: number, rounding: Rounding): BigDecimal {
    const shift = checkedScale(scale) - this.scale + divisor.scale;
    const dividend = this.unscaled * tenTo(Math.max(shift, 0));
    return new BigDecimal(
      roundedQuotient(dividend, divisor.unscaled * tenTo(Math.max(-shift, 0)), rounding),
      scale,
    );
  }

  /** The default is Java's `MathContext.DECIMAL128`. An exact quotient gets no needless zeros. */
  divideToPrecision(divisor: BigDecimal, precision = 34, rounding: Rounding = 'HALF_EVEN'): BigDecimal {
    const digitsOf = (value: BigDecimal): BigDecimal =>
      new BigDecimal(magnitude(value.unscaled), value.precision);
    const extraDigit = digitsOf(this).compareTo(digitsOf(divisor)) >= 0 ? 1 : 0;
    const wholeDigits = this.precision - this.scale - (divisor.precision - divisor.scale) + extraDigit;
    const quotient = this.divideToScale(divisor, precision - wholeDigits, rounding).round(
      precision,
      rounding,
    );
    const isExact = quotient.multiply(divisor).compareTo(this) === 0;
    if (!isExact) return quotient;
    const preferredScale = this.scale - divisor.scale;
    return this.unscaled === 0n ? new BigDecimal(0n, preferredScale) : quotient.#trimmedTo(preferredScale);
  }

  remainder(divisor: BigDecimal): BigDecimal {
    return this.subtract(this.divideToScale(divisor, 0, 'DOWN').multiply(divisor));
  }

  setScale(scale: number, rounding: Rounding = 'UNNECESSARY'): BigDecimal {
    return scale === this.scale ? this : this.divideToScale(new BigDecimal(1n, 0), scale, rounding);
  }

  /** Keeps this many digits. Zero keeps all. */
  round(precision: number, rounding: Rounding): BigDecimal {
    const excess = this.precision - precision;
    if (precision === 0 || excess <= 0) return this;
    return this.setScale(this.scale - excess, rounding).round(precision, rounding);
  }

  stripTrailingZeros(): BigDecimal {
    return this.unscaled === 0n ? new BigDecimal(0n, 0) : this.#trimmedTo(-MAX_SCALE);
  }

  compareTo(other: BigDecimal): number {
    return this.subtract(other).signum;
  }

  /** The whole part. */
  toBigInt(): bigint {
    return this.setScale(0, 'DOWN').unscaled;
  }

  toPlainString(): string {
    const [sign, digits] = this.#parts();
    if (this.scale <= 0) return this.unscaled === 0n ? '0' : sign + digits + '0'.repeat(-this.scale);
    const padded = digits.padStart(this.scale + 1, '0');
    return `${sign}${padded.slice(0, -this.scale)}.${padded.slice(-this.scale)}`;
  }

  toString(): string {
    const [sign, digits] = this.#parts();
    const exponent = digits.length - 1 - this.scale;
    if (this.scale >= 0 && exponent >= -6) return this.toPlainString();
    const fraction = digits.length > 1 ? `.${digits.slice(1)}` : '';
    return `${sign}${digits[0]}${fraction}E${exponent < 0 ? '' : '+'}${exponent}`;
  }

  valueOf(): number {
    return Number(`${this.unscaled}e${-this.scale}`);
  }

  #trimmedTo(leastScale: number): BigDecimal {
    const digits = String(this.unscaled);
    let zeros = 0;
    while (this.scale - zeros > leastScale && digits.at(-1 - zeros) === '0') zeros++;
    return new BigDecimal(this.unscaled / tenTo(zeros), this.scale - zeros);
  }

  #parts(): [sign: string, digits: string] {
    return this.unscaled < 0n ? ['-', String(-this.unscaled)] : ['', String(this.unscaled)];
  }
}
