import { PropertyMap } from '../../../base/property-map.js';
import { stringOf } from '../../../base/values.js';
import { Body } from '../../../payload/body.js';
import { toBody } from '../../../payload/conversions.js';
import type { Message } from '../../../payload/message.js';
import { type Event, JavaException, type Processor } from '../../../sdk/index.js';
import { BAD_REQUEST, RESOURCE_NOT_FOUND } from '../answer.js';
import { unescaped } from '../protocol/forms.js';
import { withLeadingSlash } from '../protocol/router.js';
import { climbs } from '../protocol/targets.js';
import { uploads } from './inbound.js';

const EXTENSION = 'http.path.extension';
const TARGET = 'http.proxy.target';

/** The `path` of an outbound endpoint that follows `forwarding`. */
export const proxiedPath = `#[variable:${TARGET}]`;

/** Puts a multipart request together again. */
export function keepUpload({ message }: Event): void {
  const request = uploads.get(message);
  if (!request) return;
  message.setPayload(request.body, request.mediaType);
  message.inboundAttachments.clear();
}

/** It takes the headers themselves, since the parameters of the query are inbound properties too. */
function copyHeaders({ inbound, outbound }: Message): void {
  const headers = inbound.get('http.headers');
  for (const [name, value] of headers instanceof PropertyMap ? headers : []) {
    if (!name.toUpperCase().startsWith('MULE_') && !/^http\./i.test(name)) outbound.set(name, value);
  }
}

/** What the request has after the endpoint's own path. An endpoint at `/shop` also receives `/shopping`. */
function pathBelow({ inbound }: Message): string {
  const own = stringOf(inbound.get('http.context.path')).replace(/\/$/, '');
  const segments = stringOf(inbound.get('http.request.path')).split('/');
  const taken = segments.slice(0, own.split('/').length).join('/');
  if (unescaped(taken) !== unescaped(own))
    throw new JavaException(RESOURCE_NOT_FOUND, 'Nothing is served at this path');
  const rest = segments.join('/').slice(taken.length);
  if (climbs(rest)) throw new JavaException(BAD_REQUEST, 'The path has ".." in it');
  return own === '' && rest === '/' ? '' : rest;
}

/** Readies a request to be passed on to `base`, which is a path with any query. */
export function forwarding(base: string): Processor {
  const [basePath = '', ...baseQuery] = withLeadingSlash(base).split('?');
  return ({ message, variables }) => {
    const rest = pathBelow(message);
    const query = stringOf(message.inbound.get('http.query.string') ?? '');
    const path = rest ? basePath.replace(/\/$/, '') + rest : basePath;
    const queries = [baseQuery.join('?'), query].filter(Boolean).join('&');
    variables.set(EXTENSION, query ? `${rest}?${query}` : rest);
    variables.set(TARGET, queries ? `${path}?${queries}` : path);
    copyHeaders(message);
    message.outbound.set('http.method', message.inbound.get('http.method'));
  };
}

/** Makes a reply the response, whatever its status. */
export function returnReply({ message }: Event): void {
  copyHeaders(message);
  message.outbound.set('http.status', message.inbound.get('http.status'));
  message.exception = undefined;
}

/** Whether a request may be answered with the reply to another caller's. */
export function takesSharedReply({ message: { inbound, outbound } }: Event): boolean {
  const isPersonal = ['Authorization', 'Cookie', 'Range'].some((name) => outbound.has(name));
  return inbound.get('http.method') === 'GET' && !isPersonal;
}

/** Reads a reply into bytes if other callers may have it too. No cache keeps one that stays a stream. */
export function sharedReply({ message }: Event): void {
  const { payload, inbound } = message;
  const body = payload instanceof Body ? payload : toBody(payload ?? '', 'UTF-8');
  const isPersonal =
    inbound.has('Set-Cookie') || /private|no-store/i.test(stringOf(inbound.get('Cache-Control')));
  const isShared = inbound.get('http.status') === '200' && !isPersonal && body.file === undefined;
  message.payload = isShared ? body.bytes() : body;
}
