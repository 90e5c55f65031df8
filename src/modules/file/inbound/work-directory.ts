import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { messageOf } from '../../../base/errors.js';
import type { Logger } from '../../../base/logger.js';
import type { ObjectStore, Storage } from '../../../storage/storage.js';
import { moveIfUnchanged, moveUnlessTaken, statIfPresent } from '../moves.js';
import { claim, claimFreeName, unclaim } from './claims.js';

interface WorkFile {
  readonly current: string;
  readonly stats: Stats;
}

/**
 * The files that were taken from one polled folder into a work directory. A work name need not show the original
 * one, so a journal keeps it. An entry is written before its file moves, and removed when the file is done with.
 */
export class WorkDirectory {
  readonly #journal: ObjectStore;
  readonly #log: Logger;
  /** Work files that must go back, with the last reason that was logged for why they could not. */
  readonly #stranded = new Map<string, string | undefined>();
  #hasRecovered = false;

  constructor(storage: Storage, polledFolder: string, log: Logger) {
    this.#journal = storage.objectStore(`esb.file-work:${polledFolder}`);
    this.#log = log;
  }

  /** Gives the claimed work file, or nothing if `original` has changed since it was `seen`. */
  async take(original: string, wanted: string, seen: Stats): Promise<WorkFile | undefined> {
    const current = await claimFreeName(wanted);
    let taken: WorkFile | undefined;
    try {
      await this.#journal.put(current, original);
      if (await moveIfUnchanged(original, current, seen)) taken = { current, stats: await fs.stat(current) };
    } finally {
      if (!taken) {
        await this.giveBack(current);
        unclaim(current);
      }
    }
    return taken;
  }

  /** The file's message is finished, so the file is never brought back. */
  async forget(workFile: string): Promise<void> {
    await this.#journal.remove(workFile);
  }

  /** Returns a claimed file to where it came from: now or, if a newer file has its name, at a later poll. */
  async giveBack(workFile: string): Promise<void> {
    let obstacle: string | undefined;
    try {
      const original = await this.#journal.get(workFile);
      const mustReturn = typeof original === 'string' && (await statIfPresent(workFile));
      if (mustReturn && !(await moveUnlessTaken(workFile, original)))
        obstacle = `another file is at ${original}`;
      else await this.forget(workFile);
    } catch (error) {
      obstacle = messageOf(error);
    }
    if (obstacle === undefined) {
      this.#stranded.delete(workFile);
    } else if (this.#stranded.get(workFile) !== obstacle) {
      this.#stranded.set(workFile, obstacle);
      this.#log.warn(`${workFile} waits in the work directory until it can go back: ${obstacle}`);
    }
  }

  /** The first call also finds what an earlier process left behind. */
  async returnStranded(): Promise<void> {
    if (!this.#hasRecovered) {
      for (const workFile of await this.#journal.keys()) this.#stranded.set(workFile, undefined);
      this.#hasRecovered = true;
    }
    for (const workFile of this.#stranded.keys()) {
      if (!claim(workFile)) continue;
      await this.giveBack(workFile);
      unclaim(workFile);
    }
  }
}
