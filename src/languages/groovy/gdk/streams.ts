import fs from 'node:fs';
import { javaClassName, stringOf } from '../../../base/values.js';
import { Body } from '../../../payload/body.js';
import { toBytes, toText } from '../../../payload/conversions.js';
import * as jdk from '../../jdk/index.js';
import { TextBuffer } from '../../jdk/library/characters.js';
import { linesOf, Reader } from '../../jdk/library/readers.js';
import { toClosure } from '../runtime/closure.js';
import { type Extension, invoke, stepwise } from '../runtime/dispatch.js';
import type { Steps } from '../runtime/steps.js';
import { display, listOf } from '../runtime/values.js';
import { mapped } from './items.js';

const isFile = (value: unknown): boolean => /^java\.(?:io\.File|nio\.file\.Path)$/.test(javaClassName(value));
const charsetIn = (values: unknown[]): string =>
  jdk.toCharset(values.find((value) => typeof value === 'string'));

/** The content of a file, stream or reader, or a value as it is. */
export function contentOf(source: unknown): unknown {
  if (source instanceof Reader) return source.toString();
  return isFile(source) ? Body.ofFile(stringOf(source), fs.statSync(stringOf(source)).size) : source;
}

export const textOf = (source: unknown, ...values: unknown[]): string =>
  toText(contentOf(source), charsetIn(values));
const bytesOf = (source: unknown): Buffer => toBytes(contentOf(source), 'UTF-8');
const newReader = (source: unknown, ...values: unknown[]): Reader =>
  source instanceof Reader ? source : new Reader(textOf(source, ...values));
const newStream = (source: unknown): Body => Body.ofBytes(bytesOf(source));

const byLine = stepwise<unknown>({
  *eachLine(source, ...values) {
    const closure = toClosure(values.at(-1));
    let number = jdk.toInt(
      values.find((value) => typeof value === 'number') ?? (typeof source === 'string' ? 0 : 1),
    );
    let result: unknown;
    for (const line of linesOf(textOf(source, ...values))) {
      result = yield closure.parameterCount === 2 ? closure.call(line, number++) : closure.call(line);
    }
    return result;
  },
  *splitEachLine(source, pattern, ...values) {
    const rows = linesOf(textOf(source, ...values)).map((line) =>
      listOf(jdk.callMethod(line, 'split', [pattern])),
    );
    return (yield* mapped(rows, values.at(-1))).at(-1);
  },
});

const ofSources: jdk.Methods<unknown> = {
  ...byLine,
  getText: textOf,
  getBytes: bytesOf,
  readBytes: bytesOf,
  readLines: (source, ...values) => linesOf(textOf(source, ...values)),
  newReader,
  newInputStream: newStream,
  withReader: (source, ...values) => toClosure(values.at(-1)).call(newReader(source, ...values)),
  withInputStream: (source, action) => toClosure(action).call(newStream(source)),
  withStream: (source, action) => toClosure(action).call(source),
  eachByte: (source, action) => invoke(bytesOf(source), 'each', [action]),
};

function write(file: unknown, content: unknown, flag: 'w' | 'a', charset = 'UTF-8'): unknown {
  const isBinary = content instanceof Body || content instanceof Uint8Array;
  fs.writeFileSync(stringOf(file), toBytes(isBinary ? content : display(content), charset), { flag });
  return file;
}

/** A writer or an output stream on a file. It keeps nothing open, so a script that never closes it loses nothing. */
class FileSink {
  constructor(
    readonly file: unknown,
    isAppending: boolean,
    readonly charset?: string,
  ) {
    write(file, '', isAppending ? 'a' : 'w');
  }

  get javaClassName(): string {
    return 'java.io.FileWriter';
  }
}

function writeToSink(sink: FileSink, content: unknown, offset?: unknown, length?: unknown): FileSink {
  const data = typeof content === 'number' ? Buffer.of(content) : content;
  const end = offset === undefined ? 0 : jdk.toInt(offset) + jdk.toInt(length);
  const whole = data instanceof Uint8Array ? data : display(data);
  write(sink.file, offset === undefined ? data : whole.slice(jdk.toInt(offset), end), 'a', sink.charset);
  return sink;
}

const openSink = (file: unknown, ...values: unknown[]): FileSink =>
  new FileSink(file, values.includes(true), charsetIn(values));

jdk.declareClass<FileSink>({
  name: 'java.io.FileWriter',
  supertypes: ['java.io.Writer', 'java.io.OutputStream'],
  construct: openSink,
  methods: { write: writeToSink, append: writeToSink, flush: () => null, close: () => null },
});
jdk.declareClass({ name: 'java.io.FileOutputStream', construct: openSink });
// Nothing is buffered, so these are the writer that they wrap.
for (const name of ['BufferedWriter', 'PrintWriter', 'BufferedOutputStream']) {
  jdk.declareClass({
    name: `java.io.${name}`,
    construct: (target) => (typeof target === 'string' || isFile(target) ? openSink(target) : target),
  });
}

const withSink =
  (isAppending: boolean): jdk.Methods<unknown>[string] =>
  (file, ...values) =>
    toClosure(values.at(-1)).call(new FileSink(file, isAppending, charsetIn(values)));

function childrenOf(folder: unknown): unknown[] {
  return fs
    .readdirSync(stringOf(folder))
    .map((name) => jdk.construct(jdk.classNamed('java.io.File'), [folder, name]));
}

const isFolder = (file: unknown): boolean =>
  fs.lstatSync(stringOf(file), { throwIfNoEntry: false })?.isDirectory() ?? false;
const descendantsOf = (folder: unknown): unknown[] =>
  childrenOf(folder).flatMap((file) => [file, ...(isFolder(file) ? descendantsOf(file) : [])]);

/** `values` are perhaps a `FileType`, and then the closure. */
function* visit(files: unknown[], values: unknown[]): Steps<void> {
  const type = values.length > 1 ? stringOf(values[0]) : 'ANY';
  yield* mapped(
    files.filter((file) => type === 'ANY' || isFolder(file) === (type === 'DIRECTORIES')),
    toClosure(values.at(-1)),
  );
}

jdk.declareClass(jdk.enumClass('groovy.io.FileType', ['FILES', 'DIRECTORIES', 'ANY']));

const ofFiles: jdk.Methods<unknown> = {
  size: (file) => jdk.callMethod(file, 'length', []),
  write: (file, content, ...values) => void write(file, content, 'w', charsetIn(values)),
  setText: (file, content, ...values) => write(file, content, 'w', charsetIn(values)),
  setBytes: (file, content) => write(file, content, 'w'),
  append: (file, content, ...values) => void write(file, content, 'a', charsetIn(values)),
  leftShift: (file, content) => write(file, content, 'a'),
  newWriter: openSink,
  newPrintWriter: openSink,
  newOutputStream: openSink,
  withWriter: withSink(false),
  withPrintWriter: withSink(false),
  withOutputStream: withSink(false),
  withWriterAppend: withSink(true),
  deleteDir(folder) {
    if (isFolder(folder)) fs.rmSync(stringOf(folder), { recursive: true });
    return !fs.existsSync(stringOf(folder));
  },
  ...stepwise<unknown>({
    eachFile: (folder, ...values) => visit(childrenOf(folder), values),
    eachDir: (folder, action) => visit(childrenOf(folder), ['DIRECTORIES', action]),
    eachFileRecurse: (folder, ...values) => visit(descendantsOf(folder), values),
    eachFileMatch(folder, ...values) {
      const [filter] = values.splice(-2, 1);
      const matches = (file: unknown): unknown =>
        invoke(filter, 'isCase', [jdk.callMethod(file, 'getName', [])]);
      return visit(childrenOf(folder).filter(matches), values);
    },
  }),
};

function emit(sink: unknown, content: unknown): unknown {
  const isBinary = content instanceof Body || content instanceof Uint8Array;
  const data = isBinary && !(sink instanceof TextBuffer) ? content : display(content);
  jdk.callMethod(sink, 'write', [jdk.isInstance(sink, 'java.io.Writer') ? data : toBytes(data, 'UTF-8')]);
  return sink;
}

const ofSinks: jdk.Methods<unknown> = {
  leftShift: emit,
  print: (sink, value) => void emit(sink, value),
  println: (sink, value = '') => void emit(sink, `${display(value)}\n`),
  writeLine: (sink, value) => void emit(sink, `${display(value)}\n`),
  newLine: (sink) => void emit(sink, '\n'),
  withWriter: (sink, ...values) => toClosure(values.at(-1)).call(sink),
  withStream: (sink, action) => toClosure(action).call(sink),
};

const ofBytes: jdk.Methods<Uint8Array> = {
  encodeBase64(bytes, isChunked) {
    const text = Buffer.from(bytes).toString('base64');
    return isChunked === true ? text.replace(/.{1,76}/g, '$&\r\n') : text;
  },
  encodeHex: (bytes) => Buffer.from(bytes).toString('hex'),
};

const isSource = (value: unknown): boolean =>
  value instanceof Body || value instanceof Reader || isFile(value);
const isSink = (value: unknown): boolean =>
  jdk.isInstance(value, 'java.io.Writer') || jdk.isInstance(value, 'java.io.OutputStream');

export const streamExtensions: Extension[] = [
  { receiver: (value) => (isFile(value) ? value : undefined), methods: ofFiles },
  { receiver: (value) => (isSource(value) ? value : undefined), methods: ofSources },
  { receiver: (value) => (typeof value === 'string' ? value : undefined), methods: byLine },
  { receiver: (value) => (isSink(value) ? value : undefined), methods: ofSinks },
  { receiver: (value) => (value instanceof Uint8Array ? value : undefined), methods: ofBytes },
];
