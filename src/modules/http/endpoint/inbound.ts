import { messageOf } from '../../../base/errors.js';
import { MediaType } from '../../../base/media-type.js';
import type { PropertyMap } from '../../../base/property-map.js';
import { stringOf } from '../../../base/values.js';
import { Body } from '../../../payload/body.js';
import { Message, type MessageOrigin } from '../../../payload/message.js';
import {
  type AttributeValues,
  andThen,
  attempt,
  type BuildContext,
  boolean,
  type Event,
  type InboundEndpoint,
  type Intake,
  integer,
  type MaybePromise,
  noEffect,
  type Source,
  text,
} from '../../../sdk/index.js';
import { answer, emptyResponse } from '../answer.js';
import { attachParts, remoteAddressOf } from '../incoming.js';
import { defaultContentType, outboundProperty, parseStatus, plainEntity } from '../outgoing.js';
import { parseCookieHeader } from '../protocol/cookies.js';
import type { Handler } from '../protocol/exchange.js';
import { type ServerRequest, type ServerResponse, textResponse } from '../protocol/messages.js';
import { parseMultipart, type Scratch } from '../protocol/multipart.js';
import { routeSource, serverAt } from '../protocol/route-source.js';
import { pathPrefix, withLeadingSlash } from '../protocol/router.js';
import { DEFAULT_IDLE_TIMEOUT_MS, PORTS } from '../settings.js';
import type { HttpConnector } from './connector.js';
import { transportHeaders, transportProperties } from './properties.js';

const UNCHECKED = noEffect('An inbound endpoint checks no credentials, here or on Mule.');

export const INBOUND_ATTRIBUTES = {
  host: text('The interface to listen on. `0.0.0.0` is all of them.').default('localhost'),
  port: integer('The port.', PORTS).default(80),
  path: text('It takes every request whose path starts with this, unless a longer one matches.').default(''),
  contentType: text('The Content-Type of responses, unless the flow sets one.'),
  keepAlive: boolean('Keeps a connection open for further requests. The default is true.'),
  'keep-alive': boolean('An older spelling of `keepAlive`.'),
  method: noEffect('An inbound endpoint takes every method, here and on Mule.'),
  user: UNCHECKED,
  password: UNCHECKED.secret(),
};

interface Place {
  readonly contextPath: string;
  readonly uri: string;
  readonly enableCookies: boolean | undefined;
}

class EndpointOrigin implements MessageOrigin {
  constructor(
    private readonly request: ServerRequest,
    private readonly place: Place,
  ) {}

  inboundProperties(): PropertyMap {
    const { request, place } = this;
    const properties = transportProperties(request.headers, request.query);
    const cookies = place.enableCookies ? request.headers.getAll('cookie').flatMap(parseCookieHeader) : [];
    const forwarded = request.headers
      .getAll('x-forwarded-for')
      .flatMap((list) => list.split(',').map((address) => address.trim()));
    const peer = remoteAddressOf(request);
    if (forwarded.length > 0) properties.set('MULE_PROXY_ADDRESS', forwarded.slice(1).at(-1) ?? peer);
    if (cookies.length > 0) properties.set('cookies', cookies);
    return properties
      .set('MULE_REMOTE_CLIENT_ADDRESS', forwarded[0] ?? peer)
      .set('http.method', request.method)
      .set('http.version', request.version)
      .set('http.request', request.target)
      .set('http.request.path', request.path)
      .set('http.context.path', place.contextPath)
      .set('http.context.uri', place.uri)
      .set('http.relative.path', request.path.slice(place.contextPath.length).replace(/^\//, ''));
  }
}

const NO_BYTES = Body.ofBytes(Buffer.alloc(0));

/** The multipart requests that were taken apart, for a proxy, which passes them on whole. */
export const uploads: WeakMap<Message, ServerRequest> = new WeakMap();

/** Of a multipart form, the part named `payload` is the payload, and the others are attachments. */
function messageOfRequest(request: ServerRequest, place: Place, scratch: Scratch): MaybePromise<Message> {
  const { body, mediaType, method } = request;
  const payload = body ?? (/^(POST|PUT|PATCH)$/.test(method) ? NO_BYTES : request.target);
  const message = new Message(payload, mediaType, new EndpointOrigin(request, place));
  if (!body || mediaType.mimeType !== 'multipart/form-data') return message;
  uploads.set(message, request);
  return parseMultipart(body, mediaType, scratch).then((parts) => {
    const main = parts.find(({ name }) => name === 'payload');
    message.setPayload(main?.body, main?.mediaType);
    if (main) message.inbound.set('Content-Type', main.mediaType.toString());
    attachParts(
      message,
      parts.filter((part) => part !== main),
    );
    return message;
  });
}

/** The response that a message stands for. `contentType` is used unless the flow has set one. */
export function transportResponse(
  event: Event,
  defaultStatus: number,
  contentType?: unknown,
): ServerResponse {
  const { message } = event;
  const headers = transportHeaders(message);
  if (contentType != null && !headers.has('content-type')) headers.add('Content-Type', stringOf(contentType));
  defaultContentType(headers, message.mediaType);
  if (outboundProperty(message, 'Connection') === 'close') headers.add('Connection', 'close');
  const status = outboundProperty(message, 'http.status');
  return {
    status: status == null ? defaultStatus : parseStatus(status),
    headers,
    entity: plainEntity(message.payload, headers, 'AUTO', event),
  };
}

/** As on Mule, a response has the type of the request, or of the last reply, unless the flow names another. */
export function inheritedContentType({ message }: Event): unknown {
  const inbound = message.inbound.get('Content-Type');
  // Its boundary would describe a body that has been taken apart.
  return MediaType.parse(stringOf(inbound)).mimeType === 'multipart/form-data' &&
    !(message.payload instanceof Body)
    ? undefined
    : inbound;
}

function accept(intake: Intake, event: Event): MaybePromise<ServerResponse> {
  const { payload } = event.message;
  if (payload instanceof Body && payload.file === undefined) event.message.payload = payload.bytes();
  return attempt(
    () => andThen(intake.dispatch(event), emptyResponse),
    (error) => textResponse(503, messageOf(error)),
  );
}

export function receiver(
  {
    connector,
    settings,
    exchangePattern,
  }: InboundEndpoint<HttpConnector, AttributeValues<typeof INBOUND_ATTRIBUTES>>,
  context: BuildContext,
): Source {
  const { host, port, contentType } = settings;
  const { spool } = context.runtime;
  const keepAlive = settings.keepAlive ?? settings['keep-alive'] ?? true;
  const contextPath = withLeadingSlash(settings.path.trim().replace(/\?.*/, '').replace(/\/$/, ''));
  const uri = `http://${host}:${port}${contextPath === '/' ? '' : contextPath}`;
  const place = { contextPath, uri, enableCookies: connector.enableCookies };
  const chosenType = (event: Event): unknown => event.variables.get('Content-Type') ?? contentType;
  const responders = {
    success: (event: Event, status: number) =>
      transportResponse(
        event,
        event.message.exception ? 500 : status,
        chosenType(event) ?? inheritedContentType(event),
      ),
    failure: (event: Event, status: number) => transportResponse(event, status, chosenType(event)),
  };
  const handlerFor =
    (intake: Intake): Handler =>
    (request, hold) =>
      andThen(messageOfRequest(request, place, { spool, owner: hold }), (message) => {
        const event = intake.open(message, hold);
        const answered =
          exchangePattern === 'one-way' ? accept(intake, event) : answer(intake, event, responders);
        return andThen(answered, (response) => {
          if (!keepAlive) response.headers.set('Connection', 'close');
          return response;
        });
      });
  const options = { idleTimeoutMs: connector.serverSoTimeout ?? DEFAULT_IDLE_TIMEOUT_MS, persistent: true };
  // A domain's faults are reported in the domain's own files.
  const origin = connector.context.runtime === context.runtime ? context.origin : connector.context.origin;
  const server = serverAt({ host: host.replace(/^\[|\]$/g, ''), port }, options, connector.context, origin);
  return routeSource(server, { path: pathPrefix(contextPath) }, handlerFor, context);
}
