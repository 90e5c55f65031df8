import { type Element, filter, text } from '../../../sdk/index.js';
import { buildCondition } from '../conditions.js';

function typeFilter(evaluator: string, doc: string): Element {
  return filter(`${evaluator}-filter`, {
    doc,
    attributes: { expectedType: text('The name of a class or an interface.').required() },
    build: ({ expectedType }, context) => buildCondition({ evaluator, expression: expectedType }, context),
  });
}

export const typeFilters: Element[] = [
  typeFilter('payload-type', 'Lets a message through if its payload is of a type.'),
  typeFilter(
    'exception-type',
    'Lets a message through if it carries an exception of a type. Causes do not count.',
  ),
];
