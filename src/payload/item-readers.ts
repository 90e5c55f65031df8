import type { MediaType } from '../base/media-type.js';
import type { Body } from './body.js';
import { readJsonItems } from './json/items.js';
import { type ItemReader, readCsvRecords, readLines } from './records.js';
import { readXmlItems } from './xml/items.js';

/** How a body of each media type is split. */
const READERS: readonly (readonly [mimeType: RegExp, read: ItemReader])[] = [
  [/^(text|application)\/csv$/, readCsvRecords],
  [/^text\/plain$/, readLines],
  [/[/+]json$/, readJsonItems],
  [/[/+]xml$/, readXmlItems],
];

/** The items of a body, read as they are asked for. Undefined if its media type has none. */
export function itemsOfBody(body: Body, mediaType: MediaType): AsyncIterable<unknown> | undefined {
  const [, read] = READERS.find(([pattern]) => pattern.test(mediaType.mimeType ?? '')) ?? [];
  return read?.(body, mediaType);
}
