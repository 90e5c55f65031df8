import { didYouMean } from '../../base/suggest.js';
import type { Evaluate } from '../../languages/context.js';
import { compileSpecialCondition, evaluatorNames } from '../../languages/evaluators/index.js';
import { isTrue } from '../../languages/expression.js';
import {
  type Attributes,
  andThen,
  type BuildContext,
  ConfigError,
  type Filter,
  text,
} from '../../sdk/index.js';

/** How an element names the language of its `expression`. */
export const EVALUATOR_ATTRIBUTES = {
  evaluator: text('One of the evaluators that came before MEL, or `custom`.'),
  'custom-evaluator': text("The name of the application's own evaluator, if `evaluator` is `custom`."),
} satisfies Attributes;

/** How `when` and its like state a condition. */
export const CONDITION_ATTRIBUTES = {
  expression: text('The condition, with or without `#[` and `]`.'),
  ...EVALUATOR_ATTRIBUTES,
} satisfies Attributes;

export interface ExpressionConfig {
  readonly expression: string;
  readonly evaluator: string | undefined;
  readonly 'custom-evaluator'?: string | undefined;
}

export interface ConditionConfig extends ExpressionConfig {
  readonly nullReturnsTrue?: boolean;
}

type Compile = (source: string) => Promise<Evaluate>;

async function compileWith(
  evaluator: string | undefined,
  expression: string,
  compile: Compile,
  { environment }: BuildContext,
): Promise<Evaluate> {
  const known = evaluatorNames(environment);
  if (evaluator && !known.includes(evaluator)) {
    const details = { attribute: 'evaluator', suggestion: didYouMean(evaluator, known) };
    throw new ConfigError('invalid-value', `There is no evaluator named "${evaluator}"`, details);
  }
  const prefix = evaluator ? `${evaluator}:` : '';
  try {
    return await compile(prefix + expression);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const offset = Math.max(0, (error.details.offset ?? 0) - prefix.length);
    throw new ConfigError(error.code, error.message, { ...error.details, offset, attribute: 'expression' });
  }
}

async function compileConfigured(
  config: ExpressionConfig,
  compile: Compile,
  context: BuildContext,
): Promise<Evaluate> {
  const { expression } = config;
  const evaluator = config.evaluator?.trim();
  if (evaluator !== 'custom') return compileWith(evaluator, expression, compile, context);
  const custom = config['custom-evaluator']?.trim();
  if (!custom) {
    throw new ConfigError('missing-attribute', 'The custom evaluator is not named', {
      attribute: 'evaluator',
    });
  }
  // Only the user's code knows the name of its evaluator, and none of it has run yet.
  let compiled: Promise<Evaluate> | undefined;
  const compileOnce = (): Promise<Evaluate> =>
    (compiled ??= compileWith(custom, expression, compile, context));
  context.manage({
    reach: 'internal',
    start: async () => {
      await compileOnce();
    },
  });
  return async (event) => (await compileOnce())(event);
}

/** Compiles an `expression` attribute in the language that its neighbours name. */
export function buildExpression(config: ExpressionConfig, context: BuildContext): Promise<Evaluate> {
  return compileConfigured(config, (source) => context.compileBare(source), context);
}

export async function buildCondition(config: ConditionConfig, context: BuildContext): Promise<Filter> {
  const { nullReturnsTrue = false } = config;
  const compile: Compile = async (source) =>
    (await compileSpecialCondition(source, context.environment)) ?? context.compileBare(source);
  const evaluate = await compileConfigured(config, compile, context);
  return (event) => andThen(evaluate(event), (result) => isTrue(result, nullReturnsTrue));
}
