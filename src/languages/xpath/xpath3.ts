import { ConfigError } from '../../base/config-error.js';
import { double } from '../../base/numbers.js';
import { NodeList, XmlNode } from '../../payload/xml/index.js';
import { checkModern, compileModern, type ModernOptions, type ModernQuery } from './modern-engine.js';
import type { Namespaces } from './namespaces.js';
import { parseXPath1, type Syntax } from './syntax.js';
import { asBoolean, asNodes, asNumber, asString, type Value, type Variables, xpathError } from './values.js';
import { compileXPath1, type XPath1 } from './xpath1.js';

export const RESULT_TYPES = ['STRING', 'BOOLEAN', 'NUMBER', 'NODE', 'NODESET'] as const;
export type ResultType = (typeof RESULT_TYPES)[number];

export type XPath3 = (node: XmlNode, variables: Variables, type: ResultType) => unknown;

const RESULTS: Readonly<Record<ResultType, (value: Value) => unknown>> = {
  STRING: asString,
  BOOLEAN: asBoolean,
  NUMBER: (value) => double(asNumber(value)),
  NODE: (value) => asNodes(value)[0] ?? null,
  NODESET: (value) => new NodeList(asNodes(value)),
};

/** How a sequence is cut down to a value of each type. The line breaks end any comment or name. */
const REDUCTIONS: Readonly<Record<ResultType, (source: string) => string>> = {
  STRING: (source) => `string(head((${source}\n)))`,
  BOOLEAN: (source) => `boolean((${source}\n))`,
  NUMBER: (source) => `number(head((${source}\n)))`,
  NODE: (source) => source,
  NODESET: (source) => source,
};

/** Paths, their counts, and comparisons of their texts mean the same in every version of XPath. */
function isSameInAllVersions(syntax: Syntax): boolean {
  switch (syntax.type) {
    case 'variable':
      return false;
    case 'literal':
      return typeof syntax.value === 'string' || (Number.isInteger(syntax.value) && syntax.value < 1e6);
    case 'filter':
      return syntax.base.type === 'path' && [syntax.base, ...syntax.predicates].every(isSameInAllVersions);
    case 'path':
      return (
        typeof syntax.start === 'string' &&
        syntax.steps.every((step) => step.predicates.every(isSameInAllVersions))
      );
    case 'call':
      return (
        /^(count|not|last)$/.test(syntax.name) &&
        syntax.parameters.every((part) => part.type === 'path' && isSameInAllVersions(part))
      );
    case 'operation': {
      const sides = [syntax.left, syntax.right];
      const isText = (side: Syntax): boolean =>
        side.type === 'path' || (side.type === 'literal' && typeof side.value === 'string');
      const isPlain = /^!?=$/.test(syntax.operator)
        ? sides.every(isText)
        : /^(and|or)$/.test(syntax.operator);
      return isPlain && sides.every(isSameInAllVersions);
    }
  }
}

/** The engine for XPath 1.0 is many times faster, and needs no library to be loaded. */
function compileIfPlain(source: string, namespaces: Namespaces): XPath1 | undefined {
  try {
    return isSameInAllVersions(parseXPath1(source)) ? compileXPath1(source, { namespaces }) : undefined;
  } catch (error) {
    if (error instanceof ConfigError) return undefined;
    throw error;
  }
}

function valueOf(items: unknown[], type: ResultType): Value {
  if (!type.startsWith('NODE')) return items[0] as Value;
  if (items.every((item) => item instanceof XmlNode)) return items;
  throw xpathError(`The XPath gives a value that is no node, so its result cannot be a ${type}`);
}

/** A fault is a `ConfigError` with its offset. */
export function compileXPath3(source: string, namespaces: Namespaces, isTransient = false): XPath3 {
  const plain = compileIfPlain(source, namespaces);
  if (plain) return (node, variables, type) => RESULTS[type](plain(node, variables));
  const options: ModernOptions = { language: 'XPath', namespaces, isTransient };
  checkModern(source, options);
  const queries: Partial<Record<ResultType, ModernQuery>> = {};
  return (node, variables, type) => {
    const query = (queries[type] ??= compileModern(REDUCTIONS[type](source), options));
    return RESULTS[type](valueOf(query(node, variables), type));
  };
}

export function resultTypeNamed(name: string): ResultType | undefined {
  return RESULT_TYPES.find((type) => type === name.trim().toUpperCase());
}
