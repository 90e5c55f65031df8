import { BigDecimal } from '../../../base/big-decimal.js';
import { JavaException } from '../../../base/java-exception.js';
import { isNumber, numberKind } from '../../../base/numbers.js';
import { javaClassName, stringOf } from '../../../base/values.js';
import { classNamed } from '../classes.js';
import { hashCode } from '../equality.js';
import { type ClassDeclaration, ownEntry } from '../java-class.js';
import { Locale, toLocale } from '../locale.js';
import { callMethod } from '../members.js';
import { toBigInt, toDecimal, toInt, toStr, varargs } from '../parameters.js';
import { Calendar, toTime } from '../time/calendar.js';
import { SimpleDateFormat } from '../time/simple-date-format.js';
import { DecimalFormat, grouped, Symbols } from './decimal-formats.js';

const badFormat = (message: string): JavaException =>
  new JavaException('java.util.IllegalFormatException', message);

interface Specifier {
  readonly flags: string;
  readonly width: number;
  readonly precision: number | undefined;
  readonly conversion: string;
  readonly locale: Locale;
}

const DATE_PATTERNS: Readonly<Record<string, string>> = {
  H: 'HH',
  I: 'hh',
  k: 'H',
  l: 'h',
  M: 'mm',
  S: 'ss',
  L: 'SSS',
  z: 'Z',
  Z: 'z',
  p: 'a',
  B: 'MMMM',
  b: 'MMM',
  h: 'MMM',
  A: 'EEEE',
  a: 'EEE',
  Y: 'yyyy',
  y: 'yy',
  j: 'DDD',
  m: 'MM',
  d: 'dd',
  e: 'd',
  R: 'HH:mm',
  T: 'HH:mm:ss',
  r: 'hh:mm:ss a',
  D: 'MM/dd/yy',
  F: 'yyyy-MM-dd',
  c: 'EEE MMM dd HH:mm:ss z yyyy',
};

function dateText(value: unknown, letter: string, locale: Locale): string {
  if (letter === 'Q' || letter === 's')
    return String(Math.floor(toTime(value) / (letter === 's' ? 1000 : 1)));
  const pattern = ownEntry(DATE_PATTERNS, letter);
  if (!pattern) throw badFormat(`Conversion = 't${letter}'`);
  const text = new SimpleDateFormat(
    pattern,
    locale,
    value instanceof Calendar ? value.zone : undefined,
  ).format(toTime(value));
  return letter === 'p' ? text.toLowerCase() : text;
}

function scientific(value: BigDecimal, precision: number): string {
  const rounded = value.round(precision + 1, 'HALF_UP');
  const exponent = rounded.signum === 0 ? 0 : rounded.precision - rounded.scale - 1;
  const mantissa = new BigDecimal(rounded.unscaled, rounded.scale + exponent)
    .setScale(precision)
    .toPlainString();
  return `${mantissa}e${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
}

function numberText(value: unknown, { flags, width, precision = 6, conversion, locale }: Specifier): string {
  const kind = numberKind(value);
  const isWhole = kind === 'Integer' || kind === 'Long' || kind === 'BigInteger';
  // A whole number from the user's code may have been meant as a double, so %f takes any number.
  if (!kind || ('dxo'.includes(conversion) && !isWhole))
    throw badFormat(`${conversion} != ${javaClassName(value)}`);
  if (typeof value === 'number' && !Number.isFinite(value)) return String(value);
  const zeroPadded = (before: string, digits: string, after = ''): string =>
    before + digits.padStart(flags.includes('0') ? width - before.length - after.length : 0, '0') + after;
  if (conversion === 'x' || conversion === 'o') {
    const bits =
      kind === 'BigInteger' ? toBigInt(value) : BigInt.asUintN(kind === 'Long' ? 64 : 32, toBigInt(value));
    const prefix = conversion === 'x' ? '0x' : '0';
    return zeroPadded(flags.includes('#') ? prefix : '', bits.toString(conversion === 'x' ? 16 : 8));
  }
  const size = toDecimal(value).abs();
  const plain =
    conversion === 'e'
      ? scientific(size, precision)
      : size.setScale(conversion === 'd' ? 0 : precision, 'HALF_UP').toPlainString();
  const [whole = '', ...fraction] = plain.split('.');
  const { decimalSeparator, groupingSeparator } = new Symbols(locale);
  const digits = [flags.includes(',') ? grouped(whole, 3, groupingSeparator) : whole, ...fraction].join(
    decimalSeparator,
  );
  if (Number(value) >= 0) return zeroPadded(/[+ ]/.exec(flags)?.[0] ?? '', digits);
  return flags.includes('(') ? zeroPadded('(', digits, ')') : zeroPadded('-', digits);
}

function converted(value: unknown, specifier: Specifier): string {
  const { conversion, precision, locale } = specifier;
  if (conversion === 'b') return String(value != null && value !== false);
  if (conversion === 's' || value == null) return stringOf(value).slice(0, precision);
  if (conversion === 'c') return isNumber(value) ? String.fromCodePoint(toInt(value)) : toStr(value);
  if (conversion === 'h') return (hashCode(value) >>> 0).toString(16);
  if (conversion.startsWith('t')) return dateText(value, conversion.slice(1), locale);
  if ('dxofe'.includes(conversion)) return numberText(value, specifier);
  throw badFormat(`Conversion = '${conversion}'`);
}

/** `String.format`, with or without a locale before the pattern. */
function format(...parameters: unknown[]): string {
  const locale = toLocale(parameters[0] instanceof Locale ? parameters.shift() : undefined);
  const values = varargs(parameters.slice(1));
  let [next, index] = [0, 0];
  const fill = (
    whole: string,
    position: string | undefined,
    flags: string,
    width: string,
    precision: string | undefined,
    letters: string,
  ): string => {
    if (letters === '%' || letters === 'n') return letters === '%' ? '%' : '\n';
    if (letters === '') throw badFormat("Conversion = '%'");
    if (!flags.includes('<')) index = position === undefined ? next++ : Number(position) - 1;
    if (index < 0 || index >= values.length) throw badFormat(`Format specifier '${whole}' has no argument`);
    const conversion = letters.charAt(0).toLowerCase() + letters.slice(1);
    const text = converted(values[index], {
      flags,
      conversion,
      locale,
      width: Number(width),
      precision: precision === undefined ? undefined : Number(precision),
    });
    const cased = conversion === letters ? text : text.toUpperCase();
    return flags.includes('-') ? cased.padEnd(Number(width)) : cased.padStart(Number(width));
  };
  return toStr(parameters[0]).replace(
    /%(?:(\d+)\$)?([-#+ 0,(<]*)(\d{0,6})(?:\.(\d{1,4}))?([tT].|.?)/gs,
    fill,
  );
}

const NUMBER_STYLES: Readonly<Record<string, string>> = {
  '': '#,##0.###',
  integer: '#,##0',
  percent: '#,##0%',
  currency: '¤#,##0.00',
};
const DATE_STYLES = ['full', 'long', 'medium', 'short'];

function messagePart(value: unknown, type: string, style: string): string {
  if (value == null) return 'null';
  if (type === 'number' || (!type && isNumber(value))) {
    return new DecimalFormat(ownEntry(NUMBER_STYLES, style) ?? style, new Symbols(toLocale(null))).format(
      value,
    );
  }
  if (!type)
    return value instanceof Date
      ? new SimpleDateFormat('M/d/yy h:mm a').format(toTime(value))
      : stringOf(value);
  if (type !== 'date' && type !== 'time') throw badFormat(`The format type "${type}" is not supported`);
  const named = DATE_STYLES.indexOf(style || 'medium');
  const factory = type === 'date' ? 'getDateInstance' : 'getTimeInstance';
  const dateFormat =
    named < 0
      ? new SimpleDateFormat(style)
      : callMethod(classNamed('java.text.DateFormat'), factory, [named]);
  return toStr(callMethod(dateFormat, 'format', [value]));
}

function formatMessage(pattern: unknown, ...parameters: unknown[]): string {
  const values = varargs(parameters);
  const fill = (whole: string, quoted: string | undefined, index: string, type = '', style = ''): string => {
    if (quoted !== undefined) return whole === "''" ? "'" : quoted.replaceAll("''", "'");
    return Number(index) < values.length
      ? messagePart(values[Number(index)], type.trim(), style.trim())
      : whole;
  };
  return toStr(pattern).replace(/'((?:[^']|'')*)(?:'|$)|\{(\d+)(?:,([^,{}]*)(?:,([^{}]*))?)?\}/g, fill);
}

export const classes: ClassDeclaration[] = [
  { name: 'java.util.Formatter', statics: { format } },
  { name: 'java.text.MessageFormat', statics: { format: formatMessage } },
];
