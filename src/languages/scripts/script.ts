import { declareExceptions } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../base/java-exception.js';
import type { Location } from '../../base/location.js';
import type { MaybePromise } from '../../base/maybe-promise.js';
import type { LanguageEnvironment } from '../context.js';

/** The variables of one run of a script. */
export interface Bindings {
  /** Undefined if nothing has the name. */
  get(name: string): unknown;
  /** Like `get`, without looking in the registry. */
  assigned(name: string): unknown;
  set(name: string, value: unknown): void;
  all(): Map<string, unknown>;
}

export interface ScriptSource {
  readonly text: string;
  /** Where a character of the text stands in the application's files. */
  readonly locate: (offset: number) => Location;
  /** Takes an `offset` into the text. */
  readonly warn: LanguageEnvironment['warn'];
}

/** Every failure is a `javax.script.ScriptException`. */
export type Script = (bindings: Bindings) => MaybePromise<unknown>;

/** Runs none of the script. A syntax error is a `ConfigError` whose `offset` counts from the text's start. */
export type ScriptCompiler = (source: ScriptSource, environment: LanguageEnvironment) => Script;

const SCRIPT_EXCEPTION = 'javax.script.ScriptException';

declareExceptions({ 'java.lang.Exception': [SCRIPT_EXCEPTION] });

/** No script can catch it. */
export class ScriptLimitError extends JavaException {
  constructor(limit: string) {
    super('java.lang.IllegalStateException', `The script was stopped at the limit of ${limit}`);
  }
}

export function scriptException(cause: JavaException, location: Location | undefined): JavaException {
  const place = location ? ` (${location.file}, line ${location.line})` : '';
  return new JavaException(SCRIPT_EXCEPTION, `${cause.toString()}${place}`, { cause });
}

/** For a caller that cannot wait. */
export function immediate(result: unknown): unknown {
  if (!(result instanceof Promise)) return result;
  result.catch(() => undefined);
  throw new JavaException(
    'java.lang.IllegalStateException',
    'This code must give its result without waiting',
  );
}
