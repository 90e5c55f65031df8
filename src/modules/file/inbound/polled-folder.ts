import type { Stats } from 'node:fs';
import fs from 'node:fs/promises';
import { messageOf } from '../../../base/errors.js';
import type { Logger } from '../../../base/logger.js';
import type { Runtime } from '../../../engine/runtime.js';
import type { Event } from '../../../sdk/index.js';
import { prepareFolder } from '../folders.js';
import { fileIn } from '../paths.js';
import { Listing } from './listing.js';
import type { Destination, PollSettings } from './settings.js';
import { type Fate, TakenFile } from './taken-file.js';
import { WorkDirectory } from './work-directory.js';

async function prepared(destination: Destination | undefined): Promise<Destination | undefined> {
  return destination && { ...destination, folder: await prepareFolder(destination.folder, 'written') };
}

/** An endpoint's folders, once they are known to be usable. */
export class PolledFolder {
  /** The folders that could not be read at the last poll. Each is logged once, however long it stays so. */
  #unreadable = new Set<string>();

  private constructor(
    readonly listing: Listing,
    readonly workDirectory: WorkDirectory | undefined,
    private readonly settings: PollSettings,
    private readonly log: Logger,
  ) {}

  static async prepare(given: PollSettings, { storage }: Runtime, log: Logger): Promise<PolledFolder> {
    const removesFiles = given.autoDelete || given.work || given.moveTo;
    const folder = await prepareFolder(given.folder, removesFiles ? 'read and written' : 'read');
    const [work, moveTo] = [await prepared(given.work), await prepared(given.moveTo)];
    const excluded = [work, moveTo].flatMap((destination) => destination?.folder ?? []);
    return new PolledFolder(
      new Listing(folder, excluded, given, given.comparator?.()),
      work && new WorkDirectory(storage, folder, log),
      { ...given, folder, work, moveTo },
      log,
    );
  }

  async files(): Promise<string[]> {
    await this.workDirectory?.returnStranded();
    const unreadable = new Set<string>();
    const files = await this.listing.files((folder, error) => {
      unreadable.add(folder);
      if (!this.#unreadable.has(folder)) {
        this.log.error(
          `The folder ${folder} cannot be read, and is tried again at every poll: ${messageOf(error)}`,
        );
      }
    });
    for (const folder of this.#unreadable) {
      if (!unreadable.has(folder)) this.log.info(`The trouble with the folder ${folder} is over`);
    }
    this.#unreadable = unreadable;
    return files;
  }

  /**
   * Takes a claimed file, unless it has changed since `stats`. The names that it will get are worked out from
   * `event` now, so that a faulty pattern shows before the flow has run.
   */
  async take(original: string, stats: Stats, event: Event): Promise<TakenFile | undefined> {
    const { work, moveTo, autoDelete } = this.settings;
    await fs.access(original, fs.constants.R_OK);
    let fate: Fate = autoDelete ? 'delete' : 'keep';
    if (moveTo) fate = { moveTo: fileIn(moveTo.folder, await moveTo.nameOf(event)) };
    if (!work || !this.workDirectory) {
      return new TakenFile({ original, current: original, stats }, fate, undefined, this.log);
    }
    const moved = await this.workDirectory.take(
      original,
      fileIn(work.folder, await work.nameOf(event)),
      stats,
    );
    return moved && new TakenFile({ original, ...moved }, fate, this.workDirectory, this.log);
  }
}
