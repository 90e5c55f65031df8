import type { Location } from '../base/location.js';

/** A value as the file gives it, with entities decoded. */
export interface XmlValue {
  readonly value: string;
  /** Where a character of `value` stands in the file. */
  locate(offset: number): Location;
}

export interface XmlName {
  /** Empty for none. */
  readonly namespace: string;
  readonly name: string;
  /** With its prefix, as the file spells it. */
  readonly qualifiedName: string;
  readonly location: Location;
}

export interface XmlAttribute extends XmlName, XmlValue {}

export interface XmlElement extends XmlName {
  /** Without the namespace declarations. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  /** The element's own text and CDATA sections, joined. */
  readonly text: XmlValue;
  /** What stands between its tags, exactly as written. */
  readonly markup: string;
  /** The namespaces in scope, by prefix. */
  readonly namespaces: ReadonlyMap<string, string>;
}

export function attributeOf(element: XmlElement, name: string): XmlAttribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name && attribute.namespace === '');
}
