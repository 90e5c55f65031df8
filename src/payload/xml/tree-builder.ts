import type * as Saxes from 'saxes';
import { declareExceptions } from '../../base/exception-hierarchy.js';
import { JavaException } from '../../base/java-exception.js';
import { lazyRequire } from '../../base/lazy-require.js';
import { declareEntities } from './entities.js';
import {
  XML_NAMESPACE,
  XMLNS_NAMESPACE,
  XmlAttribute,
  XmlComment,
  XmlDocument,
  XmlElement,
  XmlInstruction,
  type XmlNode,
  XmlText,
} from './nodes.js';
import type { Scope } from './serialize.js';

const saxes = lazyRequire<typeof Saxes>('saxes');

export const MAX_XML_DEPTH = 500;
const MAX_ATTRIBUTES = 10_000;
const MAX_NAMESPACES = 1000;
const BASE_SCOPE: Scope = new Map([['xml', XML_NAMESPACE]]);

declareExceptions({
  'java.lang.Exception': ['org.xml.sax.SAXException'],
  'org.xml.sax.SAXException': ['org.xml.sax.SAXParseException'],
  'java.lang.RuntimeException': ['org.w3c.dom.DOMException'],
});

export class XmlParseError extends JavaException {
  constructor(
    readonly reason: string,
    readonly lineNumber: number,
    readonly columnNumber: number,
  ) {
    super(
      'org.xml.sax.SAXParseException',
      `The XML cannot be read at line ${lineNumber}, column ${columnNumber}: ${reason}`,
    );
  }
}

/** Sees each element as it is read. The root has the depth 1. */
export interface ElementWatcher {
  opened?(element: XmlElement, depth: number): void;
  closed?(element: XmlElement, depth: number): void;
  /** Whether text, comments and instructions are kept at this point. By default they are. */
  keepsContent?(): boolean;
}

/** Builds a tree from text that arrives in any number of pieces. After `close`, it can read another document. */
export class TreeBuilder {
  // The parser's own handling of namespaces would double the time.
  readonly #parser = new (saxes().SaxesParser)();
  readonly #watcher: ElementWatcher;
  readonly #scopes: Scope[] = [];
  #document = new XmlDocument();
  #current: XmlNode = this.#document;

  constructor(watcher: ElementWatcher = {}) {
    this.#watcher = watcher;
    // With an eighth handler, V8 turns the parser into a dictionary, which is several times slower.
    const parser = this.#parser;
    parser.on('opentag', ({ name, attributes }) => this.#open(name, attributes));
    parser.on('closetag', () => this.#closeElement());
    parser.on('text', (text) => this.#addText(text, false));
    parser.on('cdata', (text) => this.#addText(text, true));
    parser.on('comment', (text) => this.#add(new XmlComment(text)));
    parser.on('processinginstruction', ({ target, body }) => this.#add(new XmlInstruction(target, body)));
    parser.on('doctype', (doctype) =>
      declareEntities(doctype, parser.ENTITIES, (reason) => this.fail(reason)),
    );
  }

  write(text: string | null): void {
    try {
      this.#parser.write(text);
    } catch (error) {
      if (error instanceof JavaException || !(error instanceof Error)) throw error;
      this.fail(error.message.replace(/^\d+:\d+: |\.$/g, '').slice(0, 200));
    }
  }

  close(): XmlDocument {
    this.write(null);
    const document = this.#document;
    this.#document = new XmlDocument();
    this.#current = this.#document;
    return document;
  }

  fail(reason: string): never {
    throw new XmlParseError(reason, this.#parser.line, Math.max(1, this.#parser.column));
  }

  #open(name: string, attributes: Record<string, string>): void {
    let scope = this.#scopes[this.#scopes.length - 1] ?? BASE_SCOPE;
    const names = Object.keys(attributes);
    let own: Map<string, string> | undefined;
    for (const attribute of names) {
      if (attribute !== 'xmlns' && !attribute.startsWith('xmlns:')) continue;
      own ??= new Map(scope);
      scope = own.set(attribute.slice('xmlns:'.length), attributes[attribute] ?? '');
    }
    const depth = this.#scopes.push(scope);
    if (depth > MAX_XML_DEPTH) this.fail(`elements are nested past the limit of ${MAX_XML_DEPTH}`);
    if (names.length > MAX_ATTRIBUTES) this.fail(`an element has more than ${MAX_ATTRIBUTES} attributes`);
    if (scope.size > MAX_NAMESPACES) this.fail(`more than ${MAX_NAMESPACES} namespaces are in scope`);
    const element = new XmlElement(name, this.#namespaceOf(name, scope) ?? (scope.get('') || null));
    for (const attribute of names) {
      const namespace = attribute === 'xmlns' ? XMLNS_NAMESPACE : this.#namespaceOf(attribute, scope);
      element.attributes.push(new XmlAttribute(attribute, namespace, attributes[attribute] ?? '', element));
    }
    this.#current = this.#current.link(element);
    this.#watcher.opened?.(element, depth);
  }

  #namespaceOf(name: string, scope: Scope): string | null {
    const colon = name.indexOf(':');
    if (colon < 0) return null;
    if (colon === 0 || colon === name.length - 1 || name.includes(':', colon + 1)) {
      this.fail(`${name.slice(0, 100)} is not a valid name`);
    }
    const prefix = name.slice(0, colon);
    if (prefix === 'xmlns') return XMLNS_NAMESPACE;
    return scope.get(prefix) || this.fail(`the prefix "${prefix.slice(0, 100)}" is not declared`);
  }

  #closeElement(): void {
    const element = this.#current as XmlElement;
    this.#current = element.parentNode ?? this.#document;
    this.#watcher.closed?.(element, this.#scopes.length);
    this.#scopes.pop();
  }

  #addText(text: string, isCdata: boolean): void {
    if (this.#scopes.length === 0 || text === '') return;
    const last = this.#current.lastChild;
    // XPath sees neighbouring text and CDATA as one node.
    if (last instanceof XmlText) {
      last.data += text;
      last.isCdata ||= isCdata;
    } else {
      this.#add(new XmlText(text, isCdata));
    }
  }

  #add(node: XmlNode): void {
    if (this.#watcher.keepsContent?.() ?? true) this.#current.link(node);
  }
}
