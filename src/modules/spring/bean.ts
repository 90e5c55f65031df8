import {
  type Attributes,
  type AttributeValues,
  type BuildContext,
  boolean,
  ConfigError,
  child,
  type Element,
  element,
  integer,
  many,
  type ObjectProperty,
  oneOf,
  optional,
  PROPERTIES,
  reference,
  text,
  unsupported,
} from '../../sdk/index.js';
import { beanElements } from './bean-elements.js';
import { lifeOf } from './bean-life.js';
import { BUILT_IN_BEANS } from './built-in-beans.js';
import { type Argument, DEFINITION, type Definition, type Template, VALUE } from './kinds.js';
import { loadPlaceholders } from './placeholder-configurer.js';
import { spelledOut } from './shorthands.js';
import { innerBean, prototype, singleton } from './singleton.js';
import { beanNamed, beanReference, literal, onlyValue, typed, valueType } from './values.js';

const constructorArgument = child('constructor-arg', {
  doc: 'An argument of the constructor or the factory method.',
  attributes: {
    value: literal('Its value, as text.'),
    ref: beanReference('Its value, as a bean.'),
    type: valueType('The class that the text is converted to.'),
    index: integer('Its place, from 0. By default the arguments go in the order in which they are written.'),
    name: text('Its name in Java. It does not decide the place, so several named arguments give a warning.'),
  },
  children: { inner: optional(VALUE) },
  build: ({ value, ref, inner, type, index, name }) => ({
    value: typed(onlyValue('value', value, ref, inner), type),
    index,
    isPlacedByName: name !== undefined && index === undefined,
  }),
});

const ATTRIBUTES = {
  id: text('The name that others refer to it by.'),
  name: text('Other names for it, separated by commas or spaces.'),
  class: text("A class of the JDK, one of Mule's or Spring's that is built in, or a port."),
  parent: reference(DEFINITION, 'A bean whose settings it starts from.'),
  abstract: boolean('It is only a parent of others, and is never created.').default(false),
  scope: oneOf(['singleton', 'prototype'], 'Whether all share one object, or each use makes its own.'),
  'lazy-init': oneOf(['true', 'false', 'default'], 'Whether it is created only when it is first used.'),
  'depends-on': text('Beans that are created before it, separated by commas or spaces.').map(
    (names, context) => (names.match(/[^\s,;]+/g) ?? []).map((name) => beanNamed(name, context)),
  ),
  'init-method': text('A method to call once its properties are set.'),
  'destroy-method': text('A method to call when the application stops.'),
  'factory-method': text('A static method of the class, or a method of `factory-bean`, that creates it.'),
  'factory-bean': beanReference('The bean that has the `factory-method`.'),
  autowire: unsupported('Set each property with <spring:property>.', 'no'),
  'autowire-candidate': unsupported('', 'true'),
  primary: unsupported('', 'false'),
} satisfies Attributes;

type Config = AttributeValues<typeof ATTRIBUTES> & {
  readonly parameters: readonly Argument[];
  readonly properties: readonly ObjectProperty[];
};

function templateOf(config: Config): Template {
  const inherited = config.parent?.template;
  const isOverridden = ({ name }: ObjectProperty): boolean =>
    config.properties.some((own) => own.name === name);
  const isReplaced = ({ index }: Argument): boolean =>
    index !== undefined && config.parameters.some((own) => own.index === index);
  return {
    className: config.class?.trim() ?? inherited?.className,
    scope: config.scope ?? inherited?.scope,
    initMethod: config['init-method'] ?? inherited?.initMethod,
    destroyMethod: config['destroy-method'] ?? inherited?.destroyMethod,
    factoryMethod: config['factory-method'] ?? inherited?.factoryMethod,
    factory: config['factory-bean']?.make ?? inherited?.factory,
    parameters: [...(inherited?.parameters.filter((each) => !isReplaced(each)) ?? []), ...config.parameters],
    properties: [
      ...(inherited?.properties.filter((each) => !isOverridden(each)) ?? []),
      ...config.properties,
    ],
  };
}

function abstractBean(): never {
  throw new ConfigError('unknown-reference', 'An abstract bean is only a parent, and cannot be used');
}

function define(config: Config, context: BuildContext): Definition {
  const template = templateOf(config);
  if (config.abstract) return { context, template, make: abstractBean };
  const builtIn = BUILT_IN_BEANS.get(template.className ?? '');
  const dependencies = config['depends-on'] ?? [];
  if (builtIn) {
    for (const create of dependencies) singleton({ create }, context);
    return { context, template, ...builtIn(template, context) };
  }
  const life = lifeOf(template, dependencies, context);
  if (!context.isTopLevel) return { context, make: innerBean(life, context) };
  const isLazy = config['lazy-init'] === 'true';
  const make = template.scope === 'prototype' ? prototype(life, context) : singleton(life, context, isLazy);
  return { context, template, make };
}

export const bean: Element[] = beanElements('bean', ['id', 'name'], {
  doc: 'An object that expressions, components and other beans can use. It is created at deployment.',
  attributes: ATTRIBUTES,
  resolve: { stage: 'load', rewrite: ({ element: node }) => spelledOut(node), run: loadPlaceholders },
  children: { parameters: many(constructorArgument), ...PROPERTIES },
  build(config, context) {
    if (config.parameters.length > 1 && config.parameters.some(({ isPlacedByName }) => isPlacedByName)) {
      context.warn(
        'no-effect',
        'Constructor arguments go in the order in which they are written, not by name',
        {
          suggestion: 'Give each an index.',
        },
      );
    }
    return define(config, context);
  },
});

export const alias: Element = element('alias', DEFINITION, {
  doc: 'Gives a bean another name.',
  global: 'anonymous',
  topLevelOnly: true,
  nameAttributes: ['alias'],
  attributes: {
    name: reference(DEFINITION, 'The bean.').required(),
    alias: text('The new name.').required(),
  },
  build: ({ name }) => name,
});
