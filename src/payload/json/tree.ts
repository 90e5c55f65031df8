import { numberKind } from '../../base/numbers.js';
import { stringOf } from '../../base/values.js';
import { toText } from '../conversions.js';
import { JSON_PARSE_EXCEPTION, type JsonReadOptions, readJson } from './reader.js';
import { writeJson } from './writer.js';

export const JSON_DATA = 'org.mule.module.json.JsonData';
export const JSON_NODE = 'org.codehaus.jackson.JsonNode';
export const NODE_PACKAGE = 'org.codehaus.jackson.node';

const AS_JACKSON: JsonReadOptions = { errorClass: JSON_PARSE_EXCEPTION };
const NUMBER_NODES = {
  Integer: 'Int',
  Long: 'Long',
  Double: 'Double',
  BigInteger: 'BigInteger',
  BigDecimal: 'Decimal',
} as const;

export const isContainer = (value: unknown): boolean => value instanceof Map || Array.isArray(value);

function nodeKindOf(value: unknown): string {
  if (value === undefined) return 'Missing';
  if (value === null) return 'Null';
  if (typeof value === 'string') return 'Text';
  if (typeof value === 'boolean') return 'Boolean';
  const kind = numberKind(value);
  if (kind) return NUMBER_NODES[kind];
  return Array.isArray(value) ? 'Array' : 'Object';
}

/** A value of the reader's that prints as JSON. Undefined stands for a member that is missing. */
export class JsonNode {
  constructor(readonly value: unknown) {}

  get javaClassName(): string {
    return `${NODE_PACKAGE}.${nodeKindOf(this.value)}Node`;
  }

  toString(): string {
    return this.value === undefined ? '' : writeJson(this.value);
  }
}

/** A whole document, which is asked by paths. */
export class JsonData extends JsonNode {
  override get javaClassName(): string {
    return JSON_DATA;
  }
}

/** A plain value without quotes, or an object or array as JSON. */
export function textOfJson(value: unknown): string {
  return isContainer(value) ? writeJson(value) : stringOf(value);
}

/** The value of a payload that is JSON: text, bytes or a tree. */
export function jsonValueOf(payload: unknown, charset: string): unknown {
  return payload instanceof JsonNode ? payload.value : readJson(toText(payload, charset), AS_JACKSON);
}
