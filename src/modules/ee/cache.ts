import { isTrue } from '../../languages/expression.js';
import {
  bareExpression,
  boolean,
  ConfigError,
  chain,
  child,
  type Element,
  element,
  expression,
  FILTER,
  Kind,
  optional,
  PROCESSOR,
  processor,
  reference,
  some,
  text,
  unsupported,
} from '../../sdk/index.js';
import { declaredStore, OBJECT_STORE, type StoreDefinition } from '../../sdk/object-stores.js';
import { MemoryObjectStore } from '../../storage/memory-object-store.js';
import { CachingStrategy } from './caching-strategy.js';

export const CACHING_STRATEGY: Kind<CachingStrategy> = new Kind('caching strategy');

const DEFAULT_STORE: StoreDefinition = { persistent: false, options: {} };
/** A cache in memory is bounded even if its store sets no bound. */
const DEFAULT_MAX_ENTRIES = 4000;

function bounded(store: StoreDefinition): StoreDefinition {
  if (store.persistent || store.options.maxEntries !== undefined) return store;
  return { ...store, options: { ...store.options, maxEntries: DEFAULT_MAX_ENTRIES, whenFull: 'evict' } };
}

const serializableCopy = child('serializable-event-copy-strategy', {
  doc: 'Gives each request its own copy of a cached payload.',
  build: () => true,
});

const simpleCopy = child('simple-event-copy-strategy', {
  doc: 'Gives all requests the same cached object, which is the default.',
  build: () => false,
});

const strategy = element('object-store-caching-strategy', CACHING_STRATEGY, {
  doc: 'How `cache` scopes make their keys, and where they keep their results.',
  global: 'named',
  attributes: {
    keyGenerationExpression: expression('The key. By default it is a digest of the payload.'),
    synchronized: boolean(
      'Of several requests for one missing key, one runs and the others wait for it.',
    ).default(true),
    'keyGenerator-ref': unsupported('Use keyGenerationExpression.'),
    'responseGenerator-ref': unsupported(),
    'consumableFilter-ref': unsupported(),
  },
  children: { store: optional(OBJECT_STORE), copies: optional(serializableCopy, simpleCopy) },
  build: (
    { keyGenerationExpression: key, synchronized: isSynchronized, store = DEFAULT_STORE, copies = false },
    context,
  ) =>
    new CachingStrategy(declaredStore(bounded(store), `cache/${context.name}`, context), {
      key,
      isSynchronized,
      copies,
    }),
});

const cache = processor('cache', {
  doc: 'Runs its steps once for each key, and answers later messages with the result. Streams are not cached.',
  attributes: {
    name: text('A label.'),
    'cachingStrategy-ref': reference(
      CACHING_STRATEGY,
      'By default the scope has a cache of its own in memory, keyed by the payload.',
    ),
    filterExpression: bareExpression('Only messages for which this holds use the cache.'),
    'filter-ref': reference(FILTER, 'Only messages that this global filter takes use the cache.'),
  },
  children: { steps: some(PROCESSOR) },
  build({ 'cachingStrategy-ref': given, filterExpression, 'filter-ref': filter, steps }, context) {
    if (filterExpression && filter)
      throw new ConfigError('invalid-value', 'Give filterExpression or filter-ref, not both');
    const ownStore = new MemoryObjectStore(context.name, bounded(DEFAULT_STORE).options);
    const caching =
      given ?? new CachingStrategy(ownStore, { key: undefined, isSynchronized: true, copies: false });
    const accepts = filterExpression ?? filter;
    const run = chain(steps);
    return async (event) =>
      !accepts || isTrue(await accepts(event)) ? caching.process(event, run) : run(event);
  },
});

const STRATEGY_REFERENCE = reference(CACHING_STRATEGY, 'The caching strategy.').required();

const invalidateCache = processor('invalidate-cache', {
  doc: "Empties a caching strategy's store.",
  attributes: { 'cachingStrategy-ref': STRATEGY_REFERENCE },
  build: (config) => () => config['cachingStrategy-ref'].invalidateAll(),
});

const invalidateKey = processor('invalidate-key', {
  doc: "Removes the result that is cached under this message's key.",
  attributes: {
    'cachingStrategy-ref': STRATEGY_REFERENCE,
    keyGenerationExpression: expression('The key. By default the strategy makes it.'),
    'keyGenerator-ref': unsupported('Use keyGenerationExpression.'),
  },
  build: (config) => (event) =>
    config['cachingStrategy-ref'].invalidate(event, config.keyGenerationExpression),
});

export const cacheElements: Element[] = [strategy, cache, invalidateCache, invalidateKey];
