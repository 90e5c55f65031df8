import { createHash, createHmac, getHashes, type Hash, type Hmac, timingSafeEqual } from 'node:crypto';
import { JavaException } from '../../../base/java-exception.js';
import { classNamed } from '../classes.js';
import { convert } from '../conversion.js';
import { illegalArgument, illegalState } from '../errors.js';
import { arrayOf } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods, type StaticMethods } from '../java-class.js';
import { callMethod, construct } from '../members.js';
import { toByteArray, toInstance, toInt, toStr } from '../parameters.js';

/** Bytes, or a text as UTF-8. */
const dataOf = (value: unknown): Buffer =>
  typeof value === 'string' ? Buffer.from(value) : toByteArray(value);
const asciiOf = (value: unknown): string =>
  Array.isArray(value) ? value.join('') : dataOf(value).toString('latin1');
const inLines = (text: string, ending: string): string => text.replace(/.{76}(?=.)/g, `$&${ending}`);
const base64 = (value: unknown): string => dataOf(value).toString('base64');
const leniently = (text: unknown): Buffer => Buffer.from(asciiOf(text), 'base64');

type Alphabet = 'basic' | 'url' | 'mime';

class Encoder {
  readonly #alphabet: Alphabet;
  readonly #pads: boolean;

  constructor(alphabet: Alphabet, pads = true) {
    this.#alphabet = alphabet;
    this.#pads = pads;
  }

  withoutPadding(): Encoder {
    return new Encoder(this.#alphabet, false);
  }

  encodeToString(bytes: unknown): string {
    const text = this.#pads ? base64(bytes) : base64(bytes).replaceAll('=', '');
    if (this.#alphabet === 'url') return text.replaceAll('+', '-').replaceAll('/', '_');
    return this.#alphabet === 'mime' ? inLines(text, '\r\n') : text;
  }

  encode(bytes: unknown): Buffer {
    return Buffer.from(this.encodeToString(bytes));
  }
}

class Decoder {
  readonly #illegal: RegExp | undefined;

  constructor(illegal?: RegExp) {
    this.#illegal = illegal;
  }

  decode(encoded: unknown): Buffer {
    const digits = asciiOf(encoded).replace(/={1,2}$/, '');
    const illegal = this.#illegal?.exec(digits)?.[0];
    if (illegal) throw illegalArgument(`Illegal base64 character ${illegal.charCodeAt(0).toString(16)}`);
    if (this.#illegal && digits.length % 4 === 1)
      throw illegalArgument('Last unit does not have enough valid bits');
    return leniently(digits);
  }
}

function fromHex(value: unknown): Buffer {
  const text = asciiOf(value);
  if (text.length % 2 !== 0 || /[^\da-f]/i.test(text))
    throw illegalArgument('The text is not pairs of hexadecimal digits');
  return Buffer.from(text, 'hex');
}

function hashName(algorithm: string): string {
  const name = algorithm.toLowerCase().replace(/^hmac/, '').replace(/^sha-/, 'sha').replace(/^sha$/, 'sha1');
  if (!getHashes().includes(name))
    throw new JavaException('java.security.NoSuchAlgorithmException', `${algorithm} is not available`);
  return name;
}

class SecretKey {
  readonly #bytes: Buffer;

  constructor(
    bytes: Buffer,
    readonly algorithm: string,
  ) {
    this.#bytes = bytes;
  }

  getEncoded(): Buffer {
    return this.#bytes;
  }
}

/** A `MessageDigest`, or a `Mac`, which needs `init` first. */
class Digest {
  readonly #name: string;
  #key: Buffer | undefined;
  #state: Hash | Hmac | undefined;

  constructor(
    readonly javaClassName: string,
    readonly algorithm: string,
  ) {
    this.#name = hashName(algorithm);
  }

  init(key: unknown): void {
    this.#key = toInstance(key, SecretKey, 'java.security.Key').getEncoded();
    this.reset();
  }

  reset(): void {
    this.#state = undefined;
  }

  update(data: unknown, offset: unknown = 0, length?: unknown): void {
    this.#started().update(
      dataOf(data).subarray(toInt(offset), length === undefined ? undefined : toInt(offset) + toInt(length)),
    );
  }

  digest(data?: unknown): Buffer {
    if (data !== undefined) this.update(data);
    const result = this.#started().digest();
    this.reset();
    return result;
  }

  doFinal(data?: unknown): Buffer {
    return this.digest(data);
  }

  #started(): Hash | Hmac {
    if (!this.#key && /^hmac/i.test(this.algorithm)) throw illegalState('MAC not initialized');
    this.#state ??= this.#key ? createHmac(this.#name, this.#key) : createHash(this.#name);
    return this.#state;
  }
}

function digestClass(name: string, statics?: StaticMethods): ClassDeclaration {
  return {
    name,
    isBean: true,
    statics: { ...statics, getInstance: (algorithm, _provider) => new Digest(name, toStr(algorithm)) },
  };
}

const digestUtils: StaticMethods = Object.fromEntries(
  ['md5', 'sha', 'sha1', 'sha256', 'sha384', 'sha512'].flatMap((name) => {
    const digest = (data: unknown): Buffer => createHash(hashName(name)).update(dataOf(data)).digest();
    return [
      [name, digest],
      [`${name}Hex`, (data: unknown) => digest(data).toString('hex')],
    ];
  }),
);

const commonsBase64: StaticMethods = {
  encodeBase64: (bytes, isChunked) =>
    Buffer.from(isChunked === true ? `${inLines(base64(bytes), '\r\n')}\r\n` : base64(bytes)),
  encodeBase64String: base64,
  encodeBase64URLSafe: (bytes) => Buffer.from(dataOf(bytes).toString('base64url')),
  encodeBase64URLSafeString: (bytes) => dataOf(bytes).toString('base64url'),
  decodeBase64: leniently,
  isBase64: (text) => !/[^\w+/=\s-]/.test(asciiOf(text)),
};

interface CommonsCodec {
  readonly javaClassName: string;
  readonly encode: (bytes: unknown) => string;
}

/** `()`, `(urlSafe)`, `(lineLength)`, `(lineLength, separator)` or `(lineLength, separator, urlSafe)`. */
function newCommonsCodec(
  first: unknown = 0,
  separator: unknown = '\r\n',
  urlSafe: unknown = first,
): CommonsCodec {
  const width = typeof first === 'boolean' ? 76 : toInt(first) & ~3;
  const encode = (bytes: unknown): string => {
    const text = dataOf(bytes).toString(urlSafe === true ? 'base64url' : 'base64');
    if (width <= 0 || separator === null) return text;
    return text.replace(new RegExp(`.{1,${width}}`, 'g'), (line) => line + asciiOf(separator));
  };
  return { javaClassName: COMMONS_BASE64, encode };
}

function statelessClass(name: string, methods: Methods<unknown>): ClassDeclaration {
  return { name, construct: () => ({ javaClassName: name }), methods };
}

const COMMONS_BASE64 = 'org.apache.commons.codec.binary.Base64';
const dateTimeOf = (value: unknown): unknown =>
  construct(classNamed('org.mule.el.datetime.DateTime'), [value]);
const parseXmlDate = (text: unknown): unknown => convert(toStr(text), 'java.util.Calendar');

export const classes: ClassDeclaration[] = [
  {
    name: 'java.util.Base64',
    statics: {
      getEncoder: () => new Encoder('basic'),
      getUrlEncoder: () => new Encoder('url'),
      getMimeEncoder: () => new Encoder('mime'),
      getDecoder: () => new Decoder(/[^A-Za-z\d+/]/),
      getUrlDecoder: () => new Decoder(/[^\w-]/),
      getMimeDecoder: () => new Decoder(),
    },
  },
  {
    name: 'javax.xml.bind.DatatypeConverter',
    statics: {
      printBase64Binary: base64,
      parseBase64Binary: leniently,
      printHexBinary: (bytes) => dataOf(bytes).toString('hex').toUpperCase(),
      parseHexBinary: fromHex,
      printDateTime: (calendar) => toStr(dateTimeOf(calendar)),
      printDate: (calendar) => toStr(callMethod(dateTimeOf(calendar), 'getDate', [])),
      parseDateTime: parseXmlDate,
      parseDate: parseXmlDate,
    },
  },
  digestClass('java.security.MessageDigest', {
    isEqual: (a, b) => dataOf(a).length === dataOf(b).length && timingSafeEqual(dataOf(a), dataOf(b)),
  }),
  digestClass('javax.crypto.Mac'),
  {
    name: 'javax.crypto.spec.SecretKeySpec',
    construct: (key, algorithm) => new SecretKey(dataOf(key), toStr(algorithm)),
  },
  javaClass<CommonsCodec>({
    name: COMMONS_BASE64,
    construct: newCommonsCodec,
    statics: commonsBase64,
    methods: {
      encode: (self, bytes) => Buffer.from(self.encode(bytes)),
      encodeToString: (self, bytes) => self.encode(bytes),
      encodeAsString: (self, bytes) => self.encode(bytes),
      decode: (_self, text) => leniently(text),
    },
  }),
  statelessClass('sun.misc.BASE64Encoder', {
    // A last line that is full ends with a line break too.
    encode: (_self, bytes) =>
      inLines(base64(bytes), '\n') +
      (dataOf(bytes).length % 57 === 0 && dataOf(bytes).length > 0 ? '\n' : ''),
  }),
  statelessClass('sun.misc.BASE64Decoder', { decodeBuffer: (_self, text) => leniently(text) }),
  { name: 'org.apache.commons.codec.digest.DigestUtils', statics: digestUtils },
  {
    name: 'org.apache.commons.codec.binary.Hex',
    statics: {
      encodeHexString: (bytes) => dataOf(bytes).toString('hex'),
      encodeHex: (bytes) => arrayOf(dataOf(bytes).toString('hex').split(''), 'java.lang.Character'),
      decodeHex: fromHex,
    },
  },
  {
    name: 'org.mule.util.Base64',
    statics: {
      encodeBytes: (bytes, options = 0) =>
        toInt(options) & 8 ? base64(bytes) : inLines(base64(bytes), '\n'),
      decode: leniently,
    },
    constants: { DONT_BREAK_LINES: 8 },
  },
];
