import { syntaxError } from './lexer.js';
import type { Link, Node, TypeName } from './syntax.js';
import type { Tokens } from './tokens.js';

/** From the loosest to the tightest. */
const LEVELS = [
  'or',
  '||',
  '&& and',
  '|',
  '^',
  '&',
  '== !=',
  '< > <= >= ~= contains instanceof is soundslike strsim convertable_to',
  '<< >> >>>',
  '+ - #',
  '* / %',
  '**',
];
const PRECEDENCE = new Map(
  LEVELS.flatMap((operators, level) => operators.split(' ').map((operator) => [operator, level] as const)),
);
const ASSIGNMENT = /^(?:[-+*/%&|^]|<<|>>>?)?=$/;
const LITERALS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
  ['nil', null],
]);
const RESERVED = new Set([
  'if',
  'else',
  'in',
  'for',
  'foreach',
  'while',
  'until',
  'do',
  'return',
  'throw',
  'import',
]);
const MAX_OPERATORS = 1000;

export function isOperatorWord(word: string): boolean {
  return PRECEDENCE.has(word) || RESERVED.has(word);
}

/** Parses expressions. Statements, which some expressions contain, are left to the subclass. */
export abstract class ExpressionParser {
  /** A row of operators deepens the tree as nesting does, though the parser does not recurse. */
  #operatorsAbove = 0;

  constructor(protected readonly tokens: Tokens) {}

  protected abstract functionLiteral(): Node;
  protected abstract withBlock(subject: Node): Node;

  protected expression(): Node {
    return this.tokens.nested(() => {
      const target = this.#conditional();
      const { text, offset } = this.tokens.peek();
      if (!ASSIGNMENT.test(text)) return target;
      this.tokens.next();
      return {
        kind: 'assignment',
        target: assignable(target, offset),
        operator: text.slice(0, -1) || undefined,
        value: this.expression(),
      };
    });
  }

  protected typeName(): TypeName {
    const { tokens } = this;
    const { offset } = tokens.peek();
    let name = tokens.word('the name of a class');
    while (tokens.take('.')) name += `.${tokens.word()}`;
    let dimensions = 0;
    for (; tokens.at(']', 1) && tokens.take('['); dimensions++) tokens.next();
    return { name, dimensions, offset };
  }

  #conditional(): Node {
    const condition = this.#binary(0);
    if (!this.tokens.take('?')) return condition;
    const ifTrue = this.expression();
    this.tokens.expect(':');
    return { kind: 'conditional', condition, ifTrue, ifFalse: this.expression() };
  }

  #binary(leastLevel: number): Node {
    const operatorsBefore = this.#operatorsAbove;
    let left = this.#unary();
    for (;;) {
      const { text: operator, offset } = this.tokens.peek();
      const level = PRECEDENCE.get(operator);
      if (level === undefined || level < leastLevel) break;
      if (++this.#operatorsAbove > MAX_OPERATORS)
        throw syntaxError(`More operators follow one another than the limit of ${MAX_OPERATORS}`, offset);
      this.tokens.next();
      left = { kind: 'binary', operator, left, right: this.#binary(level + 1) };
    }
    this.#operatorsAbove = operatorsBefore;
    return left;
  }

  #unary(): Node {
    const { tokens } = this;
    const { text, offset } = tokens.peek();
    const operand = (): Node => tokens.nested(() => this.#unary());
    if (['!', '-', '+', '~'].some((operator) => tokens.take(operator)))
      return { kind: 'unary', operator: text, operand: operand() };
    if (tokens.take('++') || tokens.take('--')) return increment(operand(), text, offset, false);
    if (tokens.take('isdef')) return this.#isdef();
    if (this.#atCast()) {
      tokens.next();
      const type = this.typeName();
      tokens.next();
      return { kind: 'cast', type, operand: operand() };
    }
    const path = this.#path();
    const after = tokens.peek();
    return !after.startsLine && (tokens.take('++') || tokens.take('--'))
      ? increment(path, after.text, after.offset, true)
      : path;
  }

  #isdef(): Node {
    const hasParentheses = this.tokens.take('(');
    const name = this.tokens.word();
    if (hasParentheses) this.tokens.expect(')');
    return { kind: 'isdef', name };
  }

  #atCast(): boolean {
    const { tokens } = this;
    const length = tokens.at('(') ? tokens.typeLength(1) : 0;
    if (length === 0 || !tokens.at(')', length + 1)) return false;
    const { kind, text } = tokens.peek(length + 2);
    if (kind === 'word') return !isOperatorWord(text);
    const isPrimitive = length === 1 && /^[a-z]/.test(tokens.peek(1).text);
    return kind === 'symbol' ? text === '(' || (isPrimitive && text === '-') : kind !== 'end';
  }

  #path(): Node {
    const { tokens } = this;
    const head = this.#primary();
    const links: Link[] = [];
    const path = (): Node => (links.length > 0 ? { kind: 'path', head, links } : head);
    for (;;) {
      const { text, offset, startsLine } = tokens.peek();
      if (tokens.at('{', 1) && tokens.take('.')) return this.withBlock(path());
      if (tokens.take('.') || tokens.take('.?')) {
        links.push(this.#member(text === '.?'));
      } else if (!startsLine && tokens.take('[')) {
        links.push({ kind: 'index', key: this.expression(), offset, isNullSafe: false });
        tokens.expect(']');
      } else {
        return path();
      }
    }
  }

  #member(isNullSafe: boolean): Link {
    const { tokens } = this;
    const { value, offset } = tokens.peek();
    if (tokens.take('[')) {
      const key = this.expression();
      tokens.expect(']');
      return { kind: 'index', key, offset, isNullSafe };
    }
    if (typeof value === 'string') tokens.next();
    const name = typeof value === 'string' ? value : tokens.word('the name of a property or method');
    const parameters = this.#parameters();
    return parameters
      ? { kind: 'method', name, parameters, offset, isNullSafe }
      : { kind: 'property', name, offset, isNullSafe };
  }

  #parameters(): Node[] | undefined {
    const { tokens } = this;
    return !tokens.peek().startsLine && tokens.take('(')
      ? tokens.list(')', () => this.expression())
      : undefined;
  }

  #primary(): Node {
    const { tokens } = this;
    const { kind, text, value, offset } = tokens.peek();
    if (tokens.take('(')) return this.#parenthesized();
    if (tokens.take('[')) return this.#collection(']');
    if (tokens.take('{')) return this.#collection('}');
    if (kind === 'string' || kind === 'number' || LITERALS.has(text)) {
      tokens.next();
      return { kind: 'literal', value: value ?? LITERALS.get(text) };
    }
    if (kind !== 'word' || RESERVED.has(text)) throw tokens.unexpected('a value');
    if (tokens.take('empty')) return { kind: 'empty' };
    if (tokens.take('new')) return this.#creation();
    if (tokens.at('(', 1) && (tokens.take('def') || tokens.take('function'))) return this.functionLiteral();
    const typeLength = tokens.typeLength(0);
    if (typeLength > 0 && tokens.at(']', typeLength - 1)) return { kind: 'type', type: this.typeName() };
    tokens.next();
    const parameters = this.#parameters();
    return parameters
      ? { kind: 'call', name: text, parameters, offset }
      : { kind: 'name', name: text, offset };
  }

  #parenthesized(): Node {
    const { tokens } = this;
    let result = this.expression();
    if (tokens.take('in')) {
      const source = this.expression();
      result = {
        kind: 'projection',
        item: result,
        source,
        filter: tokens.take('if') ? this.expression() : undefined,
      };
    }
    tokens.expect(')');
    return result;
  }

  #collection(closing: string): Node {
    const { tokens } = this;
    if (tokens.take(':')) {
      tokens.expect(closing);
      return { kind: 'map', entries: [] };
    }
    const items: Node[] = [];
    const entries: [Node, Node][] = [];
    tokens.list(closing, () => {
      const first = this.expression();
      if (items.length > 0 || (entries.length === 0 && !tokens.at(':'))) return items.push(first);
      tokens.expect(':');
      return entries.push([first, this.expression()]);
    });
    return entries.length > 0 ? { kind: 'map', entries } : { kind: 'list', items, isArray: closing === '}' };
  }

  #creation(): Node {
    const { tokens } = this;
    const type = this.typeName();
    if (type.dimensions > 0) {
      tokens.expect('{');
      return { kind: 'cast', type, operand: this.#collection('}') };
    }
    const sizes: Node[] = [];
    while (tokens.take('[')) {
      sizes.push(this.expression());
      tokens.expect(']');
    }
    return sizes.length > 0
      ? { kind: 'newArray', type, sizes }
      : { kind: 'new', type, parameters: this.#parameters() ?? [] };
  }
}

function assignable(target: Node, offset: number): Node {
  if (target.kind === 'name' || (target.kind === 'path' && target.links.at(-1)?.kind !== 'method'))
    return target;
  throw syntaxError('Only a variable, a property or an item can be assigned', offset);
}

function increment(target: Node, symbol: string, offset: number, givesPrevious: boolean): Node {
  return {
    kind: 'assignment',
    target: assignable(target, offset),
    operator: symbol,
    value: { kind: 'literal', value: 1 },
    givesPrevious,
  };
}
