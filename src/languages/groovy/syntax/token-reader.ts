import type { ConfigError } from '../../../base/config-error.js';
import { MAX_NESTING, syntaxError, tooDeep } from './faults.js';
import { KEYWORDS, type Token, tokenize } from './lexer.js';
import type { TypeName } from './tree.js';

export const PRIMITIVES: ReadonlySet<string> = new Set(
  'boolean byte char double float int long short void'.split(' '),
);

const MAX_TYPE_TOKENS = 200;

/** Walks through tokens, and reads the names of types. */
export class TokenReader {
  #tokens: readonly Token[];
  #position = 0;
  #depth = 0;

  constructor(protected readonly source: string) {
    this.#tokens = tokenize(source);
  }

  protected peek(ahead = 0): Token {
    return this.#tokens[Math.min(this.#position + ahead, this.#tokens.length - 1)] as Token;
  }

  protected next(): Token {
    const token = this.peek();
    this.#position++;
    return token;
  }

  protected at(text: string, ahead = 0): boolean {
    return this.peek(ahead).text === text;
  }

  /** Like `at`, for what must not start a line. */
  protected continuesWith(text: string): boolean {
    return this.at(text) && !this.peek().startsLine;
  }

  protected atName(ahead = 0): boolean {
    const { kind, text } = this.peek(ahead);
    return kind === 'word' && !KEYWORDS.has(text);
  }

  protected takes(text: string): boolean {
    if (!this.at(text)) return false;
    this.next();
    return true;
  }

  protected expect(text: string): Token {
    if (!this.at(text)) throw this.expected(`"${text}"`);
    return this.next();
  }

  protected expected(what: string): ConfigError {
    const { kind, text, offset } = this.peek();
    if (kind === 'end') return syntaxError(`Expected ${what}, but the script ends`, offset);
    return syntaxError(`Expected ${what}, but found ${kind === 'string' ? 'a string' : `"${text}"`}`, offset);
  }

  protected name(): string {
    if (!this.atName()) throw this.expected('a name');
    return this.next().text;
  }

  protected qualifiedName(): string {
    let name = this.name();
    while (this.at('.') && this.peek(1).kind === 'word' && !this.at('class', 1)) {
      name += this.next().text + this.next().text;
    }
    return name;
  }

  /** Items with commas between them, up to and including `closer`. */
  protected listUntil<T>(closer: string, item: () => T): T[] {
    const items: T[] = [];
    while (!this.takes(closer)) {
      items.push(item());
      if (!this.takes(',') && !this.at(closer)) throw this.expected(`"," or "${closer}"`);
    }
    return items;
  }

  protected separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.takes(separator)) items.push(item());
    return items;
  }

  protected nested<T>(read: () => T): T {
    if (++this.#depth > MAX_NESTING) throw tooDeep(this.peek().offset);
    const result = read();
    this.#depth--;
    return result;
  }

  /** Reads from the tokens of a `${…}`. */
  protected within<T>(tokens: readonly Token[], read: () => T): T {
    const [outer, position] = [this.#tokens, this.#position];
    this.#tokens = tokens;
    this.#position = 0;
    const result = read();
    this.#tokens = outer;
    this.#position = position;
    return result;
  }

  /** How far ahead the type that starts at `start` ends. As in Groovy, a class's name starts with a capital. */
  protected typeEnd(start = 0): number | undefined {
    if (!this.atName(start)) return undefined;
    let end = start + 1;
    while (end < MAX_TYPE_TOKENS && this.at('.', end) && this.atName(end + 1)) end += 2;
    const { text } = this.peek(end - 1);
    if (!/^\p{Lu}/u.test(text) && !(end === start + 1 && PRIMITIVES.has(text))) return undefined;
    end = this.#genericsEnd(end);
    while (this.at('[', end) && this.at(']', end + 1)) end += 2;
    return end;
  }

  /** Whether a type comes next, and then the name of a variable. */
  protected atTypedName(): boolean {
    const end = this.typeEnd();
    return end !== undefined && this.atName(end) && !this.peek(end).startsLine;
  }

  protected type(): TypeName {
    const { offset } = this.peek();
    const name = this.qualifiedName();
    this.skipGenerics();
    let dimensions = 0;
    for (; this.continuesWith('[') && this.at(']', 1); this.#position += 2) dimensions++;
    return { name, dimensions, offset };
  }

  protected skipGenerics(): void {
    this.#position += this.#genericsEnd(0);
  }

  #genericsEnd(start: number): number {
    if (!this.at('<', start)) return start;
    let open = 0;
    for (let end = start; end < start + MAX_TYPE_TOKENS; end++) {
      const { kind, text } = this.peek(end);
      if (text === '<') open++;
      else if (/^>+$/.test(text)) open -= text.length;
      else if (kind !== 'word' && !/^[,.?&[\]]$/.test(text)) break;
      if (open === 0) return end + 1;
    }
    return start;
  }
}
