import { isNumber } from '../../../base/numbers.js';
import { NamedNode, XmlAttribute, XmlElement, type XmlNode, XmlText } from '../../../payload/xml/index.js';
import * as jdk from '../../jdk/index.js';
import { partition, search } from '../gdk/items.js';
import { Closure } from '../runtime/closure.js';
import { invoke, stepwise } from '../runtime/dispatch.js';
import { type Dynamic, GET, INVOKE, SET } from '../runtime/dynamic.js';
import { perform, type Steps } from '../runtime/steps.js';
import { coerce } from '../runtime/types.js';
import { display, newMap } from '../runtime/values.js';
import { buildNodes } from './markup.js';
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

const GPATH_RESULT = 'groovy.util.slurpersupport.GPathResult';
const CONVERSION = /^(?:to(?:Integer|Long|Float|Double|BigDecimal|BigInteger|Boolean|URL|URI))$/;

const nameOf = (node: NamedNode): string =>
  node.prefix && hasPlainNames(node) ? node.nodeName : node.localName;

/** Any number of elements or attributes. A name on it selects their children. */
export class GPathResult extends NodeView implements Dynamic {
  constructor(
    readonly nodes: readonly XmlNode[],
    /** The prefixes that `declareNamespace` gave. */
    readonly namespaces: Map<string, string>,
    readonly selected = '',
  ) {
    super();
  }

  get javaClassName(): string {
    return GPATH_RESULT;
  }

  get elements(): XmlElement[] {
    return this.nodes.filter((node) => node instanceof XmlElement);
  }

  select(nodes: readonly XmlNode[], name = this.selected): GPathResult {
    return new GPathResult(nodes, this.namespaces, name);
  }

  each(nodes: readonly XmlNode[]): GPathResult[] {
    return nodes.map((node) => this.select([node]));
  }

  /** A name without a prefix matches in any namespace. */
  #matches(node: NamedNode, name: string): boolean {
    if (name === '*' || name === nameOf(node)) return true;
    const [prefix = '', local] = name.split(':');
    const uri = this.namespaces.get(prefix);
    return uri === undefined
      ? name === node.nodeName
      : uri === node.namespaceURI && (local === '*' || local === node.localName);
  }

  [GET](name: string): unknown {
    if (name === '**') return this.each(this.nodes.flatMap(depthFirst));
    if (name === '..') return jdk.callMethod(this, 'parent', []);
    const isAttribute = name.startsWith('@');
    const wanted = isAttribute ? name.slice(1) : name;
    const candidates = this.nodes.flatMap((node): NamedNode[] =>
      isAttribute ? attributesOf(node) : node.children,
    );
    return this.select(
      candidates.filter((node) => this.#matches(node, wanted)),
      wanted,
    );
  }

  [SET](name: string, value: unknown): unknown {
    for (const element of this.elements) {
      if (name.startsWith('@')) element.setAttribute(name.slice(1), display(value));
      else
        for (const child of element.children)
          if (this.#matches(child, name)) child.textContent = display(value);
    }
    return null;
  }

  [INVOKE](name: string, [type]: readonly unknown[]): unknown {
    if (CONVERSION.test(name))
      return this.toString() === '' && name !== 'toBoolean' ? null : invoke(this.toString(), name);
    if (name !== 'asType' || !(type instanceof jdk.JavaClass) || type.isSubclassOf('java.util.Collection'))
      return undefined;
    return type.name === 'java.lang.Boolean'
      ? this.nodes.length > 0
      : coerce(this.toString(), { type, isPrimitive: false });
  }

  [Symbol.iterator](): Iterator<GPathResult> {
    return this.each(this.nodes).values();
  }

  equals(other: unknown): boolean {
    return other !== null && this.toString() === display(other);
  }

  compareTo(other: unknown): number {
    return jdk.compare(this.toString(), display(other));
  }

  override toString(): string {
    return this.nodes.map((node) => node.textContent).join('');
  }
}

function* nodesFor(content: unknown, parent: XmlElement): Steps<readonly XmlNode[]> {
  if (content instanceof Closure) return (yield buildNodes(content, parent)) as XmlNode[];
  return nodesIn(content)?.map((node) => node.cloneNode(true)) ?? [new XmlText(display(content))];
}

function* appendNode(self: GPathResult, content: unknown): Steps {
  for (const element of self.elements)
    for (const node of yield* nodesFor(content, element)) element.appendChild(node);
  return self;
}

/** The closure of `replaceNode` and `+` is given the node that it works on. */
function contentAt(content: unknown, node: GPathResult): unknown {
  if (!(content instanceof Closure)) return content;
  return new Closure((_values, { delegate }) =>
    content.delegatingTo(delegate).call(...(content.parameterCount > 0 ? [node] : [])),
  );
}

const withClosures = stepwise<GPathResult>({
  *find(self, test) {
    const found = yield* search(self, test);
    return found?.item ?? self.select([], '');
  },
  *findAll(self, test) {
    return self.select(nodesIn((yield* partition(self, test))[0]) ?? []);
  },
  appendNode,
  leftShift: appendNode,
  *replaceBody(self, content) {
    for (const node of self.nodes) node.textContent = node instanceof XmlAttribute ? display(content) : '';
    return yield* appendNode(self, content);
  },
  *replaceNode(self, content) {
    for (const element of self.elements)
      replaceNode(element, yield* nodesFor(contentAt(content, self.select([element])), element));
  },
});

function* insertAfter(self: GPathResult, content: unknown): Steps {
  for (const element of self.elements) {
    const following = element.nextSibling;
    for (const node of yield* nodesFor(contentAt(content, self.select([element])), element))
      element.parentNode?.insertBefore(node, following);
  }
  return self;
}

const attributeKey = (node: XmlAttribute): string =>
  node.namespaceURI && !hasPlainNames(node) ? `{${node.namespaceURI}}${node.localName}` : node.nodeName;

jdk.declareClass<GPathResult>({
  name: GPATH_RESULT,
  supertypes: ['java.lang.Iterable'],
  property: (self, name) => self[GET](name),
  index: (self, key) => invoke(self, 'getAt', [key]),
  methods: {
    text: (self) => self.toString(),
    name: ({ nodes: [first], selected }) => (first instanceof NamedNode ? nameOf(first) : selected),
    namespaceURI: ({ nodes: [first] }) => (first instanceof NamedNode && first.namespaceURI) || '',
    size: (self) => self.nodes.length,
    isEmpty: (self) => self.nodes.length === 0,
    // As in Groovy, a path that matches nothing is still true. A `find` or an index that misses is not.
    asBoolean: (self) => self.nodes.length > 0 || self.selected !== '',
    list: (self) => Array.from(self),
    children: (self) => self[GET]('*'),
    childNodes: (self) => self.each(self.nodes.flatMap((node) => node.children)),
    parent: (self) =>
      self.select([
        ...new Set(self.nodes.map((node) => (node.owner instanceof XmlElement ? node.owner : node))),
      ]),
    depthFirst: (self) => self[GET]('**'),
    breadthFirst: (self) => self.each(breadthFirst(self.nodes)),
    attributes: (self) => newMap(attributesOf(self.nodes[0]).map((each) => [attributeKey(each), each.value])),
    localText: (self) =>
      self.nodes.flatMap((node) =>
        node.childNodes.filter((child) => child instanceof XmlText).map(({ data }) => data),
      ),
    lookupNamespace: (self, prefix) =>
      self.namespaces.get(display(prefix)) ?? self.elements[0]?.namespacesInScope().get(display(prefix)),
    declareNamespace(self, namespaces) {
      for (const [prefix, uri] of jdk.toMap(namespaces)) self.namespaces.set(display(prefix), display(uri));
      return self;
    },
    getAt(self, key) {
      if (typeof key === 'string') return self[GET](key);
      if (!isNumber(key)) return invoke(Array.from(self), 'getAt', [key]);
      const node = self.nodes.at(jdk.toInt(key));
      return node ? self.select([node]) : self.select([], '');
    },
    putAt(self, key, value) {
      return isNumber(key)
        ? invoke(invoke(self, 'getAt', [key]), 'replaceBody', [value])
        : self[SET](display(key), value);
    },
    plus: (self, other) =>
      other instanceof Closure ? perform(insertAfter(self, other)) : self.toString() + display(other),
    ...withClosures,
  },
});

for (const name of ['NodeChild', 'NodeChildren'])
  jdk.declareClass({ name: `groovy.util.slurpersupport.${name}` });

/** Declares a reader of XML. No document can use external entities, so its security features have nothing to switch. */
export function declareReader(simpleName: string, view: (root: XmlElement) => unknown): void {
  const parse = (self: { isNamespaceAware: boolean }, source: unknown): unknown =>
    view(readRoot(source, self.isNamespaceAware));
  for (const name of [`groovy.util.${simpleName}`, `groovy.xml.${simpleName}`]) {
    jdk.declareClass({
      name,
      construct: (_validating, isNamespaceAware = true, _allowsDoctype) => ({
        javaClassName: name,
        isNamespaceAware,
      }),
      methods: { parse, parseText: parse, setFeature: (_self, _name, _value) => null },
    });
  }
}

declareReader('XmlSlurper', (root) => new GPathResult([root], new Map()));
