import { ConfigError } from '../../base/config-error.js';
import { declareExceptions } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../base/java-exception.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import { didYouMean } from '../../base/suggest.js';
import type { Compiler, Evaluate, LanguageEnvironment, LanguageEvent } from '../context.js';

/** Stores a value in the place that an expression names. */
export type Target = (event: LanguageEvent, value: unknown) => MaybePromise<unknown>;

/** The language behind one `#[name:…]` prefix. Each compiler is given the text after the colon. */
export interface Evaluator {
  /** `compileNested` takes what may stand between `#[` and `]`, for a text that holds other expressions. */
  readonly compile: (
    source: string,
    environment: LanguageEnvironment,
    compileNested: Compiler,
  ) => MaybePromise<Evaluate>;
  /** For an evaluator whose text means something else in a filter or a `when`. */
  readonly compileCondition?: Evaluator['compile'];
  /** For an evaluator that can also be assigned to. */
  readonly compileTarget?: (source: string, environment: LanguageEnvironment) => MaybePromise<Target>;
}

export const REQUIRED_VALUE_EXCEPTION = 'org.mule.api.expression.RequiredValueException';

declareExceptions({ 'org.mule.api.expression.ExpressionRuntimeException': [REQUIRED_VALUE_EXCEPTION] });

export function missingValue(evaluator: string, name: string): JavaException {
  const message = `Expression Evaluator "${evaluator}" with expression "${name}" returned null but a value was required.`;
  return new JavaException(REQUIRED_VALUE_EXCEPTION, message, { errorType: 'MULE:EXPRESSION' });
}

export function malformed(message: string, suggestion?: string): ConfigError {
  return new ConfigError('invalid-expression', message, { suggestion });
}

/** The entry of `table` that `word` names. `kind` completes "… is not". */
export function choose<T>(table: ReadonlyMap<string, T>, word: string, kind: string): T {
  const found = Array.from(table).find(([name]) => name.toLowerCase() === word.trim().toLowerCase());
  if (found) return found[1];
  const names = Array.from(table.keys());
  throw malformed(`"${word}" is not ${kind}: ${names.join(', ')}`, didYouMean(word, names));
}
