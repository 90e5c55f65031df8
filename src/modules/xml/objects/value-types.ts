import { numberKind } from '../../../base/numbers.js';
import { stringOf } from '../../../base/values.js';
import { convert } from '../../../languages/jdk/index.js';
import { transformerError } from '../../../sdk/index.js';

/* The values that are text in XML, under the names that XStream has for them. */

const numeric =
  (className: string) =>
  (text: string): unknown =>
    convert(text.trim(), className);

function readBoolean(text: string): boolean {
  if (!/^\s*(true|false|1|0)\s*$/i.test(text)) throw new Error('It is neither true nor false');
  return /true|1/i.test(text);
}

/** In the form of XML Schema, or XStream's. */
function readDate(text: string): Date {
  const xstream = /^(\S+) (\d\d:\d\d:\d\d)\.(\d{1,3}) (?:UTC|GMT)$/.exec(text.trim());
  const iso = xstream ? `${xstream[1]}T${xstream[2]}.${xstream[3]?.padStart(3, '0')}Z` : text.trim();
  const date = new Date(iso.replace(/^(\d{4}-\d\d-\d\d)(?=$|Z|[+-])/, '$1T00:00:00'));
  if (!/^\d{4}-/.test(iso) || Number.isNaN(date.getTime())) throw new Error('It is no date');
  return date;
}

const READERS = {
  string: (text: string): unknown => text,
  char: (text: string): unknown => text,
  boolean: readBoolean,
  byte: numeric('java.lang.Byte'),
  short: numeric('java.lang.Short'),
  int: numeric('java.lang.Integer'),
  long: numeric('java.lang.Long'),
  float: numeric('java.lang.Double'),
  double: numeric('java.lang.Double'),
  'big-int': numeric('java.math.BigInteger'),
  'big-decimal': numeric('java.math.BigDecimal'),
  date: readDate,
  'byte-array': (text: string): unknown => Buffer.from(text, 'base64'),
};

export type ValueTypeName = keyof typeof READERS;

export function isValueType(name: unknown): name is ValueTypeName {
  return typeof name === 'string' && Object.hasOwn(READERS, name);
}

const NUMBER_TYPES = {
  Integer: 'int',
  Long: 'long',
  Double: 'double',
  BigInteger: 'big-int',
  BigDecimal: 'big-decimal',
} as const;

export function valueTypeOf(value: unknown): ValueTypeName | undefined {
  if (typeof value === 'string') return 'string';
  if (typeof value === 'boolean') return 'boolean';
  if (value instanceof Date) return 'date';
  if (value instanceof Uint8Array) return 'byte-array';
  const kind = numberKind(value);
  return kind && NUMBER_TYPES[kind];
}

/** The type that a field's initial value shows. JavaScript has one type for whole numbers and fractions. */
export function valueTypeLike(initial: unknown): ValueTypeName | undefined {
  return typeof initial === 'number' ? 'double' : valueTypeOf(initial);
}

export function readValue(type: ValueTypeName, text: string, place: () => string): unknown {
  try {
    return READERS[type](text);
  } catch (cause) {
    throw transformerError(`The text of ${place()} is not a valid ${type}`, cause);
  }
}

/** In the form of XML Schema. */
export function writeValue(value: unknown): string {
  if (value instanceof Date) return value.toISOString().replace('.000Z', 'Z');
  return value instanceof Uint8Array ? Buffer.from(value).toString('base64') : stringOf(value);
}
