import {
  CORRELATION_ID,
  correlationIdOf,
  GROUP_SIZE,
  SEQUENCE,
  SIZE_TO_COME,
} from '../../../payload/correlation.js';
import { Message } from '../../../payload/message.js';
import {
  andThen,
  chain,
  type Event,
  integer,
  type MaybePromise,
  PROCESSOR,
  processor,
  some,
  text,
} from '../../../sdk/index.js';
import { takeVariables } from '../routers/route.js';
import { entriesOf, forEachItem, type Items, itemsOfPayload, itemsOfResult, KeyedItem } from './items.js';
import { partOf } from './part.js';

function bare(item: unknown): unknown {
  if (item instanceof KeyedItem) return item.value;
  return item instanceof Message ? item.payload : item;
}

function inBatches({ values, size }: Items, batchSize: number): Items {
  async function* batches(): AsyncGenerator<unknown[]> {
    let batch: unknown[] = [];
    for await (const item of values) {
      if (batch.push(bare(item)) < batchSize) continue;
      yield batch;
      batch = [];
    }
    if (batch.length > 0) yield batch;
  }
  return { values: batches(), size: size === undefined ? undefined : Math.ceil(size / batchSize) };
}

export const foreach = processor('foreach', {
  doc: 'Runs its steps for each item of a collection. The variables that they set last, and the message goes on as it was.',
  attributes: {
    collection: text('An expression for the collection. By default it is the payload.').map(
      (source, context) =>
        // Here the older evaluators give nodes, instead of their text or copies as documents.
        context.compileBare(source.replace(/^(\s*#\[)?xpath(?:-node)?:/, '$1xpath-branch:')),
    ),
    batchSize: integer('Hands the items over in lists of this many.').default(1),
    counterVariableName: text('The variable that counts the items, from 1.').default('counter'),
    rootMessageVariableName: text('The variable that holds the whole message.').default('rootMessage'),
  },
  children: { steps: some(PROCESSOR) },
  build({ collection, batchSize, counterVariableName, rootMessageVariableName, steps }) {
    const run = chain(steps);
    const itemsFor = (event: Event): MaybePromise<Items> =>
      collection
        ? andThen(collection(event), (value) => itemsOfResult(value, event))
        : (entriesOf(event.message.payload) ?? itemsOfPayload(event));

    const loop = (event: Event, items: Items): MaybePromise<void> => {
      const groupId = correlationIdOf(event.message) ?? event.message.id;
      let counter = 0;
      return forEachItem(items, (item) => {
        const part = partOf(event, item, !collection);
        const { message } = part;
        part.split = undefined;
        part.variables.set(counterVariableName, ++counter);
        if (correlationIdOf(message) === undefined)
          message.outbound.set(CORRELATION_ID, `${groupId}-${counter}`);
        message.outbound.set(GROUP_SIZE, items.size ?? SIZE_TO_COME).set(SEQUENCE, counter);
        return andThen(run(part), () => takeVariables(event, part));
      });
    };

    return (event) => {
      const outerCounter = event.variables.get(counterVariableName);
      const outerRoot = event.variables.get(rootMessageVariableName);
      const looped = andThen(itemsFor(event), (items) => {
        event.variables.set(rootMessageVariableName, event.message);
        return loop(event, batchSize > 1 ? inBatches(items, batchSize) : items);
      });
      // After an error the two stay, so that its handler can tell which item failed.
      return andThen(looped, () => {
        event.variables.set(counterVariableName, outerCounter).set(rootMessageVariableName, outerRoot);
      });
    };
  },
});
