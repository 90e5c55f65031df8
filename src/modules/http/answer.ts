import { declareExceptions } from '../../base/exception-hierarchy.js';
import { MediaType } from '../../base/media-type.js';
import {
  andThen,
  attempt,
  type Event,
  Failure,
  type Intake,
  type MaybePromise,
  STOP,
} from '../../sdk/index.js';
import { HeaderList } from './protocol/headers.js';
import { NO_CONTENT, PLAIN_TEXT, type ServerResponse } from './protocol/messages.js';

export const RESOURCE_NOT_FOUND = 'org.mule.transport.http.components.ResourceNotFoundException';
export const BAD_REQUEST = 'org.mule.transport.http.components.BadRequestException';

declareExceptions({ 'org.mule.api.MessagingException': [RESOURCE_NOT_FOUND, BAD_REQUEST] });

/** The first class that a failure is an instance of decides. Its causes do not count. */
const STATUS_OF_EXCEPTION: readonly (readonly [className: string, status: number])[] = [
  ['org.mule.api.security.UnauthorisedException', 401],
  ['org.mule.api.security.SecurityException', 403],
  ['org.mule.api.routing.RoutePathNotFoundException', 406],
  ['org.mule.api.routing.filter.FilterUnacceptedException', 406],
  [RESOURCE_NOT_FOUND, 404],
  [BAD_REQUEST, 400],
];

/** `status` is the one to use unless the flow or its configuration chose another. */
export type Responder = (event: Event, status: number) => MaybePromise<ServerResponse>;

export interface Responders {
  readonly success: Responder;
  /** The payload that it finds is the message of the exception. */
  readonly failure: Responder;
}

export function emptyResponse(): ServerResponse {
  return { status: 200, headers: new HeaderList(), entity: NO_CONTENT };
}

/** Runs a flow for a caller that waits, and turns however it ends into a response. */
export function answer(intake: Intake, event: Event, responders: Responders): MaybePromise<ServerResponse> {
  return attempt(
    () =>
      andThen(intake.request(event), (outcome) =>
        outcome === STOP ? emptyResponse() : answerSuccess(event, responders.success),
      ),
    (error) => answerFailure(event, Failure.of(error, event), responders.failure),
  );
}

/** A response that cannot be built is a failure of the flow, which its exception strategy may mend. */
function answerSuccess(event: Event, respond: Responder): MaybePromise<ServerResponse> {
  return attempt(
    () => respond(event, 200),
    (error) => {
      const rethrow = (): never => {
        throw error;
      };
      return andThen(event.flow.guard(rethrow, event), () => respond(event, 200));
    },
  );
}

function answerFailure(event: Event, failure: Failure, respond: Responder): MaybePromise<ServerResponse> {
  event.message.setPayload(failure.message, MediaType.parse(PLAIN_TEXT));
  event.message.outboundAttachments.clear();
  return respond(
    event,
    STATUS_OF_EXCEPTION.find(([className]) => failure.isInstanceOf(className))?.[1] ?? 500,
  );
}
