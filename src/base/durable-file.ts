import { randomBytes } from 'node:crypto';
import fs from 'node:fs/promises';
import path from 'node:path';
import { codeOf } from './errors.js';

/** Makes the creation, renaming or removal of a folder's entries survive a power cut. */
export async function syncFolder(folder: string): Promise<void> {
  let handle: fs.FileHandle | undefined;
  try {
    handle = await fs.open(folder, 'r');
    await handle.sync();
  } catch (error) {
    // Windows, write-only drop folders and some network file systems cannot sync a folder.
    if (!['EPERM', 'EACCES', 'EISDIR', 'EINVAL', 'ENOTSUP'].includes(codeOf(error) ?? '')) throw error;
  } finally {
    await handle?.close();
  }
}

/** The names of files that `writeDurably` has not finished. */
export const PARTIAL_FILE: RegExp = /^\.esb-[0-9a-f]{16}\.part$/;

/**
 * A reader sees the old content or all of the new, and the new is on the disk when this resolves. The content is
 * first written in `staging`, which must be on the same mount.
 */
export async function writeDurably(
  file: string,
  content: string | Uint8Array | AsyncIterable<Uint8Array>,
  mode?: number,
  staging: string = path.dirname(file),
): Promise<void> {
  const partial = path.join(staging, `.esb-${randomBytes(8).toString('hex')}.part`);
  const handle = await fs.open(partial, 'wx', mode);
  try {
    try {
      await fs.writeFile(handle, content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await fs.rename(partial, file);
  } catch (error) {
    await fs.rm(partial, { force: true });
    throw error;
  }
  await syncFolder(path.dirname(file));
}
