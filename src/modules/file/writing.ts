import fs from 'node:fs/promises';
import path from 'node:path';
import { syncFolder, writeDurably } from '../../base/durable-file.js';
import { codeOf } from '../../base/errors.js';
import { JavaException } from '../../base/java-exception.js';
import { Turns } from '../../base/maybe-promise.js';
import type { Body } from '../../payload/body.js';
import type { Spool } from '../../payload/spool.js';
import { makeFolder } from './folders.js';
import { statIfPresent } from './moves.js';

/** The files that are being written, so that writes to one of them keep their order. */
const writers = new Map<string, { readonly turns: Turns; waiting: number }>();

async function inTurn(file: string, write: () => Promise<void>): Promise<void> {
  const writer = writers.get(file) ?? { turns: new Turns(), waiting: 0 };
  writers.set(file, writer);
  writer.waiting++;
  try {
    await writer.turns.take(write);
  } finally {
    if (--writer.waiting === 0) writers.delete(file);
  }
}

/** Opens the body only when it is read, so that a write that fails first leaves nothing open. */
async function* chunksOf(body: Body): AsyncGenerator<Buffer> {
  yield* body.stream();
}

/** Makes the file's folder. Gives the permissions of the file, if it exists. */
async function makeRoomFor(file: string): Promise<number | undefined> {
  const existing = await statIfPresent(file);
  if (!existing) await makeFolder(path.dirname(file));
  else if (!existing.isFile())
    throw new JavaException('java.io.IOException', `${file} is not a regular file`);
  return existing && existing.mode & 0o777;
}

const SET_GROUP_ID = 0o2000;
/** Two mounts of one device look alike, until a rename between them fails. */
const devicesWithOtherMounts = new Set<number>();

/**
 * A reader sees the old content or all of the new. Where a rename can bring it from the server's own folder, no
 * unfinished file ever shows beside it, for another program's poller to take.
 */
export function replaceFile(file: string, body: Body, spool: Spool): Promise<void> {
  return inTurn(file, async () => {
    const mode = await makeRoomFor(file);
    const staging = await spool.folder();
    const [own, target] = await Promise.all([fs.stat(staging), fs.stat(path.dirname(file))]);
    // A file takes a shared folder's group only if it is created there.
    if (own.dev === target.dev && !(target.mode & SET_GROUP_ID) && !devicesWithOtherMounts.has(own.dev)) {
      try {
        return await writeDurably(file, chunksOf(body), mode, staging);
      } catch (error) {
        if (codeOf(error) !== 'EXDEV') throw error;
        devicesWithOtherMounts.add(own.dev);
      }
    }
    return writeDurably(file, chunksOf(body), mode);
  });
}

/** All of the body is on the disk when this resolves, and none of it stays if this rejects. */
export function appendToFile(file: string, body: Body): Promise<void> {
  return inTurn(file, async () => {
    const isNew = (await makeRoomFor(file)) === undefined;
    const handle = await fs.open(file, 'a');
    try {
      await appendWhole(handle, body);
    } finally {
      await handle.close();
    }
    if (isNew) await syncFolder(path.dirname(file));
  });
}

async function appendWhole(handle: fs.FileHandle, body: Body): Promise<void> {
  const { size } = await handle.stat();
  try {
    for await (const chunk of chunksOf(body)) await handle.appendFile(chunk);
    await handle.datasync();
  } catch (error) {
    // The write's own error says more than a failure to undo it would.
    await handle.truncate(size).catch(() => undefined);
    throw error;
  }
}
