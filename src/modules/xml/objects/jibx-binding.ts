import { asMap } from '../../../base/values.js';
import type { Resource } from '../../../config/resources.js';
import { attributeOf, type XmlElement as FileElement } from '../../../config/xml-element.js';
import { decodeXml } from '../../../config/xml-encoding.js';
import { readXml } from '../../../config/xml-reader.js';
import { type BuildContext, type ClassReference, ConfigError, transformerError } from '../../../sdk/index.js';
import type { BoundName, Member, Structure } from './binding.js';
import { classOfBean, pathOf } from './descriptor.js';
import { isValueType, type ValueTypeName } from './value-types.js';

/* Reads a JiBX binding file. Whatever it does not know in one is refused at its line. */

export interface Mapping {
  readonly type: ClassReference;
  /** An abstract mapping has none. */
  readonly xmlName: BoundName | undefined;
  readonly structure: Structure;
}

/** What an element of the file takes over from those around it. */
interface Defaults {
  readonly style: string;
  readonly namespace: Omit<BoundName, 'name'>;
}

const PROPERTY = 'name ns field get-method set-method usage type';
const ATTRIBUTES = new Map([
  ['binding', 'name value-style package direction force-classes track-source add-constructors'],
  ['namespace', 'uri prefix default'],
  ['mapping', 'name ns class abstract value-style ordered flexible'],
  ['value', `${PROPERTY} style default`],
  ['structure', `${PROPERTY} map-as value-style ordered flexible`],
  ['collection', `${PROPERTY} item-type create-type factory value-style ordered`],
]);
const JAVA_TYPES = new Map<string, ValueTypeName>([
  ['Integer', 'int'],
  ['Character', 'char'],
  ['BigDecimal', 'big-decimal'],
  ['BigInteger', 'big-int'],
  ['byte[]', 'byte-array'],
]);

const valueOf = (element: FileElement, name: string): string | undefined =>
  attributeOf(element, name)?.value.trim();

function check(element: FileElement): void {
  const refuse = (what: string, { location }: Pick<FileElement, 'location'>): never => {
    throw new ConfigError('unsupported-attribute', `${what} is not supported in a JiBX binding`, {
      location,
    });
  };
  const known = ATTRIBUTES.get(element.name)?.split(' ') ?? refuse(`<${element.name}>`, element);
  for (const attribute of element.attributes) {
    const isOwnFactory = attribute.name === 'factory' && !attribute.value.startsWith('org.jibx.');
    if (!attribute.namespace && (!known.includes(attribute.name) || isOwnFactory)) {
      refuse(`The attribute ${attribute.name} of <${element.name}>`, attribute);
    }
  }
  element.children.forEach(check);
}

function valueTypeNamed(className: string | undefined): ValueTypeName | undefined {
  const simple = className?.replace(/^java\.\w+\./, '') ?? '';
  const name = JAVA_TYPES.get(simple) ?? simple.toLowerCase();
  return isValueType(name) ? name : undefined;
}

function fieldOf(element: FileElement): string | undefined {
  const method = valueOf(element, 'get-method') ?? valueOf(element, 'set-method');
  return (
    valueOf(element, 'field') ??
    method?.replace(/^(?:get|set|is)(.)/, (_, initial: string) => initial.toLowerCase())
  );
}

function defaultsWithin(element: FileElement, outer: Defaults): Defaults {
  const declared = element.children.find(
    (child) => child.name === 'namespace' && /^(elements|all)$/.test(valueOf(child, 'default') ?? ''),
  );
  return {
    style: valueOf(element, 'value-style') ?? outer.style,
    namespace: declared
      ? { namespace: valueOf(declared, 'uri') ?? null, prefix: valueOf(declared, 'prefix') }
      : outer.namespace,
  };
}

function xmlNameOf(element: FileElement, defaults?: Defaults): BoundName | undefined {
  const [name, namespace] = [valueOf(element, 'name'), valueOf(element, 'ns')];
  if (name === undefined) return undefined;
  return namespace === undefined && defaults
    ? { name, ...defaults.namespace }
    : { name, namespace: namespace || null };
}

class BindingReader {
  readonly mappings = new Map<string, Mapping>();

  constructor(
    private readonly root: FileElement,
    private readonly context: BuildContext,
  ) {
    const outer = defaultsWithin(root, { style: 'element', namespace: { namespace: null } });
    const elements = root.children.filter(({ name }) => name === 'mapping');
    // Mappings may refer to each other, so all of them exist before any has its members.
    const pending = elements.map((element) => {
      const defaults = defaultsWithin(element, outer);
      const type = this.#classIn(element, 'class') ?? this.#fail(element, '<mapping> needs a class');
      const members: Member[] = [];
      const structure = this.#structure(element, type, members);
      this.mappings.set(type.name, { type, xmlName: xmlNameOf(element, defaults), structure });
      return () => members.push(...this.#membersIn(element, defaults));
    });
    for (const fill of pending) fill();
  }

  #fail({ location }: FileElement, message: string): never {
    throw new ConfigError('invalid-file', message, { location });
  }

  #classIn(element: FileElement, attribute: string): ClassReference | undefined {
    const found = attributeOf(element, attribute);
    if (!found || valueTypeNamed(found.value)) return undefined;
    const packageName = found.value.includes('.') ? undefined : valueOf(this.root, 'package');
    try {
      return this.context.classes.require((packageName ? `${packageName}.` : '') + found.value.trim());
    } catch (error) {
      if (!(error instanceof ConfigError)) throw error;
      throw new ConfigError(error.code, error.message, { ...error.details, location: found.location });
    }
  }

  #structure(element: FileElement, type: ClassReference | undefined, members: readonly Member[]): Structure {
    return {
      create(initial) {
        if (type) return new (type.load())();
        return typeof initial === 'object' && initial && !asMap(initial) ? new (classOfBean(initial))() : {};
      },
      membersOf: () => members,
      readOthers(_, [unexpected]) {
        if (unexpected && valueOf(element, 'flexible') !== 'true') {
          throw transformerError(`The binding has no place for ${pathOf(unexpected).slice(0, 300)}`);
        }
      },
    };
  }

  #membersIn(element: FileElement, defaults: Defaults): Member[] {
    return element.children
      .filter(({ name }) => name !== 'namespace')
      .map((child) => this.#member(child, defaults));
  }

  #member(element: FileElement, outer: Defaults, itemType?: ClassReference): Member {
    const defaults = defaultsWithin(element, outer);
    const common = {
      field: fieldOf(element),
      isRequired: valueOf(element, 'usage') !== 'optional',
      isList: false,
    };
    if (element.name === 'collection') return this.#collection(element, defaults, common);
    if (element.name === 'value') {
      const isAttribute = (valueOf(element, 'style') ?? defaults.style) === 'attribute';
      const xmlName = xmlNameOf(element, isAttribute ? undefined : defaults);
      const valueType = valueTypeNamed(valueOf(element, 'type'));
      return { ...common, xmlName, isAttribute, valueType, defaultText: valueOf(element, 'default') };
    }
    if (element.name !== 'structure') this.#fail(element, `<${element.name}> is not supported in this place`);
    const type = this.#classIn(element, 'map-as') ?? this.#classIn(element, 'type') ?? itemType;
    const members = this.#membersIn(element, defaults);
    const xmlName = xmlNameOf(element, defaults);
    if (members.length > 0) return { ...common, xmlName, structure: this.#structure(element, type, members) };
    // With a name alone, it is an element whose content is skipped.
    if (!type && !common.field) return { ...common, xmlName };
    const mapping = this.#mappingOf(type, element);
    return { ...common, xmlName: xmlName ?? mapping.xmlName, structure: mapping.structure };
  }

  #mappingOf(type: ClassReference | undefined, element: FileElement): Mapping {
    const hint = `<${element.name}> needs children, or a type that has a <mapping>: fields have no types at run time`;
    return this.mappings.get(type?.name ?? '') ?? this.#fail(element, hint);
  }

  #collection(element: FileElement, defaults: Defaults, { field, isRequired }: Member): Member {
    const [child, second] = element.children.filter(({ name }) => name !== 'namespace');
    if (second || !field) this.#fail(element, '<collection> needs a field, and items of one kind');
    const itemType = this.#classIn(element, 'item-type');
    const item: Member = child ? this.#member(child, defaults, itemType) : this.#mappingOf(itemType, element);
    const valueType = item.valueType ?? valueTypeNamed(valueOf(element, 'item-type'));
    const list: Member = { xmlName: item.xmlName, structure: item.structure, field, valueType, isList: true };
    const xmlName = xmlNameOf(element, defaults);
    return xmlName ? { xmlName, isRequired, structure: this.#structure(element, undefined, [list]) } : list;
  }
}

export function readJibxBinding({ file, bytes }: Resource, context: BuildContext): Mapping[] {
  const root = readXml(decodeXml(bytes, file), file);
  check(root);
  return Array.from(new BindingReader(root, context).mappings.values());
}
