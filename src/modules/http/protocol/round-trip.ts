import { Readable } from 'node:stream';
import type { Dispatcher } from 'undici';
import { JavaException } from '../../../base/java-exception.js';
import { Body } from '../../../payload/body.js';
import { HeaderList } from './headers.js';
import type { Entity } from './messages.js';
import type { Scratch } from './multipart.js';

export interface ClientRequest {
  /** Such as `http://example.com:8080`. */
  readonly origin: string;
  /** The path and query, escaped. */
  readonly target: string;
  readonly method: string;
  readonly headers: HeaderList;
  readonly entity: Entity;
  /** How long the server may be silent. 0 is for ever. */
  readonly timeoutMs: number;
}

/** A response that has arrived whole. */
export interface ClientResponse {
  readonly status: number;
  readonly reason: string;
  readonly headers: HeaderList;
  readonly body: Body;
}

/** Sends one request and receives its response, as a handler for undici's `dispatch`. */
export class RoundTrip implements Dispatcher.DispatchHandler {
  /** Whether the server has begun to answer. */
  answered = false;

  readonly #request: ClientRequest;
  readonly #scratch: Scratch;
  readonly #chunks: Buffer[] = [];
  #size = 0;
  #head: Omit<ClientResponse, 'body'> = { status: 0, reason: '', headers: new HeaderList() };
  /** Set once the body is too large for memory. It feeds the spool. */
  #overflow: Readable | undefined;
  #controller: Dispatcher.DispatchController | undefined;
  #timer: NodeJS.Timeout | undefined;
  #error: Error | undefined;
  #resolve: (response: ClientResponse) => void = () => undefined;
  #reject: (error: unknown) => void = () => undefined;

  constructor(request: ClientRequest, scratch: Scratch) {
    this.#request = request;
    this.#scratch = scratch;
  }

  run(dispatcher: Dispatcher): Promise<ClientResponse> {
    const { origin, target, method, headers, entity, timeoutMs } = this.#request;
    const { content, chunked } = entity;
    const fields = headers.endToEnd();
    const isFile = typeof content !== 'string' && content.file !== undefined;
    if (isFile && !chunked) fields.push('Content-Length', String(content.size));
    return new Promise((resolve, reject) => {
      this.#resolve = resolve;
      this.#reject = reject;
      const body = isFile ? this.#upload(content) : inMemory(entity);
      // undici's own timers are coarse, and leave out the wait for a connection.
      if (timeoutMs > 0) this.#timer = setTimeout(() => this.#abort(timeoutError(timeoutMs)), timeoutMs);
      // undici takes any iterable as a body, although its types name only streams.
      const options = { origin, path: target, method, headers: fields, body: body as Readable | null };
      dispatcher.dispatch(headers.asksToClose ? { ...options, reset: true } : options, this);
    });
  }

  onRequestStart(controller: Dispatcher.DispatchController): void {
    this.#controller = controller;
    if (this.#error) controller.abort(this.#error);
  }

  onResponseStart(
    _controller: Dispatcher.DispatchController,
    status: number,
    fields: Record<string, string | string[] | undefined>,
    reason = '',
  ): void {
    const flat: string[] = [];
    for (const [name, values = []] of Object.entries(fields)) {
      if (typeof values === 'string') flat.push(name, values);
      else for (const value of values) flat.push(name, value);
    }
    this.answered = true;
    this.#head = { status, reason, headers: new HeaderList(flat) };
    this.#timer?.refresh();
  }

  onResponseData(controller: Dispatcher.DispatchController, chunk: Buffer): void {
    this.#timer?.refresh();
    if (this.#overflow) {
      if (!this.#overflow.push(chunk)) controller.pause();
      return;
    }
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    const { bodyInMemory, bodySize } = this.#scratch.spool.limits;
    if (this.#size > Math.min(bodyInMemory, bodySize)) this.#spill(controller);
  }

  onResponseEnd(): void {
    clearTimeout(this.#timer);
    if (this.#overflow) this.#overflow.push(null);
    else this.#finish(Body.ofBytes(Buffer.concat(this.#chunks, this.#size)));
  }

  onResponseError(_controller: Dispatcher.DispatchController | undefined, error: Error): void {
    clearTimeout(this.#timer);
    this.#error ??= error;
    if (this.#overflow) this.#overflow.destroy(this.#error);
    else this.#reject(this.#error);
  }

  #finish(body: Body): void {
    const { status, reason, headers } = this.#head;
    this.#resolve({ status, reason, headers, body });
  }

  #abort(error: Error): void {
    this.onResponseError(this.#controller, error);
    this.#controller?.abort(error);
  }

  #spill(controller: Dispatcher.DispatchController): void {
    const { spool, owner } = this.#scratch;
    this.#overflow = new Readable({ read: () => controller.resume() });
    for (const chunk of this.#chunks.splice(0)) this.#overflow.push(chunk);
    spool.collect(this.#overflow, owner).then(
      (body) => this.#finish(body),
      (error: Error) => {
        this.#abort(error);
        this.#reject(error);
      },
    );
  }

  /** A server that is still reading is not silent. */
  async *#upload(content: Body): AsyncIterable<Buffer> {
    for await (const chunk of content.stream() as AsyncIterable<Buffer>) {
      this.#timer?.refresh();
      yield chunk;
    }
  }
}

/** undici sends a list in chunks, and a buffer with its length. */
function inMemory({ content, chunked }: Entity): Buffer | Buffer[] | null {
  const bytes = typeof content === 'string' ? Buffer.from(content) : content.bytes();
  if (bytes.length === 0) return null;
  return chunked ? [bytes] : bytes;
}

function timeoutError(timeoutMs: number): JavaException {
  return new JavaException(
    'java.util.concurrent.TimeoutException',
    `Timeout exceeded after ${timeoutMs} ms`,
    {
      errorType: 'HTTP:TIMEOUT',
    },
  );
}
