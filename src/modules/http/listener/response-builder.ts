import { messageOf } from '../../../base/errors.js';
import { stringOf } from '../../../base/values.js';
import type { Spool } from '../../../payload/spool.js';
import {
  andThen,
  boolean,
  ConfigError,
  child,
  type Element,
  type Event,
  type Expression,
  element,
  expression,
  many,
  mapInOrder,
} from '../../../sdk/index.js';
import type { Responder } from '../answer.js';
import { BUILDER, HEADER_CHILDREN, type Parameter, pairsAt } from '../builders.js';
import {
  addHeaders,
  defaultContentType,
  formOrPlainEntity,
  multipartEntity,
  outboundProperty,
  parseStatus,
  propertyHeaders,
  type StreamingMode,
} from '../outgoing.js';
import type { Pair } from '../protocol/forms.js';
import { HeaderList } from '../protocol/headers.js';

export interface ResponseSettings {
  readonly statusCode?: Expression | undefined;
  readonly reasonPhrase?: Expression | undefined;
  readonly disablePropertiesAsHeaders?: boolean;
  readonly parameters?: readonly Parameter[][];
}

export function checkedStatus(status: Expression): Expression {
  try {
    if (status.constant !== undefined) parseStatus(status.constant);
  } catch (error) {
    throw new ConfigError('invalid-value', messageOf(error));
  }
  return status;
}

const ATTRIBUTES = {
  statusCode: expression('The status. It outranks the outbound property `http.status`.').map(checkedStatus),
  reasonPhrase: expression('The reason phrase. It outranks the outbound property `http.reason`.'),
  disablePropertiesAsHeaders: boolean('Keeps outbound properties out of the headers.').default(false),
};

const CHILDREN = { parameters: many(...HEADER_CHILDREN) };

export function responseBuilder(name: string, doc: string): Element<ResponseSettings> {
  return child(name, { doc, attributes: ATTRIBUTES, children: CHILDREN, build: (settings) => settings });
}

export const globalResponseBuilder = element('response-builder', BUILDER, {
  doc: 'At the top level: headers that the builders of listeners take in with `<http:builder ref>`.',
  global: 'named',
  topLevelOnly: true,
  attributes: ATTRIBUTES,
  children: CHILDREN,
  build({ parameters, statusCode, reasonPhrase, disablePropertiesAsHeaders }, context) {
    if (statusCode || reasonPhrase || disablePropertiesAsHeaders) {
      context.warn('no-effect', 'As on Mule, only the headers of a global response builder are used');
    }
    return parameters.flat();
  },
});

export function listenerResponder(settings: ResponseSettings, mode: StreamingMode, spool: Spool): Responder {
  const { statusCode, reasonPhrase, disablePropertiesAsHeaders, parameters = [] } = settings;
  const headerPairs = pairsAt('header', parameters.flat());

  const respond = (
    event: Event,
    defaultStatus: number,
    pairs?: readonly Pair[],
    status?: unknown,
    reason?: unknown,
  ): ReturnType<Responder> => {
    const { message } = event;
    const headers = disablePropertiesAsHeaders ? new HeaderList() : propertyHeaders(message);
    if (pairs) addHeaders(headers, pairs);
    if (message.payload != null) defaultContentType(headers, message.mediaType);
    const chosenStatus = status ?? outboundProperty(message, 'http.status');
    const chosenReason = reason ?? outboundProperty(message, 'http.reason');
    const code = chosenStatus == null ? defaultStatus : parseStatus(chosenStatus);
    const phrase = chosenReason == null ? undefined : stringOf(chosenReason);
    const content = message.hasOutboundAttachments
      ? multipartEntity(message.outboundAttachments, headers, mode, { spool, owner: event.hold })
      : formOrPlainEntity(message.payload, headers, mode, event);
    return andThen(content, (entity) => ({ status: code, reason: phrase, headers, entity }));
  };

  if (!statusCode && !reasonPhrase && parameters.length === 0) return respond;
  return (event, defaultStatus) =>
    andThen(headerPairs(event), (pairs) =>
      andThen(
        mapInOrder([statusCode, reasonPhrase], (evaluate) => evaluate?.(event)),
        ([status, reason]) => respond(event, defaultStatus, pairs, status, reason),
      ),
    );
}
