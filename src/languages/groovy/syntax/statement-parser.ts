import { ExpressionParser } from './expression-parser.js';
import { notSupported, syntaxError } from './faults.js';
import type {
  Annotation,
  Case,
  Catch,
  Expression,
  Modifiers,
  Statement,
  StatementOf,
  TypeName,
  Variable,
} from './tree.js';

const MODIFIERS = new Set(
  'def final static public private protected abstract synchronized transient volatile'.split(' '),
);

export const hasModifiers = ({ words, annotations }: Modifiers): boolean =>
  words.size + annotations.length > 0;

export abstract class StatementParser extends ExpressionParser {
  readonly #byKeyword = new Map<string, (offset: number) => Statement>([
    ['if', (offset) => this.#if(offset)],
    ['while', (offset) => ({ kind: 'loop', test: this.#parenthesized(), body: this.#body(), offset })],
    ['do', (offset) => this.#doWhile(offset)],
    ['for', (offset) => this.#for(offset)],
    ['switch', (offset) => this.#switch(offset)],
    ['try', (offset) => this.#try(offset)],
    ['break', (offset) => ({ kind: 'jump', keyword: 'break', label: this.#jumpLabel(), offset })],
    ['continue', (offset) => ({ kind: 'jump', keyword: 'continue', label: this.#jumpLabel(), offset })],
    ['return', (offset) => ({ kind: 'return', value: this.#atEnd() ? undefined : this.command(), offset })],
    ['throw', (offset) => ({ kind: 'throw', value: this.expression(), offset })],
    ['assert', (offset) => this.#assert(offset)],
  ]);

  protected statements(): Statement[] {
    const body: Statement[] = [];
    this.each(
      () => this.takes('}'),
      () => body.push(this.statement()),
    );
    return body;
  }

  /** Reads things that a semicolon or a line break ends. */
  protected each(isOver: () => boolean, read: () => unknown): void {
    for (;;) {
      while (this.takes(';'));
      if (isOver()) return;
      read();
      if (!this.#atEnd() && !this.at('}', -1)) throw this.expected('the end of the statement');
    }
  }

  protected block(): StatementOf<'block'> {
    const { offset } = this.expect('{');
    return { kind: 'block', body: this.statements(), offset };
  }

  protected statement(): Statement {
    return this.nested(() => {
      const { text, offset } = this.peek();
      const read = this.#byKeyword.get(text);
      if (read) return read(this.next().offset);
      if (this.atName() && this.at(':', 1)) return this.#labelled();
      if (text === 'synchronized' && this.at('(', 1)) {
        this.next();
        this.#parenthesized();
        return this.block();
      }
      if (hasModifiers(this.modifiers()) || this.atTypedName()) return this.declaration(this.optionalType());
      return { kind: 'expression', expression: this.command(), offset };
    });
  }

  protected modifiers(): Modifiers {
    const words = new Set<string>();
    const annotations: Annotation[] = [];
    for (;;) {
      if (this.at('@')) annotations.push(this.#annotation());
      else if (MODIFIERS.has(this.peek().text)) words.add(this.next().text);
      else return { words, annotations };
    }
  }

  protected optionalType(): TypeName | undefined {
    return this.atTypedName() ? this.type() : undefined;
  }

  protected declaration(type: TypeName | undefined): StatementOf<'declaration'> {
    const { offset } = this.peek();
    if (this.takes('(')) {
      const variables = this.listUntil(')', () => this.#variable(this.optionalType()));
      this.expect('=');
      return { kind: 'declaration', variables, source: this.expression(), offset };
    }
    const variables = this.separated(',', () => {
      const variable = this.#variable(type);
      if (this.continuesWith('(')) {
        throw syntaxError('A method can be defined only at the top of a script or in a class', offset);
      }
      return this.takes('=') ? { ...variable, value: this.command() } : variable;
    });
    return { kind: 'declaration', variables, offset };
  }

  #variable(type: TypeName | undefined): Variable {
    return { offset: this.peek().offset, name: this.name(), type };
  }

  #annotation(): Annotation {
    const { offset } = this.next();
    const name = this.qualifiedName().replace(/.*\./, '');
    if (name.startsWith('Grab')) throw notSupported(`@${name}`, offset);
    const setting = (): [string, Expression] => {
      const key = this.at('=', 1) ? this.next().text : 'value';
      this.takes('=');
      return [key, this.expression()];
    };
    return { name, settings: new Map(this.takes('(') ? this.listUntil(')', setting) : []), offset };
  }

  #atEnd(): boolean {
    const { kind, text, startsLine } = this.peek();
    return startsLine || kind === 'end' || text === ';' || text === '}' || text === 'else';
  }

  #jumpLabel(): string | undefined {
    return this.#atEnd() ? undefined : this.name();
  }

  #labelled(): Statement {
    const label = this.name();
    this.expect(':');
    const statement = this.at('{') ? this.block() : this.statement();
    return statement.kind === 'loop' || statement.kind === 'forIn' ? { ...statement, label } : statement;
  }

  #parenthesized(): Expression {
    this.expect('(');
    const expression = this.expression();
    this.expect(')');
    return expression;
  }

  #body(): Statement {
    if (this.at('{')) return this.block();
    return { kind: 'block', offset: this.peek().offset, body: this.at(';') ? [] : [this.statement()] };
  }

  #if(offset: number): Statement {
    const test = this.#parenthesized();
    const whenTrue = this.#body();
    if (this.at('else', 1)) this.takes(';');
    return { kind: 'if', test, whenTrue, whenFalse: this.takes('else') ? this.#body() : undefined, offset };
  }

  #doWhile(offset: number): Statement {
    const body = this.block();
    this.expect('while');
    return { kind: 'loop', body, test: this.#parenthesized(), testsLast: true, offset };
  }

  #for(offset: number): Statement {
    this.expect('(');
    const isDeclared = hasModifiers(this.modifiers()) || this.atTypedName();
    const type = this.optionalType();
    if (this.at('in', 1) || this.at(':', 1)) {
      const variable = this.#variable(type);
      this.next();
      const items = this.expression();
      this.expect(')');
      return { kind: 'forIn', variable, items, body: this.#body(), offset };
    }
    const start = isDeclared ? this.declaration(type) : this.#expressionsUntil(';');
    if (isDeclared) this.expect(';');
    const test = this.at(';') ? undefined : this.expression();
    this.expect(';');
    return { kind: 'loop', start, test, step: this.#expressionsUntil(')'), body: this.#body(), offset };
  }

  #expressionsUntil(closer: string): Statement {
    const { offset } = this.peek();
    const body = this.listUntil<Statement>(closer, () => ({
      kind: 'expression',
      expression: this.expression(),
      offset,
    }));
    return { kind: 'block', body, offset };
  }

  #switch(offset: number): Statement {
    const subject = this.#parenthesized();
    const cases: Case[] = [];
    this.expect('{');
    while (!this.takes('}')) {
      const test = this.takes('default') ? undefined : this.expect('case') && this.expression();
      this.expect(':');
      const body: Statement[] = [];
      const isOver = (): boolean => this.at('case') || this.at('default') || this.at('}');
      this.each(isOver, () => body.push(this.statement()));
      cases.push({ test, body });
    }
    return { kind: 'switch', subject, cases, offset };
  }

  #try(offset: number): Statement {
    const body = this.block();
    const catches: Catch[] = [];
    while (this.takes('catch')) {
      this.expect('(');
      this.modifiers();
      const types = this.at(')', 1) ? [] : this.separated('|', () => this.type());
      const name = this.name();
      this.expect(')');
      catches.push({ types, name, body: this.block() });
    }
    const cleanup = this.takes('finally') ? this.block() : undefined;
    if (!cleanup && catches.length === 0) throw this.expected('"catch" or "finally"');
    return { kind: 'try', body, catches, cleanup, offset };
  }

  #assert(offset: number): Statement {
    const start = this.peek().offset;
    const test = this.expression();
    const text = this.source.slice(start, this.peek().offset).trim();
    const message = this.takes(':') || this.takes(',') ? this.expression() : undefined;
    return { kind: 'assert', test, message, text, offset };
  }
}
