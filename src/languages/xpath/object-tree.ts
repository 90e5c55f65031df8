import { numberKind } from '../../base/numbers.js';
import { stringOf } from '../../base/values.js';
import { isTextOrBytes } from '../../payload/conversions.js';
import { toXmlNode, XmlElement, XmlNode, XmlText } from '../../payload/xml/index.js';
import { propertiesOf } from '../bean-properties.js';
import { toJava, type Value, xpathError } from './values.js';

/** Shows an object to JXPath: a property is a child element, and a collection is one such child for each item. */
class ObjectNode extends XmlElement {
  constructor(
    name: string,
    readonly value: unknown,
  ) {
    super(name);
    // Getters run only for the objects that the path goes through.
    Object.defineProperty(this, 'firstChild', { configurable: true, get: () => this.#expand() });
  }

  #expand(): XmlNode | null {
    Object.defineProperty(this, 'firstChild', { value: null, writable: true });
    const { value } = this;
    if (value == null || this.#isWithin(this.parentNode)) return null;
    if (typeof value !== 'object' || numberKind(value) || value instanceof Date || isTextOrBytes(value)) {
      return this.link(new XmlText(stringOf(value)));
    }
    const properties = propertiesOf(value);
    if (properties instanceof Promise)
      throw xpathError('JXPath cannot read a property whose getter is asynchronous');
    for (const [name, member] of properties) {
      const items: Iterable<unknown> = Array.isArray(member) || member instanceof Set ? member : [member];
      for (const item of items) this.link(new ObjectNode(stringOf(name), item));
    }
    return this.firstChild;
  }

  /** An object that holds itself would be an endless tree. */
  #isWithin(ancestor: XmlNode | null): boolean {
    return (
      ancestor instanceof ObjectNode && (ancestor.value === this.value || this.#isWithin(ancestor.parentNode))
    );
  }
}

export function isXmlInput(value: unknown): boolean {
  return value instanceof XmlNode || isTextOrBytes(value);
}

/** The tree of a document, or of any other object. */
export function jxpathTreeOf(value: unknown, charset: string): XmlNode {
  return isXmlInput(value) ? toXmlNode(value, charset) : new ObjectNode('', value);
}

/** The first match, as an object or as trimmed text. Undefined if nothing matches. */
export function jxpathValueOf(result: Value): unknown {
  if (!Array.isArray(result)) return toJava(result);
  const [first] = result;
  return first instanceof ObjectNode ? (first.value ?? null) : first?.textContent.trim();
}
