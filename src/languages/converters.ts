import { messageOf } from '../base/errors.js';
import { JavaException } from '../base/java-exception.js';
import { attempt, type MaybePromise } from '../base/maybe-promise.js';
import { javaClassName } from '../base/values.js';
import { asBody, toBody, toBytes, toText } from '../payload/conversions.js';
import type { LanguageEnvironment, LanguageEvent } from './context.js';

/** What a converter is asked for. `className` is a Java name, and `[B` stands for a byte array. */
export interface Conversion {
  readonly className: string;
  readonly charset: string;
  readonly event: LanguageEvent;
}

export interface Converter {
  /** Of those that fit, the heaviest is used, and of those the latest. The default is 1. Hinny's own come last. */
  readonly weight?: number;
  /** It may be called at build time, so it must run none of the user's code. */
  produces(className: string): boolean;
  accepts(value: unknown): boolean;
  convert(value: unknown, conversion: Conversion): MaybePromise<unknown>;
}

/** Null stays null, and so does a value that is of the class already. */
export type Convert = (value: unknown, charset: string, event: LanguageEvent) => MaybePromise<unknown>;

/** A class to convert to, and what Hinny itself knows of how to get there. */
interface Goal {
  includes(value: unknown): boolean;
  reach(value: unknown, charset: string): unknown;
}

/** These need no Java library, so the commonest conversions do not load it. */
const SIMPLE_GOALS = new Map<string, Goal>([
  ['java.lang.Object', { includes: () => true, reach: (value) => value }],
  ['java.lang.String', { includes: (value) => typeof value === 'string', reach: toText }],
  ['[B', { includes: (value) => Buffer.isBuffer(value), reach: toBytes }],
  ['java.io.InputStream', { includes: (value) => value === asBody(value), reach: toBody }],
]);

/** The implicit conversions of one application: for `returnClass`, `auto-transformer` and transformers' input. */
export class Converters {
  readonly #added: Converter[] = [];

  constructor(private readonly environment: LanguageEnvironment) {}

  /** It also counts for the conversions that were compiled earlier. */
  add(converter: Converter): void {
    this.#added.unshift(converter);
    this.#added.sort((first, second) => (second.weight ?? 1) - (first.weight ?? 1));
  }

  /** While loading only, unless `hasAdded`. A class that nothing knows is a `ConfigError`. */
  async to(written: string): Promise<Convert> {
    const className = written.trim() === 'byte[]' ? '[B' : written.trim();
    const goal = SIMPLE_GOALS.get(className) ?? (await this.#libraryGoal(className));
    return (value, charset, event) => {
      if (value == null || goal.includes(value)) return value ?? null;
      return attempt(
        () => this.#convert(value, goal, { className, charset, event }),
        (cause) => {
          const message = `A ${javaClassName(value)} cannot be converted to ${written.trim()}: ${messageOf(cause)}`;
          throw transformerError(message, cause);
        },
      );
    };
  }

  /** Whether a module or the user has added a converter to this class. */
  hasAdded(className: string): boolean {
    return this.#added.some((converter) => converter.produces(className));
  }

  #convert(value: unknown, goal: Goal, conversion: Conversion): MaybePromise<unknown> {
    const candidates = this.#added.filter((converter) => converter.produces(conversion.className));
    const direct = candidates.find((converter) => converter.accepts(value));
    if (direct) return direct.convert(value, conversion);
    // Bytes reach most classes by way of their text.
    if (!asBody(value) || SIMPLE_GOALS.has(conversion.className))
      return goal.reach(value, conversion.charset);
    const text = toText(value, conversion.charset);
    return goal.includes(text) ? text : this.#convert(text, goal, conversion);
  }

  async #libraryGoal(className: string): Promise<Goal> {
    const { convert, isInstance } = await import('./jdk/index.js');
    const { configuredClass } = await import('./configured-class.js');
    const type = this.hasAdded(className) ? className : configuredClass(className, this.environment);
    return {
      includes: (value) => isInstance(value, type),
      reach: (value, charset) => convert(value, type, charset),
    };
  }
}

const byApplication = new WeakMap<LanguageEnvironment, Converters>();

export function convertersOf(environment: LanguageEnvironment): Converters {
  const converters = byApplication.get(environment) ?? new Converters(environment);
  byApplication.set(environment, converters);
  return converters;
}

export function transformerError(message: string, cause?: unknown): JavaException {
  return new JavaException('org.mule.api.transformer.TransformerException', message, {
    cause,
    errorType: 'MULE:TRANSFORMATION',
  });
}
