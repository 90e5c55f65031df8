import { andThen } from '../../../base/maybe-promise.js';
import { withClassName } from '../../../base/values.js';
import {
  checkedName,
  parseXml,
  serializeXml,
  XmlElement,
  type XmlNode,
  XmlText,
} from '../../../payload/xml/index.js';
import * as jdk from '../../jdk/index.js';
import { Closure } from '../runtime/closure.js';
import { getProperty, install, invoke, PASS } from '../runtime/dispatch.js';
import { type Dynamic, GET, SET } from '../runtime/dynamic.js';
import { display, mapOf, newMap } from '../runtime/values.js';
import { buildNodes } from './markup.js';
import { declareReader } from './xml-slurper.js';
import {
  attributesOf,
  breadthFirst,
  depthFirst,
  hasPlainNames,
  NodeView,
  nodesIn,
  readRoot,
  replaceNode,
} from './xml-trees.js';

const NODE_LIST = 'groovy.util.NodeList';
const views = new WeakMap<XmlElement, Node>();

const nodeList = (items: unknown[]): unknown[] => withClassName(items, NODE_LIST);
const viewsOf = (nodes: readonly XmlNode[]): unknown[] =>
  nodeList(nodes.map((node) => (node instanceof XmlElement ? Node.of(node) : node.textContent)));

/** A name in a namespace. */
class QName {
  constructor(
    readonly namespaceURI: string,
    readonly localPart: string,
    readonly prefix = '',
  ) {}

  get javaClassName(): string {
    return 'groovy.xml.QName';
  }

  get qualifiedName(): string {
    return this.prefix ? `${this.prefix}:${this.localPart}` : this.localPart;
  }

  equals(other: unknown): boolean {
    return display(other) === this.toString() || other === this.qualifiedName;
  }

  toString(): string {
    return this.namespaceURI ? `{${this.namespaceURI}}${this.localPart}` : this.localPart;
  }
}

/** An element, as `XmlParser` gives it. */
class Node extends NodeView implements Dynamic {
  readonly nodes: readonly XmlNode[];

  constructor(readonly element: XmlElement) {
    super();
    this.nodes = [element];
  }

  static of(element: XmlElement): Node {
    const view = views.get(element) ?? new Node(element);
    views.set(element, view);
    return view;
  }

  get javaClassName(): string {
    return 'groovy.util.Node';
  }

  get name(): string | QName {
    const { namespaceURI, localName, nodeName, prefix } = this.element;
    if (namespaceURI && hasPlainNames(this.element)) return nodeName;
    return namespaceURI ? new QName(namespaceURI, localName, prefix ?? '') : localName;
  }

  select(name: unknown): unknown {
    if (name === '*') return viewsOf(this.element.childNodes);
    if (name === '**') return viewsOf(depthFirst(this.element));
    if (name === '..') return jdk.callMethod(this, 'parent', []);
    if (typeof name === 'string' && name.startsWith('@')) return this.element.getAttribute(name.slice(1));
    const matches = (child: XmlElement): boolean =>
      name === child.nodeName ||
      name === `*:${child.localName}` ||
      display(name) === display(Node.of(child).name);
    return viewsOf(this.element.children.filter(matches));
  }

  [GET](name: string): unknown {
    return this.select(name);
  }

  [SET](name: string, value: unknown): unknown {
    if (name.startsWith('@')) this.element.setAttribute(name.slice(1), display(value));
    else if (name === 'value') this.element.textContent = display(value);
    else return undefined;
    return null;
  }

  [Symbol.iterator](): Iterator<unknown> {
    return viewsOf(this.element.childNodes).values();
  }

  override toString(): string {
    return `${display(this.name)}[attributes=${display(attributeMap(this))}; value=${display(Array.from(this))}]`;
  }
}

const attributeMap = ({ element }: Node): Map<unknown, unknown> =>
  newMap(attributesOf(element).map(({ nodeName, value }) => [nodeName, value]));

/** `values` are attributes, text, or both. */
function newNode(parent: unknown, name: unknown, ...values: unknown[]): Node {
  const nodeName = checkedName(name instanceof QName ? name.qualifiedName : display(name));
  const scope = parent instanceof Node ? parent.element.namespacesInScope() : undefined;
  const uri =
    name instanceof QName
      ? name.namespaceURI
      : scope?.get(nodeName.includes(':') ? (nodeName.split(':')[0] ?? '') : '');
  const element = new XmlElement(nodeName, uri || null);
  for (const value of values) {
    for (const [key, item] of mapOf(value) ?? []) element.setAttribute(display(key), display(item));
    if (value !== null && !mapOf(value)) element.appendChild(new XmlText(display(value)));
  }
  if (parent instanceof Node) parent.element.appendChild(element);
  return Node.of(element);
}

const toElement = (value: unknown): XmlElement => jdk.toInstance(value, Node, 'groovy.util.Node').element;

jdk.declareClass<Node>({
  name: 'groovy.util.Node',
  construct: newNode,
  property: (self, name) => self.select(name),
  methods: {
    name: (self) => self.name,
    text: ({ element }) => element.textContent,
    value: (self) => self.select('*'),
    children: (self) => self.select('*'),
    setValue: (self, value) => self[SET]('value', value),
    get: (self, name) => self.select(name),
    getAt: (self, name) => self.select(name),
    attribute: ({ element }, name) =>
      name instanceof QName
        ? element.getAttributeNodeNS(name.namespaceURI, name.localPart)?.value
        : element.getAttribute(display(name)),
    attributes: attributeMap,
    parent: ({ element: { parentNode } }) => (parentNode instanceof XmlElement ? Node.of(parentNode) : null),
    depthFirst: (self) => self.select('**'),
    breadthFirst: (self) => viewsOf(breadthFirst(self.nodes)),
    appendNode: newNode,
    append: ({ element }, child) => element.appendChild(toElement(child)) !== null,
    remove: ({ element }, child) =>
      toElement(child).parentNode === element && element.removeChild(toElement(child)) !== null,
    replaceNode(self, content) {
      const nodes = content instanceof Closure ? buildNodes(content, self.element) : [toElement(content)];
      return andThen(nodes, (replacements) => replaceNode(self.element, replacements as XmlNode[]));
    },
    clone: ({ element }) => Node.of(element.cloneNode(true)),
  },
});

const textOfItem = (item: unknown): string =>
  item instanceof Node ? item.element.textContent : display(item);

jdk.declareClass<unknown[]>({
  name: NODE_LIST,
  supertypes: ['java.util.ArrayList'],
  construct: (items = []) => nodeList(jdk.toList(items)),
  methods: { text: (items) => items.map(textOfItem).join('') },
});

install([
  {
    receiver: (value) => (Array.isArray(value) && jdk.classOf(value).name === NODE_LIST ? value : undefined),
    methods: {
      getAt: (items: unknown[], name) => (name instanceof QName ? getProperty(items, name.toString()) : PASS),
    },
  },
]);

jdk.declareClass({
  name: 'groovy.xml.QName',
  isBean: true,
  construct: (...parts) =>
    parts.length === 1
      ? new QName('', display(parts[0]))
      : new QName(display(parts[0]), display(parts[1]), display(parts[2] ?? '')),
});

class Namespace implements Dynamic {
  constructor(
    private readonly uri: string,
    private readonly prefix: string,
  ) {}

  get javaClassName(): string {
    return 'groovy.xml.Namespace';
  }

  [GET](name: string): unknown {
    return new QName(this.uri, name, this.prefix);
  }
}

jdk.declareClass({
  name: 'groovy.xml.Namespace',
  construct: (uri, prefix = '') => new Namespace(display(uri), display(prefix)),
});

declareReader('XmlParser', (root) => Node.of(root));

function indented(source: unknown): string {
  const nodes = nodesIn(source) ?? [readRoot(source)];
  return nodes.map((node) => `${serializeXml(parseXml(node), { indent: '  ' })}\n`).join('');
}

jdk.declareClass({
  name: 'groovy.xml.XmlUtil',
  statics: {
    serialize(source, target) {
      const text = `<?xml version="1.0" encoding="UTF-8"?>${indented(source)}`;
      return target === undefined ? text : void invoke(target, 'leftShift', [text]);
    },
    escapeXml: (text) => display(text).replace(/[<>"'&]/g, (character) => `&${ENTITIES.get(character)};`),
  },
});

const ENTITIES = new Map(Object.entries({ '<': 'lt', '>': 'gt', '"': 'quot', "'": 'apos', '&': 'amp' }));
