import { isNumber, numberKind } from '../../../base/numbers.js';
import { toDecimal } from '../../../languages/jdk/index.js';
import { isObject } from './documents.js';
import { canonical, type Schema } from './validator.js';

/** What a keyword's value must be. `read` gives the form that the validator takes, or undefined for a bad value. */
export interface Keyword {
  readonly wanted: string;
  readonly read: (value: unknown, subschema: (value: unknown) => Schema | undefined) => unknown;
  /** The validator's keyword, if it has another name. */
  readonly as?: string;
}

const when = (wanted: string, isValid: (value: unknown) => boolean): Keyword => ({
  wanted,
  read: (value) => (isValid(value) ? value : undefined),
});

const either = (first: Keyword, second: Keyword): Keyword => ({
  wanted: `${first.wanted}, or ${second.wanted}`,
  read: (value, subschema) => first.read(value, subschema) ?? second.read(value, subschema),
});

const listOf = ({ wanted, read }: Keyword): Keyword => ({
  wanted: `an array in which each item is ${wanted}`,
  read(value, subschema) {
    const items = Array.isArray(value) ? value.map((item) => read(item, subschema)) : undefined;
    return items?.includes(undefined) ? undefined : items;
  },
});

const tableOf = ({ wanted, read }: Keyword, isKey: (key: string) => boolean = () => true): Keyword => ({
  wanted: `an object in which each value is ${wanted}`,
  read(value, subschema) {
    if (!isObject(value)) return undefined;
    const entries = Array.from(value, ([key, member]) => [key, read(member, subschema)] as const);
    if (entries.some(([key, member]) => member === undefined || !isKey(key))) return undefined;
    // With a prototype, a key such as "constructor" would count as declared.
    return Object.setPrototypeOf(Object.fromEntries(entries), null) as unknown;
  },
});

const asList = (item: Keyword): Keyword => ({
  wanted: either(item, listOf(item)).wanted,
  read: (value, subschema) => listOf(item).read(Array.isArray(value) ? value : [value], subschema),
});

function isPattern(value: unknown): boolean {
  try {
    return typeof value === 'string' && Boolean(new RegExp(value));
  } catch {
    return false;
  }
}

const SCHEMA: Keyword = { wanted: 'a schema', read: (value, subschema) => subschema(value) };
const FLAG = when('true or false', (value) => typeof value === 'boolean');
const TEXT = when('a string', (value) => typeof value === 'string');
const NUMBER = when('a number', isNumber);
const DIVISOR = when('a number above 0', (value) => isNumber(value) && toDecimal(value).signum > 0);
const COUNT = when(
  'a whole number of 0 or more',
  (value) => numberKind(value) === 'Integer' && Number(value) >= 0,
);

const TYPES = ['string', 'number', 'integer', 'boolean', 'object', 'array', 'null'];
const typeName = (names: readonly unknown[]): Keyword =>
  when(`one of ${names.join(', ')}`, (value) => names.includes(value));

/** A format that the draft does not define accepts any text. */
const format = (names: readonly string[]): Keyword => ({
  wanted: TEXT.wanted,
  read(value) {
    if (typeof value !== 'string') return undefined;
    if (value === 'uri') return 'uri-reference';
    return [...names, 'date-time', 'email', 'ipv6', 'regex'].includes(value) ? value : 'any';
  },
});

const COMMON: Readonly<Record<string, Keyword>> = {
  properties: tableOf(SCHEMA),
  patternProperties: {
    ...tableOf(SCHEMA, isPattern),
    wanted: 'an object from regular expressions to schemas',
  },
  additionalProperties: either(FLAG, SCHEMA),
  items: either(SCHEMA, listOf(SCHEMA)),
  additionalItems: either(FLAG, SCHEMA),
  minItems: COUNT,
  maxItems: COUNT,
  uniqueItems: FLAG,
  minLength: COUNT,
  maxLength: COUNT,
  pattern: when('a regular expression', isPattern),
  minimum: NUMBER,
  maximum: NUMBER,
  exclusiveMinimum: FLAG,
  exclusiveMaximum: FLAG,
  definitions: tableOf(SCHEMA),
  enum: {
    wanted: 'an array that is not empty',
    read: (value) => (Array.isArray(value) && value.length > 0 ? new Set(value.map(canonical)) : undefined),
  },
};

const DRAFT_3_TYPE = asList(either(typeName([...TYPES, 'any']), SCHEMA));

export const KEYWORDS: Readonly<Record<3 | 4, Readonly<Record<string, Keyword>>>> = {
  3: {
    ...COMMON,
    type: DRAFT_3_TYPE,
    disallow: DRAFT_3_TYPE,
    required: FLAG,
    extends: { ...asList(SCHEMA), as: 'allOf' },
    divisibleBy: { ...DIVISOR, as: 'multipleOf' },
    dependencies: tableOf(either(asList(TEXT), SCHEMA)),
    format: format(['date', 'time', 'host-name', 'ip-address']),
  },
  4: {
    ...COMMON,
    type: asList(typeName(TYPES)),
    required: { ...listOf(TEXT), wanted: 'an array of names (true and false need a "$schema" of draft 3)' },
    multipleOf: DIVISOR,
    minProperties: COUNT,
    maxProperties: COUNT,
    allOf: listOf(SCHEMA),
    anyOf: listOf(SCHEMA),
    oneOf: listOf(SCHEMA),
    not: SCHEMA,
    dependencies: tableOf(either(listOf(TEXT), SCHEMA)),
    format: format(['hostname', 'ipv4']),
  },
};

/** Other drafts give these a meaning, so a schema that has one checks less than its author thinks. */
export const FOREIGN_KEYWORDS: ReadonlySet<string> = new Set([
  ...Object.keys({ ...KEYWORDS[3], ...KEYWORDS[4] }),
  'const',
  'contains',
  'if',
  'propertyNames',
  'prefixItems',
  'dependentRequired',
  'unevaluatedProperties',
]);
