import { double, isNumber, numberKind } from '../base/numbers.js';
import { stringOf } from '../base/values.js';
import { isTextOrBytes } from '../payload/conversions.js';
import { followJsonPath, memberOf, parseJsonPath } from '../payload/json/path.js';
import {
  isContainer,
  JSON_DATA,
  JSON_NODE,
  JsonData,
  JsonNode,
  jsonValueOf,
  NODE_PACKAGE,
  textOfJson,
} from '../payload/json/tree.js';
import {
  arrayOf,
  type ClassDeclaration,
  declareClass,
  entriesOf,
  equals,
  hashCode,
  illegalArgument,
  JavaIterator,
  type Methods,
  parseNumber,
  toDecimal,
  toInt,
  toLong,
  toStr,
} from './jdk/index.js';

/* Mule's JsonData and Jackson's tree, as expressions see them. Importing this file declares them. */

const stepOf = (key: unknown): string | number => (isNumber(key) ? toInt(key) : toStr(key));
const nodeOrNull = (value: unknown): JsonNode | null => (value === undefined ? null : new JsonNode(value));
const entriesIn = (value: unknown): [unknown, unknown][] => (value instanceof Map ? Array.from(value) : []);

function membersOf(value: unknown): unknown[] {
  return Array.isArray(value) ? value : entriesIn(value).map(([, member]) => member);
}

const childrenOf = ({ value }: JsonNode): JsonNode[] => membersOf(value).map((each) => new JsonNode(each));

/** The values of a key at any depth. */
function valuesNamed(value: unknown, key: string): unknown[] {
  if (Array.isArray(value)) return value.flatMap((item) => valuesNamed(item, key));
  return entriesIn(value).flatMap(([name, member]) => (name === key ? [member] : valuesNamed(member, key)));
}

const ifNumber = ({ value }: JsonNode): unknown => (isNumber(value) ? value : 0);

function asNumber({ value }: JsonNode, fallback: unknown = 0): unknown {
  if (typeof value === 'boolean') return Number(value);
  if (typeof value === 'string') return parseNumber(value.trim()) ?? fallback;
  return isNumber(value) ? value : fallback;
}

const asText = ({ value }: JsonNode): string =>
  value === undefined || isContainer(value) ? '' : stringOf(value);

const COMMON: Methods<JsonNode> = {
  isArray: ({ value }) => Array.isArray(value),
  equals: ({ value }, other) => other instanceof JsonNode && equals(value, other.value),
  hashCode: ({ value }) => hashCode(value),
};

const NODE_METHODS: Methods<JsonNode> = {
  ...COMMON,
  get: ({ value }, key) => nodeOrNull(memberOf(value, stepOf(key))),
  path: ({ value }, key) => new JsonNode(memberOf(value, stepOf(key))),
  has: ({ value }, key) => memberOf(value, stepOf(key)) !== undefined,
  size: ({ value }) => membersOf(value).length,
  findValue: ({ value }, key) => nodeOrNull(valuesNamed(value, toStr(key))[0]),
  findPath: ({ value }, key) => new JsonNode(valuesNamed(value, toStr(key))[0]),
  findValues: ({ value }, key) => childrenOf(new JsonNode(valuesNamed(value, toStr(key)))),
  findValuesAsText: ({ value }, key) => childrenOf(new JsonNode(valuesNamed(value, toStr(key)))).map(asText),
  iterator: (node) => new JavaIterator(childrenOf(node)),
  getElements: (node) => new JavaIterator(childrenOf(node)),
  getFieldNames: ({ value }) => new JavaIterator(entriesIn(value).map(([key]) => key)),
  getFields({ value }) {
    const nodes = new Map(entriesIn(value).map(([key, member]) => [key, new JsonNode(member)]));
    return new JavaIterator(entriesOf(nodes));
  },
  asText,
  getValueAsText: asText,
  asInt: (node, fallback) => toInt(asNumber(node, fallback)),
  asLong: (node, fallback) => toLong(asNumber(node, fallback)),
  asDouble: (node, fallback) => double(Number(asNumber(node, fallback))),
  asBoolean: (node) => asText(node).trim() === 'true' || toInt(ifNumber(node)) !== 0,
  getTextValue: ({ value }) => (typeof value === 'string' ? value : null),
  getBooleanValue: ({ value }) => value === true,
  getNumberValue: ({ value }) => (isNumber(value) ? value : null),
  getIntValue: (node) => toInt(ifNumber(node)),
  getLongValue: (node) => toLong(ifNumber(node)),
  getDoubleValue: (node) => double(Number(ifNumber(node))),
  getDecimalValue: (node) => toDecimal(ifNumber(node)),
  isObject: ({ value }) => value instanceof Map,
  isContainerNode: ({ value }) => isContainer(value),
  isValueNode: ({ value }) => value !== undefined && !isContainer(value),
  isMissingNode: ({ value }) => value === undefined,
  isNull: ({ value }) => value === null,
  isTextual: ({ value }) => typeof value === 'string',
  isBoolean: ({ value }) => typeof value === 'boolean',
  isNumber: ({ value }) => isNumber(value),
  isInt: ({ value }) => numberKind(value) === 'Integer',
  isLong: ({ value }) => numberKind(value) === 'Long',
  isDouble: ({ value }) => numberKind(value) === 'Double',
  isIntegralNumber: ({ value }) => isNumber(value) && numberKind(value) !== 'Double',
};

function required({ value }: JsonData, path: unknown): unknown {
  const found = followJsonPath(value, parseJsonPath(toStr(path)));
  if (found === undefined) throw illegalArgument(`Not a valid element: ${toStr(path)}`);
  return found;
}

function lookUp(data: JsonData, key: unknown): JsonNode | null {
  return nodeOrNull(isNumber(key) ? memberOf(data.value, toInt(key)) : required(data, key));
}

/** How a tree is made from a payload, and how a queue keeps it. */
function making(type: typeof JsonNode): Pick<ClassDeclaration<JsonNode>, 'convert' | 'stored'> {
  return {
    convert: (value, charset) =>
      isTextOrBytes(value) || value instanceof JsonNode ? new type(jsonValueOf(value, charset)) : undefined,
    stored: {
      split: ({ value }) => (value === undefined ? [] : [value]),
      join: ([value]) => new type(value),
    },
  };
}

declareClass<JsonData>({
  name: JSON_DATA,
  ...making(JsonData),
  construct: (source) => new JsonData(jsonValueOf(source, 'UTF-8')),
  index: lookUp,
  methods: {
    ...COMMON,
    get: lookUp,
    getAsString: (data, path) => textOfJson(required(data, path)),
    hasNode: ({ value }, key) => memberOf(value, toStr(key)) !== undefined,
    toArray: (data) => arrayOf(childrenOf(data), JSON_NODE),
  },
});

declareClass<JsonNode>({
  name: JSON_NODE,
  supertypes: ['java.lang.Iterable'],
  ...making(JsonNode),
  methods: NODE_METHODS,
  items: childrenOf,
  index: ({ value }, key) => nodeOrNull(memberOf(value, stepOf(key))),
});

for (const kind of 'Missing Null Text Boolean Int Long Double BigInteger Decimal Array Object'.split(' ')) {
  declareClass({ name: `${NODE_PACKAGE}.${kind}Node`, supertypes: [JSON_NODE], ...making(JsonNode) });
}
