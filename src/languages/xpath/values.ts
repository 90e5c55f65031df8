import { declareExceptions } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../base/java-exception.js';
import { double, numberKind } from '../../base/numbers.js';
import { stringOf } from '../../base/values.js';
import { asBody, toText } from '../../payload/conversions.js';
import { NodeList, XmlNode } from '../../payload/xml/index.js';

/** A value of XPath 1.0. Nodes are in document order. */
export type Value = XmlNode[] | string | number | boolean;

/** Where `$name` is looked up: the flow variables. */
export interface Variables {
  get(name: string): unknown;
}

export const NO_VARIABLES: Variables = new Map();

declareExceptions({ 'java.lang.Exception': ['javax.xml.xpath.XPathExpressionException'] });

export function xpathError(message: string): JavaException {
  return new JavaException('javax.xml.xpath.XPathExpressionException', message, {
    errorType: 'MULE:EXPRESSION',
  });
}

export function asNodes(value: Value): XmlNode[] {
  if (Array.isArray(value)) return value;
  throw xpathError(`The XPath gives a ${typeof value} where nodes are needed`);
}

export function asString(value: Value): string {
  if (Array.isArray(value)) return value[0]?.textContent ?? '';
  const text = String(value);
  if (typeof value !== 'number' || !text.includes('e')) return text;
  return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits: 21 });
}

export function asNumber(value: Value): number {
  if (typeof value === 'number' || typeof value === 'boolean') return Number(value);
  const text = asString(value).trim();
  return /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(text) ? Number(text) : Number.NaN;
}

export function asBoolean(value: Value): boolean {
  return Array.isArray(value) ? value.length > 0 : Boolean(value);
}

/** The text of a value that is bound to a variable or a parameter. */
export function boundText(value: unknown): string {
  return asBody(value) ? toText(value, 'UTF-8') : stringOf(value);
}

export function fromJava(value: unknown): Value {
  if (value == null) return [];
  if (typeof value === 'boolean') return value;
  if (value instanceof XmlNode) return [value];
  if (value instanceof NodeList) return Array.from(value);
  if (Array.isArray(value) && value.every((item) => item instanceof XmlNode)) return value;
  return numberKind(value) ? Number(stringOf(value)) : boundText(value);
}

/** Every number of XPath 1.0 is a Double. */
export function toJava(value: Value): unknown {
  return typeof value === 'number' ? double(value) : value;
}
