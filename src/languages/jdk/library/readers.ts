import { gunzipSync } from 'node:zlib';
import { Body } from '../../../payload/body.js';
import { decode, encode } from '../../../payload/charset.js';
import { asBody, toBytes, toText } from '../../../payload/conversions.js';
import { checkRange } from '../errors.js';
import { type ClassDeclaration, javaClass, type Methods, type StaticMethods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toByteArray, toCharset, toInstance, toInt, toStr } from '../parameters.js';
import { TextBuffer } from './characters.js';

const MAX_UNZIPPED = 500 * 1024 * 1024;

/** Any `Reader`. It prints as the text that it has left, so that it can be a payload. */
export class Reader {
  position = 0;

  constructor(readonly text: string) {}

  get javaClassName(): string {
    return 'java.io.BufferedReader';
  }

  readLine(): string | null {
    if (this.position >= this.text.length) return null;
    const line = /([^\r\n]*)(?:\r\n?|\n|$)/y;
    line.lastIndex = this.position;
    const content = line.exec(this.text)?.[1] ?? '';
    this.position = line.lastIndex;
    return content;
  }

  toString(): string {
    return this.text.slice(this.position);
  }
}

export function linesOf(text: string): string[] {
  const reader = new Reader(text);
  const lines: string[] = [];
  for (let line = reader.readLine(); line !== null; line = reader.readLine()) lines.push(line);
  return lines;
}

/** It prints as its content in UTF-8. */
class ByteSink {
  chunks: Buffer[] = [];

  get javaClassName(): string {
    return 'java.io.ByteArrayOutputStream';
  }

  get bytes(): Buffer {
    return Buffer.concat(this.chunks);
  }

  toString(): string {
    return this.bytes.toString();
  }
}

const closing = { close: () => null, flush: () => null };

const reader: Methods<Reader> = {
  ...closing,
  readLine: (self) => self.readLine(),
  ready: (self) => self.position < self.text.length,
  read(self, target, offset = 0, length) {
    if (self.position >= self.text.length) return -1;
    if (target === undefined) return self.text.charCodeAt(self.position++);
    const characters = toInstance(target, Array, 'char[]');
    const count = Math.min(toInt(length ?? characters.length), self.text.length - self.position);
    checkRange(toInt(offset), toInt(offset) + count, characters.length);
    for (let index = 0; index < count; index++)
      characters[toInt(offset) + index] = self.text[self.position++];
    return count;
  },
};

const byteSink: Methods<ByteSink> = {
  ...closing,
  write(self, data, offset = 0, length) {
    const bytes = asBody(data)?.bytes() ?? Buffer.of(toInt(data));
    self.chunks.push(
      Buffer.from(
        bytes.subarray(toInt(offset), length === undefined ? undefined : toInt(offset) + toInt(length)),
      ),
    );
  },
  size: (self) => self.bytes.length,
  reset: (self) => void self.chunks.splice(0),
  toByteArray: (self) => self.bytes,
  toString: (self: ByteSink, charset?: unknown) => decode(self.bytes, toCharset(charset)),
};

const writer: Methods<TextBuffer> = {
  ...closing,
  write(self, data, offset, length) {
    const text = typeof data === 'number' ? String.fromCharCode(data) : new TextBuffer('').append(data).text;
    self.append(text, offset, offset === undefined ? undefined : toInt(offset) + toInt(length));
  },
  append: (self, text, begin, end) => self.append(text, begin, end),
  getBuffer: (self) => new TextBuffer('java.lang.StringBuffer', self.text),
};

const textOf = (source: unknown, charset?: unknown): string =>
  toText(source ?? toStr(source), toCharset(charset));

function copy(source: unknown, target: unknown, charset?: unknown): number {
  const content =
    target instanceof TextBuffer ? textOf(source, charset) : toBytes(source, toCharset(charset));
  callMethod(target, 'write', [content]);
  return content.length;
}

const ioUtils: StaticMethods = {
  toString: textOf,
  toByteArray: (source, charset) => toBytes(source, toCharset(charset)),
  toInputStream: (text, charset) => Body.ofBytes(encode(toStr(text), toCharset(charset))),
  readLines: (source, charset) => linesOf(textOf(source, charset)),
  contentEquals: (a, b) => toBytes(a, 'UTF-8').equals(toBytes(b, 'UTF-8')),
  copy,
  copyLarge: (source, target) => BigInt(copy(source, target)),
  write: (content, target, charset) => void copy(content, target, charset),
  closeQuietly: (..._streams) => null,
};

const READER = ['java.io.Reader'];

export const classes: ClassDeclaration[] = [
  javaClass({
    name: 'java.io.Reader',
    methods: reader,
    convert: (value, charset) => new Reader(toText(value, charset)),
  }),
  {
    name: 'java.io.BufferedReader',
    supertypes: READER,
    construct: (source, _bufferSize) => toInstance(source, Reader, 'java.io.Reader'),
  },
  { name: 'java.io.StringReader', supertypes: READER, construct: (text) => new Reader(toStr(text)) },
  {
    name: 'java.io.InputStreamReader',
    supertypes: READER,
    construct: (source, charset) => new Reader(decode(toByteArray(source), toCharset(charset))),
  },
  {
    name: 'java.io.BufferedInputStream',
    construct: (source, _bufferSize) => Body.ofBytes(toByteArray(source)),
  },
  {
    name: 'java.util.zip.GZIPInputStream',
    construct: (source, _bufferSize) =>
      Body.ofBytes(gunzipSync(toByteArray(source), { maxOutputLength: MAX_UNZIPPED })),
  },
  javaClass({
    name: 'java.io.ByteArrayOutputStream',
    supertypes: ['java.io.OutputStream'],
    construct: (_capacity) => new ByteSink(),
    methods: byteSink,
  }),
  javaClass({
    name: 'java.io.StringWriter',
    supertypes: ['java.io.Writer'],
    construct: (_capacity) => new TextBuffer('java.io.StringWriter'),
    methods: writer,
  }),
  { name: 'org.apache.commons.io.IOUtils', statics: ioUtils },
];
