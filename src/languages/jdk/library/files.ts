import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { Body } from '../../../payload/body.js';
import { decode } from '../../../payload/charset.js';
import { toBytes } from '../../../payload/conversions.js';
import { convert } from '../conversion.js';
import { arrayOf } from '../iteration.js';
import {
  type ClassDeclaration,
  javaClass,
  type Methods,
  type StaticMethod,
  type StaticMethods,
} from '../java-class.js';
import { toCharset, toStr } from '../parameters.js';
import { linesOf, Reader } from './readers.js';

/** A `File` or a `Path`. A relative one starts from the server's working folder. */
class FilePath {
  readonly path: string;

  constructor(
    readonly javaClassName: string,
    parts: unknown[],
  ) {
    const joined = parts
      .filter((part) => part != null)
      .map(toStr)
      .join(path.sep);
    this.path = joined.replace(/\/{2,}/g, '/').replace(/(?<=.)\/$/, '');
  }

  equals(other: unknown): boolean {
    return other instanceof FilePath && other.path === this.path;
  }

  toString(): string {
    return this.path;
  }
}

const file = (...parts: unknown[]): FilePath => new FilePath('java.io.File', parts);
const nioPath = (...parts: unknown[]): FilePath => new FilePath('java.nio.file.Path', parts);

/** `File` answers false or null where a system call fails. */
function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}

const statsOf = (target: unknown): fs.Stats | undefined => attempt(() => fs.statSync(toStr(target)));
const exists = (target: unknown): boolean => statsOf(target) !== undefined;
const isDirectory = (target: unknown): boolean => statsOf(target)?.isDirectory() ?? false;
const isFile = (target: unknown): boolean => statsOf(target)?.isFile() ?? false;
const parentOf = (self: FilePath): string | undefined =>
  /[^/\\][/\\]|^[/\\]./.test(self.path) ? path.dirname(self.path) : undefined;
const namesIn = (self: FilePath): string[] | undefined => attempt(() => fs.readdirSync(self.path));

function succeeds(work: () => unknown): boolean {
  return attempt(() => [work()]) !== undefined;
}

const remove = (target: unknown): void =>
  isDirectory(target) ? fs.rmdirSync(toStr(target)) : fs.unlinkSync(toStr(target));
const makeFolders = (target: unknown): void => void fs.mkdirSync(toStr(target), { recursive: true });

const fileMethods: Methods<FilePath> = {
  getName: (self) => path.basename(self.path),
  getPath: (self) => self.path,
  getParent: parentOf,
  getParentFile: (self) => parentOf(self) && file(parentOf(self)),
  getAbsolutePath: (self) => (path.isAbsolute(self.path) ? self.path : file(process.cwd(), self).path),
  getAbsoluteFile: (self) => file(path.resolve(self.path)),
  getCanonicalPath: (self) => attempt(() => fs.realpathSync(self.path)) ?? path.resolve(self.path),
  isAbsolute: (self) => path.isAbsolute(self.path),
  exists,
  isFile,
  isDirectory,
  isHidden: (self) => path.basename(self.path).startsWith('.'),
  canRead: (self) => succeeds(() => fs.accessSync(self.path, fs.constants.R_OK)),
  canWrite: (self) => succeeds(() => fs.accessSync(self.path, fs.constants.W_OK)),
  length: (self) => BigInt(statsOf(self)?.size ?? 0),
  lastModified: (self) => BigInt(Math.floor(statsOf(self)?.mtimeMs ?? 0)),
  list: (self) => (isDirectory(self) ? arrayOf(namesIn(self) ?? [], 'java.lang.String') : null),
  listFiles: (self) =>
    isDirectory(self)
      ? arrayOf(
          (namesIn(self) ?? []).map((name) => file(self, name)),
          'java.io.File',
        )
      : null,
  mkdir: (self) => succeeds(() => fs.mkdirSync(self.path)),
  mkdirs: (self) => !exists(self) && succeeds(() => makeFolders(self)),
  createNewFile(self) {
    if (exists(self)) return false;
    fs.writeFileSync(self.path, '', { flag: 'wx' });
    return true;
  },
  delete: (self) => succeeds(() => remove(self)),
  renameTo: (self, target) => succeeds(() => fs.renameSync(self.path, toStr(target))),
  toPath: (self) => nioPath(self),
  toURI: (self) => convert(pathToFileURL(self.path).href.replace('file://', 'file:'), 'java.net.URI'),
};

const pathMethods: Methods<FilePath> = {
  getFileName: (self) => nioPath(path.basename(self.path)),
  getParent: (self) => parentOf(self) && nioPath(parentOf(self)),
  resolve: (self, other) => (path.isAbsolute(toStr(other)) ? nioPath(other) : nioPath(self, other)),
  normalize: (self) => nioPath(path.normalize(self.path)),
  toAbsolutePath: (self) => nioPath(path.resolve(self.path)),
  toFile: (self) => file(self),
};

/** The content is read at once, since the file may be gone by the time that a later step wants it. */
const bytesOf = (source: unknown): Buffer =>
  Body.ofFile(toStr(source), fs.statSync(toStr(source)).size).bytes();
const textOf = (source: unknown, charset?: unknown): string => decode(bytesOf(source), toCharset(charset));
const readLines = (source: unknown, charset?: unknown): string[] => linesOf(textOf(source, charset));

/** The options are a charset, and whether to append. */
function write(target: unknown, content: unknown, ...options: unknown[]): void {
  makeFolders(path.dirname(toStr(target)));
  const bytes = toBytes(content, toCharset(options.find((option) => typeof option !== 'boolean')));
  fs.writeFileSync(toStr(target), bytes, { flag: options.includes(true) ? 'a' : 'w' });
}

const fileUtils: StaticMethods = {
  readFileToString: textOf,
  readFileToByteArray: bytesOf,
  readLines,
  write,
  writeStringToFile: write,
  writeByteArrayToFile: write,
  copyInputStreamToFile: (source, target) => write(target, source),
  copyFile(source, target) {
    makeFolders(path.dirname(toStr(target)));
    fs.copyFileSync(toStr(source), toStr(target));
  },
  forceMkdir: makeFolders,
  sizeOf: (target) => BigInt(fs.statSync(toStr(target)).size),
  deleteQuietly: (target) => exists(target) && succeeds(() => fs.rmSync(toStr(target), { recursive: true })),
  getFile: file,
};

const onName =
  (work: (name: string) => unknown): StaticMethod =>
  (name) =>
    name == null ? null : work(toStr(name));
const nameStart = (name: string): number => Math.max(name.lastIndexOf('/'), name.lastIndexOf('\\')) + 1;
const extensionStart = (name: string): number =>
  name.lastIndexOf('.') < nameStart(name) ? name.length : name.lastIndexOf('.');
const extensionOf = (name: string): string => name.slice(extensionStart(name) + 1);

const filenameUtils: StaticMethods = {
  getName: onName((name) => name.slice(nameStart(name))),
  getBaseName: onName((name) => name.slice(nameStart(name), extensionStart(name))),
  getExtension: onName(extensionOf),
  removeExtension: onName((name) => name.slice(0, extensionStart(name))),
  isExtension: (name, extensions) => name != null && [extensions].flat().includes(extensionOf(toStr(name))),
  getFullPath: onName((name) => name.slice(0, nameStart(name))),
  getFullPathNoEndSeparator: onName((name) => name.slice(0, nameStart(name)).replace(/(?<=.)[/\\]$/, '')),
  getPath: onName((name) => name.slice(0, nameStart(name)).replace(/^(?:\w:)?[/\\]/, '')),
  separatorsToUnix: onName((name) => name.replaceAll('\\', '/')),
  normalize: onName((name) =>
    path.normalize(name).split(path.sep).includes('..') ? null : path.normalize(name),
  ),
};

export const classes: ClassDeclaration[] = [
  javaClass<FilePath>({
    name: 'java.io.File',
    construct: file,
    convert: (value) => (typeof value === 'string' ? file(value) : undefined),
    constants: { separator: path.sep, separatorChar: path.sep, pathSeparator: path.delimiter },
    methods: fileMethods,
    stored: { split: (self) => [self.path], join: (parts) => file(...parts) },
  }),
  { name: 'java.io.FileInputStream', construct: (source) => Body.ofBytes(bytesOf(source)) },
  { name: 'java.io.FileReader', construct: (source, charset) => new Reader(textOf(source, charset)) },
  javaClass({ name: 'java.nio.file.Path', methods: pathMethods }),
  { name: 'java.nio.file.Paths', statics: { get: nioPath } },
  {
    name: 'java.nio.file.Files',
    statics: {
      exists,
      isDirectory,
      isRegularFile: isFile,
      size: (target) => BigInt(fs.statSync(toStr(target)).size),
      readAllBytes: bytesOf,
      readAllLines: readLines,
      readString: textOf,
      delete: remove,
      deleteIfExists(target) {
        const existed = exists(target);
        if (existed) remove(target);
        return existed;
      },
      createDirectories(target) {
        makeFolders(target);
        return target;
      },
    },
  },
  { name: 'org.apache.commons.io.FileUtils', statics: fileUtils },
  { name: 'org.apache.commons.io.FilenameUtils', statics: filenameUtils },
];
