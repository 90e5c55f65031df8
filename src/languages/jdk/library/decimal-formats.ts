import { BigDecimal, type Rounding } from '../../../base/big-decimal.js';
import { JavaException } from '../../../base/java-exception.js';
import { double, isNumber, numberKind } from '../../../base/numbers.js';
import { illegalArgument } from '../errors.js';
import { type ClassDeclaration, javaClass, type Method, type Methods, ownEntry } from '../java-class.js';
import { type Locale, toLocale } from '../locale.js';
import { toBoolean, toDecimal, toInt, toStr } from '../parameters.js';
import { exactDecimal, toRounding } from './decimals.js';

const MAX_DIGITS = 340;
const CURRENCIES: Readonly<Record<string, string>> = {
  US: '$',
  CA: '$',
  AU: '$',
  GB: '£',
  JP: '￥',
  DE: '€',
  FR: '€',
  IT: '€',
  ES: '€',
  NL: '€',
};

export class Symbols {
  decimalSeparator = '.';
  groupingSeparator = ',';
  currencySymbol: string;

  constructor(locale: Locale) {
    this.currencySymbol = ownEntry(CURRENCIES, locale.country) ?? '¤';
    for (const { type, value } of locale.language === 'en'
      ? []
      : new Intl.NumberFormat(locale.tag).formatToParts(1234567.5)) {
      if (type === 'decimal') this.decimalSeparator = value;
      if (type === 'group') this.groupingSeparator = value;
    }
  }

  get javaClassName(): string {
    return 'java.text.DecimalFormatSymbols';
  }
}

export function grouped(digits: string, size: number, separator: string): string {
  const groups: string[] = [];
  for (let end = digits.length; end > 0; end -= size) groups.push(digits.slice(Math.max(end - size, 0), end));
  return groups.reverse().join(separator);
}

const AFFIX = "((?:'[^']*'|[^#0,.;'])*)";
const PATTERN = new RegExp(
  `^${AFFIX}([#,]*[0,]*)(?:\\.(0*)(#*))?(?:E(0+))?${AFFIX}(?:;${AFFIX}[#0,.E]*${AFFIX})?$`,
);

export class DecimalFormat {
  rounding: Rounding = 'HALF_EVEN';
  parsesBigDecimal = false;
  minimumIntegerDigits = 1;
  minimumFractionDigits = 0;
  maximumFractionDigits = 3;
  groupingSize = 3;
  usesGrouping = true;
  pattern = '';
  #exponentDigits = 0;
  #shift = 0;
  #positive = ['', ''];
  #negative = ['-', ''];

  constructor(
    pattern: string,
    public symbols: Symbols,
  ) {
    this.applyPattern(pattern);
  }

  get javaClassName(): string {
    return 'java.text.DecimalFormat';
  }

  applyPattern(pattern: string): void {
    const match = PATTERN.exec(pattern);
    if (!match) throw illegalArgument(`Malformed pattern "${pattern}"`);
    const [
      ,
      prefix = '',
      whole = '',
      zeros,
      hashes = '',
      exponent = '',
      suffix = '',
      minus,
      minusSuffix = suffix,
    ] = match;
    const hasOnlyHashes = zeros === '' && whole.includes('#');
    this.pattern = pattern;
    this.minimumIntegerDigits = whole.replace(/[^0]/g, '').length || Number(hasOnlyHashes);
    this.minimumFractionDigits = zeros?.length ?? 0;
    this.maximumFractionDigits = this.minimumFractionDigits + hashes.length;
    this.usesGrouping = whole.includes(',');
    this.groupingSize = this.usesGrouping ? whole.length - whole.lastIndexOf(',') - 1 : 3;
    this.#exponentDigits = exponent.length;
    this.#shift = (prefix + suffix).replace(/'[^']*'/g, '').includes('%') ? 2 : 0;
    this.#positive = [prefix, suffix];
    this.#negative = [minus ?? `-${prefix}`, minusSuffix];
  }

  format(value: unknown): string {
    if (!isNumber(value) && typeof value !== 'string')
      throw illegalArgument('Cannot format given Object as a Number');
    if (Number.isNaN(value)) return 'NaN';
    const [prefix, suffix] = this.#affixes(Number(value) < 0);
    const isInfinite = typeof value === 'number' && !Number.isFinite(value);
    return `${prefix}${isInfinite ? '∞' : this.#digits(this.#decimalOf(value))}${suffix}`;
  }

  parse(text: string): unknown {
    const { decimalSeparator, groupingSeparator } = this.symbols;
    const isNegative = text.startsWith(this.#affixes(true)[0] ?? '');
    const [prefix = ''] = this.#affixes(isNegative);
    const plain = text
      .slice(prefix.length)
      .replaceAll(this.usesGrouping ? groupingSeparator : '', '')
      .replace(decimalSeparator, '.');
    const digits = text.startsWith(prefix) ? /^(?:\d+\.?\d*|\.\d+)(?:E-?\d+)?/.exec(plain)?.[0] : undefined;
    if (digits === undefined)
      throw new JavaException('java.text.ParseException', `Unparseable number: "${text}"`);
    const { unscaled, scale } = BigDecimal.parse(digits);
    const value = new BigDecimal(isNegative ? -unscaled : unscaled, scale + this.#shift);
    if (this.parsesBigDecimal) return value;
    return value.stripTrailingZeros().scale <= 0 && Math.abs(Number(value)) < 2 ** 63
      ? value.toBigInt()
      : double(Number(value));
  }

  toString(): string {
    return `DecimalFormat[${this.pattern}]`;
  }

  #affixes(isNegative: boolean): string[] {
    const expand = (text: string, quoted?: string): string =>
      text === '¤' ? this.symbols.currencySymbol : quoted || "'";
    return (isNegative ? this.#negative : this.#positive).map((affix) =>
      affix.replace(/'([^']*)'|¤/g, expand),
    );
  }

  /** A double that prints as a tie is rounded by the side of it that it really lies on. */
  #decimalOf(value: unknown): BigDecimal {
    if (numberKind(value) !== 'Double') return toDecimal(value).multiply(new BigDecimal(1n, -this.#shift));
    const scaled = Number(value) * 10 ** this.#shift;
    const printed = toDecimal(scaled);
    return printed.scale === this.maximumFractionDigits + 1 ? exactDecimal(scaled) : printed;
  }

  #digits(value: BigDecimal): string {
    if (this.#exponentDigits === 0)
      return this.#plain(value.setScale(this.maximumFractionDigits, this.rounding));
    const wholeDigits = Math.max(this.minimumIntegerDigits, 1);
    const rounded = value.round(wholeDigits + this.maximumFractionDigits, this.rounding);
    const exponent = rounded.signum === 0 ? 0 : rounded.precision - rounded.scale - wholeDigits;
    const mantissa = this.#plain(new BigDecimal(rounded.unscaled, rounded.scale + exponent));
    return `${mantissa}E${exponent < 0 ? '-' : ''}${String(Math.abs(exponent)).padStart(this.#exponentDigits, '0')}`;
  }

  #plain(value: BigDecimal): string {
    const [whole = '', fraction = ''] = value.abs().toPlainString().split('.');
    const shownWhole = whole.replace(/^0/, '').padStart(this.minimumIntegerDigits, '0');
    const shownFraction = fraction.replace(/0+$/, '').padEnd(this.minimumFractionDigits, '0');
    const { decimalSeparator, groupingSeparator } = this.symbols;
    const left =
      this.usesGrouping && this.groupingSize > 0
        ? grouped(shownWhole, this.groupingSize, groupingSeparator)
        : shownWhole;
    return shownFraction ? left + decimalSeparator + shownFraction : left || '0';
  }
}

const digitCount = (value: unknown): number => Math.min(Math.max(toInt(value), 0), MAX_DIGITS);

function setter<Key extends keyof DecimalFormat>(
  key: Key,
  read: (value: unknown) => DecimalFormat[Key],
): Method<DecimalFormat> {
  return (format, value) => {
    format[key] = read(value);
  };
}

const symbolsOf = (value: unknown): Symbols =>
  value instanceof Symbols ? value : new Symbols(toLocale(value));

const methods: Methods<DecimalFormat> = {
  format: (format, value) => format.format(value),
  parse: (format, text) => format.parse(toStr(text)),
  applyPattern: (format, pattern) => format.applyPattern(toStr(pattern)),
  toPattern: (format) => format.pattern,
  getDecimalFormatSymbols: (format) => format.symbols,
  setDecimalFormatSymbols: setter('symbols', symbolsOf),
  setRoundingMode: setter('rounding', toRounding),
  setGroupingUsed: setter('usesGrouping', toBoolean),
  setGroupingSize: setter('groupingSize', digitCount),
  setParseBigDecimal: setter('parsesBigDecimal', toBoolean),
  setMinimumIntegerDigits: setter('minimumIntegerDigits', digitCount),
  setMinimumFractionDigits(format, count) {
    format.minimumFractionDigits = digitCount(count);
    format.maximumFractionDigits = Math.max(format.maximumFractionDigits, digitCount(count));
  },
  setMaximumFractionDigits(format, count) {
    format.maximumFractionDigits = digitCount(count);
    format.minimumFractionDigits = Math.min(format.minimumFractionDigits, digitCount(count));
  },
};

const instance =
  (pattern: string) =>
  (locale?: unknown): DecimalFormat =>
    new DecimalFormat(pattern, symbolsOf(locale));

function currencyInstance(locale?: unknown): DecimalFormat {
  const symbols = symbolsOf(locale);
  if (symbols.currencySymbol === '￥') return new DecimalFormat('¤#,##0', symbols);
  return new DecimalFormat(symbols.decimalSeparator === ',' ? '#,##0.00\u00a0¤' : '¤#,##0.00', symbols);
}

export const classes: ClassDeclaration[] = [
  javaClass({
    name: 'java.text.NumberFormat',
    methods,
    statics: {
      getInstance: instance('#,##0.###'),
      getNumberInstance: instance('#,##0.###'),
      getIntegerInstance: instance('#,##0'),
      getPercentInstance: instance('#,##0%'),
      getCurrencyInstance: currencyInstance,
    },
  }),
  {
    name: 'java.text.DecimalFormat',
    supertypes: ['java.text.NumberFormat'],
    construct: (pattern = '#,##0.###', symbols) => instance(toStr(pattern))(symbols),
  },
  {
    name: 'java.text.DecimalFormatSymbols',
    isBean: true,
    construct: symbolsOf,
    statics: { getInstance: symbolsOf },
  },
];
