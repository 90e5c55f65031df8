import { MAX_CHAIN, syntaxError, tooLong } from './faults.js';
import { literal, OperandParser } from './operand-parser.js';
import { PRIMITIVES } from './token-reader.js';
import type { Expression } from './tree.js';

/** The loosest first. */
const LEVELS = [
  '||',
  '&&',
  '|',
  '^',
  '&',
  '=~ ==~',
  '== != <=>',
  '< <= > >= in instanceof as',
  '<< >> >>> .. ..<',
  '+ -',
  '* / %',
];
const PRECEDENCE = new Map(LEVELS.flatMap((level, index) => level.split(' ').map((text) => [text, index])));
const ASSIGNMENT = /^(?:[-+*/%&|^]|\*\*|<<|>>>?)?=$/;

function assignable(target: Expression): Expression {
  if (target.kind === 'name' || target.kind === 'property' || target.kind === 'index') return target;
  throw syntaxError('Only a variable, a property or an item can be assigned', target.offset);
}

/** Reads operators, and calls without parentheses. */
export abstract class ExpressionParser extends OperandParser {
  protected expression(): Expression {
    return this.#assignment(() => this.expression());
  }

  /** An expression in a place where `println x` and `move a to b` are calls. */
  protected command(): Expression {
    let node = this.#destructuring() ?? this.#assignment(() => this.command());
    for (let links = 0; this.#atArgument(); links++) {
      if (links >= MAX_CHAIN) throw tooLong(node.offset);
      if (node.kind === 'call' && this.atName()) {
        const { text, offset } = this.next();
        node = { kind: 'property', target: node, name: literal(text, offset), navigation: '.', offset };
      } else if (['name', 'property', 'literal', 'template'].includes(node.kind)) {
        if (node.kind === 'literal' && typeof node.value !== 'string') break;
        node = this.callOf(node, this.callArguments());
      } else break;
    }
    return node;
  }

  #atArgument(): boolean {
    return !this.peek().startsLine && this.startsOperand(this.peek());
  }

  #destructuring(): Expression | undefined {
    if (!this.at('(') || !this.atName(1) || !this.at(',', 2)) return undefined;
    const { offset } = this.next();
    const targets = this.listUntil(')', () => assignable(this.path()));
    this.expect('=');
    return { kind: 'destructuring', targets, value: this.expression(), offset };
  }

  #assignment(readValue: () => Expression): Expression {
    return this.nested(() => {
      const target = this.#conditional();
      if (!ASSIGNMENT.test(this.peek().text)) return target;
      const { text, offset } = this.next();
      return {
        kind: 'assignment',
        operator: text.slice(0, -1),
        target: assignable(target),
        value: readValue(),
        offset,
      };
    });
  }

  #conditional(): Expression {
    const test = this.#binary(0);
    const { offset } = this.peek();
    if (this.takes('?:')) return { kind: 'conditional', test, whenFalse: this.expression(), offset };
    if (!this.takes('?')) return test;
    const whenTrue = this.expression();
    this.expect(':');
    return { kind: 'conditional', test, whenTrue, whenFalse: this.expression(), offset };
  }

  #binary(loosest: number): Expression {
    let left = this.#unary();
    for (let links = 0; links < MAX_CHAIN; links++) {
      const { text: operator, offset, startsLine } = this.peek();
      const precedence = PRECEDENCE.get(operator) ?? -1;
      if (precedence < loosest || (startsLine && (operator === '+' || operator === '-'))) return left;
      this.next();
      left =
        operator === 'as' || operator === 'instanceof'
          ? { kind: 'cast', operator, type: this.type(), operand: left, offset }
          : { kind: 'binary', operator, left, right: this.#binary(precedence + 1), offset };
    }
    throw tooLong(left.offset);
  }

  /** A sign binds more loosely than `**`, and `!`, `~` and a cast more tightly. */
  #unary(): Expression {
    const { text: operator, offset } = this.peek();
    const operand = (): Expression => this.nested(() => this.#unary());
    if (this.takes('-') || this.takes('+')) return { kind: 'unary', operator, operand: operand(), offset };
    if (this.takes('++') || this.takes('--')) {
      return { kind: 'increment', operator, target: assignable(operand()), isPrefix: true, offset };
    }
    const left = this.#tight();
    return this.takes('**') ? { kind: 'binary', operator: '**', left, right: operand(), offset } : left;
  }

  #tight(): Expression {
    const { text: operator, offset } = this.peek();
    const operand = (): Expression =>
      this.nested(() => (/^[-+]/.test(this.peek().text) ? this.#unary() : this.#tight()));
    if (this.takes('!') || this.takes('~')) return { kind: 'unary', operator, operand: operand(), offset };
    if (this.#atCast()) {
      this.next();
      const type = this.type();
      this.expect(')');
      return { kind: 'cast', operator: 'cast', type, operand: operand(), offset };
    }
    const target = this.path();
    if (!this.continuesWith('++') && !this.continuesWith('--')) return target;
    return {
      kind: 'increment',
      operator: this.next().text,
      target: assignable(target),
      isPrefix: false,
      offset,
    };
  }

  #atCast(): boolean {
    const end = this.at('(') ? this.typeEnd(1) : undefined;
    if (end === undefined || !this.at(')', end)) return false;
    const following = this.peek(end + 1);
    if (PRIMITIVES.has(this.peek(1).text)) return true;
    return !following.startsLine && (this.startsOperand(following) || /^[([{]$/.test(following.text));
  }
}
