import type * as Library from 'jsonschema';
import { BigDecimal } from '../../../base/big-decimal.js';
import { lazyRequire } from '../../../base/lazy-require.js';
import { isNumber, type JavaNumber } from '../../../base/numbers.js';
import { isPlainObject, stringOf } from '../../../base/values.js';
import { compareNumbers, toDecimal } from '../../../languages/jdk/index.js';
import { toText } from '../../../payload/conversions.js';
import { JSON_PARSE_EXCEPTION, type JsonReadOptions, readJson } from '../../../payload/json/reader.js';
import { quoteJson } from '../../../payload/json/writer.js';

/* The library walks the schema. Whatever involves a number is done here, since a double would lose digits. */

const library = lazyRequire<typeof Library>('jsonschema');

const MAX_VIOLATIONS = 100;

/** A schema in the library's form. `link` stands for a `$ref`, and `enum` is a set of canonical texts. */
export interface Schema {
  link?: Schema;
  [keyword: string]: unknown;
}

/** The members of the library's validator that its type declarations leave out or narrow. */
interface Engine {
  readonly types: Record<string, (instance: unknown) => boolean>;
  readonly attributes: Record<string, (instance: unknown, schema: Schema, ...state: unknown[]) => unknown>;
  validate(instance: unknown, schema: Schema): Library.ValidatorResult;
  validateSchema(instance: unknown, schema: Schema | undefined, ...state: unknown[]): Library.ValidatorResult;
}

/** A text that two values share only if a schema counts them as equal. */
export function canonical(value: unknown): string {
  if (isNumber(value)) return toDecimal(value).stripTrailingZeros().toString();
  if (Array.isArray(value)) return `[${value.map(canonical).join(',')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const entries = value instanceof Map ? Array.from(value as Map<string, unknown>) : Object.entries(value);
  const members = entries.map(([key, member]) => `${quoteJson(key)}:${canonical(member)}`);
  return `{${members.sort().join(',')}}`;
}

function bound(
  keyword: string,
  exclusive: string,
  direction: number,
  word: string,
): Engine['attributes'][string] {
  return (instance, schema) => {
    if (!isNumber(instance)) return undefined;
    const limit = schema[keyword] as JavaNumber;
    const order = direction * compareNumbers(instance, limit);
    if (order > 0 || (order === 0 && !schema[exclusive])) return undefined;
    return `must be ${word} than ${schema[exclusive] ? '' : 'or equal to '}${stringOf(limit)}`;
  };
}

const EXACT_KEYWORDS: Engine['attributes'] = {
  minimum: bound('minimum', 'exclusiveMinimum', 1, 'greater'),
  maximum: bound('maximum', 'exclusiveMaximum', -1, 'less'),
  multipleOf(instance, { multipleOf }) {
    const isValid = !isNumber(instance) || toDecimal(instance).remainder(toDecimal(multipleOf)).signum === 0;
    return isValid ? undefined : `is not a multiple of ${stringOf(multipleOf)}`;
  },
  enum(instance, schema) {
    const allowed = schema.enum as ReadonlySet<string>;
    if (instance === undefined || allowed.has(canonical(instance))) return undefined;
    return `is not one of ${Array.from(allowed).join(', ')}`;
  },
  uniqueItems(instance, { uniqueItems }) {
    if (!uniqueItems || !Array.isArray(instance)) return undefined;
    return new Set(instance.map(canonical)).size < instance.length ? 'has an item twice' : undefined;
  },
};

/** The library gathers violations in quadratic time, so the members after the first bad ones are let off. */
function givingUp(keyword: string, engine: Engine): Engine['attributes'][string] {
  const original = engine.attributes[keyword];
  return (...parameters) => {
    let count = 0;
    const validateSchema: Engine['validateSchema'] = (instance, schema, ...state) => {
      const result = engine.validateSchema(instance, count < MAX_VIOLATIONS ? schema : {}, ...state);
      count += result.errors.length;
      return result;
    };
    return original?.apply({ types: engine.types, validateSchema }, parameters);
  };
}

function createEngine(): Engine {
  const engine = new (library().Validator)() as unknown as Engine;
  Object.assign(engine.types, {
    number: isNumber,
    integer: (instance: unknown) => isNumber(instance) && !(instance instanceof BigDecimal),
    object: isPlainObject,
  });
  Object.assign(engine.attributes, EXACT_KEYWORDS);
  for (const keyword of ['items', 'additionalProperties', 'patternProperties']) {
    engine.attributes[keyword] = givingUp(keyword, engine);
  }
  engine.attributes.link = (instance, { link }, ...state) => engine.validateSchema(instance, link, ...state);
  return engine;
}

let sharedEngine: Engine | undefined;

/** Objects get no prototype, so that no key is special. */
function withPlainObjects(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withPlainObjects);
  if (!(value instanceof Map)) return value;
  const object = Object.create(null) as Record<string, unknown>;
  for (const [key, member] of value as Map<string, unknown>) object[key] = withPlainObjects(member);
  return object;
}

/** Reads a payload with every digit of its numbers. */
export function readInstance(payload: unknown, charset: string, onKey?: JsonReadOptions['onKey']): unknown {
  const decimal = (digits: string): BigDecimal => BigDecimal.parse(digits);
  return withPlainObjects(
    readJson(toText(payload, charset), { decimal, onKey, errorClass: JSON_PARSE_EXCEPTION }),
  );
}

/** Each has a JSON pointer and a reason. None quotes a value of the message. */
export function violationsOf(instance: unknown, schema: Schema): string[] {
  sharedEngine ??= createEngine();
  // Behind a link, the schema is safe from the library's search for references, which a cycle would trap.
  const { errors } = sharedEngine.validate(instance, { link: schema });
  return errors.slice(0, MAX_VIOLATIONS).map(({ path, message }) => {
    const place = path.length > 0 ? `/${path.join('/')}` : 'the document';
    return `${place} ${message.replaceAll('[object Object]', '[subschema]')}`;
  });
}
