import { asMap, withClassName } from '../../../base/values.js';
import type { LanguageEnvironment, UserClass } from '../../../languages/context.js';
import { XmlElement } from '../../../payload/xml/index.js';
import { transformerError } from '../../../sdk/index.js';
import {
  classOfBean,
  descriptorOf,
  fieldOf,
  groupedByName,
  pathOf,
  untypedValueOf,
  writeProperty,
  type XmlDescriptor,
} from './descriptor.js';
import { isValueType, readValue, valueTypeLike } from './value-types.js';
import { COLLECTION_NAMES } from './xstream-writer.js';

/** XStream's name for a type, or a class of the application's. */
type Type = string | UserClass;

const CLASS_OF_COLLECTION = new Map(Array.from(COLLECTION_NAMES, ([className, name]) => [name, className]));
const decodedName = (name: string): string =>
  name.replace(/_([_-])/g, (_, next) => (next === '_' ? '_' : '$'));

/** Reads one value in XStream's form. It makes only values, collections and the application's own classes. */
export class XStreamReader {
  readonly #read = new Map<XmlElement, unknown>();
  readonly #childrenByName = new Map<XmlElement, Map<string, XmlElement[]>>();

  /** `aliases` has class names by element name. */
  constructor(
    private readonly aliases: ReadonlyMap<string, string>,
    private readonly environment: LanguageEnvironment,
  ) {}

  read(element: XmlElement): unknown {
    return this.#value(element, this.#require(element.getAttribute('class') ?? element.nodeName, element));
  }

  #find(written: string): Type | undefined {
    const name = this.aliases.get(decodedName(written)) ?? decodedName(written);
    const builtIn = COLLECTION_NAMES.get(name) ?? name;
    if (builtIn === 'null' || isValueType(builtIn) || CLASS_OF_COLLECTION.has(builtIn)) return builtIn;
    const isOwn = /^[\w$]+(\.[\w$]+)+$/.test(name) && this.environment.hasClass(name);
    return isOwn ? this.environment.loadClass(name) : undefined;
  }

  #require(name: string, element: XmlElement): Type {
    const type = this.#find(name);
    if (type) return type;
    throw transformerError(
      `${pathOf(element).slice(0, 300)} names the type "${name.slice(0, 100)}", which is no alias, value, collection or class of the application`,
    );
  }

  #value(element: XmlElement, type: Type | undefined): unknown {
    const reference = element.getAttribute('reference');
    if (reference !== null) return this.#referredTo(element, reference);
    if (type === 'null') return null;
    if (typeof type === 'function') return this.#bean(element, type);
    if (type === undefined) return this.#remember(element, untypedValueOf(element));
    if (isValueType(type)) {
      return this.#remember(
        element,
        readValue(type, element.textContent, () => pathOf(element)),
      );
    }
    return this.#collection(element, type);
  }

  #remember<T>(element: XmlElement, value: T): T {
    this.#read.set(element, value);
    return value;
  }

  #referredTo(element: XmlElement, reference: string): unknown {
    let target: XmlElement | undefined = element;
    for (const step of reference.split('/')) {
      const [, name, position = '1'] = /^([^[]*)(?:\[(\d+)\])?$/.exec(step) ?? [];
      if (name === '..') target = target?.parentNode instanceof XmlElement ? target.parentNode : undefined;
      else if (name !== '.')
        target = target && this.#childrenOf(target).get(name ?? '')?.[Number(position) - 1];
    }
    if (target && this.#read.has(target)) return this.#read.get(target);
    throw transformerError(`The reference of ${pathOf(element)} leads to no object`);
  }

  #childrenOf(element: XmlElement): Map<string, XmlElement[]> {
    const groups = this.#childrenByName.get(element) ?? groupedByName(element.children);
    this.#childrenByName.set(element, groups);
    return groups;
  }

  #collection(element: XmlElement, type: string): unknown {
    const named = <T extends object>(empty: T): T =>
      this.#remember(element, withClassName(empty, CLASS_OF_COLLECTION.get(type) ?? type));
    if (/map$|^hashtable$/.test(type)) {
      const map = named(new Map<unknown, unknown>());
      for (const entry of element.children) {
        const [key, value] = entry.children;
        if (!key || !value) throw transformerError(`${pathOf(entry)} needs a key and a value`);
        map.set(this.read(key), this.read(value));
      }
      return map;
    }
    const items = named(type.endsWith('set') ? new Set<unknown>() : ([] as unknown[]));
    for (const child of element.children) {
      if (items instanceof Set) items.add(this.read(child));
      else items.push(this.read(child));
    }
    return items;
  }

  #bean(element: XmlElement, type: UserClass): object {
    const bean = this.#remember(element, new type());
    const descriptor = descriptorOf(type);
    const fieldNamed = (written: string): string =>
      Object.entries(descriptor.fields ?? {}).find(([, { name }]) => name === decodedName(written))?.[0] ??
      decodedName(written);
    for (const { nodeName, value } of element.attributes) {
      const field = fieldNamed(nodeName);
      if (!fieldOf(descriptor, field).attribute) continue;
      const fieldType = declaredType(bean, descriptor, field);
      const place = (): string => `${pathOf(element)}/@${nodeName}`;
      writeProperty(bean, field, isValueType(fieldType) ? readValue(fieldType, value, place) : value);
    }
    for (const child of element.children) {
      const field = fieldNamed(child.nodeName);
      if (fieldOf(descriptor, field).transient) continue;
      const className = child.getAttribute('class');
      const fieldType =
        className === null ? declaredType(bean, descriptor, field) : this.#require(className, child);
      writeProperty(bean, field, this.#value(child, fieldType ?? this.#typeByContent(child)));
    }
    return bean;
  }

  #typeByContent({ children }: XmlElement): Type | undefined {
    if (children.length === 0) return undefined;
    if (children.every(({ nodeName }) => nodeName === 'entry')) return 'map';
    return children.every(({ nodeName }) => this.#find(nodeName)) ? 'list' : undefined;
  }
}

function declaredType(bean: object, descriptor: XmlDescriptor, field: string): Type | undefined {
  const { type, list } = fieldOf(descriptor, field);
  const initial: unknown = Object.getOwnPropertyDescriptor(bean, field)?.value;
  if (list ?? Array.isArray(initial)) return 'list';
  if (initial instanceof Set) return 'set';
  const known = type ?? valueTypeLike(initial) ?? (asMap(initial) && 'map');
  return known ?? (typeof initial === 'object' && initial !== null ? classOfBean(initial) : undefined);
}
