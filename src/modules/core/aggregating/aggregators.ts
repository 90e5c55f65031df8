import {
  type BuildContext,
  boolean,
  type Element,
  milliseconds,
  optional,
  processor,
  text,
} from '../../../sdk/index.js';
import { storeReference } from '../../../sdk/object-stores.js';
import { MESSAGE_INFO_MAPPING } from '../routers/correlation.js';
import { Aggregator } from './aggregator.js';
import { type Combine, inSequence, intoBytes, intoCollection } from './combine.js';

/** An element with the attributes that all of Mule's aggregators have. */
function aggregator(name: string, doc: string, combining: (context: BuildContext) => Combine): Element {
  return processor(name, {
    doc,
    attributes: {
      timeout: milliseconds(
        'How long after its first part a group stops waiting. By default, never.',
        -1,
      ).default(0),
      failOnTimeout: boolean(
        'A group that times out is an error. Otherwise it goes on with the parts it has.',
      ).default(true),
      storePrefix: text('The name under which its groups are stored. By default it follows from the flow.'),
      persistentStores: boolean(
        'The ids of finished groups outlast a restart. The waiting parts always do.',
      ).default(false),
      'event-groups-object-store-ref': storeReference(
        'Its name goes into the name under which the groups are stored.',
      ),
      'processed-groups-object-store-ref': storeReference('Where the ids of finished groups are remembered.'),
    },
    children: { groupIdOf: optional(MESSAGE_INFO_MAPPING) },
    build: ({ persistentStores, ...config }, context) =>
      new Aggregator(
        {
          ...config,
          combine: combining(context),
          groupStoreName: config['event-groups-object-store-ref']?.name,
          finishedGroups: config['processed-groups-object-store-ref'] ?? {
            persistent: persistentStores,
            options: {},
          },
        },
        context,
      ),
  });
}

export const aggregators: Element[] = [
  aggregator(
    'collection-aggregator',
    'Waits for all the messages of a group, and goes on once with the list of their payloads.',
    () => intoCollection,
  ),
  aggregator(
    'message-chunk-aggregator',
    'Waits for all the pieces of a message, and goes on once with their bytes joined in sequence.',
    ({ runtime }) => intoBytes(runtime.spool),
  ),
  aggregator(
    'resequencer',
    'Waits for all the messages of a group, and sends them on one by one in sequence.',
    () => inSequence,
  ),
];
