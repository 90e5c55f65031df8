import { boolean, filter } from '../../../sdk/index.js';
import { buildCondition, CONDITION_ATTRIBUTES } from '../conditions.js';

export const expressionFilter = filter('expression-filter', {
  doc: 'Lets a message through unless its expression is false or null.',
  attributes: {
    expression: CONDITION_ATTRIBUTES.expression.required(),
    evaluator: CONDITION_ATTRIBUTES.evaluator,
    customEvaluator: CONDITION_ATTRIBUTES['custom-evaluator'],
    nullReturnsTrue: boolean('Lets a message through when the expression is null.').default(false),
  },
  build: (config, context) =>
    buildCondition({ ...config, 'custom-evaluator': config.customEvaluator }, context),
});
