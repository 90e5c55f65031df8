import type { Stats } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.js';
import type { Logger } from '../../../base/logger.js';
import { type Deferred, deferred } from '../../../base/maybe-promise.js';
import type { Hold } from '../../../engine/hold.js';
import type { Runtime } from '../../../engine/runtime.js';
import type { Intake } from '../../../sdk/index.js';
import { statIfPresent } from '../moves.js';
import { BackOff, describeWait } from './back-off.js';
import { claim, isClaimed, unclaim } from './claims.js';
import { FailedFiles, versionOf } from './failed-files.js';
import { openFileEvent } from './file-event.js';
import type { PolledFolder } from './polled-folder.js';
import type { PollSettings } from './settings.js';
import type { TakenFile } from './taken-file.js';

/** One running inbound endpoint. Files are taken one by one, in order, and their messages run side by side. */
export class Poller {
  readonly #stopping = new AbortController();
  readonly #running = new Set<Promise<void>>();
  readonly #failed: FailedFiles;
  /** Files whose messages are finished, and which could not be deleted or moved. They stay claimed. */
  readonly #unacknowledged = new Map<TakenFile, BackOff>();
  #vacancy: Deferred<void> | undefined;
  #loop: Promise<void> | undefined;

  constructor(
    private readonly folder: PolledFolder,
    private readonly settings: PollSettings,
    private readonly intake: Intake,
    private readonly runtime: Runtime,
    private readonly log: Logger,
  ) {
    this.#failed = new FailedFiles(settings.frequency);
  }

  start(): void {
    this.#loop = this.#pollUntilStopped();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#loop;
    await Promise.all(this.#running);
    for (const taken of Array.from(this.#unacknowledged.keys())) await this.#acknowledge(taken);
    for (const taken of this.#unacknowledged.keys()) {
      this.log.warn(
        `${taken.found.current} was processed but is still there, so the next start reads it again`,
      );
      taken.release();
    }
  }

  async #pollUntilStopped(): Promise<void> {
    const { signal } = this.#stopping;
    const backOff = new BackOff(this.settings.frequency);
    while (!signal.aborted) {
      let pause = this.settings.frequency;
      try {
        await this.#poll();
      } catch (error) {
        pause = Math.max(pause, backOff.fail());
        this.log.error(`Polling ${this.settings.folder} failed: ${messageOf(error)}`);
      }
      // It rejects only when it is cut short, which ends the loop.
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
  }

  async #poll(): Promise<void> {
    for (const [taken, backOff] of Array.from(this.#unacknowledged)) {
      if (backOff.isDue) await this.#acknowledge(taken);
    }
    const files = await this.folder.files();
    this.#failed.keepOnly(files);
    for (const file of files) {
      if (isClaimed(file)) continue;
      while (this.#running.size >= Math.min(this.intake.pollConcurrency, this.settings.concurrency)) {
        this.#vacancy = deferred();
        await this.#vacancy.promise;
      }
      if (this.#stopping.signal.aborted) return;
      if (claim(file)) await this.#admit(file);
    }
  }

  /** Starts the message of a claimed file, or lets go of the file. */
  async #admit(file: string): Promise<void> {
    const hold = this.runtime.hold();
    let stats: Stats | undefined;
    let taken: TakenFile | undefined;
    try {
      stats = await statIfPresent(file);
      if (stats) taken = await this.#takeIfWanted(file, stats, hold);
      else if (file.includes('\uFFFD')) throw new Error('Its name is not valid UTF-8');
    } catch (error) {
      if (this.#failed.isDue(file, stats)) {
        const wait = this.#failed.add(file, stats);
        this.log.error(
          `${file} could not be taken, and is tried again ${describeWait(wait)}: ${messageOf(error)}`,
        );
      }
    }
    if (!taken) {
      unclaim(file);
      hold.release();
      return;
    }
    const running = this.#process(taken).finally(() => {
      this.#running.delete(running);
      this.#vacancy?.resolve();
      hold.release();
    });
    this.#running.add(running);
  }

  async #takeIfWanted(file: string, stats: Stats, hold: Hold): Promise<TakenFile | undefined> {
    const { fileAge, skipsEmptyFiles, filters } = this.settings;
    if (!stats.isFile() || (skipsEmptyFiles && stats.size === 0) || !this.#failed.isDue(file, stats))
      return undefined;
    if (fileAge > 0 && Date.now() - stats.mtimeMs < fileAge) return undefined;
    const preview = openFileEvent({ original: file, current: file, stats }, this.settings, this.intake, hold);
    for (const accepts of filters) {
      if (!(await accepts(preview))) return undefined;
    }
    return this.folder.take(file, stats, preview);
  }

  async #process(taken: TakenFile): Promise<void> {
    const { original, stats } = taken.found;
    const event = openFileEvent(taken.found, this.settings, this.intake, this.runtime.hold());
    if (await this.intake.deliver(event, `${original} ${versionOf(stats)}`)) return this.#acknowledge(taken);
    return this.#retryLater(taken, 'was not processed');
  }

  async #acknowledge(taken: TakenFile): Promise<void> {
    let isDone: boolean;
    try {
      isDone = await taken.acknowledge();
    } catch (error) {
      const backOff = this.#unacknowledged.get(taken) ?? new BackOff(this.settings.frequency);
      this.#unacknowledged.set(taken, backOff);
      const retry = `That step alone is tried again ${describeWait(backOff.fail())}`;
      this.log.error(
        `${taken.found.current} was processed, but could not be deleted or moved: ${messageOf(error)}. ${retry}`,
      );
      return;
    }
    this.#unacknowledged.delete(taken);
    if (!isDone) return this.#retryLater(taken, 'changed while it was being processed');
    this.#failed.remove(taken.found.original);
    taken.release();
  }

  async #retryLater(taken: TakenFile, reason: string): Promise<void> {
    const { original, stats } = taken.found;
    await taken.giveBack();
    this.log.warn(
      `${original} ${reason}, and is read again ${describeWait(this.#failed.add(original, stats))}`,
    );
    taken.release();
  }
}
