import { declareExceptions } from '../../../base/exception-hierarchy.js';
import { MediaType } from '../../../base/media-type.js';
import { asMap, stringOf } from '../../../base/values.js';
import { Attachment } from '../../../payload/attachment.js';
import { toBody, toText } from '../../../payload/conversions.js';
import { Message } from '../../../payload/message.js';
import {
  type AttributeValues,
  type BuildContext,
  boolean,
  type Endpoint,
  type Event,
  expression,
  JavaException,
  type MaybePromise,
  type Processor,
  text,
} from '../../../sdk/index.js';
import { asTarget, asText, dynamic, evaluateAll, parseMethod } from '../dynamic.js';
import { replyType } from '../incoming.js';
import { defaultContentType, formOrPlainEntity, multipartEntity, outboundProperty } from '../outgoing.js';
import { type Call, describeCall, errorTypeOf, HttpClient } from '../protocol/client.js';
import { Cookie } from '../protocol/cookies.js';
import { FORM_TYPE, formatForm, pairsOf, valuesOf } from '../protocol/forms.js';
import type { HeaderList } from '../protocol/headers.js';
import { type Entity, NO_CONTENT } from '../protocol/messages.js';
import type { Scratch } from '../protocol/multipart.js';
import type { ClientResponse } from '../protocol/round-trip.js';
import { withLeadingSlash } from '../protocol/router.js';
import { escapeInTarget, escapeTarget, originOf } from '../protocol/targets.js';
import { DEFAULT_IDLE_TIMEOUT_MS } from '../settings.js';
import type { HttpConnector } from './connector.js';
import { transportHeaders, transportProperties } from './properties.js';

const RESPONSE_EXCEPTION = 'org.mule.transport.http.HttpResponseException';
declareExceptions({ 'java.lang.Exception': [RESPONSE_EXCEPTION] });

const WITH_BODY = new Set(['POST', 'PUT', 'PATCH']);
const RESPONSE_HEADERS = [
  'Accept-Ranges',
  'Age',
  'ETag',
  'Location',
  'Proxy-Authenticate',
  'Retry-After',
  'Server',
  'Set-Cookie',
  'Vary',
  'WWW-Authenticate',
];

export const OUTBOUND_ATTRIBUTES = {
  host: expression('The server, or the interface to listen on.').default('localhost').map(asText),
  port: expression('The port. The default is 80.').map(asText),
  path: expression('The path, with any query.').default('').map(asTarget),
  method: dynamic(
    text('The method. By default it is the property `http.method`, or else POST.').map(parseMethod),
  ),
  contentType: expression('The Content-Type of what is sent.').map(asText),
  user: expression('A user name for basic authentication.').map(asText),
  password: expression('Its password.').secret().map(asText),
  keepAlive: boolean('Keeps the connection open for further requests. The default is true.'),
  'keep-alive': boolean('An older spelling of `keepAlive`.'),
  followRedirects: boolean('Follows up to 5 redirects.').default(false),
  exceptionOnMessageError: boolean('Marks a reply whose status is 400 or more as failed.').default(true),
};

/** The transport reads its per-message settings from an outbound property, or else from a flow variable. */
function setting({ message, variables }: Event, name: string): string | undefined {
  const value = outboundProperty(message, name) ?? variables.get(name);
  return value == null ? undefined : stringOf(value);
}

/** An expression in the place of the host may give the rest of the address too. */
function locate(host: string, port: string | undefined, path: string): Pick<Call, 'origin' | 'target'> {
  const cut = port === undefined ? host.search(/[/?]/) : -1;
  const base = cut < 0 ? '' : escapeInTarget(host.slice(cut), '');
  return {
    origin: originOf('http', (cut < 0 ? host : host.slice(0, cut)).trim(), port?.trim()),
    target: escapeTarget(withLeadingSlash(base + path).replace(/^\/\//, '/')),
  };
}

function withPayloadAsParameter(target: string, event: Event): string {
  const name = setting(event, 'http.get.body.param');
  const { payload } = event.message;
  if (name === undefined || payload == null || payload === '') return target;
  const parameter = formatForm([[name, toText(payload, event.encoding)]], event.encoding);
  return `${target}${target.includes('?') ? '&' : '?'}${parameter}`;
}

function headersOf({ message }: Event): HeaderList {
  const headers = transportHeaders(message);
  for (const name of RESPONSE_HEADERS) headers.delete(name);
  const given = outboundProperty(message, 'cookies');
  const map = asMap(given);
  const cookies = map
    ? pairsOf(map).map(([name, value]) => new Cookie(name, stringOf(value)))
    : valuesOf(given ?? []);
  if (cookies.length > 0) headers.set('Cookie', cookies.map(stringOf).join('; '));
  return headers;
}

function entityOf(headers: HeaderList, event: Event, scratch: Scratch): MaybePromise<Entity> {
  const { message, encoding } = event;
  const { payload } = message;
  if (message.hasOutboundAttachments) {
    const parts = Array.from(message.outboundAttachments);
    if (payload != null) {
      parts.unshift(['payload', new Attachment(toBody(payload, encoding), message.mediaType, 'payload')]);
    }
    return multipartEntity(parts, headers, 'AUTO', scratch);
  }
  if (payload == null) return NO_CONTENT;
  const field = setting(event, 'http.post.body.param');
  const form = asMap(payload) ?? (field && new Map([[field, toText(payload, encoding)]]));
  const { mimeType = 'text/plain', charset, parameters } = message.mediaType;
  const textCharset = typeof payload === 'string' ? encoding : charset;
  defaultContentType(
    headers,
    form ? new MediaType(FORM_TYPE) : new MediaType(mimeType, textCharset, parameters),
  );
  return formOrPlainEntity(form || payload, headers, 'AUTO', event);
}

function replyTo(request: Message, { method, target }: Call, response: ClientResponse): Message {
  const { status, headers, body } = response;
  const payload = status === 204 || status === 304 || method === 'HEAD' ? '' : body;
  const inboundProperties = (): Message['inbound'] =>
    transportProperties(headers, /\?(.*)/s.exec(target)?.[1] ?? '')
      .set('http.method', method)
      .set('http.request', target)
      .set('http.version', 'HTTP/1.1')
      .set('http.status', String(status));
  const reply = new Message(payload, replyType(response), { inboundProperties });
  reply.rootId = request.rootId;
  return reply;
}

function dispatchError(call: Call, cause: unknown): JavaException {
  const message = `Failed to route event via endpoint: ${describeCall(call)}`;
  return new JavaException('org.mule.api.transport.DispatchException', message, { cause });
}

function clientOf(connector: HttpConnector, context: BuildContext): HttpClient {
  return context.shared(connector, () => {
    const client = new HttpClient({
      idleTimeoutMs: DEFAULT_IDLE_TIMEOUT_MS,
      persistent: true,
      connectTimeoutMs: connector.connectionTimeout,
    });
    context.manage(client);
    return client;
  });
}

export function dispatcher(
  endpoint: Endpoint<HttpConnector, AttributeValues<typeof OUTBOUND_ATTRIBUTES>>,
  context: BuildContext,
): Processor {
  const { connector, settings, exchangePattern } = endpoint;
  const { host, port, path, method, contentType, user, password, followRedirects } = settings;
  const evaluate = evaluateAll({ host, port, path, method, contentType, user, password });
  const keepAlive = settings.keepAlive ?? settings['keep-alive'] ?? true;
  const client = clientOf(connector, context);
  const { spool } = context.runtime;

  const callFor = async (event: Event, scratch: Scratch): Promise<Call> => {
    const values = await evaluate(event);
    const verb = values.method ?? parseMethod(setting(event, 'http.method') ?? 'POST');
    const { origin, target } = locate(values.host, values.port, values.path);
    const headers = headersOf(event);
    const type = values.contentType ?? setting(event, 'Content-Type');
    if (type !== undefined) headers.set('Content-Type', type);
    if (!keepAlive) headers.set('Connection', 'close');
    return {
      origin,
      target: verb === 'GET' ? withPayloadAsParameter(target, event) : target,
      method: verb,
      headers,
      entity: WITH_BODY.has(verb) ? await entityOf(headers, event, scratch) : NO_CONTENT,
      timeoutMs: connector.clientSoTimeout ?? endpoint.responseTimeout,
      followRedirects,
      credentials:
        values.user === undefined
          ? undefined
          : { user: values.user, password: values.password ?? '', preemptive: true },
    };
  };

  const checksStatus = (event: Event): boolean => {
    const disabled = setting(event, 'http.disable.status.code.exception.check');
    return disabled === undefined ? settings.exceptionOnMessageError : !/^(true|yes|on)$/i.test(disabled);
  };

  return async (event) => {
    const scratch = { spool, owner: event.hold };
    const call = await callFor(event, scratch);
    const response = await client.send(call, scratch).catch((error: JavaException) => {
      throw dispatchError(call, asSocketTimeout(error));
    });
    const { status, reason } = response;
    const reply = replyTo(event.message, call, response);
    if (status >= 400 && checksStatus(event)) {
      const cause = new JavaException(RESPONSE_EXCEPTION, `${reason}, code: ${status}`, {
        errorType: errorTypeOf(status),
      });
      reply.exception = dispatchError(call, cause);
      // Nobody reads the reply to a one-way message, so its failure would go unseen.
      if (exchangePattern === 'one-way') throw reply.exception;
    }
    event.message = reply;
  };
}

/** The older transport names a timeout differently, and exception strategies choose by that name. */
function asSocketTimeout(error: JavaException): JavaException {
  const { errorType } = error;
  if (errorType !== 'HTTP:TIMEOUT') return error;
  return new JavaException('java.net.SocketTimeoutException', 'Read timed out', { errorType });
}
