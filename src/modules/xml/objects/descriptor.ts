import { javaClassName } from '../../../base/values.js';
import type { UserClass } from '../../../languages/context.js';
import { findProperty, setProperty } from '../../../languages/jdk/index.js';
import type { XmlElement } from '../../../payload/xml/index.js';
import { transformerError } from '../../../sdk/index.js';
import type { ValueTypeName } from './value-types.js';

/** How one field appears in XML. It stands in for JAXB's annotations and for Java's declared types. */
export interface XmlField {
  /** The element or attribute. By default it has the name of the field. */
  readonly name?: string;
  readonly namespace?: string;
  /** The type of the field, or of its items. By default it is that of its initial value, or else `string`. */
  readonly type?: ValueTypeName | (new () => object);
  readonly attribute?: boolean;
  /** The field is the text of the object's own element. */
  readonly text?: boolean;
  /** The field is a list. By default it is one if its initial value is. */
  readonly list?: boolean;
  /** An element around the items of a list. */
  readonly wrapper?: string;
  /** The field is neither written nor read. */
  readonly transient?: boolean;
}

/** What a class may hold in `static xml`. */
export interface XmlDescriptor {
  /** The root element. For JAXB it is by default the name of the class, starting in lower case. */
  readonly name?: string;
  /** The namespace of the root element. */
  readonly namespace?: string;
  /** The fields' elements are in that namespace too. */
  readonly qualified?: boolean;
  readonly fields?: Readonly<Record<string, XmlField>>;
}

/** A class's descriptor, with the fields of its superclasses first. */
export function descriptorOf(type: unknown): XmlDescriptor {
  if (typeof type !== 'function') return {};
  const own = Object.getOwnPropertyDescriptor(type, 'xml')
    ? (type as { xml?: XmlDescriptor }).xml
    : undefined;
  const { namespace, qualified, fields } = descriptorOf(Object.getPrototypeOf(type));
  return { namespace, qualified, ...own, fields: { ...fields, ...own?.fields } };
}

export function fieldOf({ fields = {} }: XmlDescriptor, name: string): XmlField {
  return (Object.hasOwn(fields, name) && fields[name]) || {};
}

export function classOfBean(bean: object): UserClass {
  return (Object.getPrototypeOf(bean) as { constructor: UserClass }).constructor;
}

/** A class that the configuration never named has only its name in TypeScript. */
export function classNameOf(bean: object): string {
  const name = javaClassName(bean);
  return name === 'java.lang.Object' ? classOfBean(bean).name : name;
}

export function settled<T>(value: T | Promise<T>): T {
  if (!(value instanceof Promise)) return value;
  value.catch(() => undefined);
  throw transformerError('An object whose getters or setters are asynchronous cannot be mapped to XML');
}

export const readProperty = (bean: object, name: string): unknown => settled(findProperty(bean, name));

export function writeProperty(bean: object, name: string, value: unknown): void {
  settled(setProperty(bean, name, value));
}

export function pathOf(element: XmlElement): string {
  const { parentNode } = element;
  return `${parentNode?.nodeType === 1 ? pathOf(parentNode as XmlElement) : ''}/${element.nodeName}`;
}

/** What an element holds where no type is known: its text, or a map in which a repeated name has a list. */
export function untypedValueOf(element: XmlElement): unknown {
  const { children } = element;
  if (children.length === 0) return element.textContent;
  return new Map(Array.from(groupedByName(children), ([name, group]) => [name, untypedValuesOf(group)]));
}

export function untypedValuesOf(elements: readonly XmlElement[]): unknown {
  const values = elements.map(untypedValueOf);
  return values.length === 1 ? values[0] : values;
}

export function groupedByName(elements: readonly XmlElement[]): Map<string, XmlElement[]> {
  const groups = new Map<string, XmlElement[]>();
  for (const element of elements) {
    const group = groups.get(element.localName);
    if (group) group.push(element);
    else groups.set(element.localName, [element]);
  }
  return groups;
}
