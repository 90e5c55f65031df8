import http from 'node:http';
import { messageOf } from '../../../base/errors.js';
import type { MaybePromise } from '../../../base/maybe-promise.js';
import { MediaType } from '../../../base/media-type.js';
import type { Hold } from '../../../engine/hold.js';
import type { Runtime } from '../../../engine/runtime.js';
import { Body } from '../../../payload/body.js';
import { isKnownCharset } from '../../../payload/charset.js';
import { BodyTooLargeError } from '../../../payload/spool.js';
import { fieldValue, HeaderList } from './headers.js';
import { type ServerRequest, type ServerResponse, textResponse, UnreadableError } from './messages.js';

/** Temporary files that it makes belong to `hold`, which lasts until the response is written. */
export type Handler = (request: ServerRequest, hold: Hold) => MaybePromise<ServerResponse>;

export interface ConnectionPolicy {
  /** Whether a connection may stay open after the response that is about to be written. */
  readonly keepsConnections: boolean;
}

const NOT_ASCII = /[\x80-\xff]/;

/** One request and its response, from the first byte of the body to the last byte of the answer. */
export class Exchange implements ServerRequest {
  readonly method: string;
  readonly target: string;
  readonly path: string;
  readonly query: string;
  readonly headers: HeaderList;
  mediaType: MediaType = MediaType.UNKNOWN;
  body: Body | undefined;

  readonly #incoming: http.IncomingMessage;
  readonly #outgoing: http.ServerResponse;
  readonly #policy: ConnectionPolicy;
  #runtime: Runtime | undefined;
  #hold: Hold | undefined;

  constructor(incoming: http.IncomingMessage, outgoing: http.ServerResponse, policy: ConnectionPolicy) {
    const { url = '/', method = 'GET' } = incoming;
    this.#incoming = incoming;
    this.#outgoing = outgoing;
    this.#policy = policy;
    this.method = method;
    // A client may send the whole URL, as it would to a proxy.
    this.target = url.startsWith('/') ? url : url.replace(/^https?:\/\/[^/?]*\/?/i, '/');
    const mark = this.target.indexOf('?');
    this.path = mark < 0 ? this.target : this.target.slice(0, mark);
    this.query = mark < 0 ? '' : this.target.slice(mark + 1);
    this.headers = new HeaderList(incoming.rawHeaders);
  }

  get version(): string {
    return `HTTP/${this.#incoming.httpVersion}`;
  }

  get remote(): ServerRequest['remote'] {
    return this.#incoming.socket;
  }

  /** Receives the body and then runs `handler`. Nothing runs for a request that breaks off. */
  serve(handler: Handler, runtime: Runtime): void {
    if (this.#incoming.destroyed) return;
    const { headers } = this.#incoming;
    const { bodyInMemory, bodySize } = runtime.limits;
    const length = headers['transfer-encoding'] ? undefined : Number(headers['content-length'] ?? 0);
    const hold = runtime.hold();
    this.#runtime = runtime;
    this.#hold = hold;
    this.mediaType = MediaType.parse(headers['content-type']);
    const { charset } = this.mediaType;
    if (charset && !isKnownCharset(charset)) {
      this.#fail(new UnreadableError(`The charset "${charset}" is not supported`, 415));
    } else if (length === 0) {
      this.#run(handler, hold);
    } else if (length !== undefined && length > bodySize) {
      this.#fail(new BodyTooLargeError(bodySize));
    } else if (length !== undefined && length <= bodyInMemory) {
      this.#receiveSmall(handler, hold);
    } else {
      void this.#receiveLarge(handler, hold, runtime);
    }
  }

  respond({ status, reason, headers, entity: { content, chunked } }: ServerResponse): void {
    const outgoing = this.#outgoing;
    const fields = headers.endToEnd();
    const mayHaveContent = status !== 204 && status !== 304;
    if (mayHaveContent && chunked && this.#incoming.httpVersion === '1.1') {
      fields.push('Transfer-Encoding', 'chunked');
    } else if (mayHaveContent) {
      const size = typeof content === 'string' ? Buffer.byteLength(content) : content.size;
      fields.push('Content-Length', String(size));
    }
    if (!this.#policy.keepsConnections || headers.asksToClose) outgoing.shouldKeepAlive = false;
    const phrase = reason === undefined ? (http.STATUS_CODES[status] ?? '') : fieldValue(reason);
    outgoing.writeHead(status, phrase, fields);
    if (!mayHaveContent || this.method === 'HEAD') {
      outgoing.end();
    } else if (typeof content === 'string') {
      // Node writes text together with the head, which is faster, but takes the head for UTF-8 too.
      const isAscii = !fields.some((field) => NOT_ASCII.test(field));
      outgoing.end(isAscii ? content : Buffer.from(content));
    } else if (content.file === undefined) {
      outgoing.end(content.bytes());
    } else if (!this.#incoming.socket.destroyed) {
      this.#sendFile(content);
      return;
    }
    this.#release();
  }

  #receiveSmall(handler: Handler, hold: Hold): void {
    const chunks: Buffer[] = [];
    this.#incoming.on('data', (chunk: Buffer) => chunks.push(chunk));
    this.#incoming.on('error', () => {
      if (!this.body) this.#release();
    });
    this.#incoming.on('end', () => {
      this.body = Body.ofBytes(chunks.length === 1 ? (chunks[0] as Buffer) : Buffer.concat(chunks));
      this.#run(handler, hold);
    });
  }

  async #receiveLarge(handler: Handler, hold: Hold, { spool }: Runtime): Promise<void> {
    try {
      this.body = await spool.collect(this.#incoming.iterator({ destroyOnReturn: false }), hold);
    } catch (error) {
      if (this.#incoming.socket.destroyed) this.#release();
      else this.#fail(error);
      this.#incoming.resume();
      return;
    }
    this.#run(handler, hold);
  }

  #run(handler: Handler, hold: Hold): void {
    try {
      const response = handler(this, hold);
      if (response instanceof Promise) {
        response.then((awaited) => this.respond(awaited)).catch((error) => this.#fail(error));
      } else {
        this.respond(response);
      }
    } catch (error) {
      this.#fail(error);
    }
  }

  #fail(error: unknown): void {
    if (error instanceof UnreadableError) {
      this.respond(textResponse(error.status, error.message));
    } else if (error instanceof BodyTooLargeError) {
      this.#outgoing.shouldKeepAlive = false;
      this.respond(textResponse(413, error.message));
    } else {
      this.#runtime?.errorLog.error(`${this.method} ${this.path} could not be answered: ${messageOf(error)}`);
      if (this.#outgoing.headersSent) this.#outgoing.destroy();
      else this.respond(textResponse(500, 'The server could not answer the request'));
      this.#release();
    }
  }

  #sendFile(content: Body): void {
    const { socket } = this.#incoming;
    const source = content.stream();
    // A response that waits behind another on its connection is not told when the connection ends.
    const abandon = (): void => void source.destroy();
    socket.once('close', abandon);
    source.on('error', (error) => this.#fail(error));
    source.on('close', () => {
      socket.off('close', abandon);
      this.#release();
    });
    let sent = 0;
    source.on('data', (chunk: Buffer) => {
      sent += chunk.length;
    });
    source.on('end', () => {
      if (sent === content.size) this.#outgoing.end();
      else this.#fail(new Error('The file of the response shrank while it was being sent'));
    });
    source.pipe(this.#outgoing, { end: false });
  }

  #release(): void {
    this.#hold?.release();
    this.#hold = undefined;
  }
}
