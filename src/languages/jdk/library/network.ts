import os from 'node:os';
import { JavaException } from '../../../base/java-exception.js';
import { decode, encode } from '../../../payload/charset.js';
import { illegalArgument } from '../errors.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { toCharset, toInt, toStr } from '../parameters.js';

const percent = (text: string, charset: string): string =>
  encode(text, charset).toString('hex').toUpperCase().replace(/../g, '%$&');

function unescaped(text: string, charset = 'UTF-8'): string {
  if (/%(?![\da-f]{2})/i.test(text)) throw illegalArgument('Illegal hex characters in escape (%) pattern');
  return text.replace(/(?:%..)+/g, (escapes) =>
    decode(Buffer.from(escapes.replaceAll('%', ''), 'hex'), charset),
  );
}

const encodeForm = (text: unknown, charset?: unknown): string =>
  toStr(text)
    .replace(/[^\w.* -]+/g, (run) => percent(run, toCharset(charset)))
    .replaceAll(' ', '+');
const decodeForm = (text: unknown, charset?: unknown): string =>
  unescaped(toStr(text).replaceAll('+', ' '), toCharset(charset));

/** The five parts of RFC 3986, as they are written. */
interface Parts {
  readonly scheme?: string;
  readonly authority?: string;
  readonly path?: string;
  readonly query?: string;
  readonly fragment?: string;
}

function partsOf(text: string): Parts {
  const [, scheme, authority, path, query, fragment] =
    /^(?:([a-zA-Z][\w+.-]*):)?(?:\/\/([^/?#]*))?([^?#]*)(?:\?([^#]*))?(?:#(.*))?$/s.exec(text) ?? [];
  return { scheme, authority, path, query, fragment };
}

const marked = (before: string, part: string | undefined, after = ''): string =>
  part === undefined ? '' : before + part + after;

function textOf({ scheme, authority, path = '', query, fragment }: Parts): string {
  return (
    marked('', scheme, ':') + marked('//', authority) + path + marked('?', query) + marked('#', fragment)
  );
}

class Address {
  readonly parts: Parts;
  readonly userInfo: string | undefined;
  readonly host: string | undefined;
  readonly port: number;

  constructor(
    readonly javaClassName: string,
    readonly text: string,
  ) {
    this.parts = partsOf(text);
    const [, userInfo, host, port] =
      /^(?:(.*)@)?(\[.*\]|[^:]+)(?::(\d*))?$/.exec(this.parts.authority ?? '') ?? [];
    this.userInfo = userInfo;
    this.host = host;
    this.port = port ? Number(port) : -1;
  }

  equals(other: unknown): boolean {
    return other instanceof Address && other.javaClassName === this.javaClassName && other.text === this.text;
  }

  toString(): string {
    return this.text;
  }
}

function uri(value: unknown): Address {
  const text = toStr(value);
  const index = text.search(/[\p{Cc} "<>\\^`{|}]|%(?![\da-fA-F]{2})/u);
  if (index >= 0)
    throw new JavaException('java.net.URISyntaxException', `Illegal character at index ${index}: ${text}`);
  return new Address('java.net.URI', text);
}

function url(value: unknown): Address {
  const address = new Address('java.net.URL', toStr(value).trim());
  const { scheme } = address.parts;
  if (/^(?:https?|ftp|file|jar|mailto)$/i.test(scheme ?? '')) return address;
  throw new JavaException(
    'java.net.MalformedURLException',
    scheme ? `unknown protocol: ${scheme}` : `no protocol: ${address.text}`,
  );
}

function withoutDots(path: string): string {
  const kept: string[] = [];
  for (const segment of path.replace(/(?<=(?:^|\/)\.\.?)$/, '/').split('/')) {
    if (segment === '..' && kept.at(-1) && kept.at(-1) !== '..') kept.pop();
    else if (segment !== '.') kept.push(segment);
  }
  return kept.join('/');
}

function resolve(base: Parts, reference: Parts): string {
  const { scheme, authority, path = '' } = reference;
  if (scheme !== undefined || authority !== undefined)
    return textOf({ ...reference, scheme: scheme ?? base.scheme });
  const folder = (base.path || '/').replace(/[^/]*$/, '');
  const merged = path === '' ? base.path : withoutDots(path.startsWith('/') ? path : folder + path);
  return textOf({ ...reference, scheme: base.scheme, authority: base.authority, path: merged });
}

/** The constructors that take parts escape what may not stand in a URI. */
function newUri(...values: unknown[]): Address {
  if (values.length === 1) return uri(values[0]);
  const texts = values.map((value) =>
    value == null
      ? undefined
      : toStr(value).replace(/[\p{Cc} "<>\\^`{|}#%]/gu, (run) => percent(run, 'UTF-8')),
  );
  const [scheme, second, third, fourth] = texts;
  const fragment = texts.at(-1);
  if (values.length === 3) return uri(textOf({ scheme, path: second, fragment }));
  if (values.length <= 5)
    return uri(
      textOf({
        scheme,
        authority: second,
        path: third,
        query: values.length === 5 ? fourth : undefined,
        fragment,
      }),
    );
  const authority = third && marked('', second, '@') + third + (toInt(values[3]) < 0 ? '' : `:${fourth}`);
  return uri(textOf({ scheme, authority, path: texts[4], query: texts[5], fragment }));
}

function newUrl(...values: unknown[]): Address {
  const [first, second, third] = values;
  if (values.length === 1) return url(first);
  if (values.length === 2) return url(resolve(partsOf(toStr(first)), partsOf(toStr(second))));
  const port = values.length === 4 && toInt(third) >= 0 ? `:${toInt(third)}` : '';
  return url(`${toStr(first)}://${toStr(second)}${port}${toStr(values.at(-1))}`);
}

const common: Methods<Address> = {
  getHost: (self) => self.host,
  getPort: (self) => self.port,
  getUserInfo: (self) => self.userInfo,
  getAuthority: (self) => self.parts.authority,
};

const uriMethods: Methods<Address> = {
  ...common,
  getScheme: ({ parts }) => parts.scheme,
  getPath: ({ parts }) => parts.path && unescaped(parts.path),
  getQuery: ({ parts }) => parts.query && unescaped(parts.query),
  getFragment: ({ parts }) => parts.fragment && unescaped(parts.fragment),
  getRawPath: ({ parts }) => parts.path,
  getRawQuery: ({ parts }) => parts.query,
  getRawFragment: ({ parts }) => parts.fragment,
  getSchemeSpecificPart: ({ parts }) =>
    unescaped(textOf({ ...parts, scheme: undefined, fragment: undefined })),
  isAbsolute: ({ parts }) => parts.scheme !== undefined,
  resolve: ({ parts }, reference) => uri(resolve(parts, uri(reference).parts)),
  normalize: ({ parts }) => uri(textOf({ ...parts, path: withoutDots(parts.path ?? '') })),
  toASCIIString: ({ text }) => text.replace(/\P{ASCII}+/gu, (run) => percent(run, 'UTF-8')),
  toURL: url,
};

const urlMethods: Methods<Address> = {
  ...common,
  getProtocol: ({ parts }) => parts.scheme?.toLowerCase(),
  getPath: ({ parts }) => parts.path,
  getQuery: ({ parts }) => parts.query,
  getRef: ({ parts }) => parts.fragment,
  getFile: ({ parts: { path, query } }) => textOf({ path, query }),
  getDefaultPort: ({ parts }) => ({ http: 80, https: 443, ftp: 21 })[parts.scheme?.toLowerCase() ?? ''] ?? -1,
  toExternalForm: toStr,
  toURI: uri,
};

class LocalHost {
  readonly hostName = os.hostname();
  readonly canonicalHostName = this.hostName;

  get hostAddress(): string {
    const addresses = Object.values(os.networkInterfaces()).flat();
    return addresses.find((each) => each?.family === 'IPv4' && !each.internal)?.address ?? '127.0.0.1';
  }

  toString(): string {
    return `${this.hostName}/${this.hostAddress}`;
  }
}

const storedAs = (parse: (text: unknown) => Address): ClassDeclaration<Address>['stored'] => ({
  split: ({ text }: Address) => [text],
  join: ([text]: unknown[]) => parse(text),
});

export const classes: ClassDeclaration[] = [
  { name: 'java.net.URLEncoder', statics: { encode: encodeForm } },
  { name: 'java.net.URLDecoder', statics: { decode: decodeForm } },
  javaClass({
    name: 'java.net.URI',
    construct: newUri,
    convert: uri,
    statics: { create: uri },
    methods: uriMethods,
    stored: storedAs(uri),
  }),
  javaClass({
    name: 'java.net.URL',
    construct: newUrl,
    convert: url,
    methods: urlMethods,
    stored: storedAs(url),
  }),
  { name: 'java.net.InetAddress', statics: { getLocalHost: () => new LocalHost() } },
];
