import { PROPERTY_SCOPES, propertyTest } from '../../../languages/evaluators/properties.js';
import { boolean, filter, oneOf, text } from '../../../sdk/index.js';

export const messagePropertyFilter = filter('message-property-filter', {
  doc: 'Lets a message through if one of its properties has a value.',
  attributes: {
    pattern: text(
      '`name=value` or `name!=value`. `*` in the value stands for any characters, and `null` for a missing property.',
    ).required(),
    scope: oneOf(['inbound', 'outbound', 'invocation', 'session'], 'Where the property is.').default(
      'outbound',
    ),
    caseSensitive: boolean('Whether case matters in the value.').default(true),
  },
  build: ({ pattern, scope, caseSensitive }) => propertyTest(pattern, PROPERTY_SCOPES[scope], caseSensitive),
});
