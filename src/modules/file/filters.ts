import { stringOf } from '../../base/values.js';
import { wildcardList } from '../../base/wildcard.js';
import { type Attributes, boolean, type Filter, filter, text } from '../../sdk/index.js';

export type NameTest = (name: string) => boolean;

const nameTests = new WeakMap<Filter, NameTest>();

/** Lets a poller apply a filename filter to a listing, without touching the files. */
export function nameTestOf(candidate: Filter): NameTest | undefined {
  return nameTests.get(candidate);
}

function filenameFilter(test: NameTest): Filter {
  const accepts: Filter = (event) => {
    const name = event.message.inbound.get('originalFilename');
    return name !== undefined && test(stringOf(name));
  };
  nameTests.set(accepts, test);
  return accepts;
}

const CASE = { caseSensitive: boolean('Whether case matters.').default(true) } satisfies Attributes;

export const filenameWildcardFilter = filter('filename-wildcard-filter', {
  doc: 'Takes the files whose names match a pattern. An inbound endpoint leaves the others where they are.',
  attributes: {
    pattern: text('Patterns separated by commas. `*` stands for any characters.').required(),
    ...CASE,
  },
  build: ({ pattern, caseSensitive }) => filenameFilter(wildcardList(pattern, caseSensitive)),
});

/** A comma inside braces belongs to a repeat count. */
const PATTERN_SEPARATOR = /,(?![^{]*\})/;

export const filenameRegexFilter = filter('filename-regex-filter', {
  doc: 'Takes the files whose whole names match a regular expression. An inbound endpoint leaves the others where they are.',
  attributes: { pattern: text('Java regular expressions, separated by commas.').required(), ...CASE },
  async build({ pattern, caseSensitive }) {
    const { configuredRegex } = await import('../../languages/evaluators/regex.js');
    const patterns = pattern
      .split(PATTERN_SEPARATOR)
      .map((source) => configuredRegex(source.trim(), 'whole', caseSensitive ? '' : 'CASE_INSENSITIVE'));
    return filenameFilter((name) => patterns.some((regExp) => regExp.test(name)));
  },
});
