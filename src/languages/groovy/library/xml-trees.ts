import {
  parseXml,
  XMLNS_NAMESPACE,
  type XmlAttribute,
  XmlElement,
  type XmlNode,
  XmlText,
} from '../../../payload/xml/index.js';
import { illegalArgument } from '../../jdk/index.js';
import { contentOf } from '../gdk/streams.js';

/** What `XmlSlurper` and `XmlParser` give: a view of some nodes of a document. */
export abstract class NodeView {
  abstract readonly nodes: readonly XmlNode[];
}

/** The nodes behind a view or a list of views. */
export function nodesIn(value: unknown): readonly XmlNode[] | undefined {
  if (value instanceof NodeView) return value.nodes;
  const isViews = Array.isArray(value) && value.length > 0 && value.every((item) => item instanceof NodeView);
  return isViews ? value.flatMap(({ nodes }) => nodes) : undefined;
}

function dropLayout(element: XmlElement): void {
  for (const node of element.childNodes) {
    if (node instanceof XmlElement) dropLayout(node);
    else if (!(node instanceof XmlText) || node.data.trim() === '') element.removeChild(node);
  }
}

const plainRoots = new WeakSet<XmlNode>();

/** Whether the node was read without regard to namespaces, so that a prefix is part of its name. */
export function hasPlainNames(node: XmlNode): boolean {
  return plainRoots.has(node) || (node.owner instanceof XmlElement && hasPlainNames(node.owner));
}

/** The root of a document, without comments or text that is only white space. */
export function readRoot(source: unknown, isNamespaceAware = true): XmlElement {
  const root = parseXml(contentOf(source)).documentElement;
  if (!root) throw illegalArgument('The document has no element');
  // A document that was the payload is not ours to change.
  const own = typeof source === 'string' ? root : root.cloneNode(true);
  dropLayout(own);
  if (!isNamespaceAware) plainRoots.add(own);
  return own;
}

export const attributesOf = (node: XmlNode | undefined): XmlAttribute[] =>
  node instanceof XmlElement
    ? node.attributes.filter(({ namespaceURI }) => namespaceURI !== XMLNS_NAMESPACE)
    : [];

export const depthFirst = (node: XmlNode): XmlNode[] => [node, ...node.children.flatMap(depthFirst)];

export function breadthFirst(roots: readonly XmlNode[]): XmlNode[] {
  const nodes = [...roots];
  for (const node of nodes) for (const child of node.children) nodes.push(child);
  return nodes;
}

export function replaceNode(old: XmlNode, replacements: readonly XmlNode[]): void {
  for (const node of replacements) old.parentNode?.insertBefore(node, old);
  old.parentNode?.removeChild(old);
}
