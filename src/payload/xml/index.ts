/* XML payloads: the tree, and the one parser and writer. Every fault of a document is an `XmlParseError`. */

export { NodeList } from './node-list.js';
export * from './nodes.js';
export { MAX_DOCUMENT_SIZE, parseXml, toXmlNode, xmlTextOf } from './parse.js';
export { escapeAttribute, escapeText, type SerializeOptions, serializeXml } from './serialize.js';
export { MAX_XML_DEPTH, XmlParseError } from './tree-builder.js';
