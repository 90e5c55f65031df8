import type { PropertyMap } from '../../../base/property-map.js';
import { Message, type MessageOrigin } from '../../../payload/message.js';
import {
  andThen,
  boolean,
  type Intake,
  invalidValue,
  oneOf,
  optional,
  reference,
  source,
  text,
} from '../../../sdk/index.js';
import { answer } from '../answer.js';
import { headerProperties, parsedPayload, remoteAddressOf } from '../incoming.js';
import { STREAMING_MODES } from '../outgoing.js';
import type { Handler } from '../protocol/exchange.js';
import { parseQuery } from '../protocol/forms.js';
import { isToken } from '../protocol/headers.js';
import type { ServerRequest } from '../protocol/messages.js';
import { routeSource } from '../protocol/route-source.js';
import { PathPattern, withLeadingSlash } from '../protocol/router.js';
import { LISTENER_CONFIG } from './config.js';
import { listenerResponder, responseBuilder } from './response-builder.js';

class ListenerOrigin implements MessageOrigin {
  constructor(
    private readonly request: ServerRequest,
    private readonly pattern: PathPattern,
    private readonly basePath: string,
  ) {}

  inboundProperties(): PropertyMap {
    const { request, pattern, basePath } = this;
    const { path } = request;
    const properties = headerProperties(request.headers);
    if (!properties.has('MULE_CORRELATION_ID')) {
      properties.set('MULE_CORRELATION_ID', request.headers.get('x-correlation-id'));
    }
    return properties
      .set('http.method', request.method)
      .set('http.scheme', 'http')
      .set('http.version', request.version)
      .set('http.request.uri', request.target)
      .set('http.request.path', path)
      .set('http.listener.path', pattern.text)
      .set('http.relative.path', path.startsWith(basePath) ? path.slice(basePath.length) : path)
      .set('http.query.string', request.query)
      .set('http.query.params', parseQuery(request.query))
      .set('http.uri.params', pattern.parametersOf(path))
      .set('http.remote.address', remoteAddressOf(request));
  }
}

function parseMethods(list: string): string[] {
  const methods = list
    .split(',')
    .map((method) => method.trim().toUpperCase())
    .filter(Boolean);
  if (methods.length === 0 || !methods.every(isToken))
    throw invalidValue(list, 'a list of methods, such as GET, POST');
  return methods;
}

export const listener = source('listener', {
  doc: 'Starts the flow for each request to a path, and answers with its result.',
  attributes: {
    'config-ref': reference(LISTENER_CONFIG, 'Where to listen.').required(),
    path: text(
      'The path. `{name}` or `*` stands for one segment, and a final `*` for any number.',
    ).required(),
    allowedMethods: text('The methods that it takes, separated by commas. By default, all.').map(
      parseMethods,
    ),
    parseRequest: boolean('Reads a form into a map, and a multipart body into inbound attachments.'),
    responseStreamingMode: oneOf(
      STREAMING_MODES,
      'Whether the response is sent in chunks. `AUTO` does so for a stream.',
    ).default('AUTO'),
  },
  children: {
    response: optional(
      responseBuilder('response-builder', 'The status and headers when the flow ends normally.'),
    ),
    errorResponse: optional(
      responseBuilder('error-response-builder', 'The status and headers when the flow fails.'),
    ),
  },
  build(config, context) {
    const { server, basePath, workers, parseRequest: parsesByDefault } = config['config-ref'];
    const { parseRequest = parsesByDefault, response = {}, errorResponse = {} } = config;
    const { spool } = context.runtime;
    const pattern = new PathPattern(basePath + withLeadingSlash(config.path.trim()));
    const responders = {
      success: listenerResponder(response, config.responseStreamingMode, spool),
      failure: listenerResponder(errorResponse, 'AUTO', spool),
    };
    const handlerFor =
      (intake: Intake): Handler =>
      (request, hold) => {
        const { body, mediaType } = request;
        const message = new Message(null, mediaType, new ListenerOrigin(request, pattern, basePath));
        const content =
          body && parseRequest ? parsedPayload(body, mediaType, message, { spool, owner: hold }) : body;
        return andThen(content, (payload) => {
          message.payload = payload ?? null;
          return answer(intake, intake.open(message, hold), responders);
        });
      };
    const limited = workers ? (intake: Intake) => workers.limit(handlerFor(intake)) : handlerFor;
    return routeSource(server, { path: pattern, methods: config.allowedMethods }, limited, context);
  },
});
