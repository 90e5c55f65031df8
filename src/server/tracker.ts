import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isMissingFile, messageOf } from '../base/errors.js';
import { holdsDomainConfig } from '../config/descriptor.js';
import { fileStamp, hasChanged, type Input, listFiles, restamp } from '../config/inputs.js';
import { ArchiveInstaller, type InstallerServices } from './archive-installer.js';
import type { Artifact } from './artifact.js';
import { type Watch, watchInputs } from './watcher.js';

/** An editor saves in several writes, and a copy brings one file after another. */
const QUIET_MS = 40;
const NEW_FOLDER_QUIET_MS = 60;
/** Files that never rest do not put a deployment off for ever. */
const MAX_SETTLE_MS = 10_000;
/** A folder that is deleted and copied afresh within this time is redeployed, with no gap in service. */
const VANISHED_MS = 1000;
const CONFIG_LIKE = /\.(xml|properties|[cm]?[jt]s)$/;

export interface TrackerServices extends InstallerServices {
  /** Called after anything has been deployed, undeployed or refused. */
  changed(artifact: Artifact): void;
}

/** Keeps one application or domain in step with its folder, its archive and its anchor. */
export class Tracker {
  readonly #installer: ArchiveInstaller;
  #work: Promise<void> | undefined;
  #isDue = false;
  #timer: NodeJS.Timeout | undefined;
  #watch: { readonly inputs: readonly Input[]; readonly handle: Watch } | undefined;
  #missingSince: number | undefined;
  /** The folder that the anchor stands for, as opposed to a later one of the same name. */
  #anchoredFolder: string | undefined;
  #lastFault: string | undefined;
  #isClosed = false;

  constructor(
    readonly artifact: Artifact,
    private readonly services: TrackerServices,
    /** It was there when the server started, so nobody is in the middle of copying it. */
    private isSettled: boolean,
  ) {
    this.#installer = new ArchiveInstaller(artifact, services, (delay) => this.#lookAgainIn(delay));
  }

  /** There is nothing on the disk, nothing running, and no refusal to show. */
  get isGone(): boolean {
    const { artifact } = this;
    if (this.#work || artifact.inputs || this.services.deployer.unitOf(artifact)) return false;
    const traces = [
      artifact.folder,
      artifact.archive,
      ...(artifact.failure ? [artifact.refusedArchive] : []),
    ];
    return !traces.some((file) => identityOf(file) !== undefined);
  }

  /** A domain folder with no configuration only holds libraries. */
  get isDeployable(): boolean {
    const { kind, folder } = this.artifact;
    return kind === 'app' || holdsDomainConfig(folder);
  }

  /** Acts on whatever has changed. A change that comes meanwhile is acted on before this resolves. */
  look(): Promise<void> {
    this.#isDue = true;
    this.#work ??= this.#catchUp().finally(() => {
      this.#work = undefined;
      if (this.#isDue) this.#lookAgainIn(0);
    });
    return this.#work;
  }

  /** Deploys again although no file has changed. */
  invalidate(): void {
    this.artifact.inputs = undefined;
    void this.look();
  }

  /** Deploys again if the attempt that is under way, or else the last one, fails. */
  async retry(): Promise<void> {
    const { artifact } = this;
    await this.look();
    if (artifact.failure === undefined) return;
    if (artifact.inputs) return this.invalidate();
    await this.#installer.takeBack();
    await this.look();
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    clearTimeout(this.#timer);
    await this.#work;
    await this.#watchInputs(undefined);
  }

  #lookAgainIn(milliseconds: number): void {
    clearTimeout(this.#timer);
    if (!this.#isClosed) this.#timer = setTimeout(() => void this.look(), milliseconds);
  }

  async #catchUp(): Promise<void> {
    const { artifact, services } = this;
    while (this.#isDue && !this.#isClosed) {
      this.#isDue = false;
      try {
        if (await this.#step()) await this.#conclude();
        this.#lastFault = undefined;
      } catch (error) {
        // The next rescan meets the same fault, and need not report it again.
        if (this.#lastFault !== messageOf(error)) services.deployer.reportFailure(artifact, messageOf(error));
        this.#lastFault = messageOf(error);
      }
      this.isSettled = false;
    }
  }

  /** Resolves to whether it did anything. */
  async #step(): Promise<boolean> {
    const { artifact, services } = this;
    // The anchor comes first: deleting it is aimed at what ran then, not at a zip or a folder that has come since.
    if (artifact.isAnchored && !exists(artifact.anchor) && isFolder(artifact.folder)) {
      if (identityOf(artifact.folder) === this.#anchoredFolder) return this.#onAnchorDeleted();
      artifact.isAnchored = false;
      artifact.inputs = undefined;
    }
    this.#anchoredFolder = identityOf(artifact.folder);
    if (await this.#installer.installIfPresent(this.isSettled)) {
      this.#anchoredFolder = identityOf(artifact.folder);
      return true;
    }
    if (!isFolder(artifact.folder)) return this.#onFolderMissing();
    this.#missingSince = undefined;
    if (
      artifact.inputs
        ? artifact.ignoresEdits || !hasChanged(artifact.folder, artifact.inputs)
        : !this.isDeployable
    )
      return false;
    if (!this.isSettled) await this.#settle();
    if (!isFolder(artifact.folder)) return this.#onFolderMissing();
    if (this.#isClosed) return false;
    await services.deployer.deploy(artifact, { folder: artifact.folder });
    return true;
  }

  async #conclude(): Promise<void> {
    const { artifact, services } = this;
    if (this.#isClosed) return;
    if (artifact.inputs) await services.deployer.fallBack(artifact);
    await this.#watchInputs(artifact.inputs);
    await services.deployer.updateAnchor(artifact);
    services.changed(artifact);
    // For an edit that came before the watch was in place.
    this.#isDue = true;
  }

  async #settle(): Promise<void> {
    const { folder, inputs } = this.artifact;
    const state = (): string =>
      (inputs
        ? restamp(folder, inputs).map(({ stamp }) => stamp)
        : listFiles(folder, CONFIG_LIKE).map((file) => file + fileStamp(path.join(folder, file)))
      ).join();
    const deadline = performance.now() + MAX_SETTLE_MS;
    for (
      let before = '', now = `:${state()}`;
      before !== now && performance.now() < deadline && !this.#isClosed;
      now = `:${state()}`
    ) {
      before = now;
      await sleep(inputs ? QUIET_MS : NEW_FOLDER_QUIET_MS);
    }
  }

  async #onFolderMissing(): Promise<boolean> {
    const { artifact, services } = this;
    const isRunning = services.deployer.unitOf(artifact) !== undefined;
    if (!isRunning && !artifact.inputs) {
      if (exists(artifact.folder) || identityOf(artifact.folder) === undefined) return false;
      throw new Error(
        `${artifact.folder} is a link to ${fs.readlinkSync(artifact.folder)}, which does not exist`,
      );
    }
    this.#missingSince ??= performance.now();
    // If apps/ itself is away, it is a mount that will be back.
    if (
      isRunning &&
      (performance.now() - this.#missingSince < VANISHED_MS || !isFolder(path.dirname(artifact.folder)))
    ) {
      this.#lookAgainIn(VANISHED_MS / 4);
      return false;
    }
    await this.#undeploy();
    if (isRunning) services.log.info(`Undeployed ${artifact.label}, because its folder is gone`);
    return true;
  }

  async #onAnchorDeleted(): Promise<boolean> {
    const { artifact, services } = this;
    await this.#undeploy();
    try {
      // The drain takes time, in which the folder may have been deleted or replaced.
      const isSame = identityOf(artifact.folder) === this.#anchoredFolder;
      const place = isSame ? await services.trash.put(artifact.folder, artifact.name) : undefined;
      services.log.info(`Undeployed ${artifact.label}${place ? `. Its folder is now ${place}` : ''}`);
    } catch (error) {
      // With nothing to compare, the folder that had to stay is not deployed again.
      artifact.inputs = [];
      services.log.error(
        `Undeployed ${artifact.label}, but its folder could not be moved away: ${messageOf(error)}`,
      );
    }
    return true;
  }

  async #undeploy(): Promise<void> {
    const { artifact, services } = this;
    await this.#watchInputs(undefined);
    await services.deployer.undeploy(artifact);
    artifact.inputs = undefined;
    artifact.failure = undefined;
    artifact.ignoresEdits = false;
  }

  async #watchInputs(inputs: readonly Input[] | undefined): Promise<void> {
    const { artifact, services } = this;
    if (this.#watch?.inputs === inputs) return;
    await this.#watch?.handle.close();
    this.#watch = undefined;
    if (!inputs || services.settings['deploy.watch'] === 'false') return;
    const handle = await watchInputs(artifact.folder, inputs, {
      changed: () => this.#lookAgainIn(0),
      failed: (error) =>
        services.log.warn(`Only the rescan will find changes to ${artifact.label}: ${messageOf(error)}`),
    });
    this.#watch = { inputs, handle };
  }
}

/** Only "no such file" is an answer. Any other error, as from a mount that is away, is thrown. */
function statOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file);
  } catch (error) {
    if (isMissingFile(error)) return undefined;
    throw error;
  }
}

/** Of the entry itself, even if it is a broken link. An inode number alone is soon used again. */
function identityOf(entry: string): string | undefined {
  try {
    const { ino, birthtimeNs } = fs.lstatSync(entry, { bigint: true });
    return `${ino} ${birthtimeNs}`;
  } catch {
    return undefined;
  }
}

const exists = (file: string): boolean => statOf(file) !== undefined;
const isFolder = (folder: string): boolean => statOf(folder)?.isDirectory() ?? false;
