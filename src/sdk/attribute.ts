import { ConfigError } from '../base/config-error.js';
import { type MaybePromise, mapInOrder } from '../base/maybe-promise.js';
import { MediaType } from '../base/media-type.js';
import { didYouMean } from '../base/suggest.js';
import type { Resource } from '../config/resources.js';
import type { Expression } from '../languages/expression.js';
import { isKnownCharset } from '../payload/charset.js';
import type { BuildContext, ClassReference } from './context.js';
import type { Kind } from './kind.js';

export interface AttributeSpec<T> {
  /** As the reference page names it. */
  readonly type: string;
  readonly doc: string;
  /** Placeholders are replaced already. Throws a `ConfigError` for a bad value. */
  readonly parse: (text: string, context: BuildContext) => MaybePromise<T>;
  /** What the XSD allows besides a placeholder: a list of words, or a pattern. */
  readonly allowed?: readonly string[] | RegExp;
  readonly isRequired?: boolean;
  readonly defaultText?: string;
  /** Its value is masked in logs and reports. */
  readonly isSecret?: boolean;
  /** `${…}` in it belongs to another language, and is left alone where it names no property. */
  readonly isCode?: boolean;
  /** It is never handed to the element: it is accepted with a warning, or refused. */
  readonly status?: 'no-effect' | 'unsupported';
}

/** `T` is what the element's `build` gets. It includes `undefined` unless the attribute is required or has a default. */
export class Attribute<T> {
  constructor(readonly spec: AttributeSpec<T>) {}

  required(): Attribute<Exclude<T, undefined>> {
    return this.#with({ isRequired: true });
  }

  /** The default is written as it would be in the XML. */
  default(value: string | number | boolean): Attribute<Exclude<T, undefined>> {
    return this.#with({ defaultText: String(value) });
  }

  secret(): Attribute<T> {
    return this.#with({ isSecret: true });
  }

  code(): Attribute<T> {
    return this.#with({ isCode: true });
  }

  /** Checks or converts a value that was given. A `ConfigError` from `convert` is reported at the attribute. */
  map<U>(
    convert: (value: Exclude<T, undefined>, context: BuildContext) => MaybePromise<U>,
  ): Attribute<U | Extract<T, undefined>> {
    const { parse } = this.spec;
    return new Attribute({
      ...this.spec,
      parse: async (text, context) => convert((await parse(text, context)) as Exclude<T, undefined>, context),
    });
  }

  #with<U>(changes: Partial<AttributeSpec<unknown>>): Attribute<U> {
    return new Attribute({ ...this.spec, ...changes } as AttributeSpec<U>);
  }
}

export type Attributes = Readonly<Record<string, Attribute<unknown>>>;
export type AttributeValues<A extends Attributes> = {
  readonly [Name in keyof A]: A[Name] extends Attribute<infer T> ? T : never;
};

export function attribute<T>(spec: AttributeSpec<T>): Attribute<T | undefined> {
  return new Attribute<T | undefined>(spec);
}

export function invalidValue(text: string, wanted: string, suggestion?: string): ConfigError {
  return new ConfigError('invalid-value', `"${text}" is not ${wanted}`, { suggestion });
}

export function text(doc: string): Attribute<string | undefined> {
  return attribute({ type: 'text', doc, parse: (value) => value });
}

export function parseBoolean(value: string): boolean {
  const word = value.trim().toLowerCase();
  if (/^(true|yes|on|1)$/.test(word)) return true;
  if (/^(false|no|off|0)$/.test(word)) return false;
  throw invalidValue(value, 'true or false');
}

export function boolean(doc: string): Attribute<boolean | undefined> {
  return attribute({ type: 'boolean', doc, allowed: ['true', 'false', '1', '0'], parse: parseBoolean });
}

export function integer(
  doc: string,
  { min = 0, max = Number.MAX_SAFE_INTEGER } = {},
): Attribute<number | undefined> {
  const range = max === Number.MAX_SAFE_INTEGER ? `of ${min} or more` : `from ${min} to ${max}`;
  return attribute({
    type: 'integer',
    doc,
    allowed: /\s*[-+]?[0-9]+\s*/,
    parse(value) {
      const number = /^\s*[+-]?\d+\s*$/.test(value) ? Number(value) : Number.NaN;
      if (number >= min && number <= max) return number;
      throw invalidValue(value, `a whole number ${range}`);
    },
  });
}

/** A time that a timer can wait. Node fires a longer one at once. */
export function milliseconds(doc: string, min = 0): Attribute<number | undefined> {
  return integer(doc, { min }).map((value) => Math.min(value, 2 ** 31 - 1));
}

/** One of some words, in any case. */
export function oneOf<const Word extends string>(
  words: readonly Word[],
  doc: string,
): Attribute<Word | undefined> {
  return attribute({
    type: words.map((word) => `\`${word}\``).join(', '),
    doc,
    allowed: words,
    parse(value) {
      const word = words.find((candidate) => candidate.toLowerCase() === value.trim().toLowerCase());
      if (word === undefined)
        throw invalidValue(value, `one of ${words.join(', ')}`, didYouMean(value, words));
      return word;
    },
  });
}

export function charset(doc: string): Attribute<string | undefined> {
  return attribute({
    type: 'charset',
    doc,
    parse(value) {
      if (!isKnownCharset(value.trim())) throw invalidValue(value, 'a known charset');
      return value.trim();
    },
  });
}

export function mediaType(doc: string): Attribute<MediaType | undefined> {
  return attribute({
    type: 'media type',
    doc,
    parse(value) {
      const parsed = MediaType.parse(value);
      if (!parsed.mimeType && !value.startsWith('*/*'))
        throw invalidValue(value, 'a media type, such as text/plain');
      if (parsed.charset && !isKnownCharset(parsed.charset))
        throw invalidValue(parsed.charset, 'a known charset');
      return parsed;
    },
  });
}

/** Text with any number of `#[…]` in it. */
export function expression(doc: string): Attribute<Expression | undefined> {
  return attribute({
    type: 'text or expression',
    doc,
    parse: (value, context) => context.compileTemplate(value),
  });
}

/** Always an expression, with or without `#[` and `]` around it. */
export function bareExpression(doc: string): Attribute<Expression | undefined> {
  return attribute({ type: 'expression', doc, parse: (value, context) => context.compileBare(value) });
}

/** The name of a global element, which is built first. */
export function reference<T>(kind: Kind<T>, doc: string): Attribute<T | undefined> {
  return attribute({
    type: `name of a ${kind.label}`,
    doc,
    parse: (name, context) => context.lookUp(name.trim(), kind),
  });
}

/** For a global element that may refer back to this one. The function works once loading is over. */
export function lateReference<T>(kind: Kind<T>, doc: string): Attribute<(() => T) | undefined> {
  return attribute({
    type: `name of a ${kind.label}`,
    doc,
    parse: (name, context) => context.lookUpLater(name.trim(), kind),
  });
}

/** Names separated by spaces or commas. */
export function references<T>(kind: Kind<T>, doc: string): Attribute<T[] | undefined> {
  return attribute({
    type: `names of ${kind.label}s`,
    doc,
    parse: (names, context) =>
      mapInOrder(names.split(/[\s,]+/).filter(Boolean), (name) => context.lookUp(name, kind)),
  });
}

/** A file on the class path or the disk. It is watched, and is part of the snapshot. */
export function resource(doc: string): Attribute<Resource | undefined> {
  return attribute({ type: 'file', doc, parse: (name, context) => context.resources.require(name) });
}

/** The name of a Java class, which the application has ported. */
export function javaClass(doc: string): Attribute<ClassReference | undefined> {
  return attribute({
    type: 'class name',
    doc,
    parse: (name, context) => context.classes.require(name.trim()),
  });
}

/** JVM tuning that means nothing here. It is accepted, and using it gives a warning with this reason. */
export function noEffect(reason: string): Attribute<undefined> {
  return new Attribute({ type: 'no effect', doc: reason, status: 'no-effect', parse: () => undefined });
}

/** An attribute that Mule has and Hinny lacks. It is refused, unless it is given Mule's own default. */
export function unsupported(advice = '', muleDefault?: string): Attribute<undefined> {
  return new Attribute({
    type: 'not supported',
    doc: advice,
    status: 'unsupported',
    defaultText: muleDefault,
    parse: () => undefined,
  });
}
