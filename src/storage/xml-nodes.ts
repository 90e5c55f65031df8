import {
  XmlAttribute,
  XmlComment,
  XmlDocument,
  XmlElement,
  XmlInstruction,
  XmlNode,
  XmlText,
} from '../payload/xml/nodes.js';
import { parseXml } from '../payload/xml/parse.js';
import { serializeXml } from '../payload/xml/serialize.js';
import { declareStoredType } from './codec.js';

type Parts = [nodeType: number, content: string, name: string, namespace: string | null];

function split(node: XmlNode): Parts {
  const isTree = node instanceof XmlElement || node instanceof XmlDocument;
  const namespace = node instanceof XmlAttribute ? node.namespaceURI : null;
  return [node.nodeType, isTree ? serializeXml(node) : node.textContent, node.nodeName, namespace];
}

function join([nodeType, content, name, namespace]: Parts): XmlNode {
  if (nodeType === 2) return new XmlAttribute(name, namespace, content);
  if (nodeType === 3) return new XmlText(content);
  if (nodeType === 7) return new XmlInstruction(name, content);
  if (nodeType === 8) return new XmlComment(content);
  const document = content ? parseXml(content) : new XmlDocument();
  return (nodeType === 1 && document.documentElement) || document;
}

// A node is stored with its descendants, and without the tree around it.
declareStoredType({
  tag: 'xml',
  matches: (value) => value instanceof XmlNode,
  split,
  join: (parts) => join(parts as Parts),
});
