import fs from 'node:fs';
import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import { codeOf } from '../base/errors.js';
import { ABSENT, fileStamp, type Input, listFiles } from './inputs.js';

const MAX_FILE_BYTES = 32 * 1024 * 1024;

/**
 * An application's folder, as loading sees it. Paths are relative, with forward slashes. Every read goes through
 * here, so what was read is both the snapshot of that version and the list of what to watch.
 */
export interface ProjectFiles {
  /** Undefined if there is no such file. */
  read(file: string): Buffer | undefined;
  /** The files below `folder` whose relative names match, sorted. */
  list(folder: string, pattern: RegExp): string[];
}

/** A stored format: the answers that one load got. */
export interface Snapshot {
  readonly version: 1;
  /** In Base64. */
  readonly files: readonly (readonly [path: string, content: string])[];
  readonly listings: readonly (readonly [folder: string, names: readonly string[]])[];
}

/** Reads a file that an application names. Undefined if there is none. */
export function readConfigFile(file: string, shownAs: string): Buffer | undefined {
  try {
    const stats = fs.statSync(file);
    if (!stats.isFile()) return undefined;
    if (stats.size <= MAX_FILE_BYTES) return fs.readFileSync(file);
  } catch (error) {
    if (['ENOENT', 'ENOTDIR', 'ENAMETOOLONG', 'ERR_INVALID_ARG_VALUE'].includes(codeOf(error) ?? ''))
      return undefined;
    throw new ConfigError('missing-file', `${shownAs} cannot be read (${codeOf(error)})`);
  }
  throw new ConfigError('limit-exceeded', `${shownAs} is larger than the limit of ${MAX_FILE_BYTES} bytes`);
}

/** Reads a real folder, and remembers each answer. */
export class FolderFiles implements ProjectFiles {
  readonly #folder: string;
  readonly #inputs = new Map<string, Input>();
  readonly #files = new Map<string, Buffer | undefined>();
  readonly #listings = new Map<string, string[]>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  get inputs(): Input[] {
    return Array.from(this.#inputs.values());
  }

  read(file: string): Buffer | undefined {
    if (this.#files.has(file)) return this.#files.get(file);
    const absolute = path.join(this.#folder, file);
    // Stamped first, so that a write during the read counts as a later change.
    const stamp = fileStamp(absolute);
    this.#inputs.set(file, { path: file, stamp });
    const content = stamp === ABSENT ? undefined : readConfigFile(absolute, file);
    this.#files.set(file, content);
    return content;
  }

  list(folder: string, pattern: RegExp): string[] {
    const names = listFiles(path.join(this.#folder, folder), pattern);
    this.#inputs.set(`${folder} ${pattern.source}`, {
      path: folder,
      listing: pattern.source,
      stamp: names.join('\n'),
    });
    this.#listings.set(folder, Array.from(new Set([...(this.#listings.get(folder) ?? []), ...names])).sort());
    return names;
  }

  snapshot(): Snapshot {
    const files = Array.from(this.#files).flatMap(([file, content]) =>
      content ? [[file, content.toString('base64')] as const] : [],
    );
    return { version: 1, files, listings: Array.from(this.#listings) };
  }
}

/** Answers as the folder did when the snapshot was taken. */
export class SnapshotFiles implements ProjectFiles {
  readonly #files: ReadonlyMap<string, string>;
  readonly #listings: ReadonlyMap<string, readonly string[]>;

  constructor(snapshot: Snapshot) {
    if (snapshot.version !== 1)
      throw new ConfigError('invalid-file', 'The snapshot was written by a later release');
    this.#files = new Map(snapshot.files);
    this.#listings = new Map(snapshot.listings);
  }

  static open(file: string): SnapshotFiles {
    return new SnapshotFiles(JSON.parse(fs.readFileSync(file, 'utf8')) as Snapshot);
  }

  read(file: string): Buffer | undefined {
    const content = this.#files.get(file);
    return content === undefined ? undefined : Buffer.from(content, 'base64');
  }

  list(folder: string, pattern: RegExp): string[] {
    return (this.#listings.get(folder) ?? []).filter((name) => pattern.test(name));
  }
}
