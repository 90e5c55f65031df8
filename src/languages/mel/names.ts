import { JavaException } from '../../base/java-exception.js';
import { illegalArgument, noSuchMethod, unsupportedOperation } from '../jdk/errors.js';
import { ownEntry } from '../jdk/java-class.js';
import { callMethod, findMethod, getProperty, setProperty } from '../jdk/members.js';
import { after, type Code, type Frame, MelFunction } from './frame.js';
import { PROVIDED_FUNCTIONS, PROVIDED_OBJECTS } from './provided-names.js';
import { compileAll, loaded, type Scope } from './scope.js';
import type { NodeOf } from './syntax.js';

const CONTEXT: Readonly<Record<string, Code>> = {
  payload: ({ event }) => event.message.payload,
  message: ({ event }) => event.message,
  _muleMessage: ({ event }) => event.message,
  flowVars: ({ event }) => event.variables,
  sessionVars: ({ event }) => event.session,
  exception: ({ event }) => event.message.exception ?? null,
  flow: ({ event }) => ({ name: event.flow.name }),
};

/** Whether the name means the message's own object wherever it stands in this source. */
export function isContextName(name: string, scope: Scope): boolean {
  return Object.hasOwn(CONTEXT, name) && !scope.declared.has(name);
}

function contextObject(name: string, offset: number, scope: Scope): Code | undefined {
  const load = ownEntry(PROVIDED_OBJECTS, name);
  if (!load) return ownEntry(CONTEXT, name) ?? scope.settings.aliases.get(name);
  return loaded(scope, offset, async () => {
    const evaluate = await (await load())(scope.environment);
    return (frame) => evaluate(frame.event);
  });
}

/** A local, flow or session variable. Undefined if there is none. */
export function variableOf(frame: Frame, name: string, { settings }: Scope): unknown {
  const local = frame.local(name);
  if (local !== undefined || !settings.resolvesVariables) return local;
  return frame.event.variables.get(name) ?? frame.event.session.get(name);
}

export function compileName({ name, offset }: NodeOf<'name'>, scope: Scope): Code {
  const context = contextObject(name, offset, scope);
  if (context && isContextName(name, scope)) return context;
  const known = scope.classes.find(name) ?? scope.functions.get(name);
  const owner = scope.classes.ownerOf(name);
  return (frame) => {
    const value = context ? frame.local(name) : variableOf(frame, name, scope);
    if (value !== undefined) return value;
    if (context) return context(frame);
    if (known) return known;
    const alias = scope.settings.aliases.get(name);
    if (alias) return alias(frame);
    if (owner) return getProperty(owner, name);
    if (frame.subject !== undefined)
      return name === 'this' ? frame.subject : getProperty(frame.subject, name);
    throw new JavaException('org.mule.mvel2.PropertyAccessException', `There is no variable named "${name}"`);
  };
}

export function compileIsdef({ name }: NodeOf<'isdef'>, scope: Scope): Code {
  const isGiven =
    Object.hasOwn(CONTEXT, name) ||
    Object.hasOwn(PROVIDED_OBJECTS, name) ||
    scope.settings.aliases.has(name) ||
    scope.functions.has(name);
  return (frame) => isGiven || variableOf(frame, name, scope) !== undefined;
}

/** Assigning a bare name changes the variable that has it, or else makes a local one. */
export function nameAssigner(name: string, scope: Scope): (frame: Frame, value: unknown) => unknown {
  return (frame, value) => {
    const { event, subject } = frame;
    if (subject !== undefined) return setProperty(subject, name, value);
    if (frame.update(name, value)) return undefined;
    if (name === 'payload') return event.message.setPayload(value);
    if (Object.hasOwn(CONTEXT, name)) throw unsupportedOperation(`"${name}" cannot be assigned`);
    const variables =
      scope.settings.resolvesVariables && [event.variables, event.session].find((each) => each.has(name));
    return variables ? variables.set(name, value) : frame.declare(name, value);
  };
}

export function compileCall({ name, parameters, offset }: NodeOf<'call'>, scope: Scope): Code {
  const values = compileAll(parameters, scope);
  const withValues = (call: (values: unknown[], frame: Frame) => unknown): Code =>
    after(values, (list, frame) => call(list as unknown[], frame));
  const defined = scope.functions.get(name);
  if (defined) return withValues((list, frame) => defined.call(frame, list));
  const owner = scope.classes.ownerOf(name);
  if (owner) return withValues((list) => callMethod(owner, name, list));
  const load = ownEntry(PROVIDED_FUNCTIONS, name);
  if (!load) return withValues((list, frame) => callUnknown(name, list, frame, scope));
  const literals = parameters.map((parameter) =>
    parameter.kind === 'literal' ? parameter.value : undefined,
  );
  return loaded(scope, offset, async () => {
    const provided = await (await load())({ environment: scope.environment, literals });
    return withValues((list, frame) => provided(frame.event, list) ?? null);
  });
}

/** A function in a variable, a global one that was defined later, or a method of the projection's item. */
function callUnknown(name: string, values: unknown[], frame: Frame, scope: Scope): unknown {
  const held = variableOf(frame, name, scope) ?? scope.settings.functions.get(name);
  if (held instanceof MelFunction) return held.call(frame, values);
  const method = frame.subject == null ? undefined : findMethod(frame.subject, name);
  if (method) return method(...values);
  throw held === undefined
    ? noSuchMethod(`There is no function named "${name}"`)
    : illegalArgument(`"${name}" is not a function`);
}
