import { stringOf } from '../../../base/values.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  type BuildContext,
  chain,
  type Element,
  type Event,
  expression,
  Failure,
  type Interceptor,
  type MaybePromise,
  optional,
  type Processor,
  processor,
  text,
  unsupported,
} from '../../../sdk/index.js';
import { durableStore, OBJECT_STORE, type StoreDefinition } from '../../../sdk/object-stores.js';
import { stateName } from '../../../sdk/state-name.js';
import { digestOf } from '../../../storage/digest.js';
import type { ObjectStore } from '../../../storage/storage.js';
import { digestAlgorithm } from '../errors/redelivery.js';
import { filteringStep, REFUSAL_ATTRIBUTES } from '../filters/message-filter.js';

const DEFAULT_STORE: StoreDefinition = { persistent: false, options: { timeToLive: 5 * 60_000 } };

export interface OnceOptions {
  readonly idOf: (event: Event) => MaybePromise<string>;
  /** What is stored under the id. By default, the message's id. */
  readonly storedValue?: ((event: Event) => MaybePromise<unknown>) | undefined;
  readonly store?: StoreDefinition | undefined;
  readonly storePrefix?: string | undefined;
  readonly onDuplicate: Processor;
}

/**
 * Lets each id through once. If the source would deliver the message again after a failure or a crash, its id is
 * stored only when the message is finished: otherwise that delivery would be dropped, and the message lost.
 */
export function onlyOnce(options: OnceOptions, context: BuildContext): Interceptor {
  const { idOf, storedValue = ({ message }) => message.id, onDuplicate } = options;
  const atWork = new Set<string>();
  let opened: ObjectStore | undefined;

  const passTentatively = async (
    seen: ObjectStore,
    id: string,
    value: string,
    next: Processor,
    event: Event,
  ): Promise<unknown> => {
    let failure: Failure | undefined;
    const remember = async (): Promise<void> => {
      try {
        if (!failure || failure.handled) await seen.put(id, value);
      } finally {
        atWork.delete(id);
      }
    };
    const { hold } = event;
    const transaction = event.transaction?.isActive ? event.transaction : undefined;
    await transaction?.join({}, () => ({ commit: remember, rollback: () => void atWork.delete(id) }));
    let outcome: unknown;
    try {
      outcome = await next(event);
    } catch (error) {
      failure = Failure.of(error, event);
      if (!transaction) hold.onEnd(remember);
      throw failure;
    }
    if (!transaction) await remember();
    return outcome;
  };

  return {
    isTransparent: true,
    wrap: (next) => async (event) => {
      opened ??= durableStore(
        options.store ?? DEFAULT_STORE,
        options.storePrefix ?? stateName(context),
        context,
      );
      const id = await idOf(event);
      const value = stringOf(await storedValue(event));
      if (atWork.has(id)) return onDuplicate(event);
      if (!event.hold.sourceRedelivers && !event.transaction?.isActive) {
        return (await opened.putIfAbsent(id, value)) ? next(event) : onDuplicate(event);
      }
      atWork.add(id);
      let isNew = false;
      try {
        isNew = !(await opened.has(id));
      } finally {
        if (!isNew) atWork.delete(id);
      }
      return isNew ? passTentatively(opened, id, value, next, event) : onDuplicate(event);
    },
  };
}

const ATTRIBUTES = {
  valueExpression: expression("What is stored under the id. By default, the message's id."),
  storePrefix: text('The name under which the ids are stored. By default it follows from the flow.'),
  ...REFUSAL_ATTRIBUTES,
} satisfies Attributes;

const children = { store: optional(OBJECT_STORE) };

function idempotent(
  idOf: OnceOptions['idOf'],
  config: AttributeValues<typeof ATTRIBUTES> & { readonly store: StoreDefinition | undefined },
  context: BuildContext,
): Interceptor {
  const { valueExpression, store, storePrefix } = config;
  const onDuplicate = chain([filteringStep(() => false, config, context)]);
  return onlyOnce({ idOf, storedValue: valueExpression, store, storePrefix, onDuplicate }, context);
}

const byId = processor('idempotent-message-filter', {
  doc: 'Lets a message through only if its id has not been seen. Without a store, an id is remembered for five minutes.',
  global: 'named',
  attributes: { ...ATTRIBUTES, idExpression: expression("The id. By default it is the message's own.") },
  children,
  build: ({ idExpression, ...config }, context) =>
    idempotent(
      (event) => (idExpression ? andThen(idExpression(event), stringOf) : event.message.id),
      config,
      context,
    ),
});

const byHash = processor('idempotent-secure-hash-message-filter', {
  doc: 'Lets a message through only if its payload has not been seen.',
  global: 'named',
  attributes: {
    ...ATTRIBUTES,
    messageDigestAlgorithm: digestAlgorithm('The digest that tells payloads apart.').default('SHA-256'),
    idExpression: unsupported('The digest is the id. For another, use <idempotent-message-filter>.'),
  },
  children,
  build: ({ messageDigestAlgorithm, ...config }, context) =>
    idempotent(({ message }) => digestOf(message.payload, messageDigestAlgorithm), config, context),
});

export const idempotentFilters: Element[] = [byId, byHash];
