import type { Evaluate } from '../../../languages/context.js';
import { missingValue, REQUIRED_VALUE_EXCEPTION } from '../../../languages/evaluators/evaluator.js';
import { Message } from '../../../payload/message.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  attempt,
  type BuildContext,
  boolean,
  ConfigError,
  child,
  JavaException,
  many,
  mapInOrder,
  text,
  transformer,
} from '../../../sdk/index.js';
import { buildExpression, EVALUATOR_ATTRIBUTES } from '../conditions.js';

const EXPRESSION = text('The expression, with or without `#[` and `]`.');

export const ARGUMENT_ATTRIBUTES = {
  expression: EXPRESSION.required(),
  ...EVALUATOR_ATTRIBUTES,
  optional: boolean('Allows a null. Otherwise that fails the message.').default(false),
} satisfies Attributes;

function nullIfMissing(error: unknown): null {
  if (error instanceof JavaException && error.isInstanceOf(REQUIRED_VALUE_EXCEPTION)) return null;
  throw error;
}

export async function buildArgument(
  config: AttributeValues<typeof ARGUMENT_ATTRIBUTES>,
  context: BuildContext,
): Promise<Evaluate> {
  const evaluate = await buildExpression(config, context);
  if (config.optional) return (event) => attempt(() => evaluate(event), nullIfMissing);
  return (event) =>
    andThen(evaluate(event), (value) => {
      if (value == null) throw missingValue(config.evaluator ?? 'MEL', config.expression);
      return value;
    });
}

const returnArgument = child('return-argument', {
  doc: 'One value of the result.',
  attributes: ARGUMENT_ATTRIBUTES,
  build: buildArgument,
});

export const expressionTransformer = transformer('expression-transformer', {
  doc: 'Replaces the payload with the value of an expression or, given several, with the list of their values.',
  attributes: {
    expression: EXPRESSION,
    ...EVALUATOR_ATTRIBUTES,
    returnSourceIfNull: boolean('Keeps the payload if all the values are null.').default(false),
  },
  children: { returned: many(returnArgument) },
  async build(config, context) {
    const { expression, returned, returnSourceIfNull } = config;
    if ((expression === undefined) === (returned.length === 0)) {
      const message = '<expression-transformer> needs either the attribute "expression" or <return-argument>';
      throw new ConfigError('missing-attribute', message);
    }
    const parts =
      expression === undefined
        ? returned
        : [await buildArgument({ ...config, expression, optional: returnSourceIfNull }, context)];
    return (payload, _, event) =>
      andThen(
        mapInOrder(parts, (part) => part(event)),
        (values) => {
          if (returnSourceIfNull && values.every((value) => value == null)) return payload;
          const result = values.length === 1 ? values[0] : values;
          if (!(result instanceof Message)) return result;
          event.message = result;
          return result.payload;
        },
      );
  },
});
