import { JavaException } from './java-exception.js';

/** Past this, printing or aligning a number would take unbounded time and memory. */
const MAX_SCALE = 100_000;

/** An exact decimal that keeps its scale, as Java's does: `unscaled` × 10^−`scale`. */
export class BigDecimal {
  constructor(
    readonly unscaled: bigint,
    readonly scale: number,
  ) {
    if (Math.abs(scale) > MAX_SCALE) {
      throw new JavaException(
        'java.lang.ArithmeticException',
        `The scale ${scale} is past the limit of ${MAX_SCALE}`,
      );
    }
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

  #parts(): [sign: string, digits: string] {
    return this.unscaled < 0n ? ['-', String(-this.unscaled)] : ['', String(this.unscaled)];
  }
}
