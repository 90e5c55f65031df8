import { attempt } from '../../../base/maybe-promise.js';
import { isNumber } from '../../../base/numbers.js';
import * as jdk from '../../jdk/index.js';
import { TextBuffer } from '../../jdk/library/characters.js';
import { linesOf } from '../../jdk/library/readers.js';
import { toClosure } from '../runtime/closure.js';
import { capitalized, type Extension, getProperty, PASS, stepwise } from '../runtime/dispatch.js';
import { parseNumberAs } from '../runtime/types.js';
import { display, listOf, newSet } from '../runtime/values.js';
import { isRange, search, span } from './items.js';
import { isPattern, regExpOf } from './patterns.js';

function partAt(text: string, key: unknown): unknown {
  if (typeof key === 'string') return getProperty(text, key);
  if (Array.isArray(key)) return key.map((each) => partAt(text, each)).join('');
  if (!isRange(key)) {
    const index = jdk.toInt(key);
    return text[jdk.checkedIndex(index < 0 ? index + text.length : index, text.length, 'String')];
  }
  const { from, to, isReverse } = span(key, text.length);
  jdk.checkRange(from, to, text.length, 'String');
  return isReverse ? reversed(text.slice(from, to)) : text.slice(from, to);
}

const reversed = (text: string): string => Array.from(text).reverse().join('');
const countOf = (value: unknown): number => Math.max(jdk.toInt(value), 0);
const padding = (length: number, pad: unknown): string => ''.padEnd(length, jdk.toStr(pad));
const shifted = (text: string, distance: number): string =>
  text.slice(0, -1) + String.fromCharCode((text.charCodeAt(text.length - 1) || 0) + distance);

function tokenize(text: string, delimiters: unknown = ' \t\n\r\f'): string[] {
  const escaped = Array.from(
    jdk.toStr(delimiters),
    (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
  );
  return text.split(new RegExp(`[${escaped.join('')}]`, 'u')).filter(Boolean);
}

function stripIndent(text: string, count?: unknown): string {
  const lines = text.split(/\r\n?|\n/);
  const indents = lines.filter((line) => line.trim()).map((line) => line.search(/\S/));
  const width =
    count === undefined ? indents.reduce((a, b) => Math.min(a, b), text.length) : jdk.toInt(count);
  return lines.map((line) => line.slice(width)).join('\n');
}

function stripMargin(text: string, margin: unknown = '|'): string {
  const strip = (line: string): string =>
    line.trimStart().startsWith(jdk.toStr(margin)) ? line.trimStart().slice(1) : line;
  return text
    .split(/\r\n?|\n/)
    .map(strip)
    .join('\n');
}

function translate(text: string, source: unknown, replacement: unknown): string {
  const expand = (_whole: string, first: string, last: string): string => {
    const [from, to] = [first.charCodeAt(0), last.charCodeAt(0)];
    const length = Math.abs(to - from) + 1;
    return Array.from({ length }, (_item, index) =>
      String.fromCharCode(from + index * Math.sign(to - from)),
    ).join('');
  };
  const [from = '', to = ''] = [source, replacement].map((set) =>
    jdk.toStr(set).replace(/(.)-(.)/gs, expand),
  );
  return text.replace(/./gs, (character) =>
    from.includes(character) ? (to[from.lastIndexOf(character)] ?? to.slice(-1)) : character,
  );
}

function decoded(text: string, encoding: 'base64' | 'hex', form: RegExp): Buffer {
  if (form.test(text)) return Buffer.from(text, encoding);
  throw jdk.illegalArgument(`The text is not valid ${encoding}`);
}

const NUMBER_CLASSES = [
  'lang.Integer',
  'lang.Long',
  'lang.Short',
  'lang.Double',
  'lang.Float',
  'math.BigDecimal',
  'math.BigInteger',
];

const parses = (text: string, className: string): unknown =>
  attempt(
    () => isNumber(parseNumberAs(text, className)),
    () => false,
  );

/** `toInteger`, `isInteger` and their like. */
const parsing: jdk.Methods<string> = Object.fromEntries(
  NUMBER_CLASSES.flatMap((name) => [
    [`to${name.slice(5)}`, (text: string) => parseNumberAs(text, `java.${name}`)],
    [`is${name.slice(5)}`, (text: string) => parses(text, `java.${name}`)],
  ]),
);

const methods: jdk.Methods<string> = {
  ...parsing,
  isNumber: (text) => parses(text, 'java.math.BigDecimal'),
  toBoolean: (text) => /^(?:true|y|1)$/i.test(text.trim()),
  toCharacter: (text) => text.charAt(0),
  toURL: (text) => jdk.construct(jdk.classNamed('java.net.URL'), [text]),
  toURI: (text) => jdk.construct(jdk.classNamed('java.net.URI'), [text]),
  toList: listOf,
  toSet: (text) => newSet(listOf(text)),
  getChars: (text) => jdk.callMethod(text, 'toCharArray', []),
  size: (text) => text.length,
  getAt: partAt,
  plus: (text, other) => text + display(other),
  minus: (text, part) => text.replace(isPattern(part) ? regExpOf(part, 'find') : display(part), ''),
  multiply: (text, times) => text.repeat(jdk.toInt(times)),
  leftShift: (text, other) => new TextBuffer('java.lang.StringBuffer', text + display(other)),
  isCase: (text, other) => other !== null && text === display(other),
  asBoolean: (text) => text !== '',
  next: (text) => shifted(text, 1),
  previous: (text) => shifted(text, -1),
  capitalize: capitalized,
  uncapitalize: (text) => text.charAt(0).toLowerCase() + text.slice(1),
  reverse: reversed,
  padLeft: (text, length, pad = ' ') => text.padStart(jdk.toInt(length), jdk.toStr(pad)),
  padRight: (text, length, pad = ' ') => text.padEnd(jdk.toInt(length), jdk.toStr(pad)),
  center(text, length, pad = ' ') {
    const missing = Math.max(jdk.toInt(length) - text.length, 0);
    return padding(Math.floor(missing / 2), pad) + text + padding(Math.ceil(missing / 2), pad);
  },
  take: (text, count) => text.slice(0, countOf(count)),
  drop: (text, count) => text.slice(countOf(count)),
  takeRight: (text, count) => text.slice(Math.max(text.length - countOf(count), 0)),
  dropRight: (text, count) => text.slice(0, Math.max(text.length - countOf(count), 0)),
  count(text, part) {
    let count = 0;
    for (let index = 0; index < text.length; index++) if (text.startsWith(jdk.toStr(part), index)) count++;
    return count;
  },
  tokenize,
  split: (text, pattern) => (pattern === undefined ? jdk.arrayOf(tokenize(text), 'java.lang.String') : PASS),
  replace(text, replacements, other) {
    if (other !== undefined) return PASS;
    return Array.from(jdk.toMap(replacements)).reduce(
      (result, [from, to]) => result.replaceAll(display(from), () => display(to)),
      text,
    );
  },
  readLines: linesOf,
  stripIndent,
  stripMargin,
  normalize: (text) => text.replace(/\r\n?/g, '\n'),
  denormalize: (text) => text.replace(/\r\n?/g, '\n'),
  isAllWhitespace: (text) => text.trim() === '',
  tr: translate,
  decodeBase64: (text) => decoded(text, 'base64', /^[\w+/=\s-]*$/),
  decodeHex: (text) => decoded(text, 'hex', /^(?:[\da-f]{2})*$/i),
  ...stepwise<string>({
    *takeWhile(text, test) {
      return text.slice(0, (yield* search(text, toClosure(test), false))?.index);
    },
    *dropWhile(text, test) {
      return text.slice((yield* search(text, toClosure(test), false))?.index ?? text.length);
    },
  }),
};

export const stringExtensions: Extension[] = [
  { receiver: (value) => (typeof value === 'string' ? value : undefined), methods },
  {
    receiver: (value) => (value instanceof TextBuffer ? value : undefined),
    methods: { leftShift: (buffer: TextBuffer, value) => buffer.append(display(value)) },
  },
  { receiver: (value) => (value instanceof TextBuffer ? value.text : undefined), methods, isFallback: true },
];
