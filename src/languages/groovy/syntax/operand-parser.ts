import { MAX_CHAIN, tooLong } from './faults.js';
import { KEYWORDS, type Token } from './lexer.js';
import { PRIMITIVES, TokenReader } from './token-reader.js';
import type {
  Entry,
  Expression,
  ExpressionOf,
  Method,
  Navigation,
  Parameter,
  Statement,
  TypeName,
} from './tree.js';

const CONSTANTS = new Map<string, unknown>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

export const literal = (value: unknown, offset: number): Expression => ({ kind: 'literal', value, offset });

/** Reads literals, closures and paths: whatever binds more tightly than an operator. */
export abstract class OperandParser extends TokenReader {
  protected abstract expression(): Expression;
  /** Reads up to and including the `}`. */
  protected abstract statements(): Statement[];
  protected abstract anonymousMethods(): Method[];

  protected path(): Expression {
    let node = this.#primary();
    for (let links = 0; links < MAX_CHAIN; links++) {
      const longer = this.#link(node);
      if (!longer) return node;
      node = longer;
    }
    throw tooLong(node.offset);
  }

  protected callOf(callee: Expression, values: readonly Expression[]): Expression {
    const { offset } = callee;
    if (callee.kind === 'property') return { ...callee, kind: 'call', values };
    const call = { kind: 'call', navigation: '.', values, offset } as const;
    if (callee.kind === 'name') return { ...call, name: literal(callee.name, offset) };
    const isText =
      callee.kind === 'template' || (callee.kind === 'literal' && typeof callee.value === 'string');
    return isText ? { ...call, name: callee } : { ...call, target: callee, name: literal('call', offset) };
  }

  /** Named arguments become one map, which goes first. Without `closer`, they are those of a command. */
  protected callArguments(closer?: string): Expression[] {
    const { offset } = this.peek();
    const read = (): Entry | Expression => this.#item();
    const items = closer ? this.listUntil(closer, read) : this.separated(',', read);
    const values = items.filter((item) => 'kind' in item);
    const entries = items.filter((item): item is Entry => !('kind' in item));
    return entries.length > 0 ? [{ kind: 'map', entries, offset }, ...values] : values;
  }

  protected parameters(closer: string): Parameter[] {
    return this.listUntil(closer, () => {
      while (this.takes('final') || this.takes('def'));
      const isTyped = !this.at('...') && ![',', '=', closer].includes(this.peek(1).text);
      const type = isTyped ? this.type() : undefined;
      const isVariadic = this.takes('...');
      const { offset } = this.peek();
      const name = this.name();
      return { name, type, isVariadic, offset, value: this.takes('=') ? this.expression() : undefined };
    });
  }

  protected startsOperand({ kind, text }: Token): boolean {
    if (kind === 'word') return text === 'new' || !KEYWORDS.has(text);
    return kind === 'number' || kind === 'string' || text === '!' || text === '~';
  }

  #link(target: Expression): Expression | undefined {
    const { text, offset, startsLine } = this.peek();
    if (text === '.' || text === '?.' || text === '*.' || text === '.@') return this.#member(target);
    if (this.takes('.&')) return { kind: 'methodPointer', target, name: this.#memberName(), offset };
    // The brace of a closure may stand on the line after its call.
    if (text === '{' && target.kind === 'call')
      return { ...target, values: [...target.values, this.#closure()] };
    if (text === '{' && (!startsLine || target.kind === 'property'))
      return this.callOf(target, [this.#closure()]);
    if (startsLine) return undefined;
    if (this.takes('(')) return this.callOf(target, this.callArguments(')'));
    if (!this.takes('[')) return undefined;
    const items = this.callArguments(']');
    const [only] = items;
    const isSingle = only && items.length === 1 && only.kind !== 'spread';
    return { kind: 'index', target, index: isSingle ? only : { kind: 'list', items, offset }, offset };
  }

  #member(target: Expression): Expression {
    const { text, offset } = this.next();
    const isField = text === '.@' || this.takes('@');
    const navigation = (text === '.@' ? '.' : text) as Navigation;
    const name = this.#memberName();
    if (!isField) return { kind: 'property', target, name, navigation, offset };
    const marked: Expression =
      name.kind === 'literal'
        ? literal(`@${String(name.value)}`, offset)
        : { kind: 'template', parts: [literal('@', offset), name], offset };
    return { kind: 'property', target, name: marked, navigation, offset };
  }

  #memberName(): Expression {
    const { kind, text, offset } = this.peek();
    if (kind === 'string' || text === '(') return this.#primary();
    if (kind !== 'word') throw this.expected('the name of a property or method');
    return literal(this.next().text, offset);
  }

  #item(): Entry | Expression {
    const { kind, text, offset } = this.peek();
    if (text === '*' && this.at(':', 1)) {
      this.next();
      this.next();
      return { value: this.expression() };
    }
    if (this.takes('*')) return { kind: 'spread', operand: this.expression(), offset };
    const isBareKey = kind === 'word' && this.at(':', 1) && !CONSTANTS.has(text);
    const first = isBareKey ? literal(this.next().text, offset) : this.expression();
    return this.takes(':') ? { key: first, value: this.expression() } : first;
  }

  #primary(): Expression {
    const { kind, text, offset, value } = this.peek();
    if (kind === 'string') return this.#string(this.next());
    if (kind === 'number' || CONSTANTS.has(text)) {
      this.next();
      return literal(kind === 'number' ? value : CONSTANTS.get(text), offset);
    }
    if (text === '{') return this.#closure();
    if (this.takes('[')) return this.#collection(offset);
    if (this.takes('new')) return this.#creation(offset);
    if (this.takes('(')) {
      const inner = this.expression();
      this.expect(')');
      return inner;
    }
    if (!this.atName()) throw this.expected('a value');
    const end = this.typeEnd();
    const isArrayType = end !== undefined && this.at(']', end - 1);
    if (isArrayType || PRIMITIVES.has(text)) return { kind: 'type', type: this.type(), offset };
    return { kind: 'name', name: this.name(), offset };
  }

  #string({ parts = [], offset }: Token): Expression {
    if (parts.length === 1) return literal(parts[0], offset);
    const embedded = (tokens: Token[]): Expression => {
      const closure = this.within(tokens, () => this.#closure());
      const [only, ...others] = closure.body.kind === 'block' ? closure.body.body : [];
      const isPlain = !closure.parameters && only?.kind === 'expression' && others.length === 0;
      return isPlain ? only.expression : this.callOf({ ...closure, parameters: [] }, []);
    };
    const pieces = parts.map((part) => (typeof part === 'string' ? literal(part, offset) : embedded(part)));
    return { kind: 'template', parts: pieces, offset };
  }

  #closure(): ExpressionOf<'closure'> {
    const { offset, hasArrow } = this.expect('{');
    const parameters = hasArrow ? this.parameters('->') : undefined;
    return { kind: 'closure', parameters, body: { kind: 'block', body: this.statements(), offset }, offset };
  }

  #collection(offset: number): Expression {
    if (this.takes(':')) {
      this.expect(']');
      return { kind: 'map', entries: [], offset };
    }
    const items = this.listUntil(']', () => this.#item());
    if (items.every((item) => 'kind' in item)) return { kind: 'list', items, offset };
    const entries = items.filter((item): item is Entry => !('kind' in item));
    if (entries.length < items.length) throw this.expected('a key for each item of the map before this');
    return { kind: 'map', entries, offset };
  }

  #creation(offset: number): Expression {
    const type = this.type();
    if (type.dimensions > 0 && this.takes('{')) {
      const operand: Expression = { kind: 'list', items: this.callArguments('}'), offset };
      return { kind: 'cast', operator: 'as', type, operand, offset };
    }
    if (this.at('[')) return this.#arrayCreation(type, offset);
    this.expect('(');
    const values = this.callArguments(')');
    if (this.continuesWith('{')) return { kind: 'anonymous', methods: this.anonymousMethods(), offset };
    return { kind: 'new', type, values, offset };
  }

  #arrayCreation(component: TypeName, offset: number): Expression {
    const sizes: Expression[] = [];
    while (this.continuesWith('[')) {
      this.next();
      if (!this.at(']')) sizes.push(this.expression());
      this.expect(']');
    }
    return { kind: 'newArray', type: component, sizes, offset };
  }
}
