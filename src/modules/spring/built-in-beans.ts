import { stringOf, withClassName } from '../../base/values.js';
import { attributeOf } from '../../config/xml-element.js';
import {
  andThen,
  type BuildContext,
  ConfigError,
  declaredStore,
  java,
  mapInOrder,
  parseBoolean,
  type Recipe,
  type StoreDefinition,
  typedArguments,
} from '../../sdk/index.js';
import type { Definition, Template } from './kinds.js';
import { CONFIGURER_CLASSES, CONFIGURER_PROPERTIES, leavesOf } from './placeholder-configurer.js';
import { readPropertyFiles } from './property-files.js';
import { singleton } from './singleton.js';

type BuiltIn = (template: Template, context: BuildContext) => Omit<Definition, 'context'>;

/** The bean's properties by name. Any but the known ones is refused. */
function propertiesOf(template: Template, known: readonly string[]): Map<string, Recipe> {
  const { className, properties, parameters, initMethod, destroyMethod, factoryMethod, scope } = template;
  if (parameters.length > 0 || initMethod || destroyMethod || factoryMethod || scope === 'prototype') {
    throw new ConfigError('unsupported-attribute', `${className} is built in, and takes only properties`);
  }
  const unknown = properties.find(({ name }) => !known.includes(name));
  if (unknown) {
    const message = `The property "${unknown.name}" of ${className} is not supported yet`;
    throw new ConfigError('unsupported-attribute', message);
  }
  return new Map(properties.map(({ name, value }) => [name, value]));
}

/** A number that is 0 or less is no limit. */
function limitIn({ properties }: Template, name: string): number | undefined {
  const given = properties.find((property) => property.name === name);
  if (given && !/^\s*-?\d+\s*$/.test(given.text ?? '')) {
    throw new ConfigError('invalid-value', `The property "${name}" must be a whole number`);
  }
  return Number(given?.text) > 0 ? Number(given?.text) : undefined;
}

function objectStore(persistent: boolean): BuiltIn {
  return (template, context) => {
    // An entry expires on time here, so any `expirationInterval` is met.
    propertiesOf(template, ['name', 'maxEntries', 'entryTTL', 'expirationInterval']);
    const given = template.properties.find((property) => property.name === 'name')?.text;
    const name = given ?? attributeOf(context.element, 'id')?.value ?? context.name;
    const limits = { maxEntries: limitIn(template, 'maxEntries'), timeToLive: limitIn(template, 'entryTTL') };
    const isBounded = (limits.maxEntries ?? limits.timeToLive) !== undefined;
    const store: StoreDefinition = {
      name,
      persistent,
      options: isBounded ? { ...limits, whenFull: 'evict' } : {},
    };
    return { store, make: () => declaredStore(store, name, context) };
  };
}

/** By the methods of Mule's `DefaultObjectStoreFactoryBean`: whether the store that each makes is persistent. */
const STORE_FACTORY_METHODS: ReadonlyMap<string, boolean> = new Map([
  ['createDefaultInMemoryObjectStore', false],
  ['createDefaultUserTransientObjectStore', false],
  ['createDefaultPersistentObjectStore', true],
  ['createDefaultUserObjectStore', true],
]);

const storeFactory: BuiltIn = (template, context) => {
  const persistent = STORE_FACTORY_METHODS.get(template.factoryMethod ?? '');
  if (persistent === undefined) {
    const methods = Array.from(STORE_FACTORY_METHODS.keys()).join(', ');
    throw new ConfigError('unsupported-attribute', `The supported factory methods are ${methods}`);
  }
  return objectStore(persistent)({ ...template, factoryMethod: undefined }, context);
};

/** Spring's factory of a collection gives the value of its one property. */
function collectionFactory(property: string): BuiltIn {
  return (template, context) => {
    const create = propertiesOf(template, [property]).get(property);
    if (!create) throw new ConfigError('missing-element', `The bean needs the property "${property}"`);
    return { make: singleton({ create }, context) };
  };
}

const FILE_PROPERTIES = ['location', 'locations', 'fileEncoding', 'ignoreResourceNotFound'];

/** Its files are read while loading, so that they are checked and watched. */
const propertiesFactory: BuiltIn = (template, context) => {
  if (attributeOf(context.element, 'parent'))
    throw new ConfigError('unsupported-attribute', `${template.className} takes no parent here`);
  // What is left after this is plain text, which is ready at once.
  context.element.children.forEach(leavesOf);
  const given = propertiesOf(template, FILE_PROPERTIES);
  const texts = (name: string): string[] => [given.get(name)?.() ?? []].flat().map(stringOf);
  const read = readPropertyFiles(
    [...texts('location'), ...texts('locations')].join(','),
    context.resources,
    parseBoolean(texts('ignoreResourceNotFound')[0] ?? 'false'),
    texts('fileEncoding')[0],
  );
  const create: Recipe = () => withClassName(new Map(read), 'java.util.Properties');
  return { make: singleton({ create }, context) };
};

const methodInvoker: BuiltIn = (template, context) => {
  const names = ['targetObject', 'targetClass', 'targetMethod', 'staticMethod', 'arguments'];
  const given = propertiesOf(template, names);
  const create: Recipe = (making) =>
    andThen(
      mapInOrder(names, (name) => given.get(name)?.(making)),
      ([target, targetClass, targetMethod, staticMethod, values = []]) => {
        const [, owner = targetClass, method = targetMethod] =
          (typeof staticMethod === 'string' && /^(.+)\.([^.]+)$/.exec(staticMethod.trim())) || [];
        const receiver =
          target ?? (typeof owner === 'string' && java().configuredClass(owner, context.environment));
        if (!receiver || typeof method !== 'string') {
          throw new ConfigError('missing-attribute', 'Give staticMethod, or targetMethod and its target');
        }
        const parameters: unknown[] = Array.isArray(values) ? values : [values];
        return java().callMethod(receiver, method, typedArguments(receiver, method, parameters));
      },
    );
  return { make: singleton({ create }, context) };
};

/** Its work was done when the files were read. */
const placeholderConfigurer: BuiltIn = (template, context) => {
  const { isTopLevel, element } = context;
  if (!isTopLevel || !attributeOf(element, 'class') || attributeOf(element, 'parent')) {
    throw new ConfigError(
      'unsupported-element',
      'A placeholder configurer must be at the top level, with no parent',
    );
  }
  propertiesOf(template, CONFIGURER_PROPERTIES);
  const mode = template.properties.find(({ name }) => name === 'systemPropertiesModeName');
  if (mode && !mode.text?.trim().endsWith('OVERRIDE'))
    context.warn('no-effect', '-D properties and environment variables outrank the files in every mode');
  return { make: () => null };
};

const STORES = 'org.mule.util.store';
const FACTORIES = 'org.springframework.beans.factory.config';

/** Classes that are no plain objects here. */
export const BUILT_IN_BEANS: ReadonlyMap<string, BuiltIn> = new Map([
  [`${STORES}.SimpleMemoryObjectStore`, objectStore(false)],
  [`${STORES}.InMemoryObjectStore`, objectStore(false)],
  [`${STORES}.PartitionedInMemoryObjectStore`, objectStore(false)],
  [`${STORES}.PartitionedPersistentObjectStore`, objectStore(true)],
  [`${STORES}.QueuePersistenceObjectStore`, objectStore(true)],
  [`${STORES}.TextFileObjectStore`, objectStore(true)],
  [`${STORES}.DefaultObjectStoreFactoryBean`, storeFactory],
  [`${FACTORIES}.PropertiesFactoryBean`, propertiesFactory],
  [`${FACTORIES}.ListFactoryBean`, collectionFactory('sourceList')],
  [`${FACTORIES}.MapFactoryBean`, collectionFactory('sourceMap')],
  [`${FACTORIES}.MethodInvokingFactoryBean`, methodInvoker],
  [`${FACTORIES}.MethodInvokingBean`, methodInvoker],
  ...CONFIGURER_CLASSES.map((name) => [name, placeholderConfigurer] as const),
]);
