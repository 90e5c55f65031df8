import { ConfigError } from '../../base/config-error.js';

/* The syntax of XPath 1.0. */

export interface NodeTest {
  /** `name` for a name test, or else the word before the brackets, such as `text`. */
  readonly kind: string;
  readonly prefix?: string | undefined;
  readonly name?: string | undefined;
  readonly offset: number;
}

export interface Step {
  readonly axis: string;
  readonly test: NodeTest;
  readonly predicates: readonly Syntax[];
}

export interface Path {
  readonly type: 'path';
  readonly start: 'root' | 'context' | Syntax;
  readonly steps: readonly Step[];
}

export type Syntax =
  | Path
  | { readonly type: 'literal'; readonly value: string | number }
  | { readonly type: 'variable'; readonly name: string }
  | { readonly type: 'call'; readonly name: string; readonly parameters: Syntax[]; readonly offset: number }
  | { readonly type: 'filter'; readonly base: Syntax; readonly predicates: readonly Syntax[] }
  | { readonly type: 'operation'; readonly operator: string; readonly left: Syntax; readonly right: Syntax };

const MAX_NESTING = 100;
const MAX_TOKENS = 2000;
const NAME = String.raw`[\p{L}_][\p{L}\p{N}\p{M}_.\-·]*`;
const TOKEN = new RegExp(
  String.raw`\s*("[^"]*"|'[^']*'|\d+(?:\.\d*)?|\.\d+|\$?${NAME}(?::(?:${NAME}|\*))?|\*:${NAME}|\.\.|::|//|[!<>]=|\S)`,
  'guy',
);
const NAME_TEST = /^[\p{L}_*]/u;
const NODE_KINDS = new Set(['node', 'text', 'comment', 'processing-instruction']);
/** From the loosest binding to the tightest. */
const OPERATORS = [['or'], ['and'], ['=', '!='], ['<', '<=', '>', '>='], ['+', '-'], ['*', 'div', 'mod']];

export function malformedXPath(reason: string, offset = 0): ConfigError {
  return new ConfigError('invalid-expression', `The XPath is malformed: ${reason}`, { offset });
}

class Parser {
  readonly #tokens: { text: string; offset: number }[];
  #position = 0;
  #nesting = 0;

  constructor(private readonly source: string) {
    this.#tokens = Array.from(source.matchAll(TOKEN), ({ 0: all, 1: text = '', index }) => ({
      text,
      offset: index + all.length - text.length,
    }));
  }

  whole(): Syntax {
    if (this.#tokens.length > MAX_TOKENS) throw malformedXPath(`it has more than ${MAX_TOKENS} tokens`);
    const syntax = this.#expression();
    if (this.#peek()) throw this.#unexpected('an operator');
    return syntax;
  }

  #peek(ahead = 0): string {
    return this.#tokens[this.#position + ahead]?.text ?? '';
  }

  get #offset(): number {
    return this.#tokens[this.#position]?.offset ?? this.source.length;
  }

  #take(): string {
    return this.#tokens[this.#position++]?.text ?? '';
  }

  #skip(text: string): boolean {
    return this.#peek() === text && this.#take() !== '';
  }

  #expect(text: string): void {
    if (!this.#skip(text)) throw this.#unexpected(`"${text}"`);
  }

  #unexpected(wanted: string): ConfigError {
    const found = this.#peek() ? `"${this.#peek()}" stands` : 'it ends';
    return malformedXPath(`${found} where ${wanted} is expected`, this.#offset);
  }

  #expression(): Syntax {
    if (++this.#nesting > MAX_NESTING) {
      throw malformedXPath(`it is nested past the limit of ${MAX_NESTING}`, this.#offset);
    }
    const syntax = this.#operation(0);
    this.#nesting--;
    return syntax;
  }

  #operation(level: number): Syntax {
    const operators = OPERATORS[level];
    if (!operators) return this.#unary();
    let left = this.#operation(level + 1);
    while (operators.includes(this.#peek())) {
      left = { type: 'operation', operator: this.#take(), left, right: this.#operation(level + 1) };
    }
    return left;
  }

  #unary(): Syntax {
    if (this.#skip('-')) {
      return { type: 'operation', operator: '*', left: { type: 'literal', value: -1 }, right: this.#unary() };
    }
    let left = this.#path();
    while (this.#skip('|')) left = { type: 'operation', operator: '|', left, right: this.#path() };
    return left;
  }

  #path(): Syntax {
    if (this.#peek() === '/' && !/^[\p{L}_*@.]/u.test(this.#peek(1))) {
      this.#take();
      return { type: 'path', start: 'root', steps: [] };
    }
    if (this.#peek().startsWith('/')) return { type: 'path', start: 'root', steps: this.#moreSteps() };
    const base = this.#primary();
    if (!base) return { type: 'path', start: 'context', steps: [this.#step(), ...this.#moreSteps()] };
    const predicates = this.#predicates();
    const start: Syntax = predicates.length > 0 ? { type: 'filter', base, predicates } : base;
    const steps = this.#moreSteps();
    return steps.length > 0 ? { type: 'path', start, steps } : start;
  }

  #primary(): Syntax | undefined {
    const text = this.#peek();
    const offset = this.#offset;
    if (/^["']./s.test(text)) return { type: 'literal', value: this.#take().slice(1, -1) };
    if (/^\.?\d/.test(text)) return { type: 'literal', value: Number(this.#take()) };
    if (/^\$./.test(text)) return { type: 'variable', name: this.#take().slice(1) };
    if (this.#skip('(')) {
      const inner = this.#expression();
      this.#expect(')');
      return inner;
    }
    if (!NAME_TEST.test(text) || this.#peek(1) !== '(' || NODE_KINDS.has(text)) return undefined;
    this.#position += 2;
    const parameters = this.#peek() === ')' ? [] : [this.#expression()];
    while (this.#skip(',')) parameters.push(this.#expression());
    this.#expect(')');
    return { type: 'call', name: text, parameters, offset };
  }

  #moreSteps(): Step[] {
    const steps = [];
    while (this.#peek().startsWith('/')) {
      if (this.#take() === '//') steps.push(this.#anyNode('descendant-or-self'));
      steps.push(this.#step());
    }
    return steps;
  }

  #anyNode(axis: string): Step {
    return { axis, test: { kind: 'node', offset: this.#offset }, predicates: [] };
  }

  #step(): Step {
    if (this.#skip('.')) return { ...this.#anyNode('self'), predicates: this.#predicates() };
    if (this.#skip('..')) return this.#anyNode('parent');
    let axis = this.#skip('@') ? 'attribute' : 'child';
    if (this.#peek(1) === '::') {
      axis = this.#take();
      this.#take();
    }
    return { axis, test: this.#nodeTest(), predicates: this.#predicates() };
  }

  #nodeTest(): NodeTest {
    const offset = this.#offset;
    if (!NAME_TEST.test(this.#peek())) throw this.#unexpected('a name');
    const text = this.#take();
    if (NODE_KINDS.has(text) && this.#skip('(')) {
      const name = /^["']./s.test(this.#peek()) ? this.#take().slice(1, -1) : undefined;
      this.#expect(')');
      return { kind: text, name, offset };
    }
    const [name, prefix] = text.split(':').reverse();
    return { kind: 'name', prefix: text === '*' ? '*' : prefix, name, offset };
  }

  #predicates(): Syntax[] {
    const predicates = [];
    while (this.#skip('[')) {
      predicates.push(this.#expression());
      this.#expect(']');
    }
    return predicates;
  }
}

export function parseXPath1(source: string): Syntax {
  return new Parser(source).whole();
}
