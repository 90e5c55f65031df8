import { stringOf } from '../../../base/values.js';
import { isTextOrBytes } from '../../../payload/conversions.js';
import {
  checkedName,
  DataNode,
  NamedNode,
  NodeList,
  parseXml,
  serializeXml,
  XMLNS_NAMESPACE,
  XmlAttribute,
  XmlComment,
  XmlDocument,
  XmlElement,
  XmlInstruction,
  XmlNode,
  XmlText,
} from '../../../payload/xml/index.js';
import { ownText } from '../../xpath/selectors.js';
import { compiledOnDemand } from '../../xpath/transient.js';
import { asNodes, asString, NO_VARIABLES, type Value } from '../../xpath/values.js';
import { compileXPath1 } from '../../xpath/xpath1.js';
import { cannotConvert } from '../errors.js';
import { JavaIterator } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { toBoolean, toInt } from '../parameters.js';

/* Mule hands out nodes of the W3C DOM in some places and of dom4j in others. Here one node answers to both. */

function toNode(value: unknown): XmlNode {
  if (value instanceof XmlNode) return value;
  throw cannotConvert(value, 'org.w3c.dom.Node');
}

const toText = (value: unknown): string => stringOf(value ?? '');
const toName = (value: unknown): string => checkedName(toText(value));
const toNamespace = (value: unknown): string | null => toText(value) || null;
const named = (node: XmlNode): NamedNode | undefined => (node instanceof NamedNode ? node : undefined);
const hasValue = (node: XmlNode): boolean => node instanceof DataNode || node instanceof XmlAttribute;
const documentOf = ({ root }: XmlNode): XmlNode | null => (root instanceof XmlDocument ? root : null);

function setText(node: XmlNode, text: unknown): XmlNode {
  node.textContent = toText(text);
  return node;
}

function descendants(node: XmlNode, matches: (element: XmlElement) => boolean): NodeList {
  const within = (parent: XmlNode): XmlElement[] =>
    parent.children.flatMap((child) => (matches(child) ? [child, ...within(child)] : within(child)));
  return new NodeList(within(node));
}

const fits = (wanted: unknown, actual: string | null): boolean =>
  wanted === '*' || toText(wanted) === (actual ?? '');
const childrenNamed = (node: XmlNode, name: unknown = '*'): XmlElement[] =>
  node.children.filter((child) => fits(name, child.localName));

const xpathOf = compiledOnDemand((source) =>
  compileXPath1(source, { namespaces: new Map(), takesDocumentPrefixes: true }),
);
const select = (node: XmlNode, source: unknown): Value => xpathOf(source)(node, NO_VARIABLES);

const w3cNode: Methods<XmlNode> = {
  getNodeName: (node) => node.nodeName,
  getNodeType: (node) => node.nodeType,
  getNodeValue: (node) => (hasValue(node) ? node.textContent : null),
  setNodeValue(node, text) {
    if (hasValue(node)) setText(node, text);
  },
  getLocalName: (node) => named(node)?.localName ?? null,
  getPrefix: (node) => named(node)?.prefix ?? null,
  getNamespaceURI: (node) => named(node)?.namespaceURI ?? null,
  getTextContent: (node) => (node instanceof XmlDocument ? null : node.textContent),
  setTextContent: (node, text) => void setText(node, text),
  getOwnerDocument: (node) => (node instanceof XmlDocument ? null : documentOf(node)),
  getParentNode: (node) => node.parentNode,
  getFirstChild: (node) => node.firstChild,
  getLastChild: (node) => node.lastChild,
  getNextSibling: (node) => node.nextSibling,
  getPreviousSibling: (node) => node.previousSibling,
  getChildNodes: (node) => new NodeList(node.childNodes),
  getAttributes: (node) => (node instanceof XmlElement ? new NodeList(node.attributes) : null),
  hasChildNodes: (node) => node.firstChild !== null,
  hasAttributes: (node) => node instanceof XmlElement && node.attributes.length > 0,
  appendChild: (node, child) => node.appendChild(toNode(child)),
  insertBefore: (node, child, before) =>
    node.insertBefore(toNode(child), before == null ? null : toNode(before)),
  removeChild: (node, child) => node.removeChild(toNode(child)),
  replaceChild(node, child, old) {
    node.insertBefore(toNode(child), toNode(old));
    return child === old ? old : node.removeChild(toNode(old));
  },
  cloneNode: (node, deep) => node.cloneNode(toBoolean(deep)),
  isSameNode: (node, other) => node === other,
  isEqualNode: (node, other) => other instanceof XmlNode && serializeXml(node) === serializeXml(other),
  getElementsByTagName: (node, name) => descendants(node, (found) => fits(name, found.nodeName)),
  getElementsByTagNameNS: (node, namespace, name) =>
    descendants(node, (found) => fits(namespace, found.namespaceURI) && fits(name, found.localName)),
  normalize: (node) => node.normalize(),
};

const dom4jNode: Methods<XmlNode> = {
  getName: (node) => named(node)?.localName ?? null,
  getQualifiedName: (node) => node.nodeName,
  getText: ownText,
  getTextTrim: (node) => ownText(node).trim().replace(/\s+/g, ' '),
  setText: (node, text) => void setText(node, text),
  getStringValue: (node) => node.textContent,
  getParent: ({ owner }) => (owner instanceof XmlElement ? owner : null),
  getDocument: documentOf,
  asXML: (node) => (node instanceof XmlDocument ? node.toString() : serializeXml(node)),
  detach: (node) => node.parentNode?.removeChild(node) ?? node,
  createCopy: (node) => node.cloneNode(true),
  add: (node, child) => void node.appendChild(toNode(child)),
  addElement: (node, name) => node.appendChild(new XmlElement(toName(name), named(node)?.namespaceURI)),
  selectNodes: (node, source) => asNodes(select(node, source)),
  selectSingleNode: (node, source) => asNodes(select(node, source))[0] ?? null,
  valueOf: (node: XmlNode, source: unknown) => asString(select(node, source)),
};

const element: Methods<XmlElement> = {
  getTagName: (node) => node.nodeName,
  getAttribute: (node, name) => node.getAttribute(toText(name)) ?? '',
  getAttributeNS: (node, uri, name) => node.getAttributeNodeNS(toNamespace(uri), toText(name))?.value ?? '',
  getAttributeNode: (node, name) => node.getAttributeNode(toText(name)),
  hasAttribute: (node, name) => node.getAttributeNode(toText(name)) !== null,
  hasAttributeNS: (node, uri, name) => node.getAttributeNodeNS(toNamespace(uri), toText(name)) !== null,
  setAttribute: (node, name, value) => node.setAttribute(toText(name), toText(value)),
  setAttributeNS: (node, uri, name, value) =>
    node.setAttributeNS(toNamespace(uri), toText(name), toText(value)),
  removeAttribute: (node, name) => node.removeAttribute(toText(name)),
  lookupNamespaceURI: (node, prefix) => node.namespacesInScope().get(toText(prefix)) ?? null,

  attribute: (node, name) => node.attributes.find(({ localName }) => localName === name) ?? null,
  attributes: (node) => node.attributes.filter(({ namespaceURI }) => namespaceURI !== XMLNS_NAMESPACE),
  attributeValue: (node, name, fallback = null) =>
    node.attributes.find(({ localName }) => localName === name)?.value ?? fallback,
  addAttribute(node, name, value) {
    if (value == null) node.removeAttribute(toText(name));
    else node.setAttribute(toText(name), toText(value));
    return node;
  },
  addText: (node, text) => node.appendChild(new XmlText(toText(text))).parentNode,
  element: (node, name) => childrenNamed(node, name)[0] ?? null,
  elements: childrenNamed,
  elementIterator: (node, name) => new JavaIterator(childrenNamed(node, name)),
  elementText: (node, name) => childrenNamed(node, name).map(ownText)[0] ?? null,
  elementTextTrim: (node, name) => childrenNamed(node, name).map(ownText)[0]?.trim() ?? null,
  getData: ownText,
};

const document: Methods<XmlDocument> = {
  getDocumentElement: (node) => node.documentElement,
  getRootElement: (node) => node.documentElement,
  createElement: (_, name) => new XmlElement(toName(name)),
  createElementNS: (_, namespace, name) => new XmlElement(toName(name), toNamespace(namespace)),
  createTextNode: (_, text) => new XmlText(toText(text)),
  createCDATASection: (_, text) => new XmlText(toText(text), true),
  createComment: (_, text) => new XmlComment(toText(text)),
  createProcessingInstruction: (_, target, text) => new XmlInstruction(toName(target), toText(text)),
  importNode: (_, node, deep) => toNode(node).cloneNode(toBoolean(deep)),
  adoptNode: (_, node) => toNode(node).parentNode?.removeChild(toNode(node)) ?? node,
};

const data: Methods<XmlNode> = {
  getData: (node) => node.textContent,
  setData: (node, text) => void setText(node, text),
  getLength: (node) => node.textContent.length,
};

function toDocument(value: unknown, charset: string): XmlDocument | undefined {
  return isTextOrBytes(value) || value instanceof XmlElement ? parseXml(value, charset) : undefined;
}

/** A class of the W3C DOM, and its namesake in dom4j. */
function nodeClasses<T>(
  w3cName: string,
  dom4jName: string,
  rest: Omit<ClassDeclaration<T>, 'name'>,
): ClassDeclaration[] {
  const supertypes = ['org.w3c.dom.Node', 'org.dom4j.Node', `org.dom4j.${dom4jName}`];
  return [
    javaClass({ name: `org.w3c.dom.${w3cName}`, supertypes, ...rest }),
    { name: `org.dom4j.${dom4jName}`, convert: rest.convert },
  ];
}

export const classes: ClassDeclaration[] = [
  javaClass({
    name: 'org.w3c.dom.Node',
    methods: w3cNode,
    convert: toDocument,
    constants: {
      ELEMENT_NODE: 1,
      ATTRIBUTE_NODE: 2,
      TEXT_NODE: 3,
      CDATA_SECTION_NODE: 4,
      PROCESSING_INSTRUCTION_NODE: 7,
      COMMENT_NODE: 8,
      DOCUMENT_NODE: 9,
    },
  }),
  javaClass({ name: 'org.dom4j.Node', methods: dom4jNode, convert: toDocument }),
  ...nodeClasses('Document', 'Document', { methods: document, convert: toDocument }),
  ...nodeClasses('Element', 'Element', {
    methods: element,
    convert: (value, charset) =>
      (value instanceof XmlDocument ? value : toDocument(value, charset))?.documentElement,
  }),
  ...nodeClasses<XmlAttribute>('Attr', 'Attribute', {
    methods: {
      getValue: (node) => node.value,
      setValue: (node, text) => void setText(node, text),
      getOwnerElement: (node) => node.ownerElement,
    },
  }),
  ...nodeClasses<XmlNode>('Text', 'Text', { methods: { ...data, getWholeText: (node) => node.textContent } }),
  ...nodeClasses('Comment', 'Comment', { methods: data }),
  ...nodeClasses<XmlNode>('ProcessingInstruction', 'ProcessingInstruction', {
    methods: { ...data, getTarget: (node) => node.nodeName },
  }),
  javaClass<NodeList>({
    name: 'org.w3c.dom.NodeList',
    index: (list, index) => list.item(toInt(index)),
    methods: {
      getLength: (list) => list.length,
      item: (list, index) => list.item(toInt(index)),
      getNamedItem: (list, name) => Array.from(list).find(({ nodeName }) => nodeName === name) ?? null,
      // The matches in a large file are a NodeList where Mule has a List.
      size: (list) => list.length,
      get: (list, index) => list.item(toInt(index)),
    },
  }),
  {
    name: 'org.dom4j.DocumentHelper',
    statics: {
      parseText: (text) => parseXml(text),
      createElement: (name) => new XmlElement(toName(name)),
      createDocument: (root) => (root instanceof XmlElement ? XmlDocument.around(root) : new XmlDocument()),
    },
  },
];
