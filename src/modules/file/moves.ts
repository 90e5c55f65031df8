import { randomBytes } from 'node:crypto';
import { createReadStream, type Stats } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import { syncFolder, writeDurably } from '../../base/durable-file.js';
import { codeOf, isMissingFile } from '../../base/errors.js';
import { makeFolder } from './folders.js';
import { numbered } from './paths.js';

export async function statIfPresent(file: string): Promise<Stats | undefined> {
  try {
    return await fs.stat(file);
  } catch (error) {
    if (isMissingFile(error)) return undefined;
    throw error;
  }
}

function isSameFile(before: Stats, now: Stats | undefined): boolean {
  return before.ino === now?.ino && before.size === now.size && before.mtimeMs === now.mtimeMs;
}

/** A name beside `file` that pollers pass over. */
function hiddenBeside(file: string): string {
  return path.join(path.dirname(file), `.esb-${randomBytes(8).toString('hex')}.part`);
}

/** Copies `from` to a hidden file beside `to`, and lets `place` give the copy its name. */
async function viaCopy<T>(from: string, to: string, place: (copy: string) => Promise<T>): Promise<T> {
  const { mode, atime, mtime } = await fs.stat(from);
  const copy = hiddenBeside(to);
  try {
    await writeDurably(copy, chunksOf(from), mode & 0o777);
    await fs.utimes(copy, atime, mtime);
    const result = await place(copy);
    await syncFolder(path.dirname(to));
    return result;
  } finally {
    await fs.rm(copy, { force: true });
  }
}

/** Opens the file only when it is read, so that a write that fails first leaves nothing open. */
async function* chunksOf(file: string): AsyncGenerator<Buffer> {
  yield* createReadStream(file);
}

/** Renames within one file system, unless `to` exists. A link, unlike a rename, checks that in the same step. */
async function renameUnlessTaken(from: string, to: string): Promise<boolean> {
  try {
    await fs.link(from, to);
  } catch (error) {
    if (codeOf(error) === 'EXDEV') throw error;
    if (codeOf(error) === 'EEXIST' || (await statIfPresent(to))) return false;
    await fs.rename(from, to);
    return true;
  }
  await fs.unlink(from);
  return true;
}

/** Moves a file, also to another file system. Gives false, and moves nothing, if `to` exists. */
export async function moveUnlessTaken(from: string, to: string): Promise<boolean> {
  if (await statIfPresent(to)) return false;
  await makeFolder(path.dirname(to));
  try {
    return await renameUnlessTaken(from, to);
  } catch (error) {
    if (codeOf(error) !== 'EXDEV') throw error;
  }
  const seen = await fs.stat(from);
  if (!(await viaCopy(from, to, (copy) => renameUnlessTaken(copy, to)))) return false;
  return finishCopy(from, to, seen);
}

/** Removes the source of a copy. If it has changed or cannot go, the copy goes instead, so that one file remains. */
async function finishCopy(from: string, to: string, seen: Stats): Promise<boolean> {
  let isMoved = false;
  try {
    isMoved = await removeIfUnchanged(from, seen);
  } finally {
    if (!isMoved && (await statIfPresent(from))?.ino === seen.ino) await fs.rm(to, { force: true });
  }
  return isMoved;
}

async function putBack(from: string, home: string): Promise<void> {
  let number = 0;
  while (!(await moveUnlessTaken(from, numbered(home, number)))) number++;
}

/**
 * Gives false, and leaves the file, if it is no longer the one that was `seen`. It is checked again under a private
 * name, since another could take its place between a check and the removal.
 */
export async function removeIfUnchanged(file: string, seen: Stats): Promise<boolean> {
  if (!isSameFile(seen, await statIfPresent(file))) return false;
  const aside = hiddenBeside(file);
  await fs.rename(file, aside);
  let isRemoved = false;
  try {
    if (isSameFile(seen, await fs.stat(aside))) {
      await fs.unlink(aside);
      isRemoved = true;
    }
  } finally {
    if (!isRemoved) await putBack(aside, file);
  }
  return isRemoved;
}

async function renameIfPossible(from: string, to: string): Promise<boolean> {
  // A relative link would point elsewhere from its new folder, so its content is copied instead.
  if ((await fs.lstat(from)).isSymbolicLink()) return false;
  try {
    await fs.rename(from, to);
    return true;
  } catch (error) {
    if (codeOf(error) === 'EXDEV') return false;
    throw error;
  }
}

/** Moves a file over `to`. Gives false, and leaves the file, if it is no longer the one that was `seen`. */
export async function moveIfUnchanged(from: string, to: string, seen: Stats): Promise<boolean> {
  if (!isSameFile(seen, await statIfPresent(from))) return false;
  await makeFolder(path.dirname(to));
  if (!(await renameIfPossible(from, to))) {
    await viaCopy(from, to, (copy) => fs.rename(copy, to));
    return finishCopy(from, to, seen);
  }
  // Its next reader may have taken it already. Some file systems also renumber a file that changes folder.
  const moved = (await statIfPresent(to)) ?? seen;
  if (moved.size === seen.size && moved.mtimeMs === seen.mtimeMs) return true;
  await putBack(to, from);
  return false;
}
