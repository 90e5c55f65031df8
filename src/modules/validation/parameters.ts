import { messageOf } from '../../base/errors.js';
import type { Evaluate } from '../../languages/context.js';
import { illegalArgument } from '../../languages/jdk/index.js';
import { Body } from '../../payload/body.js';
import { toText } from '../../payload/conversions.js';
import { type Attribute, andThen, ConfigError, expression } from '../../sdk/index.js';

/** An attribute that is text or an expression. Plain text is converted once, so a bad one fails the deployment. */
export function parameter<T>(
  doc: string,
  convert: (value: unknown, charset: string) => T,
): Attribute<Evaluate<T> | undefined> {
  return expression(doc).map((evaluate, { environment }): Evaluate<T> => {
    if (evaluate.constant === undefined) {
      return (event) => andThen(evaluate(event), (value) => convert(value, event.encoding));
    }
    try {
      const converted = convert(evaluate.constant, environment.encoding);
      return () => converted;
    } catch (error) {
      throw new ConfigError('invalid-value', messageOf(error));
    }
  });
}

export const asText = (value: unknown, charset: string): string | null =>
  value == null ? null : toText(value, charset);

/** A stream counts as its text. */
export const asContent = (value: unknown, charset: string): unknown =>
  value instanceof Body ? toText(value, charset) : value;

/** Null and blank text count as no value. */
export function orAbsent<T>(
  convert: (text: string) => T,
): (value: unknown, charset: string) => T | undefined {
  return (value, charset) => {
    const text = asText(value, charset);
    return text?.trim() ? convert(text) : undefined;
  };
}

export function asBoolean(value: unknown, charset: string): boolean {
  const word = asText(value, charset)?.trim().toLowerCase() ?? '';
  if (/^(true|yes|1)$/.test(word)) return true;
  if (/^(false|no|0)$/.test(word)) return false;
  throw illegalArgument('The value is neither true nor false');
}
