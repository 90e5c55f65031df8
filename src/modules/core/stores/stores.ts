import {
  type Attributes,
  type AttributeValues,
  boolean,
  type Element,
  element,
  integer,
  noEffect,
  text,
} from '../../../sdk/index.js';
import { OBJECT_STORE, storeReference } from '../../../sdk/object-stores.js';
import type { ObjectStoreOptions } from '../../../storage/storage.js';

/** What Mule's in-memory and text-file stores hold unless they are told otherwise. */
const MONITORED_MAX_ENTRIES = 4000;

const BOUNDS = {
  maxEntries: integer('How many entries are kept. The oldest make room. -1 is no limit.', { min: -1 }),
  entryTTL: integer('How many milliseconds an entry lasts. -1 is for ever.', { min: -1 }),
  expirationInterval: integer('How long an entry may outlast its time. Here none does.', { min: -1 }),
} satisfies Attributes;

function optionsOf({ maxEntries = 0, entryTTL = 0 }: AttributeValues<typeof BOUNDS>): ObjectStoreOptions {
  return {
    maxEntries: maxEntries > 0 ? maxEntries : undefined,
    timeToLive: entryTTL > 0 ? entryTTL : undefined,
    whenFull: 'evict',
  };
}

const MONITORED = {
  ...BOUNDS,
  maxEntries: BOUNDS.maxEntries.default(MONITORED_MAX_ENTRIES),
  name: text('Elements that give one name share one store.'),
} satisfies Attributes;

const inMemory = element('in-memory-store', OBJECT_STORE, {
  doc: 'A bounded store. A cache keeps it in memory; a filter keeps it on disk, so that it outlasts a redeployment.',
  attributes: MONITORED,
  build: (config) => ({ name: config.name, persistent: false, options: optionsOf(config) }),
});

const textFile = element('simple-text-file-store', OBJECT_STORE, {
  doc: 'A bounded store that outlasts a restart.',
  attributes: {
    ...MONITORED,
    directory: noEffect("The entries are in the application's own store, and Mule's file is not read."),
  },
  build: (config) => ({ name: config.name, persistent: true, options: optionsOf(config) }),
});

const managed = element('managed-store', OBJECT_STORE, {
  doc: 'A named store.',
  attributes: {
    ...BOUNDS,
    storeName: text('Elements that give one name share one store.').required(),
    persistent: boolean('A cache keeps it on disk. A filter always does.').default(false),
  },
  build: (config) => ({ name: config.storeName, persistent: config.persistent, options: optionsOf(config) }),
});

const springStore = element('spring-object-store', OBJECT_STORE, {
  doc: "One of Mule's own stores, or the store that a bean stands for.",
  attributes: { ref: storeReference('Its name.').required() },
  build: ({ ref }) => ref,
});

export const stores: Element[] = [inMemory, textFile, managed, springStore];
