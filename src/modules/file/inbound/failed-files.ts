import type { Stats } from 'node:fs';
import { BackOff } from './back-off.js';
import { isClaimed } from './claims.js';

/** Tells one content of a path from the next. It survives a move to another file system and back. */
export function versionOf(stats: Stats | undefined): string {
  return stats ? `${stats.size} ${stats.mtime.getTime()}` : '';
}

interface FailedFile {
  readonly version: string;
  readonly backOff: BackOff;
  /** How many listings in a row have lacked it. */
  absences: number;
}

/** When each file that failed may be tried again. A new content under the same path starts afresh. */
export class FailedFiles {
  readonly #files = new Map<string, FailedFile>();

  constructor(private readonly pollingFrequency: number) {}

  isDue(file: string, stats: Stats | undefined): boolean {
    const failed = this.#files.get(file);
    return failed?.version !== versionOf(stats) || failed.backOff.isDue;
  }

  /** Gives the wait before the next attempt. */
  add(file: string, stats: Stats | undefined): number {
    const version = versionOf(stats);
    const earlier = this.#files.get(file);
    const backOff = earlier?.version === version ? earlier.backOff : new BackOff(this.pollingFrequency);
    this.#files.set(file, { version, backOff, absences: 0 });
    return backOff.fail();
  }

  remove(file: string): void {
    this.#files.delete(file);
  }

  /** Forgets the files that are gone. One listing may miss a file that is on its way back from a work directory. */
  keepOnly(listed: readonly string[]): void {
    if (this.#files.size === 0) return;
    const present = new Set(listed);
    for (const [file, failed] of this.#files) {
      failed.absences = present.has(file) || isClaimed(file) ? 0 : failed.absences + 1;
      if (failed.absences > 1) this.#files.delete(file);
    }
  }
}
