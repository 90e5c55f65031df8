import {
  type Attributes,
  type AttributeValues,
  type BuildContext,
  ConfigError,
  type Expression,
  text,
  unsupported,
} from '../../../sdk/index.js';

/** An expression, with its evaluator in an attribute of its own. */
export const EVALUATED_ATTRIBUTES = {
  expression: text('The expression, with or without `#[` and `]`.').required(),
  evaluator: text('One of the evaluators that came before MEL.'),
  'custom-evaluator': unsupported(),
} satisfies Attributes;

export async function compileEvaluated(
  { expression, evaluator }: Pick<AttributeValues<typeof EVALUATED_ATTRIBUTES>, 'expression' | 'evaluator'>,
  context: BuildContext,
): Promise<Expression> {
  try {
    return await context.compileBare(evaluator ? `${evaluator}:${expression}` : expression);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(error.code, error.message, { ...error.details, attribute: 'expression' });
  }
}
