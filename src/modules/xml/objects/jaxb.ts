import { asMap, javaClassName, stringOf } from '../../../base/values.js';
import { propertiesOf } from '../../../languages/bean-properties.js';
import type { UserClass } from '../../../languages/context.js';
import { findMethod } from '../../../languages/jdk/index.js';
import { isXmlInput } from '../../../languages/xpath/object-tree.js';
import { decodeSavedText, encode } from '../../../payload/charset.js';
import { parseXml, serializeXml, XmlNode } from '../../../payload/xml/index.js';
import { withinCharset } from '../../../payload/xml/serialize.js';
import {
  type BuildContext,
  convertersOf,
  type Element,
  element,
  Kind,
  reference,
  text,
  transformer,
  transformerError,
} from '../../../sdk/index.js';
import { reportingFailure, wantsText } from '../xml-transformer.js';
import {
  type BoundName,
  elementNamed,
  hasName,
  type Member,
  marshal,
  type Structure,
  unmarshal,
} from './binding.js';
import {
  classNameOf,
  classOfBean,
  descriptorOf,
  fieldOf,
  groupedByName,
  readProperty,
  settled,
  untypedValuesOf,
  writeProperty,
  type XmlDescriptor,
} from './descriptor.js';

const descriptorOfBean = (bean: object): XmlDescriptor =>
  asMap(bean) ? {} : descriptorOf(classOfBean(bean));

function memberFor(field: string, descriptor: XmlDescriptor, bean: object): Member[] {
  const {
    name = field,
    type,
    attribute,
    text: isText,
    list,
    wrapper,
    transient,
    ...rest
  } = fieldOf(descriptor, field);
  if (transient) return [];
  const namespace =
    rest.namespace ?? (descriptor.qualified && !attribute ? descriptor.namespace : undefined) ?? null;
  const member: Member = {
    field,
    xmlName: isText ? undefined : { name, namespace },
    isAttribute: attribute,
    isList: wrapper ? true : list,
    valueType: typeof type === 'string' ? type : undefined,
    structure: isText ? undefined : structureOf(typeof type === 'function' ? type : undefined),
  };
  if (!wrapper) return [member];
  const group: Structure = { create: () => bean, membersOf: () => [member] };
  return [{ xmlName: { name: wrapper, namespace }, structure: group }];
}

function structureOf(type: UserClass | undefined): Structure {
  return {
    create(initial) {
      const isBean = typeof initial === 'object' && initial !== null && !asMap(initial);
      return type ? new type() : isBean ? new (classOfBean(initial))() : undefined;
    },
    membersOf(bean) {
      const descriptor = descriptorOfBean(bean);
      const properties = Array.from(settled(propertiesOf(bean)).keys(), stringOf);
      const fields = new Set([...Object.keys(descriptor.fields ?? {}), ...properties]);
      return Array.from(fields).flatMap((field) => memberFor(field, descriptor, bean));
    },
    // TypeScript may leave no trace of a field that has no initial value.
    readOthers(bean, others) {
      const { fields = {} } = descriptorOfBean(bean);
      for (const [name, group] of groupedByName(others)) {
        const isTaken =
          name in fields || name in bean || findMethod(bean, name) || readProperty(bean, name) != null;
        if (!isTaken && /^[a-z]\w*$/i.test(name)) writeProperty(bean, name, untypedValuesOf(group));
      }
    },
  };
}

function rootNameOf(type: UserClass, className: string): BoundName {
  const simple = className.slice(className.lastIndexOf('.') + 1);
  const { name = simple.charAt(0).toLowerCase() + simple.slice(1), namespace = null } = descriptorOf(type);
  return { name, namespace };
}

/** The classes of some packages, as JAXB binds them. */
class JaxbContext {
  readonly #listed: string[] = [];

  constructor(
    private readonly packages: readonly string[],
    private readonly context: BuildContext,
  ) {
    for (const name of packages) {
      const index = context.resources.find(`classpath:${name.replaceAll('.', '/')}/jaxb.index`);
      const lines = index
        ? decodeSavedText(index.bytes).replace(/#.*/g, '').split(/\s+/).filter(Boolean)
        : [];
      for (const line of lines) this.#listed.push(context.classes.require(`${name}.${line}`).name);
    }
  }

  includes(className: string): boolean {
    const packageName = className.slice(0, className.lastIndexOf('.'));
    return this.packages.includes(packageName) && this.context.environment.hasClass(className);
  }

  write(bean: unknown, charset: string): string {
    if (typeof bean !== 'object' || bean === null || !this.includes(javaClassName(bean))) {
      throw transformerError(
        `A ${javaClassName(bean)} is not a class of the JAXB context "${this.context.name}"`,
      );
    }
    const type = classOfBean(bean);
    const xmlName = rootNameOf(type, classNameOf(bean));
    const root = elementNamed({
      ...xmlName,
      prefix: xmlName.namespace && !descriptorOf(type).qualified ? 'ns2' : undefined,
    });
    marshal(bean, structureOf(type), root);
    return `<?xml version="1.0" encoding="${charset}" standalone="yes"?>${withinCharset(serializeXml(root), charset)}`;
  }

  /** Without `className`, the root element chooses among the listed classes, or the class of its own name. */
  read(payload: unknown, charset: string, className?: string): object {
    const { environment } = this.context;
    const root = parseXml(payload, charset).documentElement;
    const guess = root?.localName.replace(/(?:^|[-_.])(.)/g, (_, initial: string) => initial.toUpperCase());
    const candidates = [...this.#listed, ...this.packages.map((name) => `${name}.${guess}`)];
    const fits = (name: string): boolean =>
      root !== null && this.includes(name) && hasName(root, rootNameOf(environment.loadClass(name), name));
    const chosen = className ?? candidates.find(fits);
    if (!root || chosen === undefined) {
      const name = `{${root?.namespaceURI ?? ''}}${root?.localName}`.slice(0, 200);
      throw transformerError(
        `No class of the JAXB context "${this.context.name}" has the root element ${name}`,
      );
    }
    const type = environment.loadClass(chosen);
    return unmarshal(new type(), structureOf(type), root);
  }
}

const JAXB_CONTEXT = new Kind<JaxbContext>('JAXB context');

const jaxbContext = element('jaxb-context', JAXB_CONTEXT, {
  doc: "Names the packages whose classes are bound to XML by JAXB's rules. It also converts XML to them where one is asked for.",
  global: 'named',
  topLevelOnly: true,
  attributes: { packageNames: text('The packages, separated by colons.').required() },
  build({ packageNames }, context) {
    const bound = new JaxbContext(packageNames.split(/[:,\s]+/).filter(Boolean), context);
    convertersOf(context.environment).add({
      produces: (className) => bound.includes(className),
      accepts: (value) =>
        typeof value === 'string' ? value.trimStart().startsWith('<') : value instanceof XmlNode,
      convert: (value, { charset, className }) => bound.read(value, charset, className),
    });
    return bound;
  },
});

const attributes = {
  'jaxbContext-ref': reference(JAXB_CONTEXT, 'The context that has the classes.').required(),
};

const objectToXml = transformer('jaxb-object-to-xml-transformer', {
  doc: 'Writes an object of a JAXB context as XML. The result is bytes, unless there is a `returnClass`.',
  attributes,
  produces: 'text/xml',
  build: ({ 'jaxbContext-ref': bound, returnClass }) =>
    reportingFailure((payload, charset) => {
      const xml = bound.write(payload, charset);
      return wantsText(returnClass) ? xml : encode(xml, charset);
    }),
});

const xmlToObject = transformer('jaxb-xml-to-object-transformer', {
  doc: 'Reads XML into an object of the `returnClass`, or of the class that has its root element.',
  attributes,
  accepts: isXmlInput,
  build({ 'jaxbContext-ref': bound, returnClass }, { environment }) {
    const className =
      returnClass && environment.hasClass(returnClass.trim()) ? returnClass.trim() : undefined;
    return reportingFailure((payload, charset) => bound.read(payload, charset, className));
  },
});

export const jaxbElements: Element[] = [jaxbContext, objectToXml, xmlToObject];
