import { JavaException } from '../../base/java-exception.js';
import { decode, encode } from '../charset.js';
import type { XmlElement, XmlNode, XmlText } from './nodes.js';

export interface SerializeOptions {
  /** Starts with an XML declaration that names this charset. What the charset lacks becomes a reference. */
  readonly declaration?: string | undefined;
  /** Puts each element that stands among elements only on a line of its own, indented by this. */
  readonly indent?: string | undefined;
}

/** The namespaces in scope, by prefix. */
export type Scope = ReadonlyMap<string, string>;
export const NO_NAMESPACES: Scope = new Map();

const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };
// A parser would change these white-space characters, and it refuses the other control characters.
const IN_TEXT = /[&<>]|[^\t\n -\ufffd]/g;
const IN_ATTRIBUTE = /[&<>"]|[^ -\ufffd]/g;

function escaped(character: string): string {
  const code = character.charCodeAt(0);
  if ('\t\n\r'.includes(character)) return `&#${code};`;
  const escape = ESCAPES[character];
  if (escape) return escape;
  const name = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  throw new JavaException('java.lang.IllegalArgumentException', `XML cannot hold the character ${name}`);
}

export function escapeText(text: string): string {
  return text.replace(IN_TEXT, escaped);
}

export function escapeAttribute(text: string): string {
  return text.replace(IN_ATTRIBUTE, escaped);
}

/** Replaces the characters that `charset` lacks with references. */
export function withinCharset(markup: string, charset: string): string {
  if (/^utf/i.test(charset)) return markup;
  const reference = (character: string): string =>
    decode(encode(character, charset), charset) === character ? character : `&#${character.codePointAt(0)};`;
  return markup.replace(/<!\[CDATA\[[\s\S]*?\]\]>|\P{ASCII}/gu, (match) => {
    if (!match.startsWith('<')) return reference(match);
    return match.replace(/\P{ASCII}/gu, (character) =>
      reference(character) === character ? character : `]]>${reference(character)}<![CDATA[`,
    );
  });
}

/** The start tag without its closing bracket. It declares whichever of its namespaces `outer` lacks. */
export function startTag(element: XmlElement, outer: Scope): { tag: string; scope: Scope } {
  let scope = outer;
  let declarations = '';
  let attributes = '';
  const declare = (prefix: string, uri: string): void => {
    if ((scope.get(prefix) ?? '') === uri || prefix === 'xml') return;
    scope = new Map(scope).set(prefix, uri);
    declarations += ` xmlns${prefix && ':'}${prefix}="${escapeAttribute(uri)}"`;
  };
  const ownPrefix = element.prefix ?? '';
  if (element.namespaceURI) declare(ownPrefix, element.namespaceURI);
  const isDeclaration = (name: string): boolean => name === 'xmlns' || name.startsWith('xmlns:');
  for (const { nodeName, value } of element.attributes) {
    const prefix = nodeName.slice('xmlns:'.length);
    if (isDeclaration(nodeName) && !(element.namespaceURI && prefix === ownPrefix)) declare(prefix, value);
  }
  if (!element.namespaceURI && !ownPrefix && !element.getAttributeNode('xmlns')) declare('', '');
  for (const [index, { nodeName, prefix, namespaceURI, value }] of element.attributes.entries()) {
    if (isDeclaration(nodeName)) continue;
    if (namespaceURI) declare(prefix ?? `ns${index}`, namespaceURI);
    const name = namespaceURI && !prefix ? `ns${index}:${nodeName}` : nodeName;
    attributes += ` ${name}="${escapeAttribute(value)}"`;
  }
  return { tag: `<${element.nodeName}${declarations}${attributes}`, scope };
}

const isElement = (node: XmlNode): node is XmlElement => node.nodeType === 1;
const isText = (node: XmlNode): node is XmlText => node.nodeType === 3;

function write(node: XmlNode, outer: Scope, indent: string | undefined, margin: string): string {
  if (isText(node)) {
    return node.isCdata
      ? `<![CDATA[${node.data.replaceAll(']]>', ']]]]><![CDATA[>')}]]>`
      : escapeText(node.data);
  }
  if (node.nodeType === 2) return escapeText(node.textContent);
  if (node.nodeType === 8) return `<!--${node.textContent.replace(/-(?=-|$)/g, '- ')}-->`;
  if (node.nodeType === 7) return `<?${node.nodeName} ${node.textContent.replaceAll('?>', '? >')}?>`;
  if (!isElement(node)) return node.childNodes.map((child) => write(child, outer, indent, margin)).join('');
  const { tag, scope } = startTag(node, outer);
  if (!node.firstChild) return `${tag}/>`;
  const children = node.childNodes;
  const isIndented =
    indent !== undefined &&
    !children.every(isText) &&
    children.every((child) => !isText(child) || child.data.trim() === '');
  let content = '';
  for (const child of children) {
    if (!isIndented) content += write(child, scope, undefined, margin);
    else if (!isText(child)) content += margin + indent + write(child, scope, indent, margin + indent);
  }
  return `${tag}>${content}${isIndented ? margin : ''}</${node.nodeName}>`;
}

export function serializeXml(node: XmlNode, { declaration, indent }: SerializeOptions = {}): string {
  const markup = write(node, NO_NAMESPACES, indent, '\n');
  if (!declaration) return markup;
  return `<?xml version="1.0" encoding="${declaration}"?>${indent === undefined ? '' : '\n'}${withinCharset(markup, declaration)}`;
}
