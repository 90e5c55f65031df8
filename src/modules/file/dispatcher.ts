import { randomUUID } from 'node:crypto';
import { messageOf } from '../../base/errors.js';
import { stringOf } from '../../base/values.js';
import { Body } from '../../payload/body.js';
import { toBody } from '../../payload/conversions.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  type BuildContext,
  ConfigError,
  type Endpoint,
  type Event,
  expression,
  JavaException,
  type Processor,
} from '../../sdk/index.js';
import { serialize } from '../../sdk/serialization.js';
import { type FileConnector, OUTPUT_ATTRIBUTES } from './connector.js';
import { prepareFolder } from './folders.js';
import {
  absoluteFolder,
  confined,
  confinedPattern,
  fileIn,
  folderIn,
  fromUri,
  type PathPattern,
  warnOfForeignPath,
} from './paths.js';
import { appendToFile, replaceFile } from './writing.js';

export const OUTBOUND_ATTRIBUTES = {
  path: expression('The folder to write to. It is created if it is missing.'),
  ...OUTPUT_ATTRIBUTES,
} satisfies Attributes;

type OutboundEndpoint = Endpoint<FileConnector, AttributeValues<typeof OUTBOUND_ATTRIBUTES>>;

function outboundText(event: Event, name: string): string | undefined {
  const value = event.message.outbound.get(name);
  return value === undefined ? undefined : stringOf(value);
}

function configuredFolder({ connector, settings }: OutboundEndpoint, context: BuildContext): PathPattern {
  const written = connector.writeToDirectory ?? settings.path;
  if (!written?.source.trim()) {
    throw new ConfigError(
      'missing-attribute',
      'The endpoint needs a path, or a connector with writeToDirectory',
    );
  }
  warnOfForeignPath(written.source, context);
  const decode = connector.writeToDirectory ? (literal: string): string => literal : fromUri;
  if (written.constant === undefined) {
    const pattern = confinedPattern(written, decode);
    return (event) => andThen(pattern(event), (folder) => absoluteFolder(folder, context));
  }
  const folder = absoluteFolder(decode(written.constant.trim()), context);
  context.manage({
    prepare: async () => {
      await prepareFolder(folder, 'written');
    },
  });
  return () => folder;
}

/** The properties stand where Mule puts them among the patterns, but they are text and are not evaluated. */
function fileName({ connector, settings }: OutboundEndpoint): PathPattern {
  if (settings.outputPattern) return confinedPattern(settings.outputPattern);
  const fallback: PathPattern = connector.outputPattern
    ? confinedPattern(connector.outputPattern)
    : (event) => confined(outboundText(event, 'filename') ?? `${randomUUID()}.dat`);
  return (event) => {
    const given = outboundText(event, 'outputPattern');
    return given === undefined ? fallback(event) : confined(given);
  };
}

export function dispatcher(endpoint: OutboundEndpoint, context: BuildContext): Processor {
  const { outputAppend, serialiseObjects, writers } = endpoint.connector;
  const folderOf = configuredFolder(endpoint, context);
  const nameOf = fileName(endpoint);
  const write = outputAppend
    ? appendToFile
    : (file: string, body: Body) => replaceFile(file, body, context.runtime.spool);
  const charset = endpoint.mediaType.charset ?? context.runtime.encoding;
  return async (event) => {
    const { payload } = event.message;
    try {
      const folder = folderIn(await folderOf(event), outboundText(event, 'writeToDirectoryName') ?? '.');
      const file = fileIn(folder, await nameOf(event));
      const body = serialiseObjects ? Body.ofBytes(serialize(payload)) : toBody(payload, charset);
      await (writers ? writers.run(() => write(file, body)) : write(file, body));
    } catch (cause) {
      const message = `The file could not be written: ${messageOf(cause)}`;
      throw new JavaException('org.mule.api.transport.DispatchException', message, { cause });
    }
  };
}
