import type { Logger } from '../../../base/logger.js';
import { moveIfUnchanged, removeIfUnchanged, statIfPresent } from '../moves.js';
import { claimFreeName, isClaimed, isInput, unclaim } from './claims.js';
import type { FoundFile } from './file-event.js';
import type { WorkDirectory } from './work-directory.js';

/** What becomes of a file when its message is finished. */
export type Fate = 'delete' | 'keep' | { readonly moveTo: string };

/** A file that belongs to one message, until `release`. */
export class TakenFile {
  constructor(
    readonly found: FoundFile,
    private readonly fate: Fate,
    private readonly work: WorkDirectory | undefined,
    private readonly log: Logger,
  ) {}

  /** Deletes or moves the file. Gives false if it has changed since it was read, so that it must be read again. */
  async acknowledge(): Promise<boolean> {
    const { current } = this.found;
    // A flow may remove its own file.
    if (!(await this.#dispose()) && (await statIfPresent(current))) return false;
    await this.work?.forget(current);
    return true;
  }

  /** Leaves the file where a later poll finds it. */
  async giveBack(): Promise<void> {
    await this.work?.giveBack(this.found.current);
  }

  release(): void {
    unclaim(this.found.original);
    unclaim(this.found.current);
  }

  async #dispose(): Promise<boolean> {
    const { fate } = this;
    const { current, stats } = this.found;
    if (fate === 'keep') return true;
    return fate === 'delete' ? removeIfUnchanged(current, stats) : this.#moveTo(fate.moveTo);
  }

  /** As on Mule, a file replaces an earlier one of its name, unless that one has yet to be processed. */
  async #moveTo(wanted: string): Promise<boolean> {
    const { original, current, stats } = this.found;
    if (wanted === current) return true;
    if (isInput(wanted) || isClaimed(wanted)) {
      const target = await claimFreeName(wanted);
      const isMoved = await moveIfUnchanged(current, target, stats).finally(() => unclaim(target));
      if (isMoved && target !== wanted)
        this.log.warn(`${wanted} has yet to be processed, so ${original} went to ${target}`);
      return isMoved;
    }
    const replaces = await statIfPresent(wanted);
    const isMoved = await moveIfUnchanged(current, wanted, stats);
    if (isMoved && replaces) this.log.warn(`${original} replaced an earlier ${wanted}`);
    return isMoved;
  }
}
