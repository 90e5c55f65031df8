import { messageOf } from '../../base/errors.js';
import { stringOf } from '../../base/values.js';
import type { Evaluate } from '../../languages/context.js';
import { joined } from '../../languages/expression.js';
import {
  type Attribute,
  andThen,
  attribute,
  ConfigError,
  type Expression,
  JavaException,
} from '../../sdk/index.js';
import { isToken } from './protocol/headers.js';
import { escapeInTarget } from './protocol/targets.js';

/** An attribute like `typed`, whose value may also come from an expression. A plain value is checked at once. */
export function dynamic<T>(typed: Attribute<T | undefined>): Attribute<Evaluate<T | undefined> | undefined> {
  const { type, doc, parse } = typed.spec;
  return attribute<Evaluate<T | undefined>>({
    type: `${type}, or expression`,
    doc,
    async parse(source, context) {
      const template = await context.compileTemplate(source);
      if (template.constant !== undefined) {
        const value = await parse(source, context);
        return () => value;
      }
      const convert = async (result: unknown): Promise<T | undefined> => {
        try {
          return result == null ? undefined : await parse(stringOf(result), context);
        } catch (error) {
          throw new JavaException('java.lang.IllegalArgumentException', `${source}: ${messageOf(error)}`);
        }
      };
      return (event) => andThen(template(event), convert);
    },
  });
}

type Evaluators = Readonly<Record<string, Evaluate | undefined>>;
export type Evaluated<E extends Evaluators> = {
  readonly [Name in keyof E]: Awaited<ReturnType<NonNullable<E[Name]>>> | Extract<E[Name], undefined>;
};

/** Evaluates named settings one after another. One that is absent stays undefined. */
export function evaluateAll<E extends Evaluators>(
  evaluators: E,
): (event: Parameters<Evaluate>[0]) => Promise<Evaluated<E>> {
  const given = Object.entries(evaluators).filter(
    (entry): entry is [string, Evaluate] => entry[1] !== undefined,
  );
  return async (event) => {
    const values: Record<string, unknown> = {};
    for (const [name, evaluate] of given) {
      const value = evaluate(event);
      values[name] = value instanceof Promise ? await value : value;
    }
    return values as Evaluated<E>;
  };
}

export function asText(template: Expression): Evaluate<string> {
  const { constant } = template;
  return constant === undefined ? joined(template.parts) : () => constant;
}

/** A path and query in which the results of expressions stay text. */
export function asTarget(template: Expression): Evaluate<string> {
  return template.constant === undefined ? joined(template.parts, escapeInTarget) : asText(template);
}

export function parseMethod(value: string): string {
  const name = value.trim().toUpperCase();
  if (isToken(name) && name !== 'CONNECT') return name;
  throw new ConfigError('invalid-value', `"${value.slice(0, 40)}" is not a method that can be sent`);
}
