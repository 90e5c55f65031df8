import { andThen } from '../../../base/maybe-promise.js';
import { classNotFound, type JavaClass } from '../../jdk/index.js';
import { getByName, setByName } from '../runtime/closure.js';
import { getProperty, invoke, setProperty } from '../runtime/dispatch.js';
import { missingProperty } from '../runtime/dynamic.js';
import { after, afterBoth, type Cell, type Code, constant, type Frame } from '../runtime/frame.js';
import { cast } from '../runtime/types.js';
import { display } from '../runtime/values.js';
import { type Expression, type ExpressionOf, fixedName } from '../syntax/tree.js';
import type { Scope } from './scope.js';

const PACKAGE_AND_CLASS = /^(?:java|javax|groovy|org|com|net)(?:\.[a-z_]\w*)+\.\p{Lu}\w*$/u;

export const missingClass =
  (name: string): Code =>
  () => {
    throw classNotFound(name);
  };

/** `a.b.c` as text, unless it starts with a local variable. */
export function dottedName(node: Expression, scope: Scope): string | undefined {
  if (node.kind === 'name') return scope.find(node.name) ? undefined : node.name;
  const name = node.kind === 'property' && node.navigation === '.' ? fixedName(node.name) : undefined;
  const prefix =
    node.kind === 'property' && name && /^\w+$/.test(name) ? dottedName(node.target, scope) : undefined;
  return prefix && `${prefix}.${name}`;
}

export function classAt(node: Expression, scope: Scope): JavaClass | undefined {
  const name = dottedName(node, scope);
  return name === undefined ? undefined : scope.unit.classes.find(name);
}

/** Inside a class, its fields are reached without their getters and setters. */
const isOwnField = (name: string | undefined, scope: Scope): boolean =>
  name !== undefined && (scope.place.owner?.fields.has(name) ?? false);

export function compileName({ name }: ExpressionOf<'name'>, scope: Scope): Code {
  const slot = scope.find(name)?.slot;
  if (slot !== undefined) return (frame) => frame.cells[slot]?.value ?? null;
  if (name === 'this' || name === 'super' || name === 'thisObject') return (frame) => frame.self;
  if (scope.place.isInClosure && (name === 'owner' || name === 'delegate'))
    return (frame) => frame.closure?.[name];
  if (isOwnField(name, scope)) return (frame) => getProperty(frame.self, `@${name}`);
  const { classes } = scope.unit;
  const type = classes.find(name);
  if (type) return constant(type);
  const imported = classes.staticMember(name, (owner) => owner.staticField(name) !== undefined);
  if (imported) return () => getProperty(imported.owner, imported.name);
  return ({ closure, self, budget }) => {
    const value = getByName(closure ?? self, name, budget);
    if (value === undefined) throw missingProperty(self, name);
    return value;
  };
}

function compilePropertyName({ target, name }: ExpressionOf<'property'>, scope: Scope): Code {
  const fixed = fixedName(name);
  const isDirect = target.kind === 'name' && target.name === 'this' && isOwnField(fixed, scope);
  return isDirect ? constant(`@${fixed}`) : compileMemberName(name, scope);
}

export function compileMemberName(name: Expression, scope: Scope): Code {
  const fixed = fixedName(name);
  return fixed === undefined ? after(scope.expression(name), (value) => display(value)) : constant(fixed);
}

/** The class that a path such as `java.util.UUID` names. Undefined for any other path. */
export function compileQualifiedClass(node: ExpressionOf<'property'>, scope: Scope): Code | undefined {
  const type = classAt(node, scope);
  if (type) return constant(type);
  const name = dottedName(node, scope);
  if (!name || !PACKAGE_AND_CLASS.test(name)) return undefined;
  scope.unit.classes.warnOfMissing(name, node.offset);
  return missingClass(name);
}

/** Something that can be read and assigned. `find` evaluates the parts of its path, once. */
export interface Place {
  readonly find: Code;
  readonly read: (found: unknown, frame: Frame) => unknown;
  readonly write: (found: unknown, value: unknown, frame: Frame) => unknown;
}

type Pair = readonly [target: unknown, key: unknown];
const pairOf = (first: Code, second: Code): Code =>
  afterBoth(first, second, (target, key): Pair => [target, key]);

function variablePlace(node: ExpressionOf<'name'>, scope: Scope): Place {
  const { name } = node;
  const local = scope.find(name);
  const read = compileName(node, scope);
  const place = { find: constant(null), read: (_found: unknown, frame: Frame) => read(frame) };
  if (local) {
    const { slot, type } = local;
    const write: Place['write'] = (_found, value, { cells }) => {
      // A declaration in an earlier case of a switch may have been skipped.
      const cell: Cell = (cells[slot] ??= { value: null });
      cell.value = type ? cast(value, type) : value;
    };
    return { ...place, write };
  }
  if (isOwnField(name, scope))
    return { ...place, write: (_found, value, { self }) => setProperty(self, `@${name}`, value) };
  if (scope.place.isInClosure && (name === 'delegate' || name === 'resolveStrategy')) {
    return { ...place, write: (_found, value, { closure }) => setProperty(closure, name, value) };
  }
  return {
    ...place,
    write: (_found, value, { closure, self, budget }) => setByName(closure ?? self, name, value, budget),
  };
}

export function propertyPlace(node: ExpressionOf<'property'>, scope: Scope): Place {
  const isSkipped = (target: unknown): boolean => target === null && node.navigation !== '.';
  return {
    find: pairOf(scope.expression(node.target), compilePropertyName(node, scope)),
    read(found, frame) {
      const [target, name] = found as Pair;
      frame.offset = node.offset;
      return isSkipped(target) ? null : getProperty(target, name as string, frame.budget);
    },
    write(found, value, { budget }) {
      const [target, name] = found as Pair;
      return isSkipped(target) ? null : setProperty(target, name as string, value, budget);
    },
  };
}

export function compilePlace(node: Expression, scope: Scope): Place {
  if (node.kind === 'name') return variablePlace(node, scope);
  if (node.kind === 'property') return propertyPlace(node, scope);
  const { target, index } = node as ExpressionOf<'index'>;
  return {
    find: pairOf(scope.expression(target), scope.expression(index)),
    read: (found, { budget }) => invoke((found as Pair)[0], 'getAt', [(found as Pair)[1]], budget),
    write: (found, value, { budget }) =>
      invoke((found as Pair)[0], 'putAt', [(found as Pair)[1], value], budget),
  };
}

/** Stores what `change` makes of a place's value, and gives what `choose` picks of the old and the new. */
export function updating(
  place: Place,
  change: (old: unknown, frame: Frame) => unknown,
  choose: (old: unknown, changed: unknown) => unknown,
): Code {
  return after(place.find, (found, frame) =>
    andThen(place.read(found, frame), (old) =>
      andThen(change(old, frame), (changed) =>
        andThen(place.write(found, changed, frame), () => choose(old, changed)),
      ),
    ),
  );
}
