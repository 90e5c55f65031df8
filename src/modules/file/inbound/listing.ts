import fs from 'node:fs/promises';
import path from 'node:path';
import { PARTIAL_FILE } from '../../../base/durable-file.js';
import { isMissingFile } from '../../../base/errors.js';
import { isInside } from '../../../base/paths.js';
import { type Comparator, ListedFile } from './comparators.js';
import type { PollSettings } from './settings.js';

/** The files that one endpoint may take. */
export class Listing {
  /** `root` and `excluded` are real paths. The excluded folders are those that the endpoint moves files to. */
  constructor(
    private readonly root: string,
    private readonly excluded: readonly string[],
    private readonly settings: PollSettings,
    private readonly comparator: Comparator | undefined,
  ) {}

  /** Whether a file of this real path would be listed. */
  covers(file: string): boolean {
    const { root, excluded, settings } = this;
    if (!settings.acceptsName(path.basename(file))) return false;
    if (path.dirname(file) === root) return true;
    const isExcluded = excluded.some((folder) => isInside(root, folder) && isInside(folder, file));
    return settings.recursive && isInside(root, file) && !isExcluded;
  }

  /** In the order in which they are to be read. A folder that cannot be read is reported, and passed over. */
  async files(report: (folder: string, error: unknown) => void): Promise<string[]> {
    const files: string[] = [];
    const folders = [this.root];
    for (const folder of folders) {
      try {
        await this.#read(folder, files, folders);
      } catch (error) {
        if (folder === this.root || !isMissingFile(error)) report(folder, error);
      }
    }
    files.sort();
    const ordered = this.comparator ? await sorted(files, this.comparator) : files;
    return this.settings.reverseOrder ? ordered.reverse() : ordered;
  }

  async #read(folder: string, files: string[], folders: string[]): Promise<void> {
    const { recursive, acceptsName } = this.settings;
    for (const entry of await fs.readdir(folder, { withFileTypes: true })) {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) {
        if (recursive && !this.excluded.includes(file)) folders.push(file);
      } else if (!PARTIAL_FILE.test(entry.name) && acceptsName(entry.name)) {
        files.push(file);
      }
    }
  }
}

async function sorted(files: readonly string[], comparator: Comparator): Promise<string[]> {
  const listed: ListedFile[] = [];
  const unreadable: string[] = [];
  for (const file of files) {
    try {
      listed.push(new ListedFile(file, await fs.stat(file)));
    } catch {
      // It goes last, and its turn tells whether it is gone or faulty.
      unreadable.push(file);
    }
  }
  return [...listed.sort(comparator).map((file) => file.getPath()), ...unreadable];
}
