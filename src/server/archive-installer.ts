import fs from 'node:fs/promises';
import path from 'node:path';
import { isMissingFile, messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { ABSENT, fileStamp } from '../config/inputs.js';
import { IncompleteArchiveError, unpack } from './archive.js';
import type { Artifact } from './artifact.js';
import type { Deployer } from './deployer.js';
import type { Settings } from './settings.js';
import type { Trash } from './trash.js';

/** An unfinished archive that has not grown for this long is reported, in case it was cut off. */
const REPORT_AFTER_MS = 5000;
/** It is set aside only much later, because a stalled copy may yet go on. */
const SET_ASIDE_AFTER_MS = 60_000;
const RETRY_MS = 500;

/** Archives are unpacked beside the applications, so that putting one in place is a rename. */
export const STAGING_PREFIX = '.esb-staging-';

export interface InstallerServices {
  readonly deployer: Deployer;
  readonly trash: Trash;
  readonly settings: Settings;
  readonly log: Logger;
}

/** Deploys one artifact's zip. The folder is replaced only by a version that loads, and comes back if that fails to start. */
export class ArchiveInstaller {
  #seen = { stamp: ABSENT, since: 0, isReported: false, isDone: false };

  constructor(
    private readonly artifact: Artifact,
    private readonly services: InstallerServices,
    private readonly lookAgainIn: (milliseconds: number) => void,
  ) {}

  /** Resolves to whether there was an archive that is now dealt with. At boot, an unfinished one is reported at once. */
  async installIfPresent(isBoot: boolean): Promise<boolean> {
    const { artifact, services } = this;
    const stamp = fileStamp(artifact.archive);
    if (stamp !== this.#seen.stamp)
      this.#seen = { stamp, since: performance.now(), isReported: false, isDone: false };
    if (stamp === ABSENT || this.#seen.isDone) return false;
    const staging = path.join(path.dirname(artifact.folder), STAGING_PREFIX + artifact.name);
    const folder = path.join(staging, 'new');
    try {
      await fs.rm(folder, { recursive: true, force: true }).catch(() => undefined);
      try {
        await unpack(artifact.archive, folder, services.settings);
      } catch (error) {
        return await this.#refuseUnlessUnfinished(error, isBoot ? 0 : REPORT_AFTER_MS);
      }
      const displaced = path.join(staging, 'old');
      await this.#discard(displaced);
      const isDeployed = await services.deployer.deploy(artifact, {
        folder,
        install: () => this.#exchange(folder, displaced),
      });
      if (isDeployed || !services.deployer.isClosed) await this.#dispose(isDeployed);
      await this.#discard(displaced);
      return true;
    } finally {
      await fs.rm(folder, { recursive: true, force: true }).catch(() => undefined);
      await fs.rmdir(staging).catch(() => undefined);
    }
  }

  /** Gives the refused archive, if there is one and no newer, its name back. */
  async takeBack(): Promise<void> {
    const { archive, refusedArchive } = this.artifact;
    // If it cannot be renamed, it stays refused, which has been reported.
    if (fileStamp(archive) === ABSENT) await fs.rename(refusedArchive, archive).catch(() => undefined);
  }

  async #discard(displaced: string): Promise<void> {
    await this.services.trash.put(displaced, this.artifact.name).catch(ignoreMissing);
  }

  async #exchange(unpacked: string, displaced: string): Promise<() => Promise<void>> {
    const { folder } = this.artifact;
    const restore = (): Promise<void> => fs.rename(displaced, folder).catch(ignoreMissing);
    await fs.rename(folder, displaced).catch(ignoreMissing);
    await fs.rename(unpacked, folder).catch(async (error: unknown) => {
      await restore();
      throw error;
    });
    return async () => {
      await fs.rename(folder, unpacked);
      await restore();
    };
  }

  async #refuseUnlessUnfinished(error: unknown, reportAfterMs: number): Promise<boolean> {
    const { artifact, services } = this;
    const idleMs = performance.now() - this.#seen.since;
    const isGrowing = fileStamp(artifact.archive) !== this.#seen.stamp;
    const mayBeUnfinished = error instanceof IncompleteArchiveError;
    if (!isGrowing && !this.#seen.isReported && (!mayBeUnfinished || idleMs >= reportAfterMs)) {
      this.#seen.isReported = true;
      services.deployer.reportFailure(
        artifact,
        `${path.basename(artifact.archive)} cannot be unpacked: ${messageOf(error)}`,
      );
    }
    if (isGrowing || (mayBeUnfinished && idleMs < SET_ASIDE_AFTER_MS)) {
      this.lookAgainIn(RETRY_MS);
      return false;
    }
    await this.#dispose(false);
    return true;
  }

  /** Removes a deployed archive and sets a refused one aside, unless a newer one has taken its name meanwhile. */
  async #dispose(isDeployed: boolean): Promise<void> {
    const { archive, refusedArchive } = this.artifact;
    const { log } = this.services;
    this.#seen.isDone = true;
    if (fileStamp(archive) !== this.#seen.stamp) return this.lookAgainIn(0);
    try {
      await fs.rm(refusedArchive, { force: true });
      await (isDeployed ? fs.rm(archive) : fs.rename(archive, refusedArchive));
      if (!isDeployed) log.warn(`The refused archive is set aside as ${refusedArchive}`);
    } catch (error) {
      log.warn(`${archive} cannot be removed, and is passed over until it changes: ${messageOf(error)}`);
    }
  }
}

function ignoreMissing(error: unknown): void {
  if (!isMissingFile(error)) throw error;
}
