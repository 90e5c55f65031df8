import { asMap, stringOf } from '../../../base/values.js';
import { checkedName, MAX_XML_DEPTH, XmlElement, XmlText } from '../../../payload/xml/index.js';
import { transformerError } from '../../../sdk/index.js';
import { pathOf, readProperty, untypedValueOf, writeProperty } from './descriptor.js';
import { readValue, type ValueTypeName, valueTypeLike, valueTypeOf, writeValue } from './value-types.js';

/* Objects to XML and back, by a binding. JAXB's descriptors and JiBX's files both come down to one. */

export interface BoundName {
  readonly name: string;
  readonly namespace: string | null;
  readonly prefix?: string | undefined;
}

export interface Structure {
  /** `initial` is what the field holds in a new object. Undefined leaves the content without a type. */
  create(initial: unknown): object | undefined;
  membersOf(bean: object): readonly Member[];
  /** Takes the child elements that no member has claimed. */
  readOthers?(bean: object, others: XmlElement[]): void;
}

export interface Member {
  /** Without one, the member only groups other members of the same object. */
  readonly field?: string | undefined;
  /** Without one, its content stands in the element of its owner. */
  readonly xmlName?: BoundName | undefined;
  readonly isAttribute?: boolean | undefined;
  readonly isList?: boolean | undefined;
  readonly isRequired?: boolean;
  readonly defaultText?: string | undefined;
  readonly valueType?: ValueTypeName | undefined;
  readonly structure?: Structure | undefined;
}

const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';

const qualified = ({ prefix, name }: BoundName): string => checkedName(prefix ? `${prefix}:${name}` : name);

export const elementNamed = (xmlName: BoundName): XmlElement =>
  new XmlElement(qualified(xmlName), xmlName.namespace);

export const hasName = (element: XmlElement, { name, namespace }: BoundName): boolean =>
  element.localName === name && element.namespaceURI === namespace;

function itemsOf(bean: object, { field, isList }: Member): unknown[] {
  if (field === undefined) return [bean];
  const value = asMap(bean) ? asMap(bean)?.get(field) : readProperty(bean, field);
  const isCollection = Array.isArray(value) || value instanceof Set;
  return (isList !== false && isCollection ? Array.from<unknown>(value) : [value]).filter(
    (item) => item != null,
  );
}

export function marshal(bean: object, structure: Structure, element: XmlElement, depth = 0): void {
  if (depth > MAX_XML_DEPTH)
    throw transformerError(`The object holds itself, or is nested past the limit of ${MAX_XML_DEPTH}`);
  for (const member of structure.membersOf(bean)) {
    const { xmlName, field } = member;
    const items = itemsOf(bean, member);
    if (items.length === 0 && member.isRequired && !member.isList) {
      throw transformerError(`The field ${stringOf(field)} of ${pathOf(element)} is required, and is null`);
    }
    for (const item of items) {
      if (member.isAttribute && xmlName) {
        element.setAttributeNS(xmlName.namespace, qualified(xmlName), writeValue(item));
        continue;
      }
      const target = xmlName ? element.link(elementNamed(xmlName)) : element;
      if (member.structure && !valueTypeOf(item))
        marshal(item as object, member.structure, target, depth + 1);
      else target.link(new XmlText(writeValue(item)));
    }
  }
}

function readItem(element: XmlElement, member: Member, initial: unknown, claimed?: Set<XmlElement>): unknown {
  if (member.xmlName && element.getAttributeNodeNS(XSI_NAMESPACE, 'nil')?.value === 'true') return null;
  const valueType = member.valueType ?? valueTypeLike(initial);
  const bean = valueType ? undefined : member.structure?.create(initial);
  if (bean && member.structure) return unmarshal(bean, member.structure, element, claimed);
  if (!valueType && member.structure) return untypedValueOf(element);
  return readValue(valueType ?? 'string', element.textContent, () => pathOf(element));
}

function readMember(bean: object, member: Member, element: XmlElement, claimed: Set<XmlElement>): void {
  const { field, xmlName, structure, isAttribute } = member;
  const matches = xmlName
    ? element.children.filter((child) => !isAttribute && hasName(child, xmlName))
    : [element];
  for (const match of matches) claimed.add(match);
  const attribute =
    isAttribute && xmlName ? element.getAttributeNodeNS(xmlName.namespace, xmlName.name) : null;
  const text = attribute?.value ?? (matches.length === 0 ? member.defaultText : undefined);
  const place = (): string => `${pathOf(element)}/${isAttribute ? '@' : ''}${xmlName?.name ?? ''}`;
  if (matches.length === 0 && text === undefined) {
    if (member.isRequired && !member.isList) throw transformerError(`${place()} is required, and is absent`);
    return;
  }
  const sharedClaims = xmlName ? undefined : claimed;
  if (field === undefined) {
    if (structure) for (const match of matches) unmarshal(bean, structure, match, sharedClaims);
    return;
  }
  const initial = readProperty(bean, field);
  if (text !== undefined) {
    return writeProperty(
      bean,
      field,
      readValue(member.valueType ?? valueTypeLike(initial) ?? 'string', text, place),
    );
  }
  // A field of no known type that meets several elements keeps them all.
  const isList =
    member.isList ??
    (Array.isArray(initial) || initial instanceof Set || (initial == null && matches.length > 1));
  const items = matches.map((match) => readItem(match, member, isList ? undefined : initial, sharedClaims));
  const list = initial instanceof Set ? new Set(items) : items;
  writeProperty(bean, field, isList ? list : items.at(-1));
}

/** Fills `bean`, and gives it. `outerClaims` is for a structure that shares its element with its owner. */
export function unmarshal(
  bean: object,
  structure: Structure,
  element: XmlElement,
  outerClaims?: Set<XmlElement>,
): object {
  const claimed = outerClaims ?? new Set<XmlElement>();
  for (const member of structure.membersOf(bean)) readMember(bean, member, element, claimed);
  if (!outerClaims)
    structure.readOthers?.(
      bean,
      element.children.filter((child) => !claimed.has(child)),
    );
  return bean;
}
