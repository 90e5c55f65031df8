import { javaClassName } from '../../../base/values.js';
import { copyCorrelation } from '../../../payload/correlation.js';
import {
  andThen,
  type BuildContext,
  type ClassReference,
  ConfigError,
  callUser,
  chain,
  type Element,
  type Event,
  EventView,
  type Interceptor,
  JavaException,
  MessageView,
  many,
  messageProcessor,
  methodOf,
  muleEvent,
  type ObjectProperty,
  optional,
  PROCESSOR,
  PROPERTIES,
  type Processor,
  type ProcessorStep,
  processor,
  takeOutcome,
  userObject,
} from '../../../sdk/index.js';
import { aggregators } from '../aggregating/aggregators.js';
import { ENABLE_CORRELATION, MESSAGE_INFO_MAPPING } from '../routers/correlation.js';
import { messagesBehind } from '../routers/results.js';
import type { Items } from '../splitting/items.js';
import { splitting } from '../splitting/split.js';
import { extending } from './extension.js';
import { CLASS } from './steps.js';

export function customRouting(
  type: ClassReference,
  properties: readonly ObjectProperty[],
  steps: readonly ProcessorStep[],
  context: BuildContext,
): Processor {
  const get = userObject(type, properties, context, { methods: ['route'] });
  const routes = steps.map((step) => messageProcessor(chain([step])));
  return (event) =>
    andThen(callUser(get(), 'route', muleEvent(event, context), [...routes]), (result) =>
      takeOutcome(result, event),
    );
}

const customRouter = processor('custom-router', {
  doc: 'Calls `route(event, routes)`, which sends the event or copies of it down any of the routes, and returns the event to go on with.',
  attributes: CLASS,
  children: { steps: many(PROCESSOR), ...PROPERTIES },
  build: ({ class: type, properties, steps }, context) => customRouting(type, properties, steps, context),
});

function partsOf(result: unknown): Items {
  if (!Array.isArray(result)) {
    const message = `splitMessage must return an array, and returned a ${javaClassName(result)}`;
    throw new JavaException('java.lang.IllegalStateException', message);
  }
  const values = result.map(
    (part: unknown) => EventView.unwrap(part)?.message ?? MessageView.unwrap(part) ?? part,
  );
  return { values, size: values.length };
}

const customSplitter = processor('custom-splitter', {
  doc: 'Runs the rest of the flow for each payload or message that `splitMessage(event)` returns.',
  attributes: { ...CLASS, enableCorrelation: ENABLE_CORRELATION },
  children: { groupIdOf: optional(MESSAGE_INFO_MAPPING), ...PROPERTIES },
  build({ class: type, properties, enableCorrelation, groupIdOf }, context) {
    const get = userObject(type, properties, context, { methods: ['splitMessage'] });
    const log = context.environment.logger('org.mule.routing.AbstractSplitter');
    return splitting(
      (event) => andThen(callUser(get(), 'splitMessage', muleEvent(event, context)), partsOf),
      { correlation: enableCorrelation, groupIdOf, keepsProperties: true },
      () => log.warn(`${type.name} found no parts, so the steps after it are skipped`),
    );
  },
});

function partEvents(collected: Event): Event[] {
  return (messagesBehind(collected.message.payload) ?? []).map((message) => collected.branch(message));
}

const collectionAggregator = aggregators.find(({ name }) => name === 'collection-aggregator');

export const customAggregator = extending(
  collectionAggregator as Element<ProcessorStep>,
  'custom-aggregator',
  {
    doc: 'Waits for all the messages of a group, and goes on once with the result of `aggregateEvents(events)`.',
    methods: ['aggregateEvents'],
    extend({ action, origin }, get, context) {
      context.manage({
        start() {
          if (!methodOf(get(), 'shouldAggregateEvents')) return;
          const message =
            'shouldAggregateEvents is not supported yet: a group ends by its size or its timeout';
          throw new ConfigError('unsupported-element', message);
        },
      });
      const join: Processor = async (event) => {
        const collection = event.message;
        const parts = partEvents(event).map((part) => muleEvent(part, context));
        const outcome = takeOutcome(await callUser(get(), 'aggregateEvents', parts), event);
        copyCorrelation(collection, event.message);
        return outcome;
      };
      const wrap = (next: Processor, endsFlow?: boolean): Processor => {
        const rest = [join, next].map((step) => ({ action: step, origin, isUnannounced: true }));
        return (action as Interceptor).wrap(chain(rest), endsFlow);
      };
      return { action: { isTransparent: true, wrap }, origin };
    },
  },
);

export const customRouters: Element[] = [customRouter, customSplitter, customAggregator];
