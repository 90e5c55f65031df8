import fs from 'node:fs/promises';
import path from 'node:path';
import { codeOf } from '../base/errors.js';

/** Where undeployed and replaced folders go, since one may be somebody's checkout. The oldest are removed. */
export class Trash {
  constructor(
    private readonly folder: string,
    private readonly maxEntries: number,
  ) {}

  /** Resolves to the folder's new place. A symbolic link is only removed, and has none. */
  async put(source: string, name: string): Promise<string | undefined> {
    if ((await fs.lstat(source)).isSymbolicLink()) {
      await fs.unlink(source);
      return undefined;
    }
    await fs.mkdir(this.folder, { recursive: true, mode: 0o700 });
    const target = path.join(this.folder, `${new Date().toISOString().replaceAll(':', '')}-${name}`);
    await fs.rename(source, target).catch(async (error: unknown) => {
      if (codeOf(error) !== 'EXDEV') throw error;
      await fs.cp(source, target, { recursive: true, preserveTimestamps: true, verbatimSymlinks: true });
      await fs.rm(source, { recursive: true });
    });
    const others = (await fs.readdir(this.folder)).filter((entry) => entry !== path.basename(target)).sort();
    for (const entry of others.slice(0, Math.max(0, others.length + 1 - this.maxEntries))) {
      await fs.rm(path.join(this.folder, entry), { recursive: true, force: true });
    }
    return target;
  }
}
