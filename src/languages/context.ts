import type { FaultDetails } from '../base/config-error.js';
import type { ErrorCode } from '../base/error-codes.js';
import type { Logger } from '../base/logger.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { PropertyMap } from '../base/property-map.js';
import type { Message } from '../payload/message.js';

/** As much of an event as a language may see. */
export interface LanguageEvent {
  message: Message;
  readonly variables: PropertyMap;
  readonly session: PropertyMap;
  readonly flow: { readonly name: string };
  /** The charset of the message, or the application's default. */
  readonly encoding: string;
}

export type Evaluate<T = unknown> = (event: LanguageEvent) => MaybePromise<T>;

/** A class of the user's own. Nothing is known of its signatures at run time. */
export type UserClass = new (...parameters: unknown[]) => object;

/** As much of an application as a language may see. There is one per application, so it can key a cache. */
export interface LanguageEnvironment {
  readonly appName: string;
  readonly appHome: string;
  readonly serverHome: string;
  readonly encoding: string;
  /** The `-D` properties, and those that a JVM always has. */
  readonly systemProperties: ReadonlyMap<string, string>;
  /** What `app.registry[name]` gives: a bean or a property. Undefined if there is none. Only at run time. */
  lookup(name: string): unknown;
  /** Whether the application has a port of this class. This runs none of its code. */
  hasClass(className: string): boolean;
  /** Only at run time. */
  loadClass(className: string): UserClass;
  /**
   * While loading only. Runs `task` once the application's own classes have been created, and fails the deployment if
   * it fails. Gives false, and runs nothing, if the application has no such classes.
   */
  afterOwnClasses(task: () => Promise<unknown>): boolean;
  logger(category: string): Logger;
  /** Reports against the attribute or element that is being compiled. */
  warn(code: ErrorCode, message: string, details?: FaultDetails): void;
}

/** Compiles source text once. A syntax error is a `ConfigError` whose `offset` counts from the text's start. */
export type Compiler = (source: string, environment: LanguageEnvironment) => MaybePromise<Evaluate>;
