import { asMap, javaClassName } from '../../../base/values.js';
import { asBody } from '../../../payload/conversions.js';
import { checkedName, MAX_XML_DEPTH, XmlElement, XmlText } from '../../../payload/xml/index.js';
import { transformerError } from '../../../sdk/index.js';
import { classNameOf, classOfBean, descriptorOf, fieldOf } from './descriptor.js';
import { valueTypeOf, writeValue } from './value-types.js';

/** XStream's names for the collections. */
export const COLLECTION_NAMES: ReadonlyMap<string, string> = new Map([
  ['java.util.ArrayList', 'list'],
  ['java.util.LinkedList', 'linked-list'],
  ['java.util.Vector', 'vector'],
  ['[Ljava.lang.String;', 'string-array'],
  ['[Ljava.lang.Object;', 'object-array'],
  ['java.util.HashSet', 'set'],
  ['java.util.LinkedHashSet', 'linked-hash-set'],
  ['java.util.TreeSet', 'tree-set'],
  ['java.util.HashMap', 'map'],
  ['java.util.LinkedHashMap', 'linked-hash-map'],
  ['java.util.Hashtable', 'hashtable'],
  ['java.util.TreeMap', 'tree-map'],
  ['java.util.concurrent.ConcurrentHashMap', 'concurrent-hash-map'],
]);

const encodedName = (name: string): string => checkedName(name.replaceAll('_', '__').replaceAll('$', '_-'));

function stepTo(element: XmlElement): string {
  let position = 1;
  for (let other = element.previousSibling; other; other = other.previousSibling) {
    if (other.nodeName === element.nodeName) position++;
  }
  return position > 1 ? `${element.nodeName}[${position}]` : element.nodeName;
}

function lineageOf(element: XmlElement): XmlElement[] {
  return element.parentNode instanceof XmlElement ? [...lineageOf(element.parentNode), element] : [element];
}

/** The relative XPath by which XStream refers to an object that it has written already. */
function relativePath(from: XmlElement, to: XmlElement): string {
  const [up, down] = [lineageOf(from), lineageOf(to)];
  const shared = down.filter((element, index) => element === up[index]).length;
  return [...up.slice(shared).map(() => '..'), ...down.slice(shared).map(stepTo)].join('/');
}

/** Writes one value in XStream's form. */
export class XStreamWriter {
  readonly #written = new Map<unknown, XmlElement>();

  /** `aliases` has element names by class name. */
  constructor(private readonly aliases: ReadonlyMap<string, string>) {}

  write(value: unknown, parent?: XmlElement, depth = 0): XmlElement {
    const element = new XmlElement(encodedName(this.#nameOf(value)));
    parent?.link(element);
    this.#fill(element, value, depth);
    return element;
  }

  #nameOf(value: unknown): string {
    if (value == null) return 'null';
    const className = javaClassName(value);
    const known = this.aliases.get(className) ?? valueTypeOf(value) ?? COLLECTION_NAMES.get(className);
    if (known) return known;
    if (asBody(value)) return 'byte-array';
    if (asMap(value)) return 'map';
    if (value instanceof Set) return 'set';
    if (Array.isArray(value)) return 'list';
    if (
      typeof value === 'object' &&
      (className === 'java.lang.Object' || !/^(javax?|org\.(mule|w3c))\./.test(className))
    ) {
      return classNameOf(value);
    }
    throw transformerError(`A ${className} cannot be written in XStream's form`);
  }

  #fill(element: XmlElement, value: unknown, depth: number): void {
    if (value == null) return;
    if (depth > MAX_XML_DEPTH)
      throw transformerError(`The object is nested past the limit of ${MAX_XML_DEPTH}`);
    const simple = asBody(value)?.bytes() ?? value;
    if (valueTypeOf(simple)) return void element.link(new XmlText(textOf(simple)));
    const first = this.#written.get(value);
    if (first) return element.setAttribute('reference', relativePath(element, first));
    this.#written.set(value, element);
    const map = asMap(value);
    if (map) {
      for (const pair of map) {
        const entry = element.link(new XmlElement('entry'));
        for (const member of pair) this.write(member, entry, depth + 2);
      }
    } else if (Array.isArray(value) || value instanceof Set) {
      for (const item of value) this.write(item, element, depth + 1);
    } else {
      this.#fillFields(element, value, depth);
    }
  }

  #fillFields(element: XmlElement, bean: object, depth: number): void {
    const descriptor = descriptorOf(classOfBean(bean));
    for (const [field, value] of Object.entries(bean) as [string, unknown][]) {
      const { name = field, attribute, transient } = fieldOf(descriptor, field);
      if (value == null || typeof value === 'function' || transient) continue;
      if (attribute) {
        element.setAttribute(encodedName(name), textOf(value));
        continue;
      }
      const member = element.link(new XmlElement(encodedName(name)));
      const typeName = this.#nameOf(value);
      // XStream names a collection's class unless it is the usual one for its interface.
      const isCollection = Array.from(COLLECTION_NAMES.values()).includes(typeName);
      if (isCollection && !/^(list|set|map|.*-array)$/.test(typeName)) member.setAttribute('class', typeName);
      this.#fill(member, value, depth + 1);
    }
  }
}

function textOf(value: unknown): string {
  if (!(value instanceof Date)) return writeValue(value);
  return `${value.toISOString().slice(0, 19).replace('T', ' ')}.${value.getUTCMilliseconds()} UTC`;
}
