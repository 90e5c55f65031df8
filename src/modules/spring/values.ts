import { withClassName } from '../../base/values.js';
import {
  type Attribute,
  type Attributes,
  andThen,
  attribute,
  BEAN,
  type BuildContext,
  ConfigError,
  type ConfiguredEntry,
  child,
  type Element,
  element,
  inNamespace,
  isGlobal,
  java,
  MAP_ENTRY,
  many,
  mapInOrder,
  OBJECT_PROPERTY,
  one,
  optional,
  type Recipe,
  text,
  unsupported,
} from '../../sdk/index.js';
import { VALUE, type Value } from './kinds.js';

export const BEANS_NAMESPACE = 'http://www.springframework.org/schema/beans';

export function beanNamed(name: string, context: BuildContext): Recipe {
  const { environment } = context;
  // Mule keeps global properties among its beans.
  if (!isGlobal(name, BEAN, context) && isProperty(name, context)) return () => environment.lookup(name);
  const bean: () => Recipe = context.lookUpLater(name, BEAN);
  return (making) => bean()(making);
}

function isProperty(name: string, { environment }: BuildContext): boolean {
  return typeof environment.lookup(name) === 'string';
}

export function beanReference(doc: string): Attribute<Value | undefined> {
  return attribute({
    type: 'name of a bean',
    doc,
    parse: (name, context) => ({ make: beanNamed(name.trim(), context) }),
  });
}

/** The name of a class that texts are converted to. */
export function valueType(doc: string): Attribute<string | undefined> {
  return text(doc).map((name, { environment }) => java().configuredClass(name, environment).name);
}

function textValue(written: string): Value {
  if (/#\{.*\}/s.test(written)) {
    throw new ConfigError('unsupported-attribute', "Spring's #{…} expressions are not supported yet", {
      suggestion: 'Use a ${…} placeholder, or a reference to a bean.',
    });
  }
  return { make: () => written, text: written };
}

export function literal(doc: string): Attribute<Value | undefined> {
  return text(doc).map(textValue);
}

export function typed(value: Value, type: string | undefined): Value {
  if (type === undefined || value.text === undefined) return value;
  return { make: () => java().convert(value.text, type) };
}

/** The one value that an element gives in one of several ways. */
export function onlyValue(what: string, ...given: (Value | undefined)[]): Value {
  const [value, ...others] = given.filter((candidate) => candidate !== undefined);
  if (!value) throw new ConfigError('missing-attribute', `The ${what} is not given`);
  if (others.length > 0) throw new ConfigError('invalid-value', `The ${what} is given more than once`);
  return value;
}

export function listOf(items: readonly Value[], type: string | undefined): Recipe {
  const values = items.map((item) => typed(item, type));
  return (making) => mapInOrder(values, ({ make }) => make(making));
}

export function setOf(items: readonly Value[], type: string | undefined): Recipe {
  const list = listOf(items, type);
  return (making) =>
    andThen(list(making), (all) => withClassName(new Set(all as unknown[]), 'java.util.LinkedHashSet'));
}

export function mapOf(
  entries: readonly ConfiguredEntry[],
  className: string,
  keyType?: string,
  type?: string,
): Recipe {
  const pairs = entries.map(({ key, value }) => listOf([typed(key, keyType), typed(value, type)], undefined));
  return (making) =>
    andThen(
      mapInOrder(pairs, (pair) => pair(making)),
      (all) => withClassName(new Map(all as [unknown, unknown][]), className),
    );
}

const key = child('key', {
  doc: 'The key of an entry.',
  children: { inner: one(VALUE) },
  build: ({ inner }) => inner,
});

const entry = element('entry', MAP_ENTRY, {
  doc: 'An entry of a map.',
  attributes: {
    key: literal('The key, as text.'),
    'key-ref': beanReference('The key, as a bean.'),
    value: literal('The value, as text.'),
    'value-ref': beanReference('The value, as a bean.'),
    'value-type': valueType('The class that the text is converted to.'),
  },
  children: { innerKey: optional(key), inner: optional(VALUE) },
  build: (config) => ({
    key: onlyValue('key', config.key, config['key-ref'], config.innerKey),
    value: typed(onlyValue('value', config.value, config['value-ref'], config.inner), config['value-type']),
  }),
});

export const prop: Element<ConfiguredEntry> = inNamespace(
  BEANS_NAMESPACE,
  child('prop', {
    doc: 'A property, with its value as the text.',
    attributes: { key: literal('Its name.').required() },
    content: text('Its value.').default(''),
    build: (config) => ({ key: config.key, value: textValue(config.content.trim()) }),
  }),
);

export const ITEM_TYPE = {
  'value-type': valueType('The class that texts in it are converted to.'),
} satisfies Attributes;
export const KEY_TYPE = {
  'key-type': valueType('The class that its keys are converted to.'),
} satisfies Attributes;
const MERGE = { merge: unsupported('Repeat the items of the parent bean.', 'false') };

const collections = (
  [
    ['list', listOf],
    ['array', listOf],
    ['set', setOf],
  ] as const
).map(([name, collect]) =>
  element(name, VALUE, {
    doc: `The values inside it, as a ${name === 'set' ? 'set' : 'list'}.`,
    attributes: { ...ITEM_TYPE, ...MERGE },
    children: { items: many(VALUE) },
    build: (config) => ({ make: collect(config.items, config['value-type']) }),
  }),
);

export const valueElements: Element[] = [
  ...collections,
  entry,
  element('map', VALUE, {
    doc: 'A map that keeps the order of its entries.',
    attributes: { ...KEY_TYPE, ...ITEM_TYPE, ...MERGE },
    children: { entries: many(MAP_ENTRY) },
    build: (config) => ({
      make: mapOf(config.entries, 'java.util.LinkedHashMap', config['key-type'], config['value-type']),
    }),
  }),
  element('props', VALUE, {
    doc: 'A `java.util.Properties`.',
    attributes: MERGE,
    children: { entries: many(prop) },
    build: ({ entries }) => ({ make: mapOf(entries, 'java.util.Properties') }),
  }),
  element('value', VALUE, {
    doc: 'A text.',
    attributes: { type: valueType('The class that it is converted to.') },
    content: literal('The text.').default(''),
    build: ({ content, type }) => typed(content, type),
  }),
  element('null', VALUE, { doc: 'Null.', build: () => ({ make: () => null }) }),
  element('ref', VALUE, {
    doc: 'Another bean.',
    attributes: {
      bean: beanReference('Its name.'),
      local: beanReference('The same as `bean`.'),
      parent: unsupported('Use `bean`.'),
    },
    build: ({ bean, local }) => onlyValue('bean', bean, local),
  }),
  element('idref', VALUE, {
    doc: 'The name of a bean, as text. The bean must exist.',
    attributes: { bean: text('The name.').required() },
    build({ bean }, context) {
      beanNamed(bean, context);
      return textValue(bean);
    },
  }),
  element('property', OBJECT_PROPERTY, {
    doc: 'Sets a property of a bean or of a custom element, through its setter or its field.',
    attributes: {
      name: text('The property.').required(),
      value: literal('Its value, as text.'),
      ref: beanReference('Its value, as a bean.'),
    },
    children: { inner: optional(VALUE) },
    build(config) {
      const given = onlyValue('value', config.value, config.ref, config.inner);
      return { name: config.name, value: given.make, text: given.text };
    },
  }),
];
