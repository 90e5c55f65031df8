import { MediaType } from '../../base/media-type.js';
import { asMap, stringOf } from '../../base/values.js';
import { Body } from '../../payload/body.js';
import { isKnownCharset } from '../../payload/charset.js';
import { toBody, toText } from '../../payload/conversions.js';
import type { Message } from '../../payload/message.js';
import { type Event, JavaException, type MaybePromise } from '../../sdk/index.js';
import { FORM_TYPE, formatForm, type Pair, pairsOf, valuesOf } from './protocol/forms.js';
import { HeaderList, isConnectionHeader } from './protocol/headers.js';
import { type Entity, NO_CONTENT } from './protocol/messages.js';
import { formatMultipart, type Scratch } from './protocol/multipart.js';

export const STREAMING_MODES = ['AUTO', 'ALWAYS', 'NEVER'] as const;
export type StreamingMode = (typeof STREAMING_MODES)[number];

export function addHeaders(headers: HeaderList, pairs: readonly Pair[]): HeaderList {
  for (const [name, value] of pairs) {
    if (value == null) continue;
    if (name.toLowerCase() === 'content-type') headers.delete(name);
    headers.add(name, toText(value, 'UTF-8'));
  }
  return headers;
}

/** Content-Length is kept here because it turns chunking off. The real length takes its place on the wire. */
function isHeaderProperty(name: string): boolean {
  if (/^(http\.|(x-)?mule_session$|host$)/i.test(name)) return false;
  return name.toLowerCase() === 'content-length' || !isConnectionHeader(name);
}

/** The outbound properties that travel as headers. */
export function propertyHeaders(message: Message, rename?: (name: string) => string): HeaderList {
  const headers = new HeaderList();
  if (!message.hasOutboundProperties) return headers;
  for (const [name, values] of message.outbound) {
    if (!isHeaderProperty(name)) continue;
    addHeaders(
      headers,
      valuesOf(values).map((value) => [rename?.(name) ?? name, value]),
    );
  }
  return headers;
}

/** Gives the headers the payload's media type, unless they name one. */
export function defaultContentType(headers: HeaderList, type: MediaType): void {
  if (type.mimeType && !headers.has('content-type')) headers.add('Content-Type', type.toString());
}

function isChunked(payload: unknown, headers: HeaderList, mode: StreamingMode): boolean {
  if (mode !== 'AUTO') return mode === 'ALWAYS';
  if (headers.has('content-length')) return false;
  return payload instanceof Body || headers.get('transfer-encoding')?.toLowerCase() === 'chunked';
}

/** Text is written in the charset that the headers announce, or else in the event's. */
export function plainEntity(
  payload: unknown,
  headers: HeaderList,
  mode: StreamingMode,
  event: Event,
): Entity {
  if (payload == null) return NO_CONTENT;
  const announced = MediaType.parse(headers.get('content-type')).charset;
  const charset = announced && isKnownCharset(announced) ? announced : event.encoding;
  const content = typeof payload === 'string' && charset === 'UTF-8' ? payload : toBody(payload, charset);
  return { content, chunked: isChunked(payload, headers, mode) };
}

/** Like `plainEntity`, but a map goes as a form. */
export function formOrPlainEntity(
  payload: unknown,
  headers: HeaderList,
  mode: StreamingMode,
  event: Event,
): Entity {
  const form = asMap(payload);
  if (!form) return plainEntity(payload, headers, mode, event);
  const type = MediaType.parse(headers.get('content-type'));
  if (!type.mimeType || type.mimeType === 'application/java') headers.set('Content-Type', FORM_TYPE);
  return plainEntity(formatForm(pairsOf(form), type.charset ?? event.encoding), headers, mode, event);
}

export function multipartEntity(
  parts: Parameters<typeof formatMultipart>[0],
  headers: HeaderList,
  mode: StreamingMode,
  scratch: Scratch,
): MaybePromise<Entity> {
  return formatMultipart(parts, MediaType.parse(headers.get('content-type')), scratch).then(
    ({ type, body }) => {
      headers.set('Content-Type', type.toString());
      return { content: body, chunked: isChunked(undefined, headers, mode) };
    },
  );
}

/** A status below 200 is not an answer, and would leave the client waiting. */
export function parseStatus(value: unknown): number {
  const text = stringOf(value).trim();
  if (/^[2-9]\d\d(\.0)?$/.test(text)) return Number(text);
  throw new JavaException(
    'java.lang.IllegalArgumentException',
    `"${text.slice(0, 40)}" is not an HTTP status from 200 to 999`,
  );
}

export function outboundProperty(message: Message, name: string): unknown {
  return message.hasOutboundProperties ? message.outbound.get(name) : undefined;
}
