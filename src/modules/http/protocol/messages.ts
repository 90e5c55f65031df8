import { JavaException } from '../../../base/java-exception.js';
import type { MediaType } from '../../../base/media-type.js';
import type { Body } from '../../../payload/body.js';
import { HeaderList } from './headers.js';

/** What is sent after the headers. Text goes as UTF-8. */
export interface Entity {
  readonly content: string | Body;
  /** It is sent in chunks, where the other side understands them, instead of with its length. */
  readonly chunked: boolean;
}

export const NO_CONTENT: Entity = { content: '', chunked: false };

/** A request that has arrived whole. */
export interface ServerRequest {
  readonly method: string;
  /** The path and query, as they were sent. */
  readonly target: string;
  readonly path: string;
  readonly query: string;
  /** Such as `HTTP/1.1`. */
  readonly version: string;
  readonly headers: HeaderList;
  readonly mediaType: MediaType;
  /** Undefined if the request has no content. */
  readonly body: Body | undefined;
  readonly remote: { readonly remoteAddress?: string | undefined; readonly remotePort?: number | undefined };
}

export interface ServerResponse {
  readonly status: number;
  readonly reason?: string | undefined;
  readonly headers: HeaderList;
  readonly entity: Entity;
}

/** Content that cannot be read. A server answers it with `status`. */
export class UnreadableError extends JavaException {
  constructor(
    message: string,
    readonly status: number = 400,
  ) {
    super('java.io.IOException', message, { errorType: 'HTTP:PARSING' });
  }
}

export const PLAIN_TEXT = 'text/plain; charset=UTF-8';

export function textResponse(status: number, text: string): ServerResponse {
  const headers = new HeaderList(['Content-Type', PLAIN_TEXT]);
  return { status, headers, entity: { content: text, chunked: false } };
}
