import { arrayClassOf, boxedName, convert } from '../jdk/conversion.js';
import { keyIn } from '../jdk/equality.js';
import { checkedSize, classNotFound } from '../jdk/errors.js';
import { arrayOf } from '../jdk/iteration.js';
import type { JavaClass } from '../jdk/java-class.js';
import { construct } from '../jdk/members.js';
import { toBoolean, toInt } from '../jdk/parameters.js';
import { after, afterBoth, type Code, type Frame } from './frame.js';
import { syntaxError } from './lexer.js';
import { isEmpty, OPERATORS, UNARY_OPERATORS } from './operators.js';
import { compileAll, type Scope } from './scope.js';
import type { NodeOf, TypeName } from './syntax.js';

/** A class that is missing fails only the message that reaches it. */
export function compileType(name: TypeName, scope: Scope): () => JavaClass {
  const type = scope.classes.resolve(name);
  return () => {
    if (!type) throw classNotFound(name.name);
    return type;
  };
}

export function converterTo(
  name: TypeName | undefined,
  scope: Scope,
): (value: unknown, frame: Frame) => unknown {
  if (!name) return (value) => value;
  const type = compileType(name, scope);
  return (value, frame) => convert(value, type(), frame.event.encoding);
}

export function compileNew({ type, parameters }: NodeOf<'new'>, scope: Scope): Code {
  const resolved = compileType(type, scope);
  return after(compileAll(parameters, scope), (values) => construct(resolved(), values as unknown[]));
}

function filledArray([size = 0, ...inner]: number[], component: JavaClass, blank: unknown): unknown {
  if (inner.length > 0)
    return arrayOf(Array.from({ length: size }, () => filledArray(inner, component, blank)));
  return arrayClassOf(component).name === '[B'
    ? Buffer.alloc(size)
    : arrayOf(
        Array.from({ length: size }, () => blank),
        component.name,
      );
}

export function compileNewArray({ type, sizes }: NodeOf<'newArray'>, scope: Scope): Code {
  const component = compileType(type, scope);
  return after(compileAll(sizes, scope), (values) => {
    const lengths = (values as unknown[]).map(toInt);
    checkedSize(lengths.map(checkedSize).reduce((all, length) => all * (length || 1)));
    return filledArray(lengths, component(), boxedName(type.name) ? convert(0, component()) : null);
  });
}

export function compileList({ items, isArray }: NodeOf<'list'>, scope: Scope): Code {
  const values = compileAll(items, scope);
  return isArray ? after(values, (list) => arrayOf(list as unknown[])) : values;
}

export function compileMap({ entries }: NodeOf<'map'>, scope: Scope): Code {
  return after(compileAll(entries.flat(), scope), (values) => {
    const flat = values as unknown[];
    const map = new Map<unknown, unknown>();
    for (let index = 0; index < flat.length; index += 2) map.set(keyIn(map, flat[index]), flat[index + 1]);
    return map;
  });
}

function operatorIn<T>(table: Readonly<Record<string, T>>, operator: string): T {
  const found = table[operator];
  if (!found) throw syntaxError(`"${operator}" is not an operator`, 0);
  return found;
}

export function compileUnary({ operator, operand }: NodeOf<'unary'>, scope: Scope): Code {
  return after(scope.compile(operand), operatorIn(UNARY_OPERATORS, operator));
}

export function compileBinary({ operator, left, right }: NodeOf<'binary'>, scope: Scope): Code {
  const [first, second] = [scope.compile(left), scope.compile(right)];
  if (operator === 'or') return after(first, (value, frame) => (isEmpty(value) ? second(frame) : value));
  if (operator === '||' || operator === '&&' || operator === 'and') {
    const [decisive, rest] = [operator === '||', after(second, toBoolean)];
    return after(first, (value, frame) => (toBoolean(value) === decisive ? decisive : rest(frame)));
  }
  if ((operator === '==' || operator === '!=') && (left.kind === 'empty' || right.kind === 'empty')) {
    return after(left.kind === 'empty' ? second : first, (value) => isEmpty(value) === (operator === '=='));
  }
  const operate = operatorIn(OPERATORS, operator);
  if (right.kind === 'literal') return after(first, (value) => operate(value, right.value));
  return afterBoth(first, second, operate);
}
