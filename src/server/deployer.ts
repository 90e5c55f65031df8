import fs from 'node:fs/promises';
import { codeOf } from '../base/errors.js';
import { DESCRIPTOR_FILE, domainNamedIn, MAIN_CONFIG } from '../config/descriptor.js';
import { formatDiagnostic } from '../config/diagnostics.js';
import { type Input, restamp } from '../config/inputs.js';
import { FolderFiles, type ProjectFiles, SnapshotFiles } from '../config/project-files.js';
import type { Artifact } from './artifact.js';
import { type Change, type SwapResult, Unit, type UnitServices } from './unit.js';

export type ArtifactState = 'running' | 'stale' | 'restarting' | 'failed';

const ANCHOR_TEXT = 'Delete this file to undeploy. The folder then moves to .esb/trash.\n';

/** Decides which unit runs an artifact, deploys it there, and says how that went. */
export class Deployer {
  readonly #services: UnitServices;
  /** By the artifact that a unit is made for: a domain, or an application that runs alone. */
  readonly #units = new Map<Artifact, Unit>();
  readonly #domainNamed: (name: string) => Promise<Artifact | undefined>;
  #isClosed = false;

  /** `domainNamed` gives a domain that has a configuration, once any deployment of it is over. */
  constructor(services: UnitServices, domainNamed: (name: string) => Promise<Artifact | undefined>) {
    this.#services = services;
    this.#domainNamed = domainNamed;
  }

  /** The server is stopping, so a deployment that fails now says nothing about its files. */
  get isClosed(): boolean {
    return this.#isClosed;
  }

  get units(): Unit[] {
    return Array.from(this.#units.values()).filter(({ members }) => members.length > 0);
  }

  unitOf(artifact: Artifact): Unit | undefined {
    return this.units.find(({ members }) => members.includes(artifact));
  }

  stateOf(artifact: Artifact): ArtifactState {
    const unit = this.unitOf(artifact);
    if (!unit) return 'failed';
    if (!unit.host || unit.host.hasEnded) return 'restarting';
    return artifact.failure === undefined ? 'running' : 'stale';
  }

  /** Resolves to whether the new version runs. If it does not, the last good one does. */
  async deploy(artifact: Artifact, change: Change): Promise<boolean> {
    const { log } = this.#services;
    const began = performance.now();
    const verb = this.unitOf(artifact) ? 'Redeployed' : 'Deployed';
    const peeked = new FolderFiles(change.folder);
    const basics = restamp(change.folder, [...basicInputs(artifact), ...(artifact.inputs ?? [])]);
    const { failure, report } = await this.#place(artifact, () => peeked, change);
    // A refused archive says nothing about the folder.
    if (!failure || !change.install)
      artifact.inputs = report?.inputs ?? unique([...peeked.inputs, ...basics]);
    if (failure !== undefined) {
      if (this.#isClosed) log.info(`${artifact.label} is left to be deployed at the next start`);
      else this.reportFailure(artifact, failure);
      return false;
    }
    artifact.failure = undefined;
    artifact.ignoresEdits = report?.redeploymentEnabled === false;
    for (const warning of report?.diagnostics ?? [])
      log.warn(`${artifact.label}: ${formatDiagnostic(warning)}`);
    log.info(`${verb} ${artifact.label} in ${Math.round(performance.now() - began)} ms`);
    return true;
  }

  reportFailure(artifact: Artifact, failure: string): void {
    const isRunning = this.unitOf(artifact) !== undefined;
    artifact.failure = failure;
    this.#services.log.error(
      `Failed to deploy ${artifact.label}\n${failure}${isRunning ? '\nThe previous version keeps running.' : ''}`,
    );
    this.#services.changed();
  }

  /** For an artifact that is not running because its files are broken. */
  async fallBack(artifact: Artifact): Promise<void> {
    const { log } = this.#services;
    if (this.unitOf(artifact) || !artifact.hasSnapshot) return;
    const { failure } = await this.#place(artifact, () => SnapshotFiles.open(artifact.snapshot));
    if (failure) log.error(`The last good version of ${artifact.label} does not start either\n${failure}`);
    else log.warn(`${artifact.label} is running its LAST GOOD VERSION, not the files in ${artifact.folder}`);
  }

  async undeploy(artifact: Artifact): Promise<void> {
    await this.unitOf(artifact)?.remove(artifact);
    this.#units.delete(artifact);
    await fs.rm(artifact.snapshot, { force: true });
    await this.removeAnchor(artifact);
  }

  /** An anchor means that some version is running. */
  async updateAnchor(artifact: Artifact): Promise<void> {
    if (!this.unitOf(artifact)) return this.removeAnchor(artifact);
    if (artifact.isAnchored) return;
    try {
      await fs.writeFile(artifact.anchor, ANCHOR_TEXT);
      artifact.isAnchored = true;
    } catch (error) {
      this.#services.log.warn(
        `${artifact.label} runs without an anchor: ${artifact.anchor} cannot be written (${codeOf(error)})`,
      );
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const unit of this.#units.values()) unit.close();
  }

  async removeAnchor(artifact: Artifact): Promise<void> {
    artifact.isAnchored = false;
    await fs.rm(artifact.anchor, { force: true }).catch(() => undefined);
  }

  async #place(artifact: Artifact, open: () => ProjectFiles, change?: Change): Promise<SwapResult> {
    const domainName = artifact.kind === 'app' ? domainNamedIn(open) : undefined;
    artifact.domainName = domainName;
    const domain = domainName === undefined ? undefined : await this.#domainNamed(domainName);
    if (domain && !this.unitOf(domain)) {
      return {
        failure: `${DESCRIPTOR_FILE}:1:1: Its domain ${domain.name} is not running`,
        report: undefined,
      };
    }
    const head = domain ?? artifact;
    const unit = this.#units.get(head) ?? new Unit(this.#services);
    this.#units.set(head, unit);
    const previous = this.unitOf(artifact);
    const result = await unit.deploy(artifact, change);
    if (!result.failure && previous !== unit) await previous?.remove(artifact);
    return result;
  }
}

/** What to watch when the host could not say, because it never loaded the folder. */
function basicInputs({ kind }: Artifact): Input[] {
  return [DESCRIPTOR_FILE, MAIN_CONFIG[kind]].map((path) => ({ path, stamp: '' }));
}

function unique(inputs: readonly Input[]): Input[] {
  return Array.from(new Map(inputs.map((input) => [`${input.path} ${input.listing}`, input])).values());
}
