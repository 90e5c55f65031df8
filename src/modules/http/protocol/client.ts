import type * as Undici from 'undici';
import { codeOf, messageOf } from '../../../base/errors.js';
import { declareExceptions } from '../../../base/exception-hierarchy.js';
import { JavaException, toJavaException } from '../../../base/java-exception.js';
import { lazyRequire } from '../../../base/lazy-require.js';
import type { Service } from '../../../sdk/index.js';
import { CookieJar } from './cookies.js';
import { NO_CONTENT } from './messages.js';
import type { Scratch } from './multipart.js';
import { type ClientRequest, type ClientResponse, RoundTrip } from './round-trip.js';

const undici = lazyRequire<typeof Undici>('undici');

const MAX_REDIRECTS = 5;
const MAX_RETRIES = 3;
const DEFAULT_CONNECT_TIMEOUT_MS = 30_000;
/** Unless a server says how long it keeps a connection, one is dropped before the most impatient servers do so. */
const SAFE_IDLE_MS = 4000;
const LONGEST_IDLE_MS = 600_000;

const REDIRECTS = new Set([301, 302, 303, 307, 308]);
const IDEMPOTENT = new Set(['GET', 'HEAD', 'OPTIONS', 'TRACE', 'PUT', 'DELETE']);
const CLOSED_BY_SERVER = new Set(['UND_ERR_SOCKET', 'ECONNRESET', 'EPIPE']);
const CREDENTIAL_HEADER = /authorization|cookie|token|secret|password|api.?key|^host$/i;

const SSL_EXCEPTION = 'javax.net.ssl.SSLException';
const SSL_HANDSHAKE_EXCEPTION = 'javax.net.ssl.SSLHandshakeException';
declareExceptions({ 'java.io.IOException': [SSL_EXCEPTION], [SSL_EXCEPTION]: [SSL_HANDSHAKE_EXCEPTION] });

export interface ClientOptions {
  /** To each server. By default there is no limit. */
  readonly maxConnections?: number | undefined;
  /** 0 leaves it to the server. */
  readonly idleTimeoutMs: number;
  readonly persistent: boolean;
  readonly connectTimeoutMs?: number | undefined;
  readonly keepsCookies?: boolean;
}

export interface Credentials {
  readonly user: string;
  readonly password: string;
  /** They are sent at once, instead of after a challenge. */
  readonly preemptive: boolean;
}

export interface Call extends ClientRequest {
  readonly followRedirects: boolean;
  readonly credentials?: Credentials | undefined;
}

/** A pool of connections, with redirects, basic authentication and cookies. */
export class HttpClient implements Service {
  readonly #options: ClientOptions;
  readonly #cookies: CookieJar | undefined;
  #agent: Undici.Agent | undefined;

  constructor(options: ClientOptions) {
    this.#options = options;
    this.#cookies = options.keepsCookies ? new CookieJar() : undefined;
  }

  /** Loading undici is slow, and the first message should not wait for it. */
  prepare(): void {
    this.#dispatcher();
  }

  async dispose(): Promise<void> {
    await this.#agent?.destroy();
  }

  /** Resolves to a response of any status, and rejects with a `JavaException` if there is none. */
  async send(first: Call, scratch: Scratch): Promise<ClientResponse> {
    let call = first;
    for (let redirects = 0; ; ) {
      const response = await this.#attempt(call, scratch, MAX_RETRIES);
      const location =
        call.followRedirects && REDIRECTS.has(response.status) && response.headers.get('location');
      if (call.credentials && !call.credentials.preemptive && asksForBasic(response)) {
        call = { ...call, credentials: { ...call.credentials, preemptive: true } };
      } else if (!location) {
        return response;
      } else if (++redirects > MAX_REDIRECTS) {
        throw connectivityError('java.io.IOException', `There are more than ${MAX_REDIRECTS} redirects`);
      } else {
        call = redirected(call, response.status, location);
      }
    }
  }

  /** A server may close a connection just as it is reused. Only a request that is safe to repeat is sent again. */
  async #attempt(call: Call, scratch: Scratch, retries: number): Promise<ClientResponse> {
    const jar = this.#cookies;
    const trip = new RoundTrip(this.#withCredentials(call), scratch);
    try {
      const response = await trip.run(this.#dispatcher());
      if (jar) for (const cookie of response.headers.getAll('set-cookie')) jar.store(urlOf(call), cookie);
      return response;
    } catch (error) {
      const wasStale = !trip.answered && CLOSED_BY_SERVER.has(codeOf(error) ?? '');
      if (wasStale && retries > 0 && IDEMPOTENT.has(call.method))
        return this.#attempt(call, scratch, retries - 1);
      throw explained(error);
    }
  }

  #withCredentials(call: Call): ClientRequest {
    const { credentials } = call;
    const cookies = this.#cookies?.cookiesFor(urlOf(call)) ?? [];
    if (!credentials?.preemptive && cookies.length === 0) return call;
    const headers = call.headers.copy();
    if (cookies.length > 0) headers.set('Cookie', [...headers.getAll('cookie'), ...cookies].join('; '));
    if (credentials?.preemptive) {
      const token = Buffer.from(`${credentials.user}:${credentials.password}`).toString('base64');
      headers.set('Authorization', `Basic ${token}`);
    }
    return { ...call, headers };
  }

  #dispatcher(): Undici.Agent {
    const { maxConnections, idleTimeoutMs, persistent, connectTimeoutMs } = this.#options;
    const longestIdleMs = idleTimeoutMs || LONGEST_IDLE_MS;
    this.#agent ??= new (undici().Agent)({
      connections: maxConnections,
      pipelining: persistent ? 1 : 0,
      keepAliveTimeout: Math.min(longestIdleMs, SAFE_IDLE_MS),
      keepAliveMaxTimeout: longestIdleMs,
      connectTimeout: connectTimeoutMs ?? DEFAULT_CONNECT_TIMEOUT_MS,
      headersTimeout: 0,
      bodyTimeout: 0,
    });
    return this.#agent;
  }
}

function urlOf({ origin, target }: ClientRequest): URL {
  return new URL(origin + target);
}

/** For messages: without the query, which may hold secrets. */
export function describeCall({ origin, target }: ClientRequest): string {
  return origin + target.replace(/\?.*/s, '');
}

function asksForBasic({ status, headers }: ClientResponse): boolean {
  return status === 401 && headers.getAll('www-authenticate').some((value) => /(^|,)\s*basic\b/i.test(value));
}

/** Credentials stay with the server that they were meant for. */
function redirected(call: Call, status: number, location: string): Call {
  const base = urlOf(call);
  const url = URL.canParse(location, base.href) ? new URL(location, base) : undefined;
  if (url?.protocol !== 'http:' && url?.protocol !== 'https:') {
    throw connectivityError(
      'java.net.MalformedURLException',
      'The server redirects to something other than HTTP',
    );
  }
  const headers = call.headers.copy();
  const staysHome = url.origin === base.origin;
  for (const [name] of staysHome ? [] : headers.entries())
    if (CREDENTIAL_HEADER.test(name)) headers.delete(name);
  const becomesGet = call.method !== 'HEAD' && (status === 302 || status === 303);
  if (becomesGet) headers.delete('content-type').delete('content-encoding');
  return {
    ...call,
    origin: staysHome ? call.origin : url.origin,
    target: url.pathname + url.search,
    method: becomesGet ? 'GET' : call.method,
    entity: becomesGet ? NO_CONTENT : call.entity,
    headers,
    credentials: staysHome ? call.credentials : undefined,
  };
}

function connectivityError(className: string, message: string): JavaException {
  return new JavaException(className, message, { errorType: 'HTTP:CONNECTIVITY' });
}

function explained(error: unknown): JavaException {
  if (error instanceof JavaException) return error;
  const code = codeOf(error) ?? '';
  if (code === 'UND_ERR_SOCKET') return connectivityError('java.io.IOException', 'Remotely closed');
  if (code === 'UND_ERR_CONNECT_TIMEOUT')
    return connectivityError('java.net.ConnectException', messageOf(error));
  if (/CERT|_TLS_|_SSL_|SIGNATURE/.test(code))
    return connectivityError(SSL_HANDSHAKE_EXCEPTION, messageOf(error));
  const { javaClassName, message } = toJavaException(error);
  const className = javaClassName === 'java.lang.RuntimeException' ? 'java.io.IOException' : javaClassName;
  return connectivityError(className, code === 'ECONNREFUSED' ? `Connection refused: ${message}` : message);
}

const ERROR_TYPE_OF_STATUS = new Map([
  [400, 'BAD_REQUEST'],
  [401, 'UNAUTHORIZED'],
  [403, 'FORBIDDEN'],
  [404, 'NOT_FOUND'],
  [405, 'METHOD_NOT_ALLOWED'],
  [406, 'NOT_ACCEPTABLE'],
  [415, 'UNSUPPORTED_MEDIA_TYPE'],
  [429, 'TOO_MANY_REQUESTS'],
  [500, 'INTERNAL_SERVER_ERROR'],
  [502, 'BAD_GATEWAY'],
  [503, 'SERVICE_UNAVAILABLE'],
  [504, 'GATEWAY_TIMEOUT'],
]);

export function errorTypeOf(status: number): string | undefined {
  const name = ERROR_TYPE_OF_STATUS.get(status);
  return name && `HTTP:${name}`;
}
