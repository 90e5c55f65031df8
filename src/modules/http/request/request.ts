import { MediaType } from '../../../base/media-type.js';
import { asMap, stringOf } from '../../../base/values.js';
import { compileTarget } from '../../../languages/evaluators/targets.js';
import { Message } from '../../../payload/message.js';
import {
  bareExpression,
  ConfigError,
  configurationOf,
  type Event,
  expression,
  JavaException,
  type MaybePromise,
  optional,
  processor,
  reference,
  text,
} from '../../../sdk/index.js';
import { pairsAt } from '../builders.js';
import { asTarget, dynamic, evaluateAll, parseMethod } from '../dynamic.js';
import { headerProperties, parsedPayload, replyType } from '../incoming.js';
import {
  addHeaders,
  defaultContentType,
  formOrPlainEntity,
  multipartEntity,
  plainEntity,
  propertyHeaders,
  type StreamingMode,
} from '../outgoing.js';
import { type Call, describeCall, errorTypeOf } from '../protocol/client.js';
import { FORM_TYPE, formatForm, type Pair } from '../protocol/forms.js';
import type { HeaderList } from '../protocol/headers.js';
import { type Entity, NO_CONTENT } from '../protocol/messages.js';
import type { Scratch } from '../protocol/multipart.js';
import type { ClientResponse } from '../protocol/round-trip.js';
import { escapeSegment, escapeTarget, originOf } from '../protocol/targets.js';
import { requestBuilder, type StatusTest, VALIDATORS } from './children.js';
import { REQUEST_CONFIG, SHARED_ATTRIBUTES } from './config.js';

const WITHOUT_BODY = new Set(['GET', 'HEAD', 'OPTIONS']);
const PAYLOAD = /^\s*(#\[\s*(message\.)?payload\s*\])?\s*$/;

const isBelow400: StatusTest = (status) => status < 400;

function joinPaths(basePath: string, path: string): string {
  const base = basePath.startsWith('/') ? basePath : `/${basePath}`;
  if (path === '' || path.startsWith('?')) return base + path;
  return (base.endsWith('/') ? base.slice(0, -1) : base) + (path.startsWith('/') ? path : `/${path}`);
}

function withUriParameters(path: string, pairs: readonly Pair[]): string {
  if (pairs.length === 0) return path;
  const values = new Map(pairs);
  return path.replace(/\{([^{}]*)\}/g, (placeholder, name: string) => {
    if (!values.has(name)) return placeholder;
    const value = values.get(name);
    if (value != null) return escapeSegment(stringOf(value));
    throw new JavaException('java.lang.NullPointerException', `Expression {${name}} evaluated to null.`);
  });
}

function withQuery(target: string, pairs: readonly Pair[]): string {
  if (pairs.length === 0) return target;
  // Not every server reads "+" as a space.
  return `${target}${target.includes('?') ? '&' : '?'}${formatForm(pairs).replaceAll('+', '%20')}`;
}

function entityOf(
  payload: unknown,
  headers: HeaderList,
  mode: StreamingMode,
  event: Event,
  scratch: Scratch,
): MaybePromise<Entity> {
  const { message } = event;
  if (message.hasOutboundAttachments)
    return multipartEntity(message.outboundAttachments, headers, mode, scratch);
  if (payload == null) return NO_CONTENT;
  if (payload === message.payload) defaultContentType(headers, message.mediaType);
  if (!asMap(payload)) return plainEntity(payload, headers, mode, event);
  const { mimeType = FORM_TYPE } = MediaType.parse(headers.get('content-type'));
  const isForm = mimeType === FORM_TYPE || mimeType === 'application/java';
  return (isForm ? formOrPlainEntity : plainEntity)(payload, headers, mode, event);
}

function replyTo(request: Message, { status, reason, headers }: ClientResponse): Message {
  const reply = new Message(request.payload, request.mediaType, {
    inboundProperties: () => headerProperties(headers).set('http.status', status).set('http.reason', reason),
  });
  reply.id = request.id;
  reply.rootId = request.rootId;
  return reply;
}

export const request = processor('request', {
  doc: 'Sends the message as a request. The reply replaces the payload and the properties, and the variables stay.',
  attributes: {
    ...SHARED_ATTRIBUTES,
    'config-ref': reference(REQUEST_CONFIG, 'The server, and defaults for the other attributes.').required(),
    path: expression('The path, in which a `{name}` is filled in by the request builder.')
      .required()
      .map(asTarget),
    method: dynamic(text('The method. The default is GET.').map(parseMethod)),
    source: bareExpression('What to send, instead of the payload.'),
    target: text(
      'Where to put the body of the reply, such as `#[flowVars.reply]`, instead of in the payload.',
    ).map((place, context) => (PAYLOAD.test(place) ? undefined : compileTarget(place, context.environment))),
  },
  children: { parameters: optional(requestBuilder), accepts: optional(...VALIDATORS) },
  async build(config, context) {
    const { client, scheme, basePath, credentials, defaults } = config['config-ref'];
    const { parameters = [], accepts = isBelow400, target: store } = config;
    const host = config.host ?? defaults.host;
    if (!host) {
      throw new ConfigError('missing-attribute', 'Neither the request nor its configuration has a "host"');
    }
    const evaluate = evaluateAll({
      host,
      port: config.port ?? defaults.port,
      followRedirects: config.followRedirects ?? defaults.followRedirects,
      parseResponse: config.parseResponse ?? defaults.parseResponse,
      streamingMode: config.requestStreamingMode ?? defaults.requestStreamingMode,
      sendBodyMode: config.sendBodyMode ?? defaults.sendBodyMode,
      timeoutMs: config.responseTimeout ?? defaults.responseTimeout,
      basePath,
      credentials,
      path: config.path,
      method: config.method,
      source: config.source,
      headers: pairsAt('header', parameters),
      query: pairsAt('query-param', parameters),
      uriParameters: pairsAt('uri-param', parameters),
    });
    const { responseTimeout } = await configurationOf(context);
    const { spool } = context.runtime;

    return async (event) => {
      const values = await evaluate(event);
      const { method = 'GET', port = -1, sendBodyMode = 'AUTO', streamingMode = 'AUTO' } = values;
      const scratch = { spool, owner: event.hold };
      const headers = addHeaders(propertyHeaders(event.message), values.headers);
      const sendsBody = sendBodyMode === 'AUTO' ? !WITHOUT_BODY.has(method) : sendBodyMode === 'ALWAYS';
      const payload = config.source ? values.source : event.message.payload;
      const path = withUriParameters(joinPaths(values.basePath, values.path), values.uriParameters);
      const call: Call = {
        origin: originOf(scheme, values.host.trim(), port < 0 ? undefined : String(port)),
        target: withQuery(escapeTarget(path), values.query),
        method,
        headers,
        entity: sendsBody ? await entityOf(payload, headers, streamingMode, event, scratch) : NO_CONTENT,
        timeoutMs: values.timeoutMs ?? responseTimeout,
        followRedirects: values.followRedirects ?? true,
        credentials: values.credentials,
      };
      const response = await client.send(call, scratch).catch((cause) => {
        const message = `Error sending HTTP request to ${describeCall(call)}`;
        throw new JavaException('org.mule.api.MessagingException', message, { cause });
      });

      const { body, status } = response;
      const reply = replyTo(event.message, response);
      const type = replyType(response);
      const parses = values.parseResponse !== false && body.size > 0;
      const content = parses ? await parsedPayload(body, type, reply, scratch) : body;
      event.message = reply;
      if (store) {
        await store(event, content);
      } else {
        reply.payload = content;
        reply.mediaType = type;
      }
      if (!accepts(status)) {
        throw new JavaException(
          'org.mule.module.http.internal.request.ResponseValidatorException',
          `Response code ${status} mapped as failure.`,
          { errorType: errorTypeOf(status) },
        );
      }
    };
  },
});
