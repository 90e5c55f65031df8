import { JavaException } from '../../../base/java-exception.js';
import { hashCode } from '../../jdk/index.js';
import { ownEntry } from '../../jdk/java-class.js';
import { immediate } from '../../scripts/script.js';
import { Budget } from './budget.js';
import { type Dynamic, GET, INVOKE, INVOKE_MISSING, SET } from './dynamic.js';
import { chooseOverload } from './routine.js';
import { FIELDS, type Instance, type ScriptClass } from './script-class.js';
import { initialValue, SCRIPT_CLASS } from './types.js';
import { areEqual, display, newMap } from './values.js';

/** What annotations such as `@Canonical` ask for. */
export interface Generated {
  readonly toText?: { readonly includeNames: boolean; readonly isShown: (property: string) => boolean };
  readonly equality: boolean;
}

type Native = (self: Instance, ...values: unknown[]) => unknown;

/** JavaScript gives these a meaning of its own. */
const RESERVED = new Set([
  'constructor',
  '__proto__',
  'javaClassName',
  'then',
  'valueOf',
  'stack',
  'cause',
  'message',
]);
/** The library calls these, and cannot wait for them. */
const IMMEDIATE = new Set([
  'toString',
  'equals',
  'hashCode',
  'compareTo',
  'compare',
  'iterator',
  'hasNext',
  'next',
]);

export const isScriptInstance = (value: unknown): value is Instance =>
  typeof value === 'object' && value !== null && SCRIPT_CLASS in value;

const ordinalOf = (value: unknown): number =>
  Number(isScriptInstance(value) ? value[FIELDS].get('$ordinal') : Number.NaN);
const neighbour = (self: Instance, distance: number): unknown => {
  const all = self[SCRIPT_CLASS].enumValues;
  return all.at((ordinalOf(self) + distance) % all.length);
};

const ENUM_METHODS: Readonly<Record<string, Native>> = {
  name: (self) => self[FIELDS].get('$name'),
  toString: (self: Instance) => self[FIELDS].get('$name'),
  ordinal: ordinalOf,
  compareTo: (self, other) => ordinalOf(self) - ordinalOf(other),
  next: (self) => neighbour(self, 1),
  previous: (self) => neighbour(self, -1),
};

const stateOf = (self: Instance): unknown[] =>
  self[SCRIPT_CLASS].properties.map(({ name }) => self[FIELDS].get(name));

/** Its properties, and what its getters give. */
function propertyNames(type: ScriptClass): string[] {
  const ofGetters = Array.from(type.members.methods).flatMap(([name, overloads]) => {
    const [, initial, rest = ''] = /^(?:get|is)(\p{Lu})(.*)$/u.exec(name) ?? [];
    const isGetter = initial && overloads.some(({ parameters }) => parameters.length === 0);
    return isGetter ? [initial.toLowerCase() + rest] : [];
  });
  return [...new Set([...type.properties.map(({ name }) => name), ...ofGetters])];
}

export function propertiesOfInstance(self: Instance): Map<unknown, unknown> {
  return newMap(propertyNames(self[SCRIPT_CLASS]).map((name) => [name, immediate(self[GET]?.(name))]));
}

function generatedMethods(type: ScriptClass, { toText, equality }: Generated): Record<string, Native> {
  const shown = (self: Instance): string[] =>
    type.properties
      .filter(({ name }) => toText?.isShown(name))
      .map(({ name }) => `${toText?.includeNames ? `${name}:` : ''}${display(self[FIELDS].get(name))}`);
  const byState: Record<string, Native> = {
    equals: (self, other) =>
      isScriptInstance(other) && other[SCRIPT_CLASS] === type && areEqual(stateOf(self), stateOf(other)),
    hashCode: (self) => hashCode(stateOf(self)),
  };
  return {
    ...(type.isSubclassOf('java.lang.Throwable') ? {} : { toString: () => `${type.name}@0` }),
    ...(type.constants.size > 0 && ENUM_METHODS),
    ...(toText && { toString: (self: Instance) => `${type.name}(${shown(self).join(', ')})` }),
    ...(equality && byState),
  };
}

function protocolOf(type: ScriptClass, natives: Record<string, Native>): Dynamic & ThisType<Instance> {
  const { members } = type;
  const hook = (self: Instance, name: string, values: unknown[], budget?: Budget): unknown =>
    chooseOverload(members.methods.get(name), values)?.invoke(self, values, budget);
  return {
    [INVOKE](name, values, budget) {
      const result = members.invoke(this, this[FIELDS], name, values, budget);
      if (result !== undefined) return result;
      if (name === 'getClass') return type;
      return (
        ownEntry(natives, name)?.(this, ...values) ??
        type[INVOKE](name === 'iterator' ? '' : name, values, budget)
      );
    },
    [INVOKE_MISSING](name, values, budget) {
      return name === 'asBoolean' || name === 'iterator'
        ? undefined
        : hook(this, 'methodMissing', [name, values], budget);
    },
    [GET](name, budget) {
      let value = members.get(this, this[FIELDS], name, budget);
      if (value === undefined) value = name === 'class' ? type : type[GET](name, budget);
      return value === undefined ? hook(this, 'propertyMissing', [name], budget) : value;
    },
    [SET](name, value, budget) {
      let result = members.set(this, this[FIELDS], name, value, budget);
      if (result === undefined) result = type[SET](name, value, budget);
      return result === undefined ? hook(this, 'propertyMissing', [name, value], budget) : result;
    },
  };
}

function bridgedMethod(name: string): PropertyDescriptor {
  return {
    configurable: true,
    value(this: Instance, ...values: unknown[]): unknown {
      const budget = new Budget();
      const call = (): unknown => this[INVOKE]?.(name, values, budget);
      return IMMEDIATE.has(name) ? budget.atOnce(call) : call();
    },
  };
}

function bridgedProperty(name: string): PropertyDescriptor {
  return {
    configurable: true,
    get(this: Instance): unknown {
      return this[GET]?.(name);
    },
    set(this: Instance, value: unknown): void {
      immediate(this[SET]?.(name, value));
    },
  };
}

/** Lets a class make objects. To MEL and to transformers they are beans, with the class's properties and methods. */
export function prepareInstances(type: ScriptClass, generated: Generated): void {
  const isException = type.isSubclassOf('java.lang.Throwable');
  const natives = generatedMethods(type, generated);
  const prototype = Object.create(isException ? JavaException.prototype : Object.prototype) as object;
  Object.assign(prototype, protocolOf(type, natives), { [SCRIPT_CLASS]: type });
  Object.defineProperty(prototype, 'javaClassName', { value: type.name });
  const properties = propertyNames(type);
  const isGetter = (name: string): boolean =>
    properties.some(
      (property) => /^(?:get|is)(.*)/.exec(name)?.[1]?.toLowerCase() === property.toLowerCase(),
    );
  for (const name of [...Object.keys(natives), ...type.members.methods.keys()]) {
    if (!RESERVED.has(name) && !isGetter(name)) Object.defineProperty(prototype, name, bridgedMethod(name));
  }
  for (const name of properties) {
    const isFree = !RESERVED.has(name) || (name === 'message' && !isException);
    if (isFree) Object.defineProperty(prototype, name, bridgedProperty(name));
  }
  type.allocate = () => {
    const fields = new Map(
      Array.from(type.members.fields.values(), (field) => [field.name, initialValue(field.type)]),
    );
    const instance = Object.setPrototypeOf(
      isException ? new JavaException(type.name, '') : {},
      prototype,
    ) as object;
    return Object.defineProperty(instance, FIELDS, { value: fields }) as Instance;
  };
}
