import fs from 'node:fs';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import zlib from 'node:zlib';
import type * as Yauzl from 'yauzl';
import { messageOf } from '../base/errors.js';
import { lazyRequire } from '../base/lazy-require.js';
import type { Settings } from './settings.js';

const yauzl = lazyRequire<typeof Yauzl>('yauzl');

const FILE_TYPE_BITS = 0o170000;
const SYMBOLIC_LINK = 0o120000;
/** What macOS adds to the archives that it makes. */
const LITTER = /^__MACOSX\/|(^|\/)\.DS_Store$/;

/** The archive has no directory at its end: it is still being copied, or it was cut off. */
export class IncompleteArchiveError extends Error {}

type ArchiveLimits = Pick<Settings, 'archive.maxSize' | 'archive.maxEntries'>;

/** Unpacks into `folder`. Names and sizes are all checked before anything is written. */
export async function unpack(archive: string, folder: string, limits: ArchiveLimits): Promise<void> {
  const open = promisify<string, Yauzl.Options, Yauzl.ZipFile>(yauzl().open);
  const zip = await open(archive, { lazyEntries: true, autoClose: false }).catch((error: unknown) => {
    if (error instanceof Error && 'syscall' in error) throw error;
    throw new IncompleteArchiveError('it is cut off, or is not a zip file');
  });
  try {
    const entries = await listEntries(zip, limits);
    const wrapper = wrappingFolder(entries);
    await fs.promises.mkdir(folder, { recursive: true });
    for (const entry of entries) {
      const name = nameOf(entry).slice(wrapper.length);
      if (name !== '') await extract(zip, entry, path.resolve(folder, name));
    }
  } finally {
    zip.close();
  }
}

/** Many tools write UTF-8 names and do not say so. */
function nameOf({ fileName, fileNameRaw }: Yauzl.Entry): string {
  const asUtf8 = fileNameRaw.toString('utf8');
  return asUtf8.includes('\ufffd') ? fileName : asUtf8.replaceAll('\\', '/');
}

function listEntries(zip: Yauzl.ZipFile, limits: ArchiveLimits): Promise<Yauzl.Entry[]> {
  const { 'archive.maxEntries': maxEntries, 'archive.maxSize': maxSize } = limits;
  const entries: Yauzl.Entry[] = [];
  let size = 0;
  const faultOf = (entry: Yauzl.Entry): string | undefined => {
    const name = nameOf(entry);
    if (zip.entryCount > maxEntries)
      return `it has ${zip.entryCount} entries, past the limit of ${maxEntries} (archive.maxEntries)`;
    if (size > maxSize) return `it unpacks to more than the limit of ${maxSize} bytes (archive.maxSize)`;
    if (path.isAbsolute(name) || name.split('/').includes('..'))
      return `the entry "${name}" would leave its folder`;
    if (((entry.externalFileAttributes >>> 16) & FILE_TYPE_BITS) === SYMBOLIC_LINK)
      return `the entry "${name}" is a symbolic link`;
    return entry.isEncrypted() ? `the entry "${name}" is encrypted` : undefined;
  };
  return new Promise((resolve, reject) => {
    zip.on('error', (error: unknown) => {
      const escaping = /^(?:invalid relative|absolute) path: (.*)$/s.exec(messageOf(error))?.[1];
      reject(
        new Error(
          escaping ? `the entry "${escaping}" would leave its folder` : `it is damaged: ${messageOf(error)}`,
        ),
      );
    });
    zip.on('end', () => resolve(entries));
    zip.on('entry', (entry: Yauzl.Entry) => {
      size += entry.uncompressedSize;
      const fault = faultOf(entry);
      if (fault) return reject(new Error(fault));
      if (!LITTER.test(nameOf(entry))) entries.push(entry);
      zip.readEntry();
    });
    zip.readEntry();
  });
}

/** People often zip the application's folder instead of what is in it. */
function wrappingFolder(entries: readonly Yauzl.Entry[]): string {
  const names = entries.map(nameOf);
  const first = /^[^/]+\//.exec(names[0] ?? '')?.[0];
  return first && first !== 'src/' && names.every((name) => name.startsWith(first)) ? first : '';
}

async function extract(zip: Yauzl.ZipFile, entry: Yauzl.Entry, target: string): Promise<void> {
  const name = nameOf(entry);
  await fs.promises.mkdir(name.endsWith('/') ? target : path.dirname(target), { recursive: true });
  if (name.endsWith('/')) return;
  let checksum = 0;
  try {
    const content = await promisify<Yauzl.Entry, Readable>(zip.openReadStream.bind(zip))(entry);
    // yauzl checks an entry's size, but not its checksum.
    await pipeline(
      content,
      async function* (chunks: AsyncIterable<Buffer>) {
        for await (const chunk of chunks) {
          checksum = zlib.crc32(chunk, checksum);
          yield chunk;
        }
      },
      fs.createWriteStream(target),
    );
  } catch (error) {
    throw new Error(`the entry "${name}" cannot be unpacked: ${messageOf(error)}`);
  }
  if (checksum !== entry.crc32) throw new Error(`the entry "${name}" is damaged: its checksum is wrong`);
}
