import { ConfigError } from '../base/config-error.js';
import { andThen, mapInOrder } from '../base/maybe-promise.js';
import { stringOf } from '../base/values.js';
import { Body } from '../payload/body.js';
import { toText } from '../payload/conversions.js';
import { Message } from '../payload/message.js';
import type { Evaluate, LanguageEnvironment, LanguageEvent } from './context.js';
import { compileWithEvaluator } from './evaluators/index.js';
import { type Embedded, splitTemplate } from './template.js';

/** An attribute's value, compiled. A lone `#[…]` keeps the type of its result, and anything else is text. */
export interface Expression extends Evaluate {
  readonly source: string;
  /** The value, if it is plain text with no expression in it. */
  readonly constant: string | undefined;
  /** The literal runs and the expressions, for callers that must escape what came from a message. */
  readonly parts: readonly (string | Evaluate)[];
}

function expressionOf(source: string, parts: readonly (string | Evaluate)[]): Expression {
  const [first] = parts;
  if (parts.every((part) => typeof part === 'string')) {
    return Object.assign(() => source, { source, constant: source, parts });
  }
  const evaluate: Evaluate =
    parts.length === 1 && typeof first === 'function' ? (event) => first(event) : joined(parts);
  return Object.assign(evaluate, { source, constant: undefined, parts });
}

/** Text that is never evaluated, whatever it holds. */
export function literal(text: string): Expression {
  return expressionOf(text, [text]);
}

function printed(value: unknown, event: LanguageEvent): string {
  const content = value instanceof Message ? value.payload : value;
  return content instanceof Body ? toText(content, event.encoding) : stringOf(content);
}

/** Evaluates the parts to one text. `escape` is given each evaluated part, and the text before it. */
export function joined(
  parts: readonly (string | Evaluate)[],
  escape?: (text: string, before: string) => string,
): Evaluate<string> {
  return (event) => {
    const values = mapInOrder(parts, (part) => (typeof part === 'string' ? part : part(event)));
    return andThen(values, (results) => {
      let text = '';
      for (const [index, result] of results.entries()) {
        const piece = printed(result, event);
        text += escape && typeof parts[index] !== 'string' ? escape(piece, text) : piece;
      }
      return text;
    });
  };
}

async function compileEmbedded(
  { source, offset }: Embedded,
  environment: LanguageEnvironment,
): Promise<Evaluate> {
  try {
    return await compileWithEvaluator(source, environment);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const details = { ...error.details, offset: offset + (error.details.offset ?? 0) };
    throw new ConfigError(error.code, error.message, details);
  }
}

/** Compiles text with any number of `#[…]` in it. */
export async function compileTemplate(text: string, environment: LanguageEnvironment): Promise<Expression> {
  const parts = await mapInOrder<string | Embedded, string | Evaluate>(splitTemplate(text), (part) =>
    typeof part === 'string' ? part : compileEmbedded(part, environment),
  );
  return expressionOf(text, parts);
}

/** Compiles text that is always an expression, so that `#[` and `]` around it may be left out. */
export async function compileBare(text: string, environment: LanguageEnvironment): Promise<Expression> {
  if (!text.trimStart().startsWith('#[')) {
    return expressionOf(text, [await compileEmbedded({ source: text, offset: 0 }, environment)]);
  }
  const { parts } = await compileTemplate(text, environment);
  return expressionOf(
    text,
    parts.filter((part) => typeof part !== 'string' || part.trim() !== ''),
  );
}

/** How Mule reads a result as a condition. Only the texts "true" and "false" count as booleans. */
export function isTrue(result: unknown, ifNull = false, ifNotBoolean = true): boolean {
  if (typeof result === 'boolean') return result;
  if (result == null) return ifNull;
  const text = typeof result === 'string' ? result.toLowerCase() : undefined;
  return text === 'true' || (text !== 'false' && ifNotBoolean);
}
