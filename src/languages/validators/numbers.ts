import type { BigDecimal } from '../../base/big-decimal.js';
import { double, type JavaNumber, wholeNumber } from '../../base/numbers.js';
import { MAX_JSON_NUMBER_LENGTH } from '../../payload/json/reader.js';
import { compareNumbers, illegalArgument } from '../jdk/index.js';
import { DecimalFormat, Symbols } from '../jdk/library/decimal-formats.js';
import { DEFAULT_LANGUAGE, localeNamed } from './formats.js';
import { unless, type Verdict } from './violation.js';

export const NUMBER_TYPES = ['INTEGER', 'LONG', 'SHORT', 'DOUBLE', 'FLOAT'] as const;
export type NumberType = (typeof NUMBER_TYPES)[number];

const WHOLE_BITS: Partial<Record<NumberType, number>> = { SHORT: 16, INTEGER: 32, LONG: 64 };

export function toNumberType(name: string): NumberType {
  const type = NUMBER_TYPES.find((candidate) => candidate === name.trim());
  if (!type) throw illegalArgument(`"${name}" is not one of ${NUMBER_TYPES.join(', ')}`);
  return type;
}

const MAX_KEPT_READERS = 100;
const readers = new Map<string, NumberReader>();

const literally = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');

/** Reads a number that is all of a text. A `DecimalFormat` alone would stop at the first stray character. */
class NumberReader {
  readonly #format: DecimalFormat;
  readonly #whole: RegExp;
  readonly #fractional: RegExp;

  constructor(pattern: string, locale: string) {
    const format = new DecimalFormat(pattern, new Symbols(localeNamed(locale)));
    format.parsesBigDecimal = true;
    const grouping = format.usesGrouping ? literally(format.symbols.groupingSeparator) : '';
    const whole = `[\\d${grouping}]*\\d`;
    const point = literally(format.symbols.decimalSeparator);
    const withAffixes = (digits: string): RegExp => {
      const forms = [1, -1].map((sample) => {
        const [, prefix = '', suffix = ''] = /^(\D*)(?:.*\d)(\D*)$/.exec(format.format(sample)) ?? [];
        return `${literally(prefix)}${digits}(?:E-?\\d{1,3})?${literally(suffix)}`;
      });
      return new RegExp(`^(?:${forms.join('|')})$`);
    };
    this.#format = format;
    this.#whole = withAffixes(whole);
    this.#fractional = withAffixes(`(?:${whole}(?:${point}\\d*)?|${point}\\d+)`);
  }

  read(text: string, type: NumberType): JavaNumber | undefined {
    const bits = WHOLE_BITS[type];
    if (text.length > MAX_JSON_NUMBER_LENGTH || !(bits ? this.#whole : this.#fractional).test(text)) {
      return undefined;
    }
    const decimal = this.#format.parse(text) as BigDecimal;
    if (!bits) {
      const value = Number(decimal);
      return Number.isFinite(type === 'FLOAT' ? Math.fround(value) : value) ? double(value) : undefined;
    }
    const value = decimal.toBigInt();
    const fits = decimal.stripTrailingZeros().scale <= 0 && BigInt.asIntN(bits, value) === value;
    return fits ? wholeNumber(value) : undefined;
  }
}

/** A malformed pattern throws. */
export function numberReader(pattern = '#,##0.###', locale: string = DEFAULT_LANGUAGE): NumberReader {
  const key = `${locale}/${pattern}`;
  const reader = readers.get(key) ?? new NumberReader(pattern, locale);
  if (readers.size >= MAX_KEPT_READERS) readers.clear();
  readers.set(key, reader);
  return reader;
}

export interface NumberRules {
  readonly type: NumberType;
  readonly min?: JavaNumber | undefined;
  readonly max?: JavaNumber | undefined;
  readonly pattern?: string | undefined;
  readonly locale?: string | undefined;
}

export function checkNumber(text: string | null, { type, min, max, pattern, locale }: NumberRules): Verdict {
  const value = numberReader(pattern, locale).read(text?.trim() ?? '', type);
  if (value === undefined) return unless(false, 'notNumber', text, type);
  return (
    unless(min === undefined || compareNumbers(value, min) >= 0, 'tooLow', value, min) ??
    unless(max === undefined || compareNumbers(value, max) <= 0, 'tooHigh', value, max)
  );
}
