import { ExpressionParser, isOperatorWord } from './expression-parser.js';
import type { Import, Node, NodeOf, Program, TypeName } from './syntax.js';
import { Tokens } from './tokens.js';

const NOTHING: Node = { kind: 'literal', value: null };
const negated = (operand: Node): Node => ({ kind: 'unary', operator: '!', operand });

class Parser extends ExpressionParser {
  readonly #imports: Import[] = [];
  readonly #functions: NodeOf<'function'>[] = [];
  readonly #declared = new Set<string>();

  program(): Program {
    const body = this.#statements('');
    return { body, imports: this.#imports, functions: this.#functions, declared: this.#declared };
  }

  protected functionLiteral(name?: string): NodeOf<'function'> {
    const { tokens } = this;
    const parameters = tokens.take('(') ? tokens.list(')', () => this.#variable().name) : [];
    tokens.expect('{');
    return { kind: 'function', name, parameters, body: this.#statements('}') };
  }

  protected withBlock(subject: Node): Node {
    const { tokens } = this;
    tokens.expect('{');
    const statements: Node[] = [];
    while (!tokens.take('}')) {
      statements.push(this.expression());
      if (!tokens.at('}') && !tokens.take(',')) tokens.expect(';');
    }
    return { kind: 'with', subject, body: { kind: 'block', statements } };
  }

  /** Reads up to and past `closing`, which is empty for the end of the source. */
  #statements(closing: string): Node {
    const { tokens } = this;
    const statements: Node[] = [];
    while (!tokens.take(closing)) {
      if (tokens.take(';')) continue;
      if (tokens.peek().kind === 'end') throw tokens.unexpected(`"${closing}"`);
      statements.push(this.#statement());
      const isSeparated =
        tokens.at(';') ||
        tokens.at(closing) ||
        tokens.peek().startsLine ||
        tokens.at('}', -1) ||
        tokens.at(';', -1);
      if (!isSeparated) throw tokens.unexpected('an operator or ";"');
    }
    return statements.length === 1 && statements[0] ? statements[0] : { kind: 'block', statements };
  }

  #body(): Node {
    if (this.tokens.take('{')) return this.#statements('}');
    const statement = this.#statement();
    this.tokens.take(';');
    return statement;
  }

  #statement(): Node {
    const { tokens } = this;
    return tokens.nested(() => {
      if (tokens.take('if')) return this.#if();
      if (tokens.take('for') || tokens.take('foreach')) return this.#for();
      if (tokens.at('while') || tokens.at('until')) {
        return {
          kind: 'loop',
          condition: this.#loopCondition(),
          body: this.#body(),
          step: undefined,
          testsFirst: true,
        };
      }
      if (tokens.take('do'))
        return {
          kind: 'loop',
          body: this.#body(),
          condition: this.#loopCondition(),
          step: undefined,
          testsFirst: false,
        };
      if (tokens.take('return'))
        return {
          kind: 'return',
          value: [';', '}', ''].some((end) => tokens.at(end)) ? undefined : this.expression(),
        };
      if (tokens.take('throw')) return { kind: 'throw', value: this.expression() };
      if (tokens.take('assert')) return { kind: 'assert', condition: this.expression() };
      if (tokens.at('(', 1) && tokens.take('with')) return this.withBlock(this.#inParentheses());
      if (tokens.at('import') || tokens.at('import_static')) return this.#import();
      const namesFunction = tokens.peek(1).kind === 'word' && (tokens.at('(', 2) || tokens.at('{', 2));
      if (namesFunction && (tokens.take('def') || tokens.take('function'))) {
        this.#functions.push(this.functionLiteral(tokens.word()));
        return NOTHING;
      }
      return this.#simpleStatement();
    });
  }

  #simpleStatement(): Node {
    if (!this.#atDeclaration()) return this.expression();
    const { tokens } = this;
    const { name, type } = this.#variable();
    return { kind: 'declaration', name, type, value: tokens.take('=') ? this.expression() : undefined };
  }

  #atDeclaration(): boolean {
    const { tokens } = this;
    const length = tokens.at('var') || tokens.at('def') ? 1 : tokens.typeLength(0);
    const name = tokens.peek(length);
    return length > 0 && name.kind === 'word' && !name.startsLine && !isOperatorWord(name.text);
  }

  /** A name, with or without a type before it. */
  #variable(): { name: string; type: TypeName | undefined } {
    const { tokens } = this;
    const isTyped = this.#atDeclaration() && !tokens.take('var') && !tokens.take('def');
    const type = isTyped ? this.typeName() : undefined;
    const name = tokens.word();
    this.#declared.add(name);
    return { name, type };
  }

  #inParentheses(): Node {
    this.tokens.expect('(');
    const node = this.expression();
    this.tokens.expect(')');
    return node;
  }

  #if(): Node {
    const [condition, ifTrue] = [this.#inParentheses(), this.#body()];
    return {
      kind: 'conditional',
      condition,
      ifTrue,
      ifFalse: this.tokens.take('else') ? this.#body() : undefined,
    };
  }

  #loopCondition(): Node {
    if (this.tokens.take('until')) return negated(this.#inParentheses());
    this.tokens.expect('while');
    return this.#inParentheses();
  }

  #for(): Node {
    const { tokens } = this;
    tokens.expect('(');
    if (tokens.at(':', 1 + (this.#atDeclaration() ? Math.max(tokens.typeLength(0), 1) : 0))) {
      const variable = this.#variable();
      tokens.next();
      const source = this.expression();
      tokens.expect(')');
      return { kind: 'foreach', ...variable, source, body: this.#body() };
    }
    const start = tokens.list(';', () => this.#simpleStatement());
    const condition: Node = tokens.at(';') ? { kind: 'literal', value: true } : this.expression();
    tokens.expect(';');
    const step: Node = { kind: 'block', statements: tokens.list(')', () => this.expression()) };
    return {
      kind: 'block',
      statements: [...start, { kind: 'loop', condition, step, body: this.#body(), testsFirst: true }],
    };
  }

  #import(): Node {
    const { tokens } = this;
    const isStatic = tokens.next().text === 'import_static' || tokens.take('static');
    const { offset } = tokens.peek();
    let name = tokens.word('the name of a class');
    while (tokens.take('.')) name += `.${tokens.take('*') ? '*' : tokens.word()}`;
    this.#imports.push({ name, isStatic, offset });
    return NOTHING;
  }
}

/** A syntax error is a `ConfigError` with an offset. */
export function parse(source: string): Program {
  return new Parser(new Tokens(source)).program();
}
