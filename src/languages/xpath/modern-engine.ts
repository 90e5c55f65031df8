import type * as Fonto from 'fontoxpath';
import { ConfigError } from '../../base/config-error.js';
import { messageOf } from '../../base/errors.js';
import { JavaException } from '../../base/java-exception.js';
import { lazyRequire } from '../../base/lazy-require.js';
import { numberKind } from '../../base/numbers.js';
import {
  NodeList,
  serializeXml,
  XmlAttribute,
  XmlComment,
  XmlDocument,
  XmlElement,
  XmlInstruction,
  XmlNode,
  XmlText,
} from '../../payload/xml/index.js';
import { ADDED_FUNCTIONS, addMissingFunctions } from './added-functions.js';
import { type Namespaces, undeclaredPrefix } from './namespaces.js';
import { boundText, type Variables, xpathError } from './values.js';

/* XPath 3.1 and XQuery 3.1, on fontoxpath. It has no function that reads a file or a URL. */

const library = lazyRequire<typeof Fonto>('fontoxpath');
let isExtended = false;

function fonto(): typeof Fonto {
  if (!isExtended) addMissingFunctions(library());
  isExtended = true;
  return library();
}

const NODES_FACTORY = {
  createDocument: () => new XmlDocument(),
  createElementNS: (namespace: string, name: string) => new XmlElement(name, namespace || null),
  createAttributeNS: (namespace: string, name: string) => new XmlAttribute(name, namespace || null, ''),
  createTextNode: (data: string) => new XmlText(data),
  createCDATASection: (data: string) => new XmlText(data, true),
  createComment: (data: string) => new XmlComment(data),
  createProcessingInstruction: (target: string, data: string) => new XmlInstruction(target, data),
};

export interface ModernOptions {
  readonly language: 'XPath' | 'XQuery';
  readonly namespaces: Namespaces;
  /** The text was put together at run time, so the engine must not keep it for ever. */
  readonly isTransient?: boolean;
}

/** Gives nodes, strings, numbers, booleans and dates. */
export type ModernQuery = (node: XmlNode, variables: Variables) => unknown[];

function engineOptions({ language, namespaces, isTransient }: ModernOptions): Fonto.Options {
  return {
    language:
      language === 'XPath' ? fonto().Language.XPATH_3_1_LANGUAGE : fonto().Language.XQUERY_3_1_LANGUAGE,
    namespaceResolver: (prefix) => (prefix && namespaces.get(prefix)) || null,
    // The declared type also wants a browser's members of a document, which the engine does not use.
    nodesFactory: NODES_FACTORY as unknown as Fonto.INodesFactory,
    xmlSerializer: { serializeToString: (node) => serializeXml(node as XmlNode) },
    logger: { trace: () => undefined },
    disableCache: isTransient,
    ...ADDED_FUNCTIONS,
  };
}

function item(value: unknown): XmlNode | string | number | boolean {
  if (value instanceof XmlNode || typeof value === 'boolean') return value;
  return numberKind(value) ? Number(boundText(value)) : boundText(value);
}

function bound(value: unknown): unknown {
  const { createTypedValueFactory, domFacade } = fonto();
  if (value == null) return null;
  if (Array.isArray(value) || value instanceof Set || value instanceof NodeList) {
    return createTypedValueFactory('item()*')(Array.from<unknown>(value).map(item), domFacade);
  }
  const isWhole = /^(Integer|Long)$/.test(numberKind(value) ?? '');
  return isWhole ? createTypedValueFactory('xs:integer')(Number(value), domFacade) : item(value);
}

function variableNames(source: string): string[] {
  return [...new Set(Array.from(source.matchAll(/\$([\p{L}_][\p{L}\p{N}_.-]*)/gu), ([, name = '']) => name))];
}

/** The line of the engine's message that has the standard's error code. */
function reasonOf(error: unknown): string {
  const message = messageOf(error);
  return (/\b[A-Z]{4}\d{4}\b.*/.exec(message)?.[0] ?? message).slice(0, 300);
}

function staticFault(error: unknown, source: string, language: string): ConfigError | undefined {
  const reason = reasonOf(error);
  if (error instanceof RangeError)
    return new ConfigError('limit-exceeded', `The ${language} is nested too deeply`);
  const offsetOf = (text: string): number => Math.max(0, source.indexOf(text));
  const prefix = /^XPST0081: The prefix (\S+)/.exec(reason)?.[1];
  if (prefix && language === 'XPath') return undeclaredPrefix(prefix, offsetOf(`${prefix}:`));
  const [, name, arity] = /^XPST0017: Function (?:Q\{.*?\})?(\S+) with arity of (\d+)/.exec(reason) ?? [];
  if (name) {
    const message = `The ${language} function ${name}() with ${arity} arguments is unknown, or is not supported`;
    return new ConfigError('invalid-expression', message, { offset: offsetOf(`${name}(`) });
  }
  if (/not implemented|not supported|No selector counterpart/i.test(reason)) {
    return new ConfigError(
      'unsupported-attribute',
      `The ${language} uses what is not supported yet. ${reason}`,
    );
  }
  if (!/^X[PQ]ST/.test(reason)) return undefined;
  const { position } = error as { position?: { start: { offset: number } } };
  const culprit = /(?:variable|prefix) (\S+)/.exec(reason)?.[1];
  const offset = position?.start.offset ?? offsetOf(culprit ?? '');
  const found =
    offset < source.length ? `"${source.slice(offset, offset + 20)}" is not expected` : 'it ends too soon';
  const detail = reason.includes('Failed to parse') ? found : reason;
  return new ConfigError('invalid-expression', `The ${language} is malformed: ${detail}`, { offset });
}

/** Throws a `ConfigError` with its offset for a fault that does not depend on the input. */
export function checkModern(source: string, options: ModernOptions): void {
  const { evaluateXPath } = fonto();
  const variables = Object.fromEntries(variableNames(source).map((name) => [name, null]));
  try {
    // This form of the result is worked out only when it is read.
    evaluateXPath(source, null, null, variables, evaluateXPath.ASYNC_ITERATOR_TYPE, engineOptions(options));
  } catch (error) {
    const fault = staticFault(error, source, options.language);
    if (fault) throw fault;
  }
}

/** Call `checkModern` first. */
export function compileModern(source: string, options: ModernOptions): ModernQuery {
  const { evaluateXPath } = fonto();
  const names = variableNames(source);
  const settings = engineOptions(options);
  return (node, variables) => {
    try {
      const values = Object.fromEntries(names.map((name) => [name, bound(variables.get(name))]));
      return evaluateXPath(source, node, null, values, evaluateXPath.ALL_RESULTS_TYPE, settings);
    } catch (error) {
      throw error instanceof JavaException
        ? error
        : xpathError(`The ${options.language} failed: ${reasonOf(error)}`);
    }
  };
}
