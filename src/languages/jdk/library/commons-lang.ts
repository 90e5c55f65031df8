import { randomInt } from 'node:crypto';
import { type JavaException, toJavaException } from '../../../base/java-exception.js';
import { stringOf } from '../../../base/values.js';
import { classOf } from '../classes.js';
import { convert } from '../conversion.js';
import { equals } from '../equality.js';
import { checkedSize } from '../errors.js';
import { arrayOf } from '../iteration.js';
import { type ClassDeclaration, ownEntry, type StaticMethod, type StaticMethods } from '../java-class.js';
import { parseNumber, toDecimal, toInstance, toInt, toNumber, toStr } from '../parameters.js';
import { stackTraceOf } from './objects.js';

const onText =
  (work: (text: string) => string): StaticMethod =>
  (text) =>
    text == null ? null : work(toStr(text));

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
/** HTML's names for the characters from U+00A0 to U+00FF. */
const LATIN_1 =
  `nbsp iexcl cent pound curren yen brvbar sect uml copy ordf laquo not shy reg macr deg plusmn sup2 sup3 acute micro para
middot cedil sup1 ordm raquo frac14 frac12 frac34 iquest Agrave Aacute Acirc Atilde Auml Aring AElig Ccedil Egrave Eacute
Ecirc Euml Igrave Iacute Icirc Iuml ETH Ntilde Ograve Oacute Ocirc Otilde Ouml times Oslash Ugrave Uacute Ucirc Uuml Yacute
THORN szlig agrave aacute acirc atilde auml aring aelig ccedil egrave eacute ecirc euml igrave iacute icirc iuml eth ntilde
ograve oacute ocirc otilde ouml divide oslash ugrave uacute ucirc uuml yacute thorn yuml`.split(/\s/);
const HTML_ENTITIES: Readonly<Record<string, string>> = {
  ...ENTITIES,
  ...Object.fromEntries(LATIN_1.map((name, index) => [name, String.fromCharCode(0xa0 + index)])),
  ...Object.fromEntries(
    Array.from('€–—‘’“”•…™', (character, index) => [
      'euro ndash mdash lsquo rsquo ldquo rdquo bull hellip trade'.split(' ')[index],
      character,
    ]),
  ),
};

function markupEscaper(special: RegExp, entities: Readonly<Record<string, string>>): StaticMethod {
  const names = new Map(Object.entries(entities).map(([name, character]) => [character, name]));
  return onText((text) =>
    text.replace(special, (character) => `&${names.get(character) ?? `#${character.codePointAt(0)}`};`),
  );
}

function markupReader(entities: Readonly<Record<string, string>>): StaticMethod {
  const characterOf = (name: string): string | undefined => {
    const code = Number(name.replace('#', '0'));
    return name.startsWith('#') && code <= 0x10ffff ? String.fromCodePoint(code) : ownEntry(entities, name);
  };
  return onText((text) => text.replace(/&(#?\w+);/g, (whole, name: string) => characterOf(name) ?? whole));
}

const CONTROLS = '\b\t\n\f\r';

function codeEscaper(quoted: string): StaticMethod {
  const escaped = (character: string): string => {
    if (quoted.includes(character)) return `\\${character}`;
    if (CONTROLS.includes(character)) return `\\${'btnfr'.charAt(CONTROLS.indexOf(character))}`;
    return /[ -\u007f]/.test(character)
      ? character
      : `\\u${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`;
  };
  return onText((text) => text.replace(/[^\w ]/g, escaped));
}

const unescapeCode = onText((text) =>
  text.replace(/\\(?:u([\da-fA-F]{4})|(.))/gs, (_whole, code: string | undefined, letter: string) =>
    code ? String.fromCharCode(Number.parseInt(code, 16)) : (CONTROLS['btnfr'.indexOf(letter)] ?? letter),
  ),
);

const escapeUtils: StaticMethods = {
  escapeXml: markupEscaper(/[&<>"']|\P{ASCII}/gu, ENTITIES),
  escapeXml10: markupEscaper(/[&<>"']/g, ENTITIES),
  escapeXml11: markupEscaper(/[&<>"']/g, ENTITIES),
  escapeHtml: markupEscaper(/[&<>"]|\P{ASCII}/gu, HTML_ENTITIES),
  escapeHtml4: markupEscaper(/[&<>"\u00a0-\u00ff€–—‘’“”•…™]/g, HTML_ENTITIES),
  unescapeXml: markupReader(ENTITIES),
  unescapeHtml: markupReader(HTML_ENTITIES),
  unescapeHtml4: markupReader(HTML_ENTITIES),
  escapeJava: codeEscaper('"\\'),
  escapeJson: codeEscaper('"\\/'),
  escapeJavaScript: codeEscaper('"\\/\''),
  escapeEcmaScript: codeEscaper('"\\/\''),
  unescapeJava: unescapeCode,
  unescapeJson: unescapeCode,
  unescapeJavaScript: unescapeCode,
  escapeSql: onText((text) => text.replaceAll("'", "''")),
  escapeCsv: onText((text) => (/[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text)),
};

const causesOf = (error: unknown): JavaException[] =>
  error == null ? [] : toJavaException(toInstance(error, Error, 'java.lang.Throwable')).causes;
const summary = (error: JavaException | undefined): string =>
  error ? `${classOf(error).simpleName}: ${error.message}` : '';
const stackTrace = (error: unknown): string => stackTraceOf(toInstance(error, Error, 'java.lang.Throwable'));

const exceptionUtils: StaticMethods = {
  getCause: (error) => causesOf(error)[1],
  getRootCause: (error) => causesOf(error).slice(1).at(-1),
  getMessage: (error) => summary(causesOf(error)[0]),
  getRootCauseMessage: (error) => summary(causesOf(error).at(-1)),
  getStackTrace: stackTrace,
  getFullStackTrace: stackTrace,
  getThrowables: (error) => arrayOf(causesOf(error), 'java.lang.Throwable'),
  getThrowableList: causesOf,
  getThrowableCount: (error) => causesOf(error).length,
};

/** Gives the fallback for a text that is no such number. */
const orDefault =
  (type: string): StaticMethod =>
  (text, fallback = 0) => {
    try {
      return convert(toStr(text), type);
    } catch {
      return convert(fallback, type);
    }
  };

const isNumeral = (text: unknown): boolean => text != null && parseNumber(toStr(text)) !== undefined;

const numberUtils: StaticMethods = {
  isNumber: isNumeral,
  isCreatable: isNumeral,
  isParsable: isNumeral,
  isDigits: (text) => /^\d+$/.test(stringOf(text)),
  toInt: orDefault('int'),
  toLong: orDefault('long'),
  toDouble: orDefault('double'),
  toFloat: orDefault('float'),
  createNumber: (text) => text && toNumber(text),
  createInteger: (text) => convert(text, 'int'),
  createLong: (text) => convert(text, 'long'),
  createBigDecimal: (text) => text && toDecimal(text),
};

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ';
const DIGITS = '0123456789';

function randomText(count: unknown, characters: string): string {
  return Array.from({ length: checkedSize(toInt(count)) }, () =>
    characters.charAt(randomInt(characters.length)),
  ).join('');
}

export const classes: ClassDeclaration[] = [
  { name: 'org.apache.commons.lang.StringEscapeUtils', statics: escapeUtils },
  { name: 'org.apache.commons.lang.exception.ExceptionUtils', statics: exceptionUtils },
  {
    name: 'org.mule.config.ExceptionHelper',
    statics: { getRootException: (error) => causesOf(error).at(-1) },
  },
  { name: 'org.apache.commons.lang.math.NumberUtils', statics: numberUtils },
  {
    name: 'org.apache.commons.lang.BooleanUtils',
    statics: {
      toBoolean: (value) => /^(?:true|yes|on|y|t|[1-9]\d*)$/i.test(stringOf(value)),
      isTrue: (value) => value === true,
      isNotTrue: (value) => value !== true,
      isFalse: (value) => value === false,
      isNotFalse: (value) => value !== false,
      toStringYesNo: (value) => (value == null ? null : value ? 'yes' : 'no'),
    },
  },
  {
    name: 'org.apache.commons.lang.ObjectUtils',
    statics: {
      equals,
      defaultIfNull: (value, fallback) => value ?? fallback,
      firstNonNull: (...values) => values.find((value) => value != null),
      toString: (value: unknown, ifNull: unknown = '') => (value == null ? ifNull : stringOf(value)),
    },
  },
  {
    name: 'org.apache.commons.lang.RandomStringUtils',
    statics: {
      randomNumeric: (count) => randomText(count, DIGITS),
      randomAlphabetic: (count) => randomText(count, LETTERS),
      randomAlphanumeric: (count) => randomText(count, LETTERS + DIGITS),
      random(count, letters = true, digits = true) {
        const chosen = (letters ? LETTERS : '') + (digits ? DIGITS : '');
        return randomText(count, typeof letters === 'string' ? letters : chosen);
      },
    },
  },
];
