import { isNumber } from '../../../base/numbers.js';
import { javaClassName, stringOf } from '../../../base/values.js';
import { decode, encode } from '../../../payload/charset.js';
import { toText } from '../../../payload/conversions.js';
import { classNamed } from '../classes.js';
import { compareStrings } from '../equality.js';
import { checkedIndex, checkRange } from '../errors.js';
import { arrayOf, iterate } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toByteArray, toCharset, toInt, toStr } from '../parameters.js';
import { javaRegExp, replaceMatches, splitAround } from '../regex.js';

/** Java trims control characters and spaces, and no other white space. */
export function trim(text: string): string {
  let [begin, end] = [0, text.length];
  while (begin < end && text.charCodeAt(begin) <= 32) begin++;
  while (end > begin && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(begin, end);
}

export function substring(text: string, begin: unknown, end: unknown = text.length): string {
  checkRange(toInt(begin), toInt(end), text.length, 'String');
  return text.slice(toInt(begin), toInt(end));
}

/** A character may be given by its code. */
const sought = (value: unknown): string =>
  isNumber(value) ? String.fromCodePoint(toInt(value)) : toStr(value);
const each = (pattern: unknown): RegExp => javaRegExp(toStr(pattern), 'each');

const compareIgnoringCase = (text: string, other: unknown): number =>
  compareStrings(text.toLowerCase(), toStr(other).toLowerCase());

const languageOf = (locale: unknown): string => /^[a-z]{2,3}(?![a-z])/.exec(toStr(locale))?.[0] ?? 'en';

function regionMatches(text: string, ...parameters: unknown[]): boolean {
  const [from, other, otherFrom, length] = parameters.slice(-4);
  const fold = (part: string): string => (parameters[0] === true ? part.toLowerCase() : part);
  const region = (whole: string, begin: number): string | undefined =>
    begin < 0 || begin + toInt(length) > whole.length
      ? undefined
      : fold(whole.slice(begin, begin + toInt(length)));
  const own = region(text, toInt(from));
  return own !== undefined && own === region(toStr(other), toInt(otherFrom));
}

const methods: Methods<string> = {
  regionMatches,
  codePointCount: (text, begin, end) => Array.from(substring(text, begin, end)).length,
  length: (text) => text.length,
  isEmpty: (text) => text === '',
  isBlank: (text) => text.trim() === '',
  charAt: (text, index) => text[checkedIndex(toInt(index), text.length, 'String')],
  codePointAt: (text, index) => text.codePointAt(checkedIndex(toInt(index), text.length, 'String')),
  indexOf: (text, part, from = 0) => text.indexOf(sought(part), toInt(from)),
  lastIndexOf: (text, part, from = text.length) =>
    toInt(from) < 0 ? -1 : text.lastIndexOf(sought(part), toInt(from)),
  contains: (text, part) => text.includes(toStr(part)),
  startsWith: (text, part, from = 0) => toInt(from) >= 0 && text.startsWith(toStr(part), toInt(from)),
  endsWith: (text, part) => text.endsWith(toStr(part)),
  equalsIgnoreCase: (text, other) => other != null && text.toLowerCase() === toStr(other).toLowerCase(),
  contentEquals: (text, other) => text === toStr(other),
  compareTo: (text, other) => compareStrings(text, toStr(other)),
  compareToIgnoreCase: compareIgnoringCase,
  substring,
  subSequence: substring,
  concat: (text, other) => text + toStr(other),
  repeat: (text, count) => text.repeat(toInt(count)),
  trim,
  strip: (text) => text.trim(),
  intern: (text) => text,
  toLowerCase: (text, locale = '') => text.toLocaleLowerCase(languageOf(locale)),
  toUpperCase: (text, locale = '') => text.toLocaleUpperCase(languageOf(locale)),
  replace: (text, part, replacement) => text.replaceAll(toStr(part), () => toStr(replacement)),
  replaceAll: (text, pattern, replacement) => replaceMatches(text, each(pattern), toStr(replacement)),
  replaceFirst: (text, pattern, replacement) => replaceMatches(text, each(pattern), toStr(replacement), 1),
  matches: (text, pattern) => javaRegExp(toStr(pattern), 'whole').test(text),
  split: (text, pattern, limit = 0) =>
    arrayOf(splitAround(text, each(pattern), toInt(limit)), 'java.lang.String'),
  getBytes: (text, charset) => encode(text, toCharset(charset)),
  toCharArray: (text) => arrayOf(text.split(''), 'java.lang.Character'),
};

function newString(content: unknown = '', ...rest: unknown[]): string {
  if (typeof content === 'string') return content;
  const begin = rest.length >= 2 ? toInt(rest[0]) : 0;
  const end = rest.length >= 2 ? begin + toInt(rest[1]) : undefined;
  if (Array.isArray(content)) return content.slice(begin, end).map(stringOf).join('');
  if (!(content instanceof Uint8Array)) return toText(content ?? toStr(content), toCharset(rest[0]));
  return decode(toByteArray(content).subarray(begin, end), toCharset(rest.length >= 2 ? rest[2] : rest[0]));
}

class CaseInsensitiveOrder {
  compare(left: unknown, right: unknown): number {
    return compareIgnoringCase(toStr(left), right);
  }
}

export const classes: ClassDeclaration[] = [
  { name: 'java.lang.CharSequence', convert: toText },
  javaClass({
    name: 'java.lang.String',
    supertypes: ['java.lang.CharSequence', 'java.lang.Comparable', 'java.io.Serializable'],
    methods,
    construct: newString,
    convert: toText,
    constants: { CASE_INSENSITIVE_ORDER: new CaseInsensitiveOrder() },
    statics: {
      format: (...parameters) => callMethod(classNamed('java.util.Formatter'), 'format', parameters),
      valueOf: (value: unknown, ...range: unknown[]) =>
        javaClassName(value) === '[Ljava.lang.Character;' ? newString(value, ...range) : stringOf(value),
      copyValueOf: newString,
      join: (separator, ...items) =>
        Array.from((items.length === 1 && iterate(items[0])) || items, stringOf).join(toStr(separator)),
    },
  }),
];
