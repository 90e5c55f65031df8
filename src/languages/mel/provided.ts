import type { MaybePromise } from '../../base/maybe-promise.js';
import type { Evaluate, LanguageEnvironment, LanguageEvent } from '../context.js';

/** It may give a promise. */
export type ProvidedFunction = (event: LanguageEvent, parameters: readonly unknown[]) => unknown;

/** A place in an expression where a function is called. */
export interface CallSite {
  readonly environment: LanguageEnvironment;
  /** One for each argument: its value if it is a literal, so that it can be checked and compiled once. */
  readonly literals: readonly unknown[];
}

/** Runs at deployment, for each call site. A `ConfigError` from it is reported at the call. */
export type FunctionProvider = (site: CallSite) => MaybePromise<ProvidedFunction>;

/** Runs at deployment, for each use of the name. */
export type ObjectProvider = (environment: LanguageEnvironment) => MaybePromise<Evaluate>;
