import { MAX_NESTING, syntaxError, tooDeep } from './faults.js';
import { NUMBER, numberLiteral } from './numbers.js';

export interface Token {
  readonly kind: 'word' | 'symbol' | 'number' | 'string' | 'end';
  /** Empty for a string, so that no string is mistaken for a keyword or a symbol. */
  readonly text: string;
  readonly offset: number;
  /** A line break stands before it, where line breaks count: outside parentheses and square brackets. */
  startsLine: boolean;
  readonly value?: unknown;
  /** Of a string: its text, and the tokens of each `${…}` with their braces. */
  readonly parts?: readonly (string | Token[])[];
  /** Of `{`: it opens a closure that names its parameters. */
  hasArrow?: boolean;
}

export const KEYWORDS: ReadonlySet<string> = new Set(
  `as assert break case catch class continue def default do else enum extends finally for if implements import in
   instanceof interface new package return switch throw throws try while`.split(/\s+/),
);

const GAP = /(?:[ \t\f\r\n\uFEFF]|\\\r?\n|\/\/[^\r\n]*|\/\*[\s\S]*?\*\/)/y;
const WORD = /[\p{L}_$][\p{L}\p{N}_$]*/uy;
const WORD_IN_STRING = /[\p{L}_][\p{L}\p{N}_]*/uy;
const SYMBOL =
  />>>=?|<=>|==~|\.\.[.<]?|\*\*=?|<<=?|>>=?|\?[.:]|\*\.(?!\d)|\.[&@]|=~|->|\+\+|--|&&|\|\||[-+*/%&|^<>=!]=?|[~?:;,.@(){}[\]]/y;
const QUOTE = /'''|"""|['"]|\$\//y;
const ESCAPE = /\\(?:u+([\da-fA-F]{4})|([0-3][0-7]{2}|[0-7]{1,2})|(\r\n?|\n)|([btnfr"'\\$]))/y;
const CONTROL_CHARACTERS: Readonly<Record<string, string>> = { b: '\b', t: '\t', n: '\n', f: '\f', r: '\r' };

function endsOperand(token: Token | undefined): boolean {
  if (!token) return false;
  if (token.kind === 'word') return !KEYWORDS.has(token.text);
  return token.kind !== 'symbol' || [')', ']', '}', '++', '--'].includes(token.text);
}

class Lexer {
  readonly #source: string;
  #position: number;
  #depth = 0;

  constructor(source: string) {
    this.#source = source;
    this.#position = /^#!.*/.exec(source)?.[0].length ?? 0;
  }

  /** Reads to the end or, inside a string, to the brace that closes the first. */
  tokens(isEmbedded: boolean): Token[] {
    const tokens: Token[] = [];
    const open: Token[] = [];
    do {
      const innermost = open.at(-1);
      const startsLine = this.#skipGaps() && innermost?.text !== '(' && innermost?.text !== '[';
      if (this.#position >= this.#source.length) {
        if (innermost) throw syntaxError(`This "${innermost.text}" is never closed`, innermost.offset);
        break;
      }
      const token = this.#token(startsLine || !endsOperand(tokens.at(-1)));
      token.startsLine = startsLine;
      tokens.push(token);
      if (token.kind !== 'symbol') continue;
      if ('([{'.includes(token.text)) open.push(token);
      else if (')]}'.includes(token.text)) open.pop();
      else if (token.text === '->' && innermost) innermost.hasArrow = true;
    } while (!isEmbedded || open.length > 0);
    return [...tokens, this.#made('end', '', this.#position)];
  }

  #made(kind: Token['kind'], text: string, offset: number): Token {
    return { kind, text, offset, startsLine: false };
  }

  #match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.#source);
    if (match) this.#position = pattern.lastIndex;
    return match;
  }

  #takes(text: string): boolean {
    if (!this.#source.startsWith(text, this.#position)) return false;
    this.#position += text.length;
    return true;
  }

  /** Says whether it passed a line break. */
  #skipGaps(): boolean {
    let hasBreak = false;
    for (let gap = this.#match(GAP); gap; gap = this.#match(GAP)) hasBreak ||= /^[\r\n]/.test(gap[0]);
    if (this.#source.startsWith('/*', this.#position))
      throw syntaxError('This comment is never closed', this.#position);
    return hasBreak;
  }

  #token(expectsOperand: boolean): Token {
    const offset = this.#position;
    const quote = expectsOperand && this.#takes('/') ? '/' : this.#match(QUOTE)?.[0];
    if (quote) return { ...this.#made('string', '', offset), parts: this.#string(quote, offset) };
    const word = this.#match(WORD);
    if (word) return this.#made('word', word[0], offset);
    const number = this.#match(NUMBER);
    if (number) return { ...this.#made('number', number[0], offset), value: numberLiteral(number) };
    const symbol = this.#match(SYMBOL);
    if (symbol) return this.#made('symbol', symbol[0], offset);
    throw syntaxError(`The character ${JSON.stringify(this.#source[offset])} has no meaning here`, offset);
  }

  #string(quote: string, offset: number): (string | Token[])[] {
    const parts: (string | Token[])[] = [];
    const isOneLine = quote === '"' || quote === "'";
    let text = '';
    while (!this.#takes(quote === '$/' ? '/$' : quote)) {
      const character = this.#source[this.#position];
      if (character === undefined || (isOneLine && /[\r\n]/.test(character))) {
        throw syntaxError('This string is never closed', offset);
      }
      const piece = this.#escape(quote) ?? this.#embedded(quote) ?? this.#character();
      if (typeof piece === 'string') text += piece;
      else {
        parts.push(text, piece);
        text = '';
      }
    }
    return [...parts, text];
  }

  #character(): string {
    if (this.#takes('\r\n') || this.#takes('\r')) return '\n';
    return this.#source.charAt(this.#position++);
  }

  #escape(quote: string): string | undefined {
    if (quote === '/') return this.#takes('\\/') ? '/' : undefined;
    if (quote === '$/') return this.#match(/\$([$/])/y)?.[1];
    if (this.#source[this.#position] !== '\\') return undefined;
    const match = this.#match(ESCAPE);
    if (!match) throw syntaxError('This is not an escape: write \\\\ for a backslash', this.#position);
    const [, unicode, octal, lineBreak, letter = ''] = match;
    if (unicode) return String.fromCharCode(Number.parseInt(unicode, 16));
    if (octal) return String.fromCharCode(Number.parseInt(octal, 8));
    return lineBreak ? '' : (CONTROL_CHARACTERS[letter] ?? letter);
  }

  #embedded(quote: string): Token[] | string | undefined {
    const offset = this.#position;
    if (quote.startsWith("'") || !this.#takes('$')) return undefined;
    if (this.#source[this.#position] === '{') {
      if (++this.#depth > MAX_NESTING) throw tooDeep(offset);
      const tokens = this.tokens(true);
      this.#depth--;
      return tokens;
    }
    const path = this.#path();
    if (path.length > 0) {
      const end = this.#position;
      return [
        this.#made('symbol', '{', offset),
        ...path,
        this.#made('symbol', '}', end),
        this.#made('end', '', end),
      ];
    }
    if (quote.endsWith('/')) return '$';
    throw syntaxError('A name or "{" must follow "$" in a string: write \\$ for a dollar sign', offset);
  }

  /** The `a.b.c` of `"$a.b.c"`. */
  #path(): Token[] {
    const tokens: Token[] = [];
    for (let word = this.#match(WORD_IN_STRING); word; word = this.#match(WORD_IN_STRING)) {
      tokens.push(this.#made('word', word[0], word.index));
      const dot = this.#match(/\.(?=[\p{L}_])/uy);
      if (dot) tokens.push(this.#made('symbol', '.', dot.index));
    }
    return tokens;
  }
}

/** The last token is the end. */
export function tokenize(source: string): Token[] {
  return new Lexer(source).tokens(false);
}
