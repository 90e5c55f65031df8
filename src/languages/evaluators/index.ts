import { ConfigError } from '../../base/config-error.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { didYouMean } from '../../base/suggest.js';
import type { Evaluate, LanguageEnvironment } from '../context.js';
import type { Evaluator } from './evaluator.js';
import { evaluatorNames, findEvaluator } from './table.js';

export type { Evaluator } from './evaluator.js';
export { evaluatorNames, registerEvaluator } from './table.js';

const PREFIX = /^\s*([A-Za-z][\w-]*):/;

export interface Prefixed {
  readonly name: string;
  readonly evaluator: Evaluator;
  /** Runs one of the evaluator's compilers on the text after the colon. A fault's offset counts the prefix too. */
  compile<T>(compiler: (text: string) => MaybePromise<T>): Promise<T>;
}

/** Nothing, unless `source` starts with the name of an evaluator and a colon. */
export async function prefixOf(
  source: string,
  environment: LanguageEnvironment,
): Promise<Prefixed | undefined> {
  const [prefix = '', name] = PREFIX.exec(source) ?? [];
  if (name === undefined) return undefined;
  const evaluator = await findEvaluator(name, environment);
  const compile = async <T>(compiler: (text: string) => MaybePromise<T>): Promise<T> => {
    try {
      return await compiler(source.slice(prefix.length));
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      const offset = prefix.length + (error.details.offset ?? 0);
      throw new ConfigError(error.code, error.message, { ...error.details, offset });
    }
  };
  return evaluator && { name, evaluator, compile };
}

async function compileKnown(source: string, environment: LanguageEnvironment): Promise<Evaluate | undefined> {
  const prefixed = await prefixOf(source, environment);
  return prefixed?.compile((text) => prefixed.evaluator.compile(text, environment, compileWithEvaluator));
}

/** Only the user's code knows the name of its evaluator, and none of it has run yet. */
function compileCustom(name: string, source: string, environment: LanguageEnvironment): Evaluate {
  const unknown = (): ConfigError =>
    new ConfigError('invalid-expression', `There is no evaluator named "${name}"`, {
      suggestion: didYouMean(name, evaluatorNames(environment)),
    });
  let compiled: Promise<Evaluate> | undefined;
  const compileOnce = (): Promise<Evaluate> =>
    (compiled ??= compileKnown(source, environment).then((found) => found ?? Promise.reject(unknown())));
  if (!environment.afterOwnClasses(compileOnce)) throw unknown();
  return async (event) => (await compileOnce())(event);
}

/** Compiles what stands between `#[` and `]`: MEL, unless it starts with the name of an evaluator and a colon. */
export async function compileWithEvaluator(
  source: string,
  environment: LanguageEnvironment,
): Promise<Evaluate> {
  const name = PREFIX.exec(source)?.[1];
  if (name !== undefined)
    return (await compileKnown(source, environment)) ?? compileCustom(name, source, environment);
  const { compileMel } = await import('../mel/index.js');
  return compileMel(source, environment);
}

/** The text inside `#[` and `]`, or all of it if it has none. */
export function unwrapped(text: string): string {
  return /^\s*#\[(.*)\]\s*$/s.exec(text)?.[1] ?? text;
}

/** Compiles a condition whose evaluator has a form of its own for conditions. For any other, it gives nothing. */
export async function compileSpecialCondition(
  text: string,
  environment: LanguageEnvironment,
): Promise<Evaluate | undefined> {
  const prefixed = await prefixOf(unwrapped(text), environment);
  const compile = prefixed?.evaluator.compileCondition;
  return compile && prefixed.compile((source) => compile(source, environment, compileWithEvaluator));
}
