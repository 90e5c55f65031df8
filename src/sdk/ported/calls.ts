import { JavaException, toJavaException } from '../../base/java-exception.js';
import { andThen, attempt, type MaybePromise, mapInOrder } from '../../base/maybe-promise.js';
import { javaClassName } from '../../base/values.js';
import { Event } from '../../engine/event.js';
import type { LanguageEvent } from '../../languages/context.js';
import { convertersOf } from '../../languages/converters.js';
import type { BuildContext } from '../context.js';
import { methodOf, plain } from './members.js';
import { MessageView } from './message.js';
import { java } from './object-model.js';
import { fullClassName, MULE_MESSAGE, type Signature, signaturesOf } from './signatures.js';

/** `take` gives the next of the values that the caller has for the method. */
type Parameter = (take: () => unknown, event: LanguageEvent, charset: string) => MaybePromise<unknown>;

export interface CompiledSignature extends Signature {
  readonly sources: readonly Parameter[];
}

type Compiled = ReadonlyMap<string, CompiledSignature>;

const compiled = new WeakMap<object, MaybePromise<Compiled>>();

/** The languages are only ever given the engine's events. */
export function messageViewOf(event: LanguageEvent): MessageView {
  if (!(event instanceof Event)) throw new TypeError('There is no message here');
  return new MessageView(event);
}

async function compileParameter(written: string, context: BuildContext): Promise<Parameter> {
  if (written === MULE_MESSAGE) return (_take, event) => messageViewOf(event);
  if (written.startsWith('#[')) {
    const evaluate = await context.compileBare(written);
    return (_take, event) => evaluate(event);
  }
  const convert = await convertersOf(context.environment).to(written);
  return (take, event, charset) => convert(take(), charset, event);
}

async function compile(type: object, context: BuildContext): Promise<Compiled> {
  const all = new Map<string, CompiledSignature>();
  for (const [method, signature] of signaturesOf(type)) {
    if (method === 'new') continue;
    const parameters = signature.parameters.map(fullClassName);
    const sources = await mapInOrder(parameters, (name) => compileParameter(name, context));
    all.set(method, { ...signature, sources });
  }
  compiled.set(type, all);
  return all;
}

/** The signatures of a class, ready for use. They are compiled once. */
export function compiledSignatures(type: object, context: BuildContext): MaybePromise<Compiled> {
  const known = compiled.get(type) ?? (signaturesOf(type).size > 0 ? compile(type, context) : new Map());
  compiled.set(type, known);
  return known;
}

/** Whether a parameter of this class takes the value as it is. */
export function fits(value: unknown, className: string): boolean {
  const { boxedName, isInstance } = java();
  return isInstance(value, className === 'byte[]' ? '[B' : (boxedName(className) ?? className));
}

/** Keeps the error that the user's code threw within reach, so that expressions can read its fields. */
function asException(error: unknown): JavaException {
  const exception = toJavaException(error);
  if (exception !== error && error instanceof Error)
    Object.defineProperty(exception, 'thrown', { value: error });
  return exception;
}

/** Calls a method with these very arguments. */
export function callUser(instance: unknown, name: string, ...parameters: unknown[]): MaybePromise<unknown> {
  const method = methodOf(instance, name);
  if (!method) {
    throw new JavaException(
      'java.lang.NoSuchMethodException',
      `${javaClassName(instance)} has no method ${name}`,
    );
  }
  return attempt(
    () => method(...parameters),
    (error) => {
      throw asException(error);
    },
  );
}

/** Calls a method with values from a message. If it has a signature, they are converted as that says. */
export function callWithValues(
  instance: object,
  name: string,
  values: readonly unknown[],
  event: LanguageEvent,
  context: BuildContext,
  charset: string = event.encoding,
): MaybePromise<unknown> {
  return andThen(compiledSignatures(instance.constructor, context), (signatures) => {
    const sources = signatures.get(name)?.sources ?? [];
    const left = [...values];
    const declared = mapInOrder(sources, (source) => source(() => left.shift(), event, charset));
    return andThen(declared, (given) => callUser(instance, name, ...[...given, ...left].map(plain)));
  });
}
