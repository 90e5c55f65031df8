import { isNumber } from '../../../base/numbers.js';
import { stringOf } from '../../../base/values.js';
import { withCapacityOf } from '../arity.js';
import { checkedSize, illegalArgument } from '../errors.js';
import { arrayOf, iterate, toList } from '../iteration.js';
import type { ClassDeclaration, StaticMethod, StaticMethods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toInt, toStr, varargs } from '../parameters.js';
import { tokensOf } from './characters.js';
import { trim } from './strings.js';

/** Nearly all of these give a fixed answer for null. */
function nullSafe(work: (text: string, ...rest: unknown[]) => unknown, ifNull: unknown = null): StaticMethod {
  return withCapacityOf<StaticMethod>(work, (text, ...rest) =>
    text == null ? ifNull : work(toStr(text), ...rest),
  );
}

function withPart(work: (text: string, part: string) => unknown, ifNull: unknown): StaticMethod {
  return (text, part) => (text == null || part == null ? ifNull : work(toStr(text), toStr(part)));
}

const ignoringCase = (test: (text: string, part: string) => boolean): StaticMethod =>
  withPart((text, part) => test(text.toLowerCase(), part.toLowerCase()), false);
const consistsOf = (pattern: RegExp): StaticMethod => nullSafe((text) => pattern.test(text), false);
const isEmpty = (text: unknown): boolean => text == null || text === '';
const isBlank = (text: unknown): boolean => text == null || toStr(text).trim() === '';
const strings = (parts: string[]): string[] => arrayOf(parts, 'java.lang.String');
const capitalize = (text: string): string => text.charAt(0).toUpperCase() + text.slice(1);
const WHITESPACE = ' \t\n\r\f\v';

function strip(text: string, characters: unknown, sides: 'start' | 'end' | 'both'): string {
  const unwanted = toStr(characters ?? WHITESPACE);
  let [begin, end] = [0, text.length];
  while (sides !== 'end' && begin < end && unwanted.includes(text.charAt(begin))) begin++;
  while (sides !== 'start' && end > begin && unwanted.includes(text.charAt(end - 1))) end--;
  return text.slice(begin, end);
}

function around(
  text: string,
  separator: unknown,
  find: 'indexOf' | 'lastIndexOf',
): [before: string, after: string] {
  const index = separator == null ? -1 : text[find](toStr(separator));
  return index < 0 ? [text, ''] : [text.slice(0, index), text.slice(index + toStr(separator).length)];
}

function allBetween(text: string, open: string, close: string): string[] {
  const found: string[] = [];
  for (let start = text.indexOf(open); start >= 0 && open + close !== ''; ) {
    const end = text.indexOf(close, start + open.length);
    if (end < 0) break;
    found.push(text.slice(start + open.length, end));
    start = text.indexOf(open, end + close.length);
  }
  return found;
}

function replace(text: string, part: unknown, replacement: unknown, most: unknown = -1): string {
  if (isEmpty(part) || replacement == null) return text;
  let count = 0;
  return text.replaceAll(toStr(part), (found) =>
    toInt(most) < 0 || count++ < toInt(most) ? toStr(replacement) : found,
  );
}

/** One pass from the left. Of two parts that start at one place, the earlier in the list wins. */
function replaceEach(text: string, parts: unknown, replacements: unknown): string {
  if (parts == null || replacements == null) return text;
  const [sought, given] = [toList(parts), toList(replacements)];
  if (sought.length !== given.length) throw illegalArgument("Search and Replace array lengths don't match");
  let result = '';
  for (let position = 0; position < text.length; ) {
    const found = sought.findIndex(
      (part, index) => !isEmpty(part) && given[index] != null && text.startsWith(toStr(part), position),
    );
    result += found < 0 ? text.charAt(position) : toStr(given[found]);
    position += found < 0 ? 1 : toStr(sought[found]).length;
  }
  return result;
}

function split(text: string, separators?: unknown, most: unknown = 0): string[] {
  const characters = toStr(separators ?? WHITESPACE);
  const tokens = tokensOf(text, characters);
  if (toInt(most) <= 0 || tokens.length < toInt(most)) return strings(tokens);
  const first = tokens.slice(0, toInt(most) - 1);
  const rest = first.reduce((left, token) => left.slice(left.indexOf(token) + token.length), text);
  return strings([...first, strip(rest, characters, 'start')]);
}

function join(...values: unknown[]): string | null {
  const [first, separator] = values;
  if (first == null && values.length <= 2) return null;
  const items = iterate(first);
  return Array.from(items ?? values, (item) => stringOf(item ?? '')).join(
    items ? stringOf(separator ?? '') : '',
  );
}

function abbreviate(text: string, width: unknown): string {
  if (toInt(width) < 4) throw illegalArgument('Minimum abbreviation width is 4');
  return text.length <= toInt(width) ? text : `${text.slice(0, toInt(width) - 3)}...`;
}

const filler = (value: unknown): string => (isEmpty(value) ? ' ' : toStr(value));
const indexOf = (text: unknown, part: unknown, from: unknown = 0): number =>
  text == null || part == null ? -1 : toStr(text).indexOf(toStr(part), toInt(from));

const stringUtils: StaticMethods = {
  isEmpty,
  isBlank,
  isNotEmpty: (text) => !isEmpty(text),
  isNotBlank: (text) => !isBlank(text),
  isNumeric: consistsOf(/^\p{Nd}*$/u),
  isNumericSpace: consistsOf(/^[\p{Nd} ]*$/u),
  isAlpha: consistsOf(/^\p{L}*$/u),
  isAlphaSpace: consistsOf(/^[\p{L} ]*$/u),
  isAlphanumeric: consistsOf(/^[\p{L}\p{Nd}]*$/u),
  isAlphanumericSpace: consistsOf(/^[\p{L}\p{Nd} ]*$/u),
  isWhitespace: consistsOf(/^\s*$/),
  isAllUpperCase: consistsOf(/^\p{Lu}+$/u),
  isAllLowerCase: consistsOf(/^\p{Ll}+$/u),
  defaultString: (text, fallback = '') => text ?? fallback,
  defaultIfEmpty: (text, fallback) => (isEmpty(text) ? fallback : text),
  defaultIfBlank: (text, fallback) => (isBlank(text) ? fallback : text),
  length: nullSafe((text) => text.length, 0),
  equals: (left, right) => left === right,
  equalsIgnoreCase: (left, right) =>
    left === right || ignoringCase((text, other) => text === other)(left, right),
  contains: withPart((text, part) => text.includes(part), false),
  containsIgnoreCase: ignoringCase((text, part) => text.includes(part)),
  containsAny: withPart(
    (text, characters) => Array.from(characters).some((each) => text.includes(each)),
    false,
  ),
  containsNone: withPart(
    (text, characters) => !Array.from(characters).some((each) => text.includes(each)),
    true,
  ),
  containsOnly: withPart(
    (text, characters) => Array.from(text).every((each) => characters.includes(each)),
    false,
  ),
  startsWith: withPart((text, part) => text.startsWith(part), false),
  startsWithIgnoreCase: ignoringCase((text, part) => text.startsWith(part)),
  startsWithAny: nullSafe(
    (text, ...parts) => parts.flat().some((part) => text.startsWith(toStr(part))),
    false,
  ),
  endsWith: withPart((text, part) => text.endsWith(part), false),
  endsWithIgnoreCase: ignoringCase((text, part) => text.endsWith(part)),
  endsWithAny: nullSafe((text, ...parts) => parts.flat().some((part) => text.endsWith(toStr(part))), false),
  indexOf,
  lastIndexOf: (text, part, from) =>
    text == null || part == null ? -1 : callMethod(toStr(text), 'lastIndexOf', [part, from]),
  countMatches: withPart((text, part) => (part === '' ? 0 : text.split(part).length - 1), 0),
  trim: nullSafe(trim),
  trimToEmpty: nullSafe(trim, ''),
  trimToNull: nullSafe((text) => trim(text) || null),
  strip: nullSafe((text, characters) => strip(text, characters, 'both')),
  stripStart: nullSafe((text, characters) => strip(text, characters, 'start')),
  stripEnd: nullSafe((text, characters) => strip(text, characters, 'end')),
  stripToEmpty: nullSafe((text) => text.trim(), ''),
  stripToNull: nullSafe((text) => text.trim() || null),
  stripAccents: nullSafe((text) => text.normalize('NFD').replace(/\p{Mn}/gu, '')),
  chomp: nullSafe((text) => text.replace(/\r\n$|[\r\n]$/, '')),
  chop: nullSafe((text) => text.slice(0, text.endsWith('\r\n') ? -2 : -1)),
  deleteWhitespace: nullSafe((text) => text.replace(/\s/g, '')),
  normalizeSpace: nullSafe((text) => text.trim().replace(/\s+/g, ' ')),
  upperCase: nullSafe((text, locale = '') => callMethod(text, 'toUpperCase', [locale])),
  lowerCase: nullSafe((text, locale = '') => callMethod(text, 'toLowerCase', [locale])),
  capitalize: nullSafe(capitalize),
  uncapitalize: nullSafe((text) => text.charAt(0).toLowerCase() + text.slice(1)),
  swapCase: nullSafe((text) =>
    text.replace(/\p{L}/gu, (each) =>
      each === each.toUpperCase() ? each.toLowerCase() : each.toUpperCase(),
    ),
  ),
  reverse: nullSafe((text) => Array.from(text).reverse().join('')),
  repeat: nullSafe((text, first, count) =>
    Array.from({ length: checkedSize(Math.max(toInt(count ?? first), 0)) }, () => text).join(
      isNumber(first) ? '' : toStr(first),
    ),
  ),
  abbreviate: nullSafe(abbreviate),
  leftPad: nullSafe((text, width, fill) => text.padStart(toInt(width), filler(fill))),
  rightPad: nullSafe((text, width, fill) => text.padEnd(toInt(width), filler(fill))),
  center: nullSafe((text, width, fill) =>
    text
      .padStart(Math.floor((toInt(width) + text.length) / 2), filler(fill))
      .padEnd(toInt(width), filler(fill)),
  ),
  left: nullSafe((text, length) => text.substring(0, toInt(length))),
  right: nullSafe((text, length) => text.substring(text.length - toInt(length))),
  mid: nullSafe((text, begin, length) => text.substring(toInt(begin)).substring(0, toInt(length))),
  substring: nullSafe((text, begin, end = text.length) => text.slice(toInt(begin), toInt(end))),
  substringBefore: nullSafe((text, separator) => around(text, separator, 'indexOf')[0]),
  substringAfter: nullSafe((text, separator) => around(text, separator, 'indexOf')[1]),
  substringBeforeLast: nullSafe((text, separator) => around(text, separator, 'lastIndexOf')[0]),
  substringAfterLast: nullSafe((text, separator) => around(text, separator, 'lastIndexOf')[1]),
  substringBetween: nullSafe((text, open, close = open) => allBetween(text, toStr(open), toStr(close))[0]),
  substringsBetween: nullSafe((text, open, close) => {
    const found = allBetween(text, toStr(open), toStr(close));
    return found.length > 0 ? strings(found) : null;
  }),
  replace: nullSafe(replace),
  replaceEach: nullSafe(replaceEach),
  replaceOnce: nullSafe((text, part, replacement) => replace(text, part, replacement, 1)),
  replaceChars: nullSafe((text, from, to) =>
    text.replace(/./gs, (each) =>
      indexOf(from, each) < 0 ? each : toStr(to ?? '').charAt(indexOf(from, each)),
    ),
  ),
  remove: nullSafe((text, part) => replace(text, part, '')),
  removeStart: nullSafe((text, part) =>
    !isEmpty(part) && text.startsWith(toStr(part)) ? text.slice(toStr(part).length) : text,
  ),
  removeEnd: nullSafe((text, part) =>
    !isEmpty(part) && text.endsWith(toStr(part)) ? text.slice(0, -toStr(part).length) : text,
  ),
  split: nullSafe(split),
  splitByWholeSeparator: nullSafe((text, separator) =>
    strings(
      text
        .split(toStr(separator))
        .filter((part, index, all) => part !== '' || (index > 0 && index === all.length - 1)),
    ),
  ),
  splitPreserveAllTokens: nullSafe((text, separators = WHITESPACE) => {
    const marked = text.replace(/./gs, (each) =>
      toStr(separators).includes(each) ? toStr(separators).charAt(0) : each,
    );
    return strings(text === '' ? [] : marked.split(toStr(separators).charAt(0)));
  }),
  join,
};

const STRING_UTILS = 'org.apache.commons.lang.StringUtils';
const capitalizeWords = (text: string): string => text.replace(/\S+/g, capitalize);

export const classes: ClassDeclaration[] = [
  { name: STRING_UTILS, statics: stringUtils, constants: { EMPTY: '', SPACE: ' ', INDEX_NOT_FOUND: -1 } },
  {
    name: 'org.apache.commons.lang3.StringUtils',
    supertypes: [STRING_UTILS],
    statics: {
      isNumeric: consistsOf(/^\p{Nd}+$/u),
      isAlpha: consistsOf(/^\p{L}+$/u),
      isAlphanumeric: consistsOf(/^[\p{L}\p{Nd}]+$/u),
      isAnyBlank: (...texts) => varargs(texts).some(isBlank),
      isAnyEmpty: (...texts) => varargs(texts).some(isEmpty),
      isNoneBlank: (...texts) => !varargs(texts).some(isBlank),
      isNoneEmpty: (...texts) => !varargs(texts).some(isEmpty),
    },
  },
  {
    name: 'org.mule.util.StringUtils',
    supertypes: [STRING_UTILS],
    statics: {
      splitAndTrim: nullSafe((text, separators) =>
        strings(
          split(text, separators)
            .map(trim)
            .filter((part) => part !== ''),
        ),
      ),
      toHexString: (bytes) => (bytes instanceof Uint8Array ? Buffer.from(bytes).toString('hex') : null),
    },
  },
  {
    name: 'org.apache.commons.lang.WordUtils',
    statics: {
      capitalize: nullSafe(capitalizeWords),
      capitalizeFully: nullSafe((text) => capitalizeWords(text.toLowerCase())),
    },
  },
];
