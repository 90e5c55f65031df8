import { wildcardList } from '../../../base/wildcard.js';
import { NULL_PAYLOAD_TEXT, toText } from '../../../payload/conversions.js';
import {
  andThen,
  boolean,
  type Expression,
  expression,
  type Filter,
  filter,
  text,
} from '../../../sdk/index.js';

const VALUE = expression('The text to test. By default it is the payload.');

function testing(value: Expression | undefined, matches: (text: string) => boolean): Filter {
  return (event) =>
    andThen(value ? value(event) : event.message.payload, (subject) =>
      value && subject == null ? false : matches(toText(subject ?? NULL_PAYLOAD_TEXT, event.encoding)),
    );
}

export const wildcardFilter = filter('wildcard-filter', {
  doc: 'Lets a message through if all of its text matches a pattern.',
  attributes: {
    pattern: text('Patterns separated by commas. `*` stands for any characters.').required(),
    caseSensitive: boolean('Whether case matters.').default(true),
    value: VALUE,
  },
  build({ pattern, caseSensitive, value }) {
    const matches = wildcardList(pattern, caseSensitive);
    return testing(value, (subject) => subject === pattern || matches(subject));
  },
});

export const regexFilter = filter('regex-filter', {
  doc: 'Lets a message through if a regular expression is found anywhere in its text.',
  attributes: {
    pattern: text('A Java regular expression.').required(),
    flags: text('Any of CASE_INSENSITIVE, MULTILINE, DOTALL and UNICODE_CASE, separated by commas.'),
    value: VALUE,
  },
  async build({ pattern, flags, value }) {
    const { configuredRegex } = await import('../../../languages/evaluators/regex.js');
    const regExp = configuredRegex(pattern, 'find', flags);
    return testing(value, (subject) => regExp.test(subject));
  },
});
