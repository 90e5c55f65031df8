import { ConfigError } from '../base/config-error.js';
import { MemoryObjectStore } from '../storage/memory-object-store.js';
import type { ObjectStore, ObjectStoreOptions } from '../storage/storage.js';
import { type Attribute, attribute } from './attribute.js';
import type { BuildContext } from './context.js';
import { BEAN, Kind } from './kind.js';

/** What a configuration says of an object store. */
export interface StoreDefinition {
  /** Users of one name share their entries. Without it, the store belongs to the element that uses it. */
  readonly name?: string | undefined;
  /** Whether Mule would keep it on disk. */
  readonly persistent: boolean;
  readonly options: ObjectStoreOptions;
}

export const OBJECT_STORE: Kind<StoreDefinition> = new Kind('object store');

export const DEFAULT_USER_STORE: StoreDefinition = {
  name: '_defaultUserObjectStore',
  persistent: true,
  options: {},
};

const BUILT_IN_STORES: readonly StoreDefinition[] = [
  DEFAULT_USER_STORE,
  { name: '_defaultPersistentObjectStore', persistent: true, options: {} },
  { name: '_defaultInMemoryObjectStore', persistent: false, options: {} },
  { name: '_defaultTransientUserObjectStore', persistent: false, options: {} },
];

/** Whether there is a global element of this name and kind. While loading only. */
export function isGlobal(name: string, kind: Kind<unknown>, context: BuildContext): boolean {
  try {
    context.lookUpLater(name, kind);
    return true;
  } catch (error) {
    if (error instanceof ConfigError) return false;
    throw error;
  }
}

/** The name of one of Mule's own stores, of a global store, or of a bean, which stands for a store of its name. */
export function storeReference(doc: string): Attribute<StoreDefinition | undefined> {
  return attribute({
    type: 'name of an object store',
    doc,
    parse(text, context) {
      const name = text.trim();
      const builtIn = BUILT_IN_STORES.find((store) => store.name === name);
      if (builtIn) return builtIn;
      if (isGlobal(name, OBJECT_STORE, context) || !isGlobal(name, BEAN, context)) {
        return context.lookUp(name, OBJECT_STORE);
      }
      return { name, persistent: false, options: {} };
    },
  });
}

/** The store on disk, whatever the definition says: for state that must outlast a redeployment. */
export function durableStore(
  definition: StoreDefinition,
  ownName: string,
  context: BuildContext,
): ObjectStore {
  const name = definition.name === undefined ? `own:${ownName}` : `named:${definition.name}`;
  return context.runtime.storage.objectStore(name, definition.options);
}

/** The store where the definition puts it: in memory, unless it is persistent. */
export function declaredStore(
  definition: StoreDefinition,
  ownName: string,
  context: BuildContext,
): ObjectStore {
  if (definition.persistent) return durableStore(definition, ownName, context);
  const name = definition.name ?? ownName;
  return context.shared(`memory store ${name}`, () => new MemoryObjectStore(name, definition.options));
}
