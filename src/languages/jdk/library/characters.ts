import { JavaException } from '../../../base/java-exception.js';
import { isNumber } from '../../../base/numbers.js';
import { javaClassName, stringOf } from '../../../base/values.js';
import { isKnownCharset } from '../../../payload/charset.js';
import { enumClass } from '../enums.js';
import { checkedIndex, checkRange, noSuchMethod } from '../errors.js';
import { JavaIterator } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { toBoolean, toInt, toStr } from '../parameters.js';
import { substring } from './strings.js';

export class TextBuffer {
  constructor(
    readonly javaClassName: string,
    public text = '',
  ) {}

  splice(begin: number, end: number, inserted: string): this {
    checkRange(begin, Math.min(end, this.text.length), this.text.length, 'String');
    this.text = this.text.slice(0, begin) + inserted + this.text.slice(end);
    return this;
  }

  append(value: unknown, begin?: unknown, end?: unknown): this {
    const isCharacters = Array.isArray(value) && javaClassName(value) === '[Ljava.lang.Character;';
    const text = isCharacters ? value.join('') : stringOf(value);
    this.text +=
      begin === undefined ? text : substring(text, begin, isCharacters ? toInt(begin) + toInt(end) : end);
    return this;
  }

  toString(): string {
    return this.text;
  }
}

const placeIn = (buffer: TextBuffer, index: unknown): number =>
  checkedIndex(toInt(index), buffer.text.length, 'String');

const builder: Methods<TextBuffer> = {
  append: (self, ...values) => self.append(values[0], values[1], values[2]),
  insert: (self, index, value) => self.splice(toInt(index), toInt(index), stringOf(value)),
  replace: (self, begin, end, text) => self.splice(toInt(begin), toInt(end), toStr(text)),
  delete: (self, begin, end) => self.splice(toInt(begin), toInt(end), ''),
  deleteCharAt: (self, index) => self.splice(placeIn(self, index), toInt(index) + 1, ''),
  setCharAt: (self, index, character) =>
    void self.splice(placeIn(self, index), toInt(index) + 1, toStr(character)),
  setLength(self, length) {
    checkRange(0, toInt(length), Number.POSITIVE_INFINITY, 'String');
    self.text = self.text.slice(0, toInt(length)).padEnd(toInt(length), '\0');
  },
  reverse: (self) => self.splice(0, self.text.length, Array.from(self.text).reverse().join('')),
  length: (self) => self.text.length,
  charAt: (self, index) => self.text[placeIn(self, index)],
  substring: (self, begin, end) => substring(self.text, begin, end),
  indexOf: (self, part, from = 0) => self.text.indexOf(toStr(part), toInt(from)),
  lastIndexOf: (self, part, from = self.text.length) =>
    toInt(from) < 0 ? -1 : self.text.lastIndexOf(toStr(part), toInt(from)),
};

function builderClass(name: string): ClassDeclaration {
  const construct = (text: unknown = ''): TextBuffer =>
    new TextBuffer(name, isNumber(text) ? '' : toStr(text));
  return javaClass({
    name,
    supertypes: ['java.lang.CharSequence'],
    methods: builder,
    construct,
    stored: { split: ({ text }) => [text], join: ([text]) => construct(text) },
  });
}

/** A character is a String of length one. */
const toCharacter = (value: unknown): string =>
  isNumber(value) ? String.fromCodePoint(toInt(value)) : toStr(value).charAt(0);
const tests =
  (pattern: RegExp) =>
  (value: unknown): boolean =>
    pattern.test(toCharacter(value));

function digit(value: unknown, radix: unknown = 36): number {
  const parsed = Number.parseInt(toCharacter(value), toInt(radix));
  return Number.isNaN(parsed) ? -1 : parsed;
}

/** Splits at each of the delimiters, and leaves out empty parts. */
export function tokensOf(text: string, delimiters: string, keepsDelimiters = false): string[] {
  const tokens = [''];
  for (const character of text) {
    if (delimiters.includes(character)) tokens.push(keepsDelimiters ? character : '', '');
    else tokens[tokens.length - 1] += character;
  }
  return tokens.filter((token) => token !== '');
}

class Tokenizer extends JavaIterator {
  #left: number;

  constructor(tokens: string[]) {
    super(tokens);
    this.#left = tokens.length;
  }

  override get javaClassName(): string {
    return 'java.util.StringTokenizer';
  }

  override next(): unknown {
    const token = super.next();
    this.#left--;
    return token;
  }

  hasMoreTokens(): boolean {
    return this.hasNext();
  }

  nextToken(delimiters?: unknown): unknown {
    if (delimiters !== undefined) throw noSuchMethod('java.util.StringTokenizer.nextToken(java.lang.String)');
    return this.next();
  }

  countTokens(): number {
    return this.#left;
  }
}

class Charset {
  readonly #name: string;

  constructor(name: string) {
    if (!isKnownCharset(name)) throw new JavaException('java.nio.charset.UnsupportedCharsetException', name);
    this.#name = name
      .toUpperCase()
      .replace(/^UTF(?=\d)/, 'UTF-')
      .replace(/^(?:WINDOWS-|CP)(?=125)/, 'windows-');
  }

  get javaClassName(): string {
    return 'java.nio.charset.Charset';
  }

  equals(other: unknown): boolean {
    return other instanceof Charset && other.#name === this.#name;
  }

  toString(): string {
    return this.#name;
  }
}

/** Each is made when it is used, since all but UTF-8 load the tables of charsets. */
const standardCharsets: Record<string, unknown> = {};
for (const name of ['UTF-8', 'UTF-16', 'UTF-16BE', 'UTF-16LE', 'US-ASCII', 'ISO-8859-1']) {
  Object.defineProperty(standardCharsets, name.replaceAll('-', '_'), { get: () => new Charset(name) });
}

interface Joiner {
  readonly javaClassName: string;
  readonly parts: string[];
  toString(): string;
}

function newJoiner(separator: unknown, prefix: unknown = '', suffix: unknown = ''): Joiner {
  const parts: string[] = [];
  const toString = (): string => toStr(prefix) + parts.join(toStr(separator)) + toStr(suffix);
  return { javaClassName: 'java.util.StringJoiner', parts, toString };
}

const normalize = (text: unknown, form: unknown): string => toStr(text).normalize(toStr(form));

export const classes: ClassDeclaration[] = [
  builderClass('java.lang.StringBuilder'),
  builderClass('java.lang.StringBuffer'),
  javaClass<Joiner>({
    name: 'java.util.StringJoiner',
    construct: newJoiner,
    methods: {
      add(self, part) {
        self.parts.push(stringOf(part));
        return self;
      },
      length: (self) => self.toString().length,
    },
  }),
  {
    name: 'java.lang.Character',
    construct: toCharacter,
    convert: toCharacter,
    statics: {
      valueOf: toCharacter,
      toString: toCharacter,
      isDigit: tests(/\p{Nd}/u),
      isLetter: tests(/\p{L}/u),
      isAlphabetic: tests(/\p{Alphabetic}/u),
      isLetterOrDigit: tests(/[\p{L}\p{Nd}]/u),
      isUpperCase: tests(/\p{Uppercase}/u),
      isLowerCase: tests(/\p{Lowercase}/u),
      isWhitespace: tests(/[^\S\u00a0\u2007\u202f\ufeff]/),
      toUpperCase: (value) => toCharacter(value).toUpperCase(),
      toLowerCase: (value) => toCharacter(value).toLowerCase(),
      getNumericValue: digit,
      digit,
    },
  },
  {
    name: 'java.util.StringTokenizer',
    supertypes: ['java.util.Enumeration'],
    isBean: true,
    construct: (text, delimiters = ' \t\n\r\f', keepsDelimiters = false) =>
      new Tokenizer(tokensOf(toStr(text), toStr(delimiters), toBoolean(keepsDelimiters))),
  },
  {
    name: 'java.nio.charset.Charset',
    statics: {
      forName: (name) => new Charset(toStr(name)),
      defaultCharset: () => new Charset('UTF-8'),
      isSupported: (name) => isKnownCharset(toStr(name)),
    },
    methods: { name: stringOf, displayName: stringOf },
  },
  { name: 'java.nio.charset.StandardCharsets', constants: standardCharsets },
  {
    name: 'java.text.Normalizer',
    statics: { normalize, isNormalized: (text, form) => normalize(text, form) === text },
  },
  enumClass('java.text.Normalizer$Form', ['NFD', 'NFC', 'NFKD', 'NFKC']),
];
