import {
  acceptWith,
  andThen,
  BEAN,
  type BuildContext,
  beanWith,
  CONFIGURED_VALUE,
  ConfigError,
  type ConfiguredValue,
  FILTER,
  FILTER_METHODS,
  Kind,
  OBJECT_STORE,
  type ObjectProperty,
  PROCESSOR,
  PROCESSOR_METHODS,
  processorOf,
  type Recipe,
  type StoreDefinition,
  TRANSFORMER_METHODS,
} from '../../sdk/index.js';

export type Value = ConfiguredValue;

export interface Argument {
  readonly value: Value;
  readonly index: number | undefined;
}

/** What a bean says of itself, and passes on to those that name it as their parent. */
export interface Template {
  readonly className: string | undefined;
  readonly scope: string | undefined;
  readonly initMethod: string | undefined;
  readonly destroyMethod: string | undefined;
  readonly factoryMethod: string | undefined;
  readonly factory: Recipe | undefined;
  readonly parameters: readonly Argument[];
  readonly properties: readonly ObjectProperty[];
}

export interface Definition {
  readonly make: Recipe;
  readonly context: BuildContext;
  readonly template?: Template;
  /** Set if its class is one of Mule's object stores. */
  readonly store?: StoreDefinition | undefined;
}

export const VALUE: Kind<Value> = CONFIGURED_VALUE;

function asStore({ store }: Definition): StoreDefinition {
  if (store) return store;
  throw new ConfigError('unsupported-attribute', "Only a bean of one of Mule's store classes is a store", {
    suggestion: 'Use org.mule.util.store.SimpleMemoryObjectStore, or _defaultUserObjectStore.',
  });
}

/** The bean, which is checked once for each role that it is referred to in. */
function inRole({ make, context }: Definition, methods: readonly string[]): () => unknown {
  const checked = context.shared(make, () => new Set<readonly string[]>());
  if (!checked.has(methods)) beanWith(make, methods, context);
  checked.add(methods);
  return make;
}

const STEP_METHODS = [...PROCESSOR_METHODS, ...TRANSFORMER_METHODS, ...FILTER_METHODS];

export const DEFINITION: Kind<Definition> = new Kind<Definition>('Spring bean')
  .alsoServesAs(BEAN, ({ make }) => make)
  .alsoServesAs(OBJECT_STORE, asStore)
  .alsoServesAs(PROCESSOR, (definition, origin) => ({
    action: processorOf(inRole(definition, STEP_METHODS), definition.context),
    origin,
  }))
  .alsoServesAs(FILTER, (definition) => {
    const get = inRole(definition, FILTER_METHODS);
    return (event) => andThen(get(), (instance) => acceptWith(instance, event));
  });
