import { compileTarget } from '../../../languages/evaluators/targets.js';
import { toText } from '../../../payload/conversions.js';
import {
  andThen,
  bareExpression,
  boolean,
  child,
  type Event,
  invalidValue,
  type MaybePromise,
  mapInOrder,
  some,
  text,
  transformer,
  transformerError,
} from '../../../sdk/index.js';

const extract = child('extract', {
  doc: 'One value, and where it goes.',
  attributes: {
    pattern: text(
      'A regular expression for the whole source, with one group. By default all of the source is taken.',
    ),
    target: text('Where the value is stored, such as `#[flowVars.id]`.')
      .required()
      .map((target, context) => compileTarget(target, context.environment)),
    failIfNoMatch: boolean('Whether a source that does not match fails the message.').default(true),
    defaultValue: text('The value for a source that does not match.'),
  },
  async build({ pattern = '(?s)(.*)', target, failIfNoMatch, defaultValue }) {
    const { configuredRegex } = await import('../../../languages/evaluators/regex.js');
    const regex = configuredRegex(pattern, 'whole');
    if (groupCount(regex) !== 1) throw invalidValue(pattern, 'a regular expression with exactly one group');
    return (source: string, event: Event): MaybePromise<unknown> => {
      const match = regex.exec(source);
      if (!match && failIfNoMatch)
        throw transformerError(`The source does not match the pattern "${pattern}"`);
      const value = match?.[1] ?? defaultValue;
      return value === undefined ? undefined : target(event, value);
    };
  },
});

/** An empty alternative makes any expression match, and a match has a place for each group. */
function groupCount({ source, flags }: RegExp): number {
  return (new RegExp(`|${source}`, flags).exec('')?.length ?? 1) - 1;
}

export const valueExtractor = transformer('value-extractor-transformer', {
  doc: 'Takes values out of a text with regular expressions, and stores them in the message.',
  attributes: { source: bareExpression('The text. By default it is the payload.') },
  children: { extractions: some(extract) },
  produces: 'same',
  build:
    ({ source, extractions }) =>
    (payload, charset, event) =>
      andThen(source ? source(event) : payload, (value) => {
        const subject = toText(value ?? '', charset);
        return andThen(
          mapInOrder(extractions, (run) => run(subject, event)),
          () => event.message.payload,
        );
      }),
});
