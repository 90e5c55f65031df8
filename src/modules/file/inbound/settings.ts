import { randomUUID } from 'node:crypto';
import type { MediaType } from '../../../base/media-type.js';
import { stringOf } from '../../../base/values.js';
import {
  type Attributes,
  type AttributeValues,
  type BuildContext,
  boolean,
  ConfigError,
  type Event,
  type Filter,
  type InboundEndpoint,
} from '../../../sdk/index.js';
import { type FileConnector, POLLING_ATTRIBUTES } from '../connector.js';
import { type NameTest, nameTestOf } from '../filters.js';
import { confinedPattern, fixedFolder, fromUri, type PathPattern } from '../paths.js';
import { type Comparator, comparator } from './comparators.js';

const DEFAULT_POLLING_FREQUENCY = 1000;

export const INBOUND_ATTRIBUTES = {
  path: fixedFolder('The folder to read. It is created if it is missing.', fromUri),
  ...POLLING_ATTRIBUTES,
  comparator: comparator(
    'The class that orders the files of one poll, such as `org.mule.transport.file.comparator.OlderFirstComparator`. By default they go by name.',
  ),
  reverseOrder: boolean('Reverses the order of the files.').default(false),
} satisfies Attributes;

/** A folder that files are moved to, and the name that each gets there. */
export interface Destination {
  readonly folder: string;
  readonly nameOf: PathPattern;
}

/** What an inbound endpoint and its connector say between them. */
export interface PollSettings {
  readonly folder: string;
  readonly recursive: boolean;
  readonly frequency: number;
  readonly fileAge: number;
  /** The connector's limit on files at work. The flow has one too. */
  readonly concurrency: number;
  readonly skipsEmptyFiles: boolean;
  readonly acceptsName: NameTest;
  /** Those that need more than the name. */
  readonly filters: readonly Filter[];
  readonly comparator: (() => Comparator) | undefined;
  readonly reverseOrder: boolean;
  readonly mediaType: MediaType;
  readonly payload: 'stream' | 'bytes' | 'object';
  readonly work: Destination | undefined;
  readonly moveTo: Destination | undefined;
  readonly autoDelete: boolean;
}

const ownName = (event: Event): string => stringOf(event.message.inbound.get('originalFilename'));

/** A name has at most 255 bytes, so a long one is left out. */
function uniqueName(event: Event): string {
  const name = ownName(event);
  return `${randomUUID()}.${Date.now()}${Buffer.byteLength(name) <= 200 ? `.${name}` : ''}`;
}

export function pollSettings(
  endpoint: InboundEndpoint<FileConnector, AttributeValues<typeof INBOUND_ATTRIBUTES>>,
  context: BuildContext,
): PollSettings {
  const { connector, settings, filters } = endpoint;
  const folder = connector.readFromDirectory ?? settings.path;
  if (folder === undefined) {
    throw new ConfigError(
      'missing-attribute',
      'The endpoint needs a path, or a connector with readFromDirectory',
    );
  }
  const { workDirectory, workFileNamePattern } = connector;
  const moveToDirectory = settings.moveToDirectory ?? connector.moveToDirectory;
  const moveToPattern = settings.moveToPattern ?? connector.moveToPattern;
  if (moveToDirectory === folder && !moveToPattern) {
    throw new ConfigError(
      'invalid-value',
      'moveToDirectory is the polled folder, so files would be read for ever',
      {
        attribute: 'moveToDirectory',
      },
    );
  }
  if (settings.moveToPattern && moveToDirectory === undefined) {
    context.warn('no-effect', 'moveToPattern has no effect without moveToDirectory');
  }
  const nameTests = filters.flatMap((filter) => nameTestOf(filter) ?? []);
  const content = connector.streaming ? 'stream' : 'bytes';
  return {
    folder,
    recursive: connector.recursive ?? false,
    frequency: (settings.pollingFrequency ?? connector.pollingFrequency) || DEFAULT_POLLING_FREQUENCY,
    concurrency: connector.receiving?.concurrency ?? Number.POSITIVE_INFINITY,
    fileAge: settings.fileAge ?? connector.fileAge ?? 0,
    skipsEmptyFiles:
      context.environment.systemProperties.get('mule.transport.file.ignoreEmptyFiles') === 'true',
    acceptsName: (name) => nameTests.every((test) => test(name)),
    filters: filters.filter((filter) => !nameTestOf(filter)),
    comparator: settings.comparator,
    reverseOrder: settings.reverseOrder,
    mediaType: endpoint.mediaType,
    payload: connector.serialiseObjects ? 'object' : content,
    work: destination(workDirectory, workFileNamePattern ? confinedPattern(workFileNamePattern) : uniqueName),
    moveTo: destination(moveToDirectory, moveToPattern ? confinedPattern(moveToPattern) : ownName),
    autoDelete: connector.autoDelete,
  };
}

function destination(folder: string | undefined, nameOf: PathPattern): Destination | undefined {
  return folder === undefined ? undefined : { folder, nameOf };
}
