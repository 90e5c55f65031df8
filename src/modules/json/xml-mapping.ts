import { stringOf } from '../../base/values.js';
import { isContainer } from '../../payload/json/tree.js';
import { quoteJson } from '../../payload/json/writer.js';
import {
  checkedName,
  escapeAttribute,
  escapeText,
  type XmlElement,
  XmlText,
} from '../../payload/xml/index.js';
import { transformerError } from '../../sdk/index.js';

/* The convention of Mule's converters: `@name` is an attribute, `$` is text, and an array repeats its element. */

function plainText(value: unknown, key: string): string {
  if (isContainer(value))
    throw transformerError(`"${key.slice(0, 100)}" cannot hold an object or an array in XML`);
  return value === null ? '' : stringOf(value);
}

function elementsOf(name: string, value: unknown): string {
  if (Array.isArray(value)) return value.map((item) => elementsOf(name, item)).join('');
  const members = value instanceof Map ? (value as Map<string, unknown>) : new Map([['$', value]]);
  let attributes = '';
  let content = '';
  for (const [key, member] of members) {
    if (key === '$') content += escapeText(plainText(member, key));
    else if (!key.startsWith('@')) content += elementsOf(key, member);
    else attributes += ` ${checkedName(key.slice(1))}="${escapeAttribute(plainText(member, key))}"`;
  }
  return `<${checkedName(name)}${attributes}${content ? `>${content}</${name}>` : '/>'}`;
}

/** The names are checked. Prefixes and characters are left to a parser. */
export function jsonToXml(document: unknown): string {
  const [root, other] = document instanceof Map ? Array.from(document as Map<string, unknown>) : [];
  if (!root || other || (Array.isArray(root[1]) && root[1].flat(Number.POSITIVE_INFINITY).length !== 1)) {
    throw transformerError(
      'XML has one root element, so the JSON must be an object with one key and one value',
    );
  }
  return `<?xml version='1.0'?>${elementsOf(...root)}`;
}

function valueText(element: XmlElement, margin: string): string {
  const { attributes, children } = element;
  const text = element.childNodes.map((node) => (node instanceof XmlText ? node.data : '')).join('');
  if (attributes.length === 0 && children.length === 0) return text ? quoteJson(text) : 'null';
  const members = attributes.map(
    ({ name, textContent }) => `${quoteJson(`@${name}`)} : ${quoteJson(textContent)}`,
  );
  if (children.length === 0 ? text : text.trim()) members.push(`"$" : ${quoteJson(text)}`);
  return objectText(members, children, margin);
}

/** `margin` is the line break and the indentation of the object's own line. */
function objectText(first: readonly string[], elements: readonly XmlElement[], margin: string): string {
  const inner = `${margin}\t`;
  const groups = new Map<string, string[]>();
  for (const element of elements) {
    const group = groups.get(element.nodeName) ?? [];
    group.push(valueText(element, inner));
    groups.set(element.nodeName, group);
  }
  const members = Array.from(
    groups,
    ([name, values]) => `${quoteJson(name)} : ${values.length > 1 ? `[ ${values.join(', ')} ]` : values[0]}`,
  );
  return `{${inner}${[...first, ...members].join(`,${inner}`)}${margin}}`;
}

export function xmlToJson(root: XmlElement): string {
  return objectText([], [root], '\n');
}
