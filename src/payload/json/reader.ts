import { declareExceptions } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../base/java-exception.js';
import { LineIndex } from '../../base/location.js';
import { double, wholeNumber } from '../../base/numbers.js';
import { withClassName } from '../../base/values.js';

export const MAX_JSON_DEPTH = 1000;
/** Turning digits into a number takes more than linear time. */
export const MAX_JSON_NUMBER_LENGTH = 1000;

export interface JsonReadOptions {
  /** Makes the value of a number that has a fraction or an exponent. The default is a Double. */
  readonly decimal?: (text: string) => unknown;
  /** The class that objects claim, such as `java.util.LinkedHashMap`. The default is `java.util.HashMap`. */
  readonly mapClass?: string;
  /** The class of the exception for malformed text. The default is `java.io.IOException`. */
  readonly errorClass?: string;
  /** Is told of each key before it is stored, with the offset at which it starts. */
  readonly onKey?: (map: ReadonlyMap<string, unknown>, key: string, offset: number) => void;
}

export class JsonSyntaxError extends JavaException {
  constructor(
    className: string,
    readonly reason: string,
    readonly line: number,
    readonly column: number,
  ) {
    super(className, `The JSON cannot be read at line ${line}, column ${column}: ${reason}`);
  }
}

/** The class that Jackson, and so Mule, reports malformed JSON with. */
export const JSON_PARSE_EXCEPTION = 'org.codehaus.jackson.JsonParseException';

declareExceptions({
  'java.io.IOException': ['org.codehaus.jackson.JsonProcessingException'],
  'org.codehaus.jackson.JsonProcessingException': [
    JSON_PARSE_EXCEPTION,
    'org.codehaus.jackson.map.JsonMappingException',
  ],
});

const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const QUOTE = 0x22;
const BACKSLASH = 0x5c;
const SPACE = 0x20;
const POINT = 0x2e;
const ZERO = 0x30;
/** So many digits always fit an Integer. */
const SHORT_NUMBER_DIGITS = 9;

const isDigit = (code: number): boolean => code >= ZERO && code <= ZERO + 9;

class JsonReader {
  readonly #text: string;
  readonly #options: JsonReadOptions;
  #position = 0;

  constructor(text: string, options: JsonReadOptions) {
    this.#text = text;
    this.#options = options;
  }

  item(): unknown {
    const value = this.#value(1);
    if (!this.#takes(',') && !this.#takes(']')) throw this.#expected('"," or "]"');
    return value;
  }

  document(): unknown {
    if (this.#text.startsWith('\uFEFF')) this.#position++;
    const value = this.#value(0);
    if (this.#peek() !== undefined) throw this.#expected('the end of the text');
    return value;
  }

  /** Skips white space, and gives the next character. */
  #peek(): string | undefined {
    let code = this.#text.charCodeAt(this.#position);
    while (code === SPACE || code === 0x0a || code === 0x0d || code === 0x09) {
      code = this.#text.charCodeAt(++this.#position);
    }
    return this.#text[this.#position];
  }

  #takes(character: string): boolean {
    if (this.#peek() !== character) return false;
    this.#position++;
    return true;
  }

  #value(depth: number): unknown {
    switch (this.#peek()) {
      case '"':
        return this.#string();
      case '{':
        return this.#object(this.#enter(depth));
      case '[':
        return this.#array(this.#enter(depth));
      case 't':
        return this.#word('true', true);
      case 'f':
        return this.#word('false', false);
      case 'n':
        return this.#word('null', null);
      default:
        return this.#shortNumber() ?? this.#number();
    }
  }

  #enter(depth: number): number {
    if (depth >= MAX_JSON_DEPTH) throw this.#error(`it nests past the limit of ${MAX_JSON_DEPTH} levels`);
    this.#position++;
    return depth + 1;
  }

  #object(depth: number): Map<string, unknown> {
    const map = new Map<string, unknown>();
    if (this.#options.mapClass) withClassName(map, this.#options.mapClass);
    if (this.#takes('}')) return map;
    do {
      if (this.#peek() !== '"') throw this.#expected('a key in double quotes');
      const offset = this.#position;
      const key = this.#string();
      this.#options.onKey?.(map, key, offset);
      if (!this.#takes(':')) throw this.#expected('":"');
      map.set(key, this.#value(depth));
    } while (this.#takes(','));
    if (!this.#takes('}')) throw this.#expected('"," or "}"');
    return map;
  }

  #array(depth: number): unknown[] {
    const items: unknown[] = [];
    if (this.#takes(']')) return items;
    do items.push(this.#value(depth));
    while (this.#takes(','));
    if (!this.#takes(']')) throw this.#expected('"," or "]"');
    return items;
  }

  #word(word: string, value: boolean | null): boolean | null {
    if (!this.#text.startsWith(word, this.#position)) throw this.#expected('a value');
    this.#position += word.length;
    return value;
  }

  /** Reads the commonest numbers, such as 12 and 9.5, with no regular expression. Undefined for any other. */
  #shortNumber(): unknown {
    const text = this.#text;
    const start = this.#position;
    let end = start;
    let digits = 0;
    let divisor = 1;
    let code = text.charCodeAt(end);
    for (; isDigit(code); code = text.charCodeAt(++end)) digits = digits * 10 + (code - ZERO);
    if (end === start || (end > start + 1 && text.charCodeAt(start) === ZERO)) return undefined;
    if (code === POINT) {
      for (code = text.charCodeAt(++end); isDigit(code); code = text.charCodeAt(++end)) {
        digits = digits * 10 + (code - ZERO);
        divisor *= 10;
      }
      if (divisor === 1 || this.#options.decimal) return undefined;
    }
    if (end - start > SHORT_NUMBER_DIGITS || text[end] === 'e' || text[end] === 'E') return undefined;
    this.#position = end;
    // Both operands are exact, so the quotient is the nearest double.
    return divisor === 1 ? digits : double(digits / divisor);
  }

  #number(): unknown {
    NUMBER.lastIndex = this.#position;
    const match = NUMBER.exec(this.#text);
    if (!match) throw this.#expected('a value');
    const [text, fraction, exponent] = match;
    if (text.length > MAX_JSON_NUMBER_LENGTH) {
      throw this.#error(`a number is longer than the limit of ${MAX_JSON_NUMBER_LENGTH} characters`);
    }
    this.#position += text.length;
    if (fraction || exponent) return this.#options.decimal?.(text) ?? double(Number(text));
    return text.length < 10 ? Number(text) | 0 : wholeNumber(BigInt(text));
  }

  #string(): string {
    const text = this.#text;
    const start = this.#position;
    let hasEscapes = false;
    let end = start + 1;
    for (let code = text.charCodeAt(end); code !== QUOTE; code = text.charCodeAt(end)) {
      if (code === BACKSLASH) {
        ESCAPE.lastIndex = end;
        if (!ESCAPE.test(text)) throw this.#error('a string has an invalid escape', end);
        end = ESCAPE.lastIndex;
        hasEscapes = true;
      } else if (code >= SPACE) end++;
      else if (end >= text.length) throw this.#error('a string has no closing quote', start);
      else throw this.#error('a string has a line break or control character that is not escaped', end);
    }
    this.#position = end + 1;
    return hasEscapes ? (JSON.parse(text.slice(start, end + 1)) as string) : text.slice(start + 1, end);
  }

  #expected(what: string): JsonSyntaxError {
    const found = this.#text[this.#position];
    return this.#error(`expected ${what}, but ${found ? `found ${JSON.stringify(found)}` : 'the text ends'}`);
  }

  #error(reason: string, offset = this.#position): JsonSyntaxError {
    const { line, column } = new LineIndex('', this.#text).locate(offset);
    return new JsonSyntaxError(this.#options.errorClass ?? 'java.io.IOException', reason, line, column);
  }
}

/** Objects become maps in the order of their keys, and whole numbers the narrowest kind that holds them. */
export function readJson(text: string, options: JsonReadOptions = {}): unknown {
  return new JsonReader(text, options).document();
}

/** Reads one item of an array, from a text that goes on with the comma or bracket after it. */
export function readJsonItem(text: string, options: JsonReadOptions = {}): unknown {
  return new JsonReader(text, options).item();
}
