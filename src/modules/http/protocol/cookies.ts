import net from 'node:net';

/** The oldest cookie makes way beyond this. */
const MAX_COOKIES = 3000;

export class Cookie {
  constructor(
    readonly name: string,
    readonly value: string,
  ) {}

  get javaClassName(): string {
    return 'org.apache.commons.httpclient.Cookie';
  }

  toString(): string {
    return `${this.name}=${this.value}`;
  }
}

function splitPair(pair: string): [name: string, value: string] {
  const [name = '', ...value] = pair.split('=');
  return [name.trim(), value.join('=').trim()];
}

export function parseCookieHeader(header: string): Cookie[] {
  return header
    .split(';')
    .map((pair) => new Cookie(...splitPair(pair)))
    .filter(({ name }) => name !== '' && !name.startsWith('$'));
}

interface Stored {
  readonly cookie: Cookie;
  readonly domain: string;
  readonly coversSubdomains: boolean;
  readonly path: string;
  readonly secure: boolean;
  /** NaN, for a cookie with no end, is never in the past. */
  readonly expires: number;
}

function isBelow(host: string, domain: string): boolean {
  return domain.includes('.') && host.endsWith(`.${domain}`) && !net.isIP(host);
}

/** Keeps the cookies that servers set, and sends each back where RFC 6265 says. */
export class CookieJar {
  readonly #stored = new Map<string, Stored>();

  store({ hostname, pathname }: URL, setCookie: string): void {
    const [first = '', ...rest] = setCookie.split(';');
    const cookie = new Cookie(...splitPair(first));
    const attributes = new Map(rest.map(splitPair).map(([name, value]) => [name.toLowerCase(), value]));
    const namedDomain = attributes.get('domain')?.replace(/^\./, '').toLowerCase();
    const domain = namedDomain || hostname;
    if (cookie.name === '' || (domain !== hostname && !isBelow(hostname, domain))) return;
    const namedPath = attributes.get('path');
    const path = namedPath?.startsWith('/') ? namedPath : pathname.slice(0, pathname.lastIndexOf('/')) || '/';
    const maxAge = attributes.get('max-age');
    const expires = maxAge ? Date.now() + Number(maxAge) * 1000 : Date.parse(attributes.get('expires') ?? '');
    const secure = attributes.has('secure');
    const key = `${domain};${path};${cookie.name}`;
    this.#stored.set(key, { cookie, domain, coversSubdomains: Boolean(namedDomain), path, secure, expires });
    const [oldest] = this.#stored.keys();
    if (oldest && this.#stored.size > MAX_COOKIES) this.#stored.delete(oldest);
  }

  cookiesFor({ protocol, hostname, pathname }: URL): Cookie[] {
    const applies = ({ domain, coversSubdomains, path, secure, expires }: Stored): boolean =>
      (domain === hostname || (coversSubdomains && isBelow(hostname, domain))) &&
      `${pathname}/`.startsWith(path.endsWith('/') ? path : `${path}/`) &&
      (!secure || protocol === 'https:') &&
      !(expires <= Date.now());
    return Array.from(this.#stored.values())
      .filter(applies)
      .sort((a, b) => b.path.length - a.path.length)
      .map(({ cookie }) => cookie);
  }
}
