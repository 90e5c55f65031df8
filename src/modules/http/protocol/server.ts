import http from 'node:http';
import type { Socket } from 'node:net';
import { type Deferred, deferred } from '../../../base/maybe-promise.js';
import type { Runtime } from '../../../engine/runtime.js';
import type { BuildContext, ListenAddress, Listening } from '../../../sdk/index.js';
import { type ConnectionPolicy, Exchange, type Handler } from './exchange.js';
import { hasBrokenEscape } from './forms.js';
import { textResponse } from './messages.js';
import { type Routable, Router } from './router.js';

/** A client that is about to reuse its connection has this long to do so, and is then told to close it. */
const IDLE_GRACE_MS = 500;
/** A connection that has sent nothing yet was opened for a request, and gets longer. */
const UNUSED_GRACE_MS = 2000;
const HEADERS_TIMEOUT_MS = 60_000;
const REQUEST_TIMEOUT_MS = 3_600_000;

export interface Route extends Routable {
  readonly runtime: Runtime;
  /** Says where the route is declared. */
  readonly label: string;
  /** Without one, requests get 503. */
  handler?: Handler | undefined;
  /** While this is set, requests wait for it: the port may open before the route's flow has started. */
  starting?: Promise<void> | undefined;
}

export interface ServerOptions {
  /** How long an unused connection stays open. 0 is for ever. */
  readonly idleTimeoutMs: number;
  readonly persistent: boolean;
}

/** Serves the connections of one address. It does not own the port: it is handed each accepted socket. */
export class HttpServer implements ConnectionPolicy {
  readonly routes: Router<Route> = new Router();
  keepsConnections: boolean;

  readonly #server: http.Server;
  readonly #sockets = new Set<Socket>();
  #listening: Promise<Listening> | undefined;
  #emptied: Deferred<void> | undefined;

  constructor(
    readonly address: ListenAddress,
    { idleTimeoutMs, persistent }: ServerOptions,
    private readonly listen: BuildContext['listen'],
  ) {
    this.keepsConnections = persistent;
    this.#server = http.createServer(
      { headersTimeout: HEADERS_TIMEOUT_MS, requestTimeout: REQUEST_TIMEOUT_MS },
      (incoming, outgoing) => this.#route(new Exchange(incoming, outgoing, this)),
    );
    this.#server.keepAliveTimeout = idleTimeoutMs;
    // A client that closes its own side after sending still gets its answer.
    Object.assign(this.#server, { httpAllowHalfOpen: true });
  }

  /** Only the first call does anything, so a port that cannot be had is reported once. */
  async open(): Promise<void> {
    if (this.#listening) return;
    // Node starts its timeouts, and its list of idle connections, on this event.
    this.#server.emit('listening');
    this.#listening = this.listen(this.address, (socket) => this.#accept(socket));
    await this.#listening;
  }

  /** Takes no more connections, answers whatever still arrives on the open ones, and resolves when they are gone. */
  async drain(): Promise<void> {
    await this.#stopListening();
    this.keepsConnections = false;
    if (this.#sockets.size === 0) return;
    let waited = 0;
    const sweeper = setInterval(() => {
      waited += IDLE_GRACE_MS;
      this.#closeIdle(waited >= UNUSED_GRACE_MS);
    }, IDLE_GRACE_MS);
    this.#emptied ??= deferred();
    await this.#emptied.promise;
    clearInterval(sweeper);
  }

  /** Cuts off whatever is left. */
  async close(): Promise<void> {
    await this.#stopListening();
    for (const socket of this.#sockets) socket.destroy();
    this.#server.close();
  }

  async #stopListening(): Promise<void> {
    const listening = this.#listening?.catch(() => undefined);
    this.#listening = undefined;
    await (await listening)?.close();
  }

  #accept(socket: Socket): void {
    // No address means that the client has gone. Asking also makes Node keep it, for a flow that asks later.
    if (socket.remoteAddress === undefined) {
      socket.destroy();
      return;
    }
    this.#sockets.add(socket);
    socket.once('close', () => {
      this.#sockets.delete(socket);
      if (this.#sockets.size === 0) this.#emptied?.resolve();
    });
    this.#server.emit('connection', socket);
  }

  #closeIdle(includingUnused: boolean): void {
    const sockets = Array.from(this.#sockets);
    // Node counts a connection as idle once its response is queued, although a slow client has not read it all.
    if (sockets.every((socket) => socket.writableLength === 0)) this.#server.closeIdleConnections();
    for (const socket of sockets) if (includingUnused && socket.bytesRead === 0) socket.destroy();
  }

  #route(exchange: Exchange): void {
    const { method, path, target } = exchange;
    if (!path.startsWith('/') || hasBrokenEscape(target)) {
      exchange.respond(textResponse(400, `Unable to parse request: ${escapeHtml(target)}`));
      return;
    }
    const route = this.routes.find(method, path);
    if (route?.handler) exchange.serve(route.handler, route.runtime);
    else if (route?.starting) void route.starting.then(() => this.#route(exchange));
    else if (route)
      exchange.respond(textResponse(503, `Service not available for request uri: ${escapeHtml(target)}`));
    else this.#refuse(exchange);
  }

  #refuse(exchange: Exchange): void {
    const allowed = this.routes.methodsFor(exchange.path);
    const target = escapeHtml(exchange.target);
    if (allowed.length === 0) {
      exchange.respond(textResponse(404, `No listener for endpoint: ${target}`));
      return;
    }
    const response = textResponse(405, `Method not allowed for endpoint: ${target}`);
    response.headers.add('Allow', allowed.join(', '));
    exchange.respond(response);
  }
}

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? character);
}
