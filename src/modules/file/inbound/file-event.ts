import type { Stats } from 'node:fs';
import path from 'node:path';
import type MimeTypes from 'mime-types';
import { lazyRequire } from '../../../base/lazy-require.js';
import { MediaType } from '../../../base/media-type.js';
import type { Hold } from '../../../engine/hold.js';
import { Body } from '../../../payload/body.js';
import { Message } from '../../../payload/message.js';
import type { Event, Intake } from '../../../sdk/index.js';
import type { PollSettings } from './settings.js';

const mimeTypes = lazyRequire<typeof MimeTypes>('mime-types');

export interface FoundFile {
  /** Where the poller found it. */
  readonly original: string;
  /** Where it is now, which differs if there is a work directory. */
  readonly current: string;
  readonly stats: Stats;
}

function mediaTypeOf(name: string, declared: MediaType): MediaType {
  if (declared.mimeType) return declared;
  const byExtension = mimeTypes().lookup(path.extname(name));
  return new MediaType(byExtension || 'application/octet-stream', declared.charset);
}

/** The event for a file, with the properties and variables that Mule gives it. */
export function openFileEvent(
  { original, current, stats }: FoundFile,
  settings: PollSettings,
  intake: Intake,
  hold: Hold,
): Event {
  const { base: name, dir: folder } = path.parse(original);
  const message = new Message(Body.ofFile(current, stats.size), mediaTypeOf(name, settings.mediaType));
  message.inbound
    .set('originalFilename', name)
    .set('originalDirectory', folder)
    .set('directory', path.dirname(current))
    .set('fileSize', BigInt(stats.size))
    .set('timestamp', BigInt(Math.floor(stats.mtimeMs)));
  if (current !== original) message.inbound.set('sourceFileName', name).set('sourceDirectory', folder);
  if (settings.payload === 'stream') message.outbound.set('filename', path.basename(current));
  const event = intake.open(message, hold);
  event.variables.set('originalFilename', name).set('originalDirectory', folder);
  return event;
}
