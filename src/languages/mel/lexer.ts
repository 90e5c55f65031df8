import { BigDecimal } from '../../base/big-decimal.js';
import { ConfigError } from '../../base/config-error.js';
import { messageOf } from '../../base/errors.js';
import { BigInteger, double, type JavaNumber, wholeNumber } from '../../base/numbers.js';

export interface Token {
  readonly kind: 'word' | 'symbol' | 'string' | 'number' | 'end';
  /** As it stands in the source. */
  readonly text: string;
  readonly value?: string | JavaNumber;
  readonly offset: number;
  readonly startsLine: boolean;
}

export function syntaxError(message: string, offset: number): ConfigError {
  return new ConfigError('invalid-expression', message, { offset });
}

const BLANK = /\s+|\/\/.*|\/\*[\s\S]*?\*\//y;
const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
const NUMBER = /0[xX][\da-fA-F]+[lL]?|(?:\d+(?:\.\d+)?|\.\d+)(?:[eE][+-]?\d+)?[lLdDfFBI]?/y;
const SYMBOL = />>>=?|<<=?|>>=?|\*\*|\+\+|--|&&|\|\||\.\?|[=!<>~+\-*/%&|^]=|[-+*/%&|^~!<>=?:;,.()[\]{}#]/y;
const ESCAPE = /u[\da-fA-F]{4}|[0-3]?[0-7]{1,2}|[btnfr\\'"]/y;
const CONTROLS: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };

function matchAt(pattern: RegExp, source: string, offset: number): string | undefined {
  pattern.lastIndex = offset;
  return pattern.exec(source)?.[0];
}

function numberOf(text: string): JavaNumber {
  const isHex = /^0x/i.test(text);
  if (!isHex && text.endsWith('B')) return BigDecimal.parse(text.slice(0, -1));
  if (!isHex && /[.edf]/i.test(text)) return double(Number.parseFloat(text));
  const digits = text.replace(/[lLI]$/, '');
  const value = BigInt(/^0[0-7]+$/.test(digits) ? `0o${digits}` : digits);
  if (text.endsWith('I')) return new BigInteger(value);
  return digits === text ? wholeNumber(value) : BigInt.asIntN(64, value);
}

function unescaped(escape: string): string {
  if (escape.startsWith('u')) return String.fromCharCode(Number.parseInt(escape.slice(1), 16));
  return /\d/.test(escape) ? String.fromCharCode(Number.parseInt(escape, 8)) : (CONTROLS[escape] ?? escape);
}

type Lexeme = Pick<Token, 'kind' | 'text' | 'value'>;

function readString(source: string, start: number): Lexeme {
  let value = '';
  for (let index = start + 1; index < source.length; index++) {
    const character = source.charAt(index);
    if (character === source[start]) return { kind: 'string', text: source.slice(start, index + 1), value };
    if (character !== '\\') {
      value += character;
      continue;
    }
    const escape = matchAt(ESCAPE, source, index + 1);
    if (!escape)
      throw syntaxError(
        `"\\${source.charAt(index + 1)}" is not an escape: write a backslash as "\\\\"`,
        index,
      );
    value += unescaped(escape);
    index += escape.length;
  }
  throw syntaxError('This string is never closed', start);
}

function readLexeme(source: string, offset: number): Lexeme {
  if (source[offset] === '"' || source[offset] === "'") return readString(source, offset);
  if (source.startsWith('/*', offset)) throw syntaxError('This comment is never closed', offset);
  const word = matchAt(WORD, source, offset);
  if (word) return { kind: 'word', text: word };
  const number = matchAt(NUMBER, source, offset);
  try {
    if (number) return { kind: 'number', text: number, value: numberOf(number) };
  } catch (error) {
    throw syntaxError(messageOf(error), offset);
  }
  const symbol = matchAt(SYMBOL, source, offset);
  if (symbol) return { kind: 'symbol', text: symbol };
  throw syntaxError(`The character "${source.charAt(offset)}" has no meaning here`, offset);
}

export function tokenize(source: string): Token[] {
  const tokens: Token[] = [];
  let startsLine = false;
  for (let offset = 0; offset < source.length; ) {
    const blank = matchAt(BLANK, source, offset);
    if (blank) {
      startsLine ||= blank.includes('\n');
      offset += blank.length;
      continue;
    }
    const lexeme = readLexeme(source, offset);
    tokens.push({ ...lexeme, offset, startsLine });
    startsLine = false;
    offset += lexeme.text.length;
  }
  return tokens;
}
