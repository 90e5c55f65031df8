import { JavaException } from '../../base/java-exception.js';
import { serializeXml } from './serialize.js';

/*
 * The tree of an XML payload. Its members have the names of the W3C DOM, which is what the XQuery engine and the
 * user's own classes expect. Children are a linked list, so a node costs little and building one is quick.
 */

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

const NAME = /^[\p{L}_][\p{L}\p{N}\p{M}_.\-·]*(?::[\p{L}_][\p{L}\p{N}\p{M}_.\-·]*)?$/u;

function domError(message: string): JavaException {
  return new JavaException('org.w3c.dom.DOMException', message);
}

/** A name that came from a message must not be able to add markup. */
export function checkedName(name: string): string {
  if (NAME.test(name)) return name;
  throw domError(`"${name.slice(0, 100)}" is not a valid XML name`);
}

export abstract class XmlNode {
  parentNode: XmlNode | null = null;
  firstChild: XmlNode | null = null;
  lastChild: XmlNode | null = null;
  previousSibling: XmlNode | null = null;
  nextSibling: XmlNode | null = null;

  abstract get javaClassName(): string;
  abstract get nodeType(): number;
  abstract readonly nodeName: string;
  protected abstract shallowCopy(): XmlNode;

  get childNodes(): XmlNode[] {
    const nodes = [];
    for (let node = this.firstChild; node; node = node.nextSibling) nodes.push(node);
    return nodes;
  }

  /** The child elements. */
  get children(): XmlElement[] {
    return this.childNodes.filter((node) => node instanceof XmlElement);
  }

  /** The parent as XPath sees it, where an attribute has one too. */
  get owner(): XmlNode | null {
    return this.parentNode;
  }

  get root(): XmlNode {
    return this.owner?.root ?? this;
  }

  get textContent(): string {
    let text = '';
    for (let node = this.firstChild; node; node = node.nextSibling) {
      if (node instanceof XmlText || node instanceof XmlElement) text += node.textContent;
    }
    return text;
  }

  set textContent(text: string) {
    while (this.firstChild) this.removeChild(this.firstChild);
    if (text) this.appendChild(new XmlText(text));
  }

  /** For building a tree from new nodes. It checks nothing. */
  link<T extends XmlNode>(node: T): T {
    node.parentNode = this;
    node.previousSibling = this.lastChild;
    if (this.lastChild) this.lastChild.nextSibling = node;
    else this.firstChild = node;
    this.lastChild = node;
    return node;
  }

  appendChild<T extends XmlNode>(node: T): T {
    return this.insertBefore(node, null);
  }

  insertBefore<T extends XmlNode>(node: T, before: XmlNode | null): T {
    const isParent = this instanceof XmlElement || this instanceof XmlDocument;
    if (!isParent || node instanceof XmlAttribute || node instanceof XmlDocument || node.contains(this)) {
      throw domError(`${node.nodeName} cannot be a child of ${this.nodeName}`);
    }
    if (before && before.parentNode !== this) throw domError(`${before.nodeName} is no child of this node`);
    if (before === node) return node;
    node.parentNode?.removeChild(node);
    if (!before) return this.link(node);
    node.parentNode = this;
    node.previousSibling = before.previousSibling;
    node.nextSibling = before;
    if (before.previousSibling) before.previousSibling.nextSibling = node;
    else this.firstChild = node;
    before.previousSibling = node;
    return node;
  }

  removeChild<T extends XmlNode>(node: T): T {
    if (node.parentNode !== this) throw domError(`${node.nodeName} is no child of this node`);
    const { previousSibling, nextSibling } = node;
    if (previousSibling) previousSibling.nextSibling = nextSibling;
    else this.firstChild = nextSibling;
    if (nextSibling) nextSibling.previousSibling = previousSibling;
    else this.lastChild = previousSibling;
    node.parentNode = null;
    node.previousSibling = null;
    node.nextSibling = null;
    return node;
  }

  /** Joins neighbouring texts, and drops empty ones. */
  normalize(): void {
    for (const child of this.childNodes) {
      const before = child.previousSibling;
      if (!(child instanceof XmlText)) child.normalize();
      else if (before instanceof XmlText) before.data += this.removeChild(child).data;
      else if (child.data === '') this.removeChild(child);
    }
  }

  contains(other: XmlNode | null): boolean {
    return other !== null && (other === this || this.contains(other.owner));
  }

  cloneNode(deep = false): this {
    const copy = this.shallowCopy();
    if (deep) for (let node = this.firstChild; node; node = node.nextSibling) copy.link(node.cloneNode(true));
    return copy as this;
  }

  /** Its markup, so that a node that reaches an endpoint or a template is XML there. */
  toString(): string {
    return serializeXml(this);
  }
}

export class XmlDocument extends XmlNode {
  readonly nodeName = '#document';

  /** A document whose root is a copy of `element`. */
  static around(element: XmlElement): XmlDocument {
    const document = new XmlDocument();
    document.link(element.cloneNode(true));
    return document;
  }

  get javaClassName(): string {
    return 'org.w3c.dom.Document';
  }

  get nodeType(): number {
    return 9;
  }

  get documentElement(): XmlElement | null {
    return this.children[0] ?? null;
  }

  protected shallowCopy(): XmlNode {
    return new XmlDocument();
  }

  override toString(): string {
    return serializeXml(this, { declaration: 'UTF-8' });
  }
}

export abstract class NamedNode extends XmlNode {
  readonly localName: string;

  /** `nodeName` includes the prefix. */
  constructor(
    readonly nodeName: string,
    readonly namespaceURI: string | null = null,
  ) {
    super();
    this.localName = nodeName.slice(nodeName.indexOf(':') + 1);
  }

  get prefix(): string | null {
    return this.localName === this.nodeName ? null : this.nodeName.slice(0, -this.localName.length - 1);
  }
}

export class XmlElement extends NamedNode {
  /** With the namespace declarations, as in the W3C DOM. */
  readonly attributes: XmlAttribute[] = [];

  get javaClassName(): string {
    return 'org.w3c.dom.Element';
  }

  get nodeType(): number {
    return 1;
  }

  getAttributeNode(name: string): XmlAttribute | null {
    return this.attributes.find(({ nodeName }) => nodeName === name) ?? null;
  }

  getAttributeNodeNS(namespace: string | null, name: string): XmlAttribute | null {
    const uri = namespace || null;
    return this.attributes.find((found) => found.namespaceURI === uri && found.localName === name) ?? null;
  }

  getAttribute(name: string): string | null {
    return this.getAttributeNode(name)?.value ?? null;
  }

  setAttribute(name: string, value: string): void {
    const known = this.getAttributeNode(name);
    if (known) known.value = value;
    else if (/^xmlns(:|$)/.test(name)) this.setAttributeNS(XMLNS_NAMESPACE, name, value);
    else this.setAttributeNS(null, name, value);
  }

  setAttributeNS(namespace: string | null, name: string, value: string): void {
    const attribute = new XmlAttribute(checkedName(name), namespace || null, value, this);
    const known =
      (namespace && this.getAttributeNodeNS(namespace, attribute.localName)) || this.getAttributeNode(name);
    if (known) known.value = value;
    else this.attributes.push(attribute);
  }

  removeAttribute(name: string): void {
    const index = this.attributes.findIndex(({ nodeName }) => nodeName === name);
    for (const removed of index < 0 ? [] : this.attributes.splice(index, 1)) removed.ownerElement = null;
  }

  /** The declarations in scope, by prefix. The default namespace has the empty prefix. */
  namespacesInScope(): Map<string, string> {
    const scope =
      this.parentNode instanceof XmlElement ? this.parentNode.namespacesInScope() : new Map<string, string>();
    for (const { namespaceURI, nodeName, value } of this.attributes) {
      if (namespaceURI === XMLNS_NAMESPACE) scope.set(nodeName.slice('xmlns:'.length), value);
    }
    return scope;
  }

  protected shallowCopy(): XmlNode {
    const copy = new XmlElement(this.nodeName, this.namespaceURI);
    for (const { nodeName, namespaceURI, value } of this.attributes) {
      copy.attributes.push(new XmlAttribute(nodeName, namespaceURI, value, copy));
    }
    return copy;
  }
}

export class XmlAttribute extends NamedNode {
  constructor(
    name: string,
    namespace: string | null,
    public value: string,
    public ownerElement: XmlElement | null = null,
  ) {
    super(name, namespace);
  }

  get javaClassName(): string {
    return 'org.w3c.dom.Attr';
  }

  get nodeType(): number {
    return 2;
  }

  get name(): string {
    return this.nodeName;
  }

  override get owner(): XmlNode | null {
    return this.ownerElement;
  }

  override get textContent(): string {
    return this.value;
  }

  override set textContent(text: string) {
    this.value = text;
  }

  protected shallowCopy(): XmlNode {
    return new XmlAttribute(this.nodeName, this.namespaceURI, this.value);
  }

  override toString(): string {
    return this.value;
  }
}

export abstract class DataNode extends XmlNode {
  constructor(public data: string) {
    super();
  }

  override get textContent(): string {
    return this.data;
  }

  override set textContent(text: string) {
    this.data = text;
  }
}

export class XmlText extends DataNode {
  constructor(
    data: string,
    /** It is written as a CDATA section. */
    public isCdata = false,
  ) {
    super(data);
  }

  get javaClassName(): string {
    return 'org.w3c.dom.Text';
  }

  get nodeType(): number {
    return 3;
  }

  get nodeName(): string {
    return '#text';
  }

  protected shallowCopy(): XmlNode {
    return new XmlText(this.data, this.isCdata);
  }

  override toString(): string {
    return this.data;
  }
}

export class XmlComment extends DataNode {
  readonly nodeName = '#comment';

  get javaClassName(): string {
    return 'org.w3c.dom.Comment';
  }

  get nodeType(): number {
    return 8;
  }

  protected shallowCopy(): XmlNode {
    return new XmlComment(this.data);
  }
}

export class XmlInstruction extends DataNode {
  constructor(
    readonly target: string,
    data: string,
  ) {
    super(data);
  }

  get javaClassName(): string {
    return 'org.w3c.dom.ProcessingInstruction';
  }

  get nodeType(): number {
    return 7;
  }

  get nodeName(): string {
    return this.target;
  }

  protected shallowCopy(): XmlNode {
    return new XmlInstruction(this.target, this.data);
  }
}
