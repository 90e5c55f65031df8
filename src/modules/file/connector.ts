import { Gate } from '../../engine/gate.js';
import {
  type Attributes,
  type AttributeValues,
  boolean,
  CONNECTOR_ATTRIBUTES,
  child,
  element,
  integer,
  Kind,
  milliseconds,
  optional,
} from '../../sdk/index.js';
import { CONNECTOR_THREADING, type ConcurrencyLimits } from '../../sdk/threading.js';
import { fixedFolder, namePattern } from './paths.js';

/** An endpoint's value outranks its connector's. */
export const POLLING_ATTRIBUTES = {
  pollingFrequency: milliseconds(
    'The pause between two looks at the folder, in milliseconds. 0 or none is 1000.',
  ),
  fileAge: integer('How many milliseconds a file must have been unmodified before it is read.'),
  moveToDirectory: fixedFolder('Where a file goes when its message is finished, instead of being deleted.'),
  moveToPattern: namePattern(
    'The name that the file gets in `moveToDirectory`. By default it keeps its own.',
  ),
} satisfies Attributes;

export const OUTPUT_ATTRIBUTES = {
  outputPattern: namePattern(
    'The name of the file to write. By default it is the outbound property `filename`, or else a UUID with `.dat`.',
  ),
} satisfies Attributes;

const SETTINGS = {
  ...POLLING_ATTRIBUTES,
  ...OUTPUT_ATTRIBUTES,
  readFromDirectory: fixedFolder('The folder that inbound endpoints read, whatever their `path`.'),
  writeToDirectory: namePattern('The folder that outbound endpoints write to, whatever their `path`.'),
  workDirectory: fixedFolder('Where a file waits while its message runs.'),
  workFileNamePattern: namePattern(
    'The name that the file gets in `workDirectory`. By default it is a UUID, the time and its own name.',
  ),
  autoDelete: boolean(
    'Deletes a file when its message is finished. Otherwise every poll reads it again.',
  ).default(true),
  recursive: boolean('Reads the files of subfolders too.').default(false),
  streaming: boolean('The payload is a stream. Otherwise it is a byte array.').default(true),
  outputAppend: boolean('Adds to the end of a file that exists, instead of replacing it.').default(false),
  serialiseObjects: boolean("Writes and reads payloads as objects, in Hinny's own format.").default(false),
} satisfies Attributes;

export type FileConnector = Partial<AttributeValues<typeof SETTINGS>> & {
  readonly autoDelete: boolean;
  readonly streaming: boolean;
  readonly receiving?: ConcurrencyLimits | undefined;
  /** Limits how many files are written at a time. */
  readonly writers?: Gate | undefined;
};

export const DEFAULT_CONNECTOR: FileConnector = { autoDelete: true, streaming: true };

export const FILE_CONNECTOR: Kind<FileConnector> = new Kind('file connector');

const expressionFilenameParser = child('expression-filename-parser', {
  doc: 'Evaluates the expressions in file name patterns, which is the default.',
  build: () => undefined,
});

export const connector = element('connector', FILE_CONNECTOR, {
  doc: 'Settings for file endpoints.',
  global: 'named',
  attributes: { ...CONNECTOR_ATTRIBUTES, ...SETTINGS },
  children: { filenameParser: optional(expressionFilenameParser), ...CONNECTOR_THREADING },
  build: (config) => ({
    ...config,
    writers: config.dispatching?.concurrency ? new Gate(config.dispatching.concurrency) : undefined,
  }),
});
