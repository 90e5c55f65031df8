import { withClassName } from '../../base/values.js';
import {
  type Attribute,
  type Attributes,
  andThen,
  boolean,
  type Element,
  type ElementSpec,
  invalidValue,
  java,
  MAP_ENTRY,
  many,
  oneOf,
  type Recipe,
  type Slots,
  text,
} from '../../sdk/index.js';
import { beanElements } from './bean-elements.js';
import { VALUE } from './kinds.js';
import { readPropertyFiles } from './property-files.js';
import { singleton } from './singleton.js';
import { ITEM_TYPE, KEY_TYPE, listOf, mapOf, prop, setOf } from './values.js';

const IDENTITY = {
  id: text('The name that others refer to it by.'),
  scope: oneOf(['singleton', 'prototype'], 'Whether all share one object, or each use makes its own.'),
};

function utility<A extends Attributes, S extends Slots>(
  name: string,
  spec: ElementSpec<A, S, undefined, Recipe>,
): Element[] {
  return beanElements<A, S>(name, ['id'], {
    ...spec,
    attributes: { ...IDENTITY, ...spec.attributes } as typeof IDENTITY & A,
    async build(config, context) {
      const create = await spec.build(config, context);
      const isShared = context.isTopLevel && config.scope !== 'prototype';
      return { context, make: isShared ? singleton({ create }, context) : create };
    },
  });
}

/** The attribute's value turns a recipe for the usual class into one for this class. */
function collectionClass(usual: string): Attribute<((items: Recipe) => Recipe) | undefined> {
  return text(`The class of the collection. By default it is a ${usual}.`).map((name, { environment }) => {
    const type = java().configuredClass(name, environment);
    return (items: Recipe): Recipe =>
      (making) =>
        andThen(items(making), (made) => java().construct(type, [made]));
  });
}

const same = (items: Recipe): Recipe => items;

export const utilElements: Element[] = [
  ...utility('list', {
    doc: 'A list, as a bean.',
    attributes: { 'list-class': collectionClass('java.util.ArrayList'), ...ITEM_TYPE },
    children: { items: many(VALUE) },
    build: (config) => (config['list-class'] ?? same)(listOf(config.items, config['value-type'])),
  }),
  ...utility('set', {
    doc: 'A set, as a bean.',
    attributes: { 'set-class': collectionClass('java.util.LinkedHashSet'), ...ITEM_TYPE },
    children: { items: many(VALUE) },
    build: (config) => (config['set-class'] ?? same)(setOf(config.items, config['value-type'])),
  }),
  ...utility('map', {
    doc: 'A map, as a bean.',
    attributes: { 'map-class': collectionClass('java.util.LinkedHashMap'), ...KEY_TYPE, ...ITEM_TYPE },
    children: { entries: many(MAP_ENTRY) },
    build: (config) =>
      (config['map-class'] ?? same)(
        mapOf(config.entries, 'java.util.LinkedHashMap', config['key-type'], config['value-type']),
      ),
  }),
  ...utility('properties', {
    doc: 'A `java.util.Properties`, as a bean.',
    attributes: {
      location: text('Property files, separated by commas.').default(''),
      'ignore-resource-not-found': boolean('Passes over a file that does not exist.').default(false),
      'local-override': boolean('Lets the properties inside it outrank the files.').default(false),
    },
    children: { entries: many(prop) },
    build(config, context) {
      const read = readPropertyFiles(config.location, context.resources, config['ignore-resource-not-found']);
      const local = config.entries.map(({ key, value }) => [key.text, value.text] as const);
      const all = config['local-override'] ? [...read, ...local] : [...local, ...read];
      return () => withClassName(new Map(all), 'java.util.Properties');
    },
  }),
  ...utility('constant', {
    doc: 'The value of a static field, as a bean.',
    attributes: {
      'static-field': text('The class and the field: `java.lang.Integer.MAX_VALUE`.').required(),
    },
    children: {},
    build({ 'static-field': written }, { environment }) {
      const [, className, field] = /^(.+)\.([^.]+)$/.exec(written.trim()) ?? [];
      if (!className || !field) throw invalidValue(written, 'a class name followed by a field');
      const type = java().configuredClass(className, environment);
      return () => java().getProperty(type, field);
    },
  }),
];
