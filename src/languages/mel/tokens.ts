import type { ConfigError } from '../../base/config-error.js';
import { syntaxError, type Token, tokenize } from './lexer.js';

const MAX_NESTING = 200;

/** The parser's place in the source. */
export class Tokens {
  readonly #tokens: readonly Token[];
  readonly #end: Token;
  #position = 0;
  #depth = 0;

  constructor(source: string) {
    this.#tokens = tokenize(source);
    this.#end = { kind: 'end', text: '', offset: source.length, startsLine: true };
  }

  peek(ahead = 0): Token {
    return this.#tokens[this.#position + ahead] ?? this.#end;
  }

  next(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  /** A string's text includes its quotes, so it is never taken for a word or a symbol. */
  at(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  take(text: string): boolean {
    if (!this.at(text)) return false;
    this.#position++;
    return true;
  }

  expect(text: string): void {
    if (!this.take(text)) throw this.unexpected(`"${text}"`);
  }

  word(description = 'a name'): string {
    if (this.peek().kind !== 'word') throw this.unexpected(description);
    return this.next().text;
  }

  unexpected(wanted: string): ConfigError {
    const { kind, text, offset } = this.peek();
    const shown = kind === 'string' ? 'a string' : `"${text}"`;
    return syntaxError(
      `Expected ${wanted}, and found ${kind === 'end' ? 'the end of the expression' : shown}`,
      offset,
    );
  }

  /** Everything that deepens the tree passes through here, so that no later stage can run out of stack. */
  nested<T>(parse: () => T): T {
    if (++this.#depth > MAX_NESTING) {
      throw syntaxError(`The expression nests deeper than the limit of ${MAX_NESTING}`, this.peek().offset);
    }
    const result = parse();
    this.#depth--;
    return result;
  }

  /** Items up to `closing`, with commas between them. */
  list<T>(closing: string, parseItem: () => T): T[] {
    const items: T[] = [];
    while (!this.take(closing)) {
      items.push(parseItem());
      if (!this.at(closing) && !this.take(',')) throw this.unexpected(`"," or "${closing}"`);
    }
    return items;
  }

  /** How many tokens a type such as `java.lang.String[]` takes from `ahead` on, or 0. */
  typeLength(ahead: number): number {
    if (this.peek(ahead).kind !== 'word') return 0;
    let length = 1;
    while (this.at('.', ahead + length) && this.peek(ahead + length + 1).kind === 'word') length += 2;
    const name = this.peek(ahead + length - 1).text;
    if (!/^(?:\p{Lu}|(?:boolean|byte|char|double|float|int|long|short)$)/u.test(name)) return 0;
    while (this.at('[', ahead + length) && this.at(']', ahead + length + 1)) length += 2;
    return length;
  }
}
