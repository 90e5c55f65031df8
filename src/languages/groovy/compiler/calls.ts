import { andThen, mapInOrder } from '../../../base/maybe-promise.js';
import { stringOf } from '../../../base/values.js';
import { isDeclared } from '../../jdk/classes.js';
import { construct, findMethod, type JavaClass } from '../../jdk/index.js';
import { PortedClass } from '../../jdk/ported-class.js';
import type { Budget } from '../runtime/budget.js';
import { Closure, invokeByName } from '../runtime/closure.js';
import { hasAddedMethod, invoke, setProperty, tryInvoke } from '../runtime/dispatch.js';
import { dynamic, INVOKE, missingMethod } from '../runtime/dynamic.js';
import { after, afterBoth, type Code, constant, type Frame } from '../runtime/frame.js';
import { chooseOverload } from '../runtime/routine.js';
import { type Instance, ScriptClass } from '../runtime/script-class.js';
import { display, listOf, mapOf } from '../runtime/values.js';
import { type Expression, type ExpressionOf, fixedName } from '../syntax/tree.js';
import { classAt, compileMemberName, missingClass } from './names.js';
import type { Scope } from './scope.js';

type Call = ExpressionOf<'call'>;

/** Gives a new list. A `*list` adds its items. */
export function compileItems(nodes: readonly Expression[], scope: Scope): Code {
  const codes = nodes.map((node) => scope.expression(node));
  const evaluate: Code = (frame) => mapInOrder(codes, (code) => code(frame));
  if (!nodes.some(({ kind }) => kind === 'spread')) return evaluate;
  return after(evaluate, (values) =>
    (values as unknown[]).flatMap((value, index) => (nodes[index]?.kind === 'spread' ? value : [value])),
  );
}

/** `target*.member` */
export function onEach(target: unknown, reach: (item: unknown) => unknown): unknown {
  return target === null ? null : mapInOrder(listOf(target), (item) => (item === null ? null : reach(item)));
}

function withArguments(
  node: Call,
  scope: Scope,
  call: (name: string, values: unknown[], frame: Frame) => unknown,
): Code {
  return afterBoth(
    compileMemberName(node.name, scope),
    compileItems(node.values, scope),
    (name, values, frame) => {
      frame.offset = node.offset;
      return call(name as string, values as unknown[], frame);
    },
  );
}

/** Whatever the place, these write to the application's log. */
function printing(name: string, scope: Scope): ((values: unknown[]) => unknown) | undefined {
  if (name !== 'println' && name !== 'print' && name !== 'printf') return undefined;
  const logger = scope.unit.environment.logger('System.out');
  return (values) => {
    const text =
      name === 'printf'
        ? stringOf(invoke('', 'sprintf', values)).trimEnd()
        : display(values[0] ?? (values.length ? null : ''));
    logger.info(text);
    return null;
  };
}

function compileBareCall(node: Call, scope: Scope): Code {
  const fixed = fixedName(node.name) ?? '';
  const owner = scope.place.owner?.type;
  if (owner && (fixed === 'this' || fixed === 'super')) {
    const method = fixed === 'this' ? 'construct' : 'constructInherited';
    return withArguments(node, scope, (_name, values, { self, budget }) =>
      owner[method](self as Instance, values, budget),
    );
  }
  const slot = scope.find(fixed)?.slot;
  const imported = scope.unit.classes.staticMember(
    fixed,
    (type) => type instanceof PortedClass || !!type.staticMethod(fixed),
  );
  const print = printing(fixed, scope);
  return withArguments(node, scope, (name, values, { cells, closure, self, budget }) => {
    let result =
      slot === undefined ? undefined : dynamic(cells[slot]?.value)?.[INVOKE]?.('call', values, budget);
    if (result === undefined && imported) result = tryInvoke(imported.owner, imported.name, values, budget);
    if (result === undefined) result = invokeByName(closure ?? self, name, values, budget);
    if (result === undefined) result = print?.(values);
    if (result === undefined) throw missingMethod(self, name, values);
    return result;
  });
}

function compileSuperCall(node: Call, scope: Scope, { superclass }: ScriptClass): Code {
  return withArguments(node, scope, (name, values, { self, budget }) => {
    const method =
      superclass instanceof ScriptClass && chooseOverload(superclass.members.methods.get(name), values);
    if (method) return method.invoke(self, values, budget);
    const inherited = superclass?.method(name);
    if (!inherited) throw missingMethod(superclass ?? self, name, values);
    return inherited(self, ...values) ?? null;
  });
}

function warnOfMissingMethod({ target, name, offset }: Call, scope: Scope): void {
  const type = target && classAt(target, scope);
  const method = fixedName(name);
  if (!type || !method || type instanceof PortedClass || !isDeclared(type)) return;
  if (findMethod(type, method) || hasAddedMethod(type, method)) return;
  scope.unit.warn('java-class', `The method ${type.name}.${method} is not available`, { offset });
}

export function compileCall(node: Call, scope: Scope): Code {
  const { target, navigation } = node;
  if (!target) return compileBareCall(node, scope);
  const owner = scope.place.owner?.type;
  if (owner && target.kind === 'name' && target.name === 'super') return compileSuperCall(node, scope, owner);
  warnOfMissingMethod(node, scope);
  const receiver = scope.expression(target);
  const name = compileMemberName(node.name, scope);
  const items = compileItems(node.values, scope);
  return after(receiver, (self, frame) => {
    if (self === null && navigation !== '.') return null;
    return andThen(name(frame), (method) =>
      andThen(items(frame), (values) => {
        frame.offset = node.offset;
        const call = (item: unknown): unknown =>
          invoke(item, method as string, values as unknown[], frame.budget);
        return navigation === '*.' ? onEach(self, call) : call(self);
      }),
    );
  });
}

export function compileMethodPointer({ target, name }: ExpressionOf<'methodPointer'>, scope: Scope): Code {
  const print =
    target.kind === 'name' && target.name === 'this' ? printing(fixedName(name) ?? '', scope) : undefined;
  if (print) return constant(new Closure((values) => print([...values])));
  return afterBoth(scope.expression(target), compileMemberName(name, scope), (self, method, { budget }) => {
    return new Closure((values) => invoke(self, method as string, values, budget), 1, self, budget);
  });
}

function instantiate(type: JavaClass, values: unknown[], budget: Budget): unknown {
  if (type instanceof ScriptClass) return type.instantiate(values, budget);
  const named = type instanceof PortedClass && values.length === 1 ? mapOf(values[0]) : undefined;
  if (!named) return construct(type, values);
  const bean = construct(type, []);
  return andThen(
    mapInOrder([...named], ([key, value]) => setProperty(bean, stringOf(key), value)),
    () => bean,
  );
}

export function compileNew({ type: name, values, offset }: ExpressionOf<'new'>, scope: Scope): Code {
  const type = scope.unit.classes.resolve(name);
  const items = compileItems(values, scope);
  if (!type) return missingClass(name.name);
  // Only named arguments set properties: a ported class may well have a constructor that takes a map.
  const isPositional = type instanceof PortedClass && values[0]?.kind !== 'map';
  return after(items, (given, frame) => {
    frame.offset = offset;
    return isPositional
      ? construct(type, given as unknown[])
      : instantiate(type, given as unknown[], frame.budget);
  });
}
