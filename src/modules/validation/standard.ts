import type { Evaluate } from '../../languages/context.js';
import { javaRegExp, toInt, toNumber, toStr } from '../../languages/jdk/index.js';
import {
  checkEmail,
  checkEmpty,
  checkIp,
  checkNotEmpty,
  checkNumber,
  checkRegex,
  checkSize,
  checkTime,
  checkUrl,
  compileTimePattern,
  DEFAULT_LANGUAGE,
  NUMBER_TYPES,
  numberReader,
  toNumberType,
  unless,
  type Verdict,
} from '../../languages/validators/index.js';
import { type Attribute, andThen, type Element, mapInOrder } from '../../sdk/index.js';
import { describe } from './config.js';
import { asBoolean, asContent, asText, orAbsent, parameter } from './parameters.js';
import { validation } from './validation.js';

type Parameters = Readonly<Record<string, Attribute<Evaluate | undefined>>>;
type ResultOf<E> = E extends Evaluate<infer T> ? T : undefined;
type Arguments<P extends Parameters> = {
  readonly [Name in keyof P]: P[Name] extends Attribute<infer E> ? ResultOf<E> : never;
};

/** A validation that evaluates its attributes, and hands their values to a check. */
function standard<P extends Parameters>(
  name: string,
  doc: string,
  attributes: P,
  check: (values: Arguments<P>) => Verdict,
): Element {
  const names = Object.keys(attributes);
  return validation<Parameters>(name, {
    doc,
    attributes,
    build: (evaluators) => (event, config) =>
      andThen(
        mapInOrder(names, (key) => evaluators[key]?.(event)),
        (results) => {
          const values = Object.fromEntries(names.map((key, index) => [key, results[index]]));
          const violation = check(values as Arguments<P>);
          return violation && describe(violation, config);
        },
      ),
  });
}

const textToCheck = parameter('The text to check.', asText).required();
const content = parameter('A String, collection, map or array.', asContent).required();
const anything = parameter('The value to check.', (value) => value).required();
const locale = parameter('The language, such as `de`. The default is English.', orAbsent(String));

function isBoolean(expected: boolean): Element {
  return standard(
    `is-${expected}`,
    `Fails unless the value is ${expected}.`,
    { expression: parameter('The condition.', asBoolean).required() },
    ({ expression }) => unless(expression === expected, 'wrongBoolean', expected, expression),
  );
}

/** Gives a pattern back, once `compile` has not refused it. */
const compiling =
  (compile: (pattern: string) => unknown) =>
  (pattern: unknown): string => {
    compile(toStr(pattern));
    return toStr(pattern);
  };

const bound = orAbsent((text) => toNumber(text.trim().replaceAll(',', '')));

export const standardValidations: Element[] = [
  isBoolean(true),
  isBoolean(false),
  standard('is-null', 'Fails unless the value is null.', { value: anything }, ({ value }) =>
    unless(value == null, 'notNull'),
  ),
  standard('is-not-null', 'Fails if the value is null.', { value: anything }, ({ value }) =>
    unless(value != null, 'isNull'),
  ),
  standard('is-empty', 'Fails unless the value is null, blank or empty.', { value: content }, ({ value }) =>
    checkEmpty(value),
  ),
  standard('is-not-empty', 'Fails if the value is null, blank or empty.', { value: content }, ({ value }) =>
    checkNotEmpty(value),
  ),
  standard('is-email', 'Fails unless the text is an email address.', { email: textToCheck }, ({ email }) =>
    checkEmail(email),
  ),
  standard('is-ip', 'Fails unless the text is an IPv4 or IPv6 address.', { ip: textToCheck }, ({ ip }) =>
    checkIp(ip),
  ),
  standard('is-url', 'Fails unless the text is a URL.', { url: textToCheck }, ({ url }) => checkUrl(url)),
  standard(
    'validate-size',
    'Fails unless the length or size of the value is within limits.',
    {
      value: content,
      min: parameter('The least size.', orAbsent(toInt)).default(0),
      max: parameter('The greatest size.', orAbsent(toInt)),
    },
    ({ value, min = 0, max }) => checkSize(value, min, max),
  ),
  standard(
    'matches-regex',
    'Fails unless all of the text matches a Java regular expression.',
    {
      value: textToCheck,
      regex: parameter('The regular expression.', compiling(javaRegExp)).required(),
      caseSensitive: parameter('Whether case counts.', asBoolean).default(true),
    },
    ({ value, regex, caseSensitive }) => checkRegex(value, regex, caseSensitive),
  ),
  standard(
    'is-time',
    'Fails unless the text is a real date or time that fits a pattern.',
    {
      time: textToCheck,
      pattern: parameter('A pattern such as `yyyy-MM-dd`.', (value) =>
        compileTimePattern(toStr(value)),
      ).required(),
      locale,
    },
    (values) => checkTime(values.time, values.pattern, values.locale ?? DEFAULT_LANGUAGE),
  ),
  standard(
    'is-number',
    'Fails unless the text is a number of a type, within limits.',
    {
      value: textToCheck,
      numberType: parameter(`One of ${NUMBER_TYPES.join(', ')}.`, (name) =>
        toNumberType(toStr(name)),
      ).required(),
      minValue: parameter('The least value.', bound),
      maxValue: parameter('The greatest value.', bound),
      pattern: parameter('A `DecimalFormat` pattern.', orAbsent(compiling(numberReader))),
      locale,
    },
    ({ value, numberType, minValue, maxValue, ...format }) =>
      checkNumber(value, { type: numberType, min: minValue, max: maxValue, ...format }),
  ),
];
