import { andThen, mapInOrder } from '../../../base/maybe-promise.js';
import { arrayOf, illegalArgument, toInt, toMap } from '../../jdk/index.js';
import { MAX_STEPS } from '../runtime/budget.js';
import { Expando } from '../runtime/closure.js';
import { getProperty, invoke } from '../runtime/dispatch.js';
import { after, afterBoth, type Code, constant, type Frame } from '../runtime/frame.js';
import { BINARY_OPERATORS, UNARY_OPERATORS } from '../runtime/operators.js';
import { cast, coerce, type DeclaredType, initialValue, isInstance } from '../runtime/types.js';
import { display, isTrue, listOf, newMap, put } from '../runtime/values.js';
import { syntaxError } from '../syntax/faults.js';
import type { ExpressionKind, ExpressionOf } from '../syntax/tree.js';
import { compileCall, compileItems, compileMethodPointer, compileNew, onEach } from './calls.js';
import {
  compileMemberName,
  compileName,
  compilePlace,
  compileQualifiedClass,
  missingClass,
  updating,
} from './names.js';
import { compileClosure } from './routines.js';
import type { Scope } from './scope.js';

function operatorOf<T>(
  table: ReadonlyMap<string, T>,
  { operator, offset }: { operator: string; offset: number },
): T {
  const found = table.get(operator);
  if (!found) throw syntaxError(`"${operator}" is not an operator`, offset);
  return found;
}

function compileMap({ entries }: ExpressionOf<'map'>, scope: Scope): Code {
  const items = compileItems(
    entries.flatMap(({ key, value }) => (key ? [key, value] : [value])),
    scope,
  );
  return after(items, (evaluated) => {
    const values = (evaluated as unknown[]).values();
    const map = newMap();
    for (const { key } of entries) {
      if (key) put(map, values.next().value, values.next().value);
      else for (const [name, value] of toMap(values.next().value)) put(map, name, value);
    }
    return map;
  });
}

function compileProperty(node: ExpressionOf<'property'>, scope: Scope): Code {
  const type = compileQualifiedClass(node, scope);
  if (type) return type;
  if (node.navigation === '*.') {
    return afterBoth(
      scope.expression(node.target),
      compileMemberName(node.name, scope),
      (target, name, { budget }) => onEach(target, (item) => getProperty(item, name as string, budget)),
    );
  }
  const { find, read } = compilePlace(node, scope);
  return after(find, read);
}

function compileBinary(node: ExpressionOf<'binary'>, scope: Scope): Code {
  const [left, right] = [scope.expression(node.left), scope.expression(node.right)];
  if (node.operator !== '&&' && node.operator !== '||')
    return afterBoth(left, right, operatorOf(BINARY_OPERATORS, node));
  const decisive = node.operator === '||';
  const rest = after(right, isTrue);
  return after(left, (value, frame) => (isTrue(value) === decisive ? decisive : rest(frame)));
}

function compileAssignment(node: ExpressionOf<'assignment'>, scope: Scope): Code {
  const place = compilePlace(node.target, scope);
  const value = scope.expression(node.value);
  if (node.operator === '') {
    return afterBoth(value, place.find, (assigned, found, frame) =>
      andThen(place.write(found, assigned, frame), () => assigned),
    );
  }
  const operate = operatorOf(BINARY_OPERATORS, node);
  const change = (old: unknown, frame: Frame): unknown =>
    andThen(value(frame), (operand) => operate(old, operand));
  return updating(place, change, (_old, changed) => changed);
}

function compileDestructuring({ targets, value }: ExpressionOf<'destructuring'>, scope: Scope): Code {
  const places = Array.from(targets.map((target) => compilePlace(target, scope)).entries());
  return after(scope.expression(value), (source, frame) => {
    const items = listOf(source);
    const assigned = mapInOrder(places, ([index, { find, write }]) =>
      andThen(find(frame), (found) => write(found, items[index] ?? null, frame)),
    );
    return andThen(assigned, () => source);
  });
}

function compileCast({ operator, type, operand }: ExpressionOf<'cast'>, scope: Scope): Code {
  const declared = scope.unit.classes.declared(type);
  const code = scope.expression(operand);
  if (operator === 'instanceof')
    return after(code, (value) => declared !== undefined && isInstance(value, declared.type));
  return declared ? after(code, (value) => (operator === 'as' ? coerce : cast)(value, declared)) : code;
}

function newArray(component: DeclaredType, [size = 0, ...inner]: number[]): unknown {
  if (size < 0 || inner.reduce((total, each) => total * each, size) > MAX_STEPS) {
    throw illegalArgument(`An array must have from 0 to ${MAX_STEPS} items`);
  }
  if (inner.length > 0) return arrayOf(Array.from({ length: size }, () => newArray(component, inner)));
  if (component.type.name === 'java.lang.Byte') return Buffer.alloc(size);
  return arrayOf(Array.from({ length: size }).fill(initialValue(component)), component.type.name);
}

const COMPILERS: { readonly [Kind in ExpressionKind]: (node: ExpressionOf<Kind>, scope: Scope) => Code } = {
  literal: ({ value }) => constant(value),
  template: ({ parts }, scope) =>
    after(compileItems(parts, scope), (values) =>
      (values as unknown[]).map((value) => display(value)).join(''),
    ),
  name: compileName,
  type({ type }, scope) {
    const found = scope.unit.classes.resolve(type);
    return found ? constant(found) : missingClass(type.name);
  },
  list: ({ items }, scope) => compileItems(items, scope),
  map: compileMap,
  spread: ({ operand }, scope) => after(scope.expression(operand), listOf),
  property: compileProperty,
  index: ({ target, index }, scope) =>
    afterBoth(scope.expression(target), scope.expression(index), (self, key, { budget }) =>
      invoke(self, 'getAt', [key], budget),
    ),
  call: compileCall,
  methodPointer: compileMethodPointer,
  new: compileNew,
  newArray({ type, sizes }, scope) {
    const component = scope.unit.classes.declared(type);
    if (!component) return missingClass(type.name);
    return after(compileItems(sizes, scope), (values) =>
      newArray(component, (values as unknown[]).map(toInt)),
    );
  },
  anonymous({ methods, offset }, scope) {
    const closures = methods.map(
      ({ name, parameters, body }) =>
        [name, compileClosure({ kind: 'closure', parameters, body, offset }, scope)] as const,
    );
    return (frame) => new Expando(newMap(closures.map(([name, code]) => [name, code(frame)])));
  },
  closure: compileClosure,
  unary: (node, scope) => after(scope.expression(node.operand), operatorOf(UNARY_OPERATORS, node)),
  increment: (node, scope) =>
    updating(compilePlace(node.target, scope), operatorOf(UNARY_OPERATORS, node), (old, changed) =>
      node.isPrefix ? changed : old,
    ),
  binary: compileBinary,
  conditional(node, scope) {
    const test = scope.expression(node.test);
    const whenTrue = node.whenTrue && scope.expression(node.whenTrue);
    const whenFalse = scope.expression(node.whenFalse);
    return after(test, (value, frame) => {
      if (!isTrue(value)) return whenFalse(frame);
      return whenTrue ? whenTrue(frame) : value;
    });
  },
  assignment: compileAssignment,
  destructuring: compileDestructuring,
  cast: compileCast,
};

export function compileExpression<Kind extends ExpressionKind>(node: ExpressionOf<Kind>, scope: Scope): Code {
  return COMPILERS[node.kind as Kind](node, scope);
}
