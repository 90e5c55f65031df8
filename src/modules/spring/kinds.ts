import {
  BEAN,
  type BuildContext,
  ConfigError,
  Kind,
  OBJECT_STORE,
  type ObjectProperty,
  type Recipe,
  type StoreDefinition,
} from '../../sdk/index.js';

/** A value inside a bean's definition. */
export interface Value {
  readonly make: Recipe;
  /** Set if it is written as plain text. */
  readonly text?: string;
}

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

export const VALUE: Kind<Value> = new Kind('Spring value');

function asStore({ store }: Definition): StoreDefinition {
  if (store) return store;
  throw new ConfigError('unsupported-attribute', "Only a bean of one of Mule's store classes is a store", {
    suggestion: 'Use org.mule.util.store.SimpleMemoryObjectStore, or _defaultUserObjectStore.',
  });
}

export const DEFINITION: Kind<Definition> = new Kind<Definition>('Spring bean')
  .alsoServesAs(BEAN, ({ make }) => make)
  .alsoServesAs(OBJECT_STORE, asStore);
