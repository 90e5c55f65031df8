import { isTrue } from '../../languages/expression.js';
import {
  type Attributes,
  andThen,
  type BuildContext,
  ConfigError,
  type Filter,
  text,
} from '../../sdk/index.js';

/** How `when` and `expression-filter` state a condition. */
export const CONDITION_ATTRIBUTES = {
  expression: text('The condition, with or without `#[` and `]`.'),
  evaluator: text('One of the evaluators that came before MEL.'),
} satisfies Attributes;

export interface ConditionConfig {
  readonly expression: string;
  readonly evaluator: string | undefined;
  readonly nullReturnsTrue?: boolean;
}

export async function buildCondition(config: ConditionConfig, context: BuildContext): Promise<Filter> {
  const { expression, evaluator, nullReturnsTrue = false } = config;
  try {
    const evaluate = await context.compileBare(evaluator ? `${evaluator}:${expression}` : expression);
    return (event) => andThen(evaluate(event), (result) => isTrue(result, nullReturnsTrue));
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    throw new ConfigError(error.code, error.message, { ...error.details, attribute: 'expression' });
  }
}
