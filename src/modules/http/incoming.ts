import { MediaType } from '../../base/media-type.js';
import { PropertyMap } from '../../base/property-map.js';
import type { Body } from '../../payload/body.js';
import { isKnownCharset } from '../../payload/charset.js';
import type { Message } from '../../payload/message.js';
import type { MaybePromise } from '../../sdk/index.js';
import { FORM_TYPE, parseForm } from './protocol/forms.js';
import type { HeaderList } from './protocol/headers.js';
import type { ServerRequest } from './protocol/messages.js';
import { isMultipart, type Part, parseMultipart, type Scratch } from './protocol/multipart.js';
import type { ClientResponse } from './protocol/round-trip.js';

/** A header that is repeated becomes a list. */
export function headerProperties(headers: HeaderList): PropertyMap {
  const properties = new PropertyMap();
  for (const [name, values] of headers.grouped())
    properties.set(name, values.length > 1 ? values : values[0]);
  return properties;
}

/** As Java prints a socket's address. */
export function remoteAddressOf({ remote }: ServerRequest): string {
  return `/${remote.remoteAddress?.replace(/^::ffff:(?=\d+\.)/, '')}:${remote.remotePort}`;
}

/** A part with no name, or with the name of an earlier one, is numbered so that it is not lost. */
export function attachParts(message: Message, parts: readonly Part[]): void {
  const attachments = message.inboundAttachments;
  for (const part of parts) {
    const { name } = part;
    let key = name ?? 'mule_attachment_0';
    for (let number = 1; attachments.has(key); number++) key = `${name ?? 'mule_attachment'}_${number}`;
    attachments.set(key, part);
  }
}

/** Gives the payload for a body: a map for a form, and null for a multipart body, whose parts are attached. */
export function parsedPayload(
  body: Body,
  type: MediaType,
  message: Message,
  scratch: Scratch,
): MaybePromise<unknown> {
  if (type.mimeType === FORM_TYPE) return parseForm(body, type.charset);
  if (!isMultipart(type)) return body;
  return parseMultipart(body, type, scratch).then((parts) => {
    attachParts(message, parts);
    return null;
  });
}

/** A charset that is not known counts as none, so that the reply can still be read. */
export function replyType({ headers }: ClientResponse): MediaType {
  const type = MediaType.parse(headers.get('content-type'));
  return type.charset && !isKnownCharset(type.charset) ? type.withCharset(undefined) : type;
}
