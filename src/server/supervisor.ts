import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import type { ArtifactKind } from '../config/descriptor.js';
import { ABSENT, fileStamp } from '../config/inputs.js';
import { Artifact, ownerName } from './artifact.js';
import { Deployer } from './deployer.js';
import { describeServer } from './dump.js';
import { HostPool } from './host-pool.js';
import { Leases } from './leases.js';
import { clearLeftovers } from './leftovers.js';
import { LogWriter } from './log-writer.js';
import { Ports } from './ports.js';
import { type ArtifactStatus, dumpFile, HomeLock, replaceFile } from './run-state.js';
import type { ServerConfig } from './server-config.js';
import { Tracker, type TrackerServices } from './tracker.js';
import { Trash } from './trash.js';
import { type Watch, watchEntries } from './watcher.js';

const KINDS: readonly ArtifactKind[] = ['domain', 'app'];
/** Lets a burst of events, as from a copy, cause one scan. */
const SCAN_DELAY_MS = 10;

/** The server's main process. It runs none of an application's code. */
export class Supervisor {
  readonly logs: LogWriter;

  readonly #config: ServerConfig;
  readonly #lock: HomeLock;
  readonly #log: Logger;
  readonly #ports: Ports;
  readonly #pool: HostPool;
  readonly #deployer: Deployer;
  readonly #services: TrackerServices;
  readonly #trackers = new Map<string, Tracker>();
  readonly #watches: Watch[] = [];
  #rescan: NodeJS.Timeout | undefined;
  #scanTimer: NodeJS.Timeout | undefined;
  #isStatusStale = false;
  #phase: 'booting' | 'running' | 'stopping' = 'booting';

  /** Throws if another server has the home. */
  constructor(config: ServerConfig, firstHost: ChildProcess) {
    const { home, settings } = config;
    this.#config = config;
    this.#lock = new HomeLock(home);
    this.logs = new LogWriter(config);
    const log = this.logs.server;
    const ports = new Ports((message) => log.error(message));
    const pool = new HostPool({ config, ports, leases: new Leases(), logs: this.logs }, firstHost);
    const deployer = new Deployer({ pool, ports, log, changed: () => this.#publish() }, (name) =>
      this.#domainNamed(name),
    );
    const trash = new Trash(home.trash, settings['deploy.trashEntries']);
    this.#services = { deployer, trash, settings, log, changed: (artifact) => this.#onChanged(artifact) };
    this.#log = log;
    this.#ports = ports;
    this.#pool = pool;
    this.#deployer = deployer;
  }

  /** Resolves once every application is up or has failed. */
  async start(): Promise<ArtifactStatus[]> {
    const { home, settings, warnings } = this.#config;
    await clearLeftovers(home);
    const trackers = this.#discover();
    // One at a time, and those that ran before first, so that the same application always wins a contested port.
    const rank = ({ artifact }: Tracker): number =>
      KINDS.indexOf(artifact.kind) * 2 + Number(!this.#config.apps && !artifact.hasSnapshot);
    const booting = this.#bootInOrder(trackers.toSorted((a, b) => rank(a) - rank(b)));
    this.#log.info(`Starting in ${home.root} (pid ${process.pid})`);
    for (const warning of warnings) this.#log.warn(warning);
    await booting;
    if (this.#phase === 'booting') await this.#watch();
    if (this.#phase !== 'booting') return this.#statuses();
    this.#phase = 'running';
    this.#rescan = setInterval(() => this.#scan(), settings['deploy.rescanInterval']);
    this.#scan();
    const statuses = this.#statuses();
    const failed = statuses.filter(({ state }) => state !== 'running').length;
    this.#log.info(
      `Started: ${statuses.length - failed} running, ${failed} failed. Watching ${home.artifacts('app')}`,
    );
    return statuses;
  }

  async stop(): Promise<void> {
    this.#phase = 'stopping';
    this.#log.info('Stopping: the applications are finishing their messages');
    clearInterval(this.#rescan);
    clearTimeout(this.#scanTimer);
    this.#deployer.close();
    const trackers = Array.from(this.#trackers.values());
    await Promise.all([
      ...trackers.map((tracker) => tracker.close()),
      ...this.#watches.map((watch) => watch.close()),
      this.#pool.close(),
    ]);
    for (const { artifact } of trackers) await this.#deployer.removeAnchor(artifact);
    this.#log.info('Stopped');
    this.logs.closeFiles();
    this.#lock.release();
  }

  async dump(): Promise<void> {
    const text = await describeServer(this.#deployer.units, this.#ports);
    this.#log.info(text);
    replaceFile(dumpFile(this.#config.home), `${text}\n`);
  }

  async #bootInOrder(trackers: readonly Tracker[]): Promise<void> {
    for (const tracker of trackers) {
      await tracker.look();
      const { artifact } = tracker;
      if (tracker.isGone && !artifact.failure && artifact.kind === 'app' && this.#config.apps) {
        this.#deployer.reportFailure(artifact, `There is no ${artifact.folder}, and no zip of that name`);
      }
    }
  }

  async #watch(): Promise<void> {
    const { home, settings } = this.#config;
    const listener = {
      changed: () => {
        this.#scanTimer ??= setTimeout(() => this.#scan(), SCAN_DELAY_MS);
      },
      failed: (error: unknown) =>
        this.#log.warn(`Only the rescan will find new applications: ${messageOf(error)}`),
    };
    for (const kind of settings['deploy.watch'] === 'true' ? KINDS : []) {
      this.#watches.push(await watchEntries(home.artifacts(kind), listener));
    }
  }

  #scan(): void {
    clearTimeout(this.#scanTimer);
    this.#scanTimer = undefined;
    if (this.#phase !== 'running') return;
    if (this.#isStatusStale) this.#publish();
    for (const [key, tracker] of this.#trackers) {
      if (!tracker.isGone || this.#config.apps) continue;
      this.#trackers.delete(key);
      void tracker.close();
      this.#publish();
    }
    for (const tracker of this.#discover()) void tracker.look();
  }

  /** Adds a tracker for each new folder and archive, and returns them all. */
  #discover(): Tracker[] {
    const { home, apps } = this.#config;
    for (const kind of KINDS) {
      for (const name of kind === 'app' && apps ? apps : namesIn(home.artifacts(kind))) {
        if (this.#trackers.has(`${kind}/${name}`)) continue;
        this.#trackers.set(
          `${kind}/${name}`,
          new Tracker(new Artifact(kind, name, home), this.#services, this.#phase === 'booting'),
        );
      }
    }
    return Array.from(this.#trackers.values());
  }

  async #domainNamed(name: string): Promise<Artifact | undefined> {
    this.#discover();
    const tracker = this.#trackers.get(`domain/${name}`);
    await tracker?.look();
    return tracker && (tracker.isDeployable || this.#deployer.unitOf(tracker.artifact))
      ? tracker.artifact
      : undefined;
  }

  #onChanged(changed: Artifact): void {
    this.#publish();
    if (changed.kind === 'domain') this.#retryApplicationsOf(changed);
    if (!changed.inputs) this.#retryBlockedBy(changed);
  }

  /** When `shop-1.1` takes the place of `shop-1.0`, it may ask for the port a moment before that is free. */
  #retryBlockedBy(undeployed: Artifact): void {
    if (this.#deployer.unitOf(undeployed)) return;
    const blocked = this.#ports.takeBlockedBy(ownerName(undeployed));
    for (const tracker of this.#trackers.values()) {
      if (blocked.includes(ownerName(tracker.artifact))) void tracker.retry();
    }
  }

  /** A domain's arrival or departure concerns the applications that name it, although their own files are as before. */
  #retryApplicationsOf(changed: Artifact): void {
    const unit = this.#deployer.unitOf(changed);
    for (const tracker of this.#trackers.values()) {
      const { artifact } = tracker;
      const isInPlace = unit
        ? unit.members.includes(artifact) && !artifact.failure
        : this.#deployer.unitOf(artifact) !== undefined;
      if (artifact.domainName === changed.name && artifact.inputs && !isInPlace) tracker.invalidate();
    }
  }

  #statuses(): ArtifactStatus[] {
    return Array.from(this.#trackers.values(), ({ artifact }) => artifact)
      .filter((artifact) => artifact.failure !== undefined || this.#deployer.unitOf(artifact))
      .map((artifact) => ({
        kind: artifact.kind,
        name: artifact.name,
        state: this.#deployer.stateOf(artifact),
        failure: artifact.failure,
      }));
  }

  #publish(): void {
    try {
      if (this.#phase !== 'stopping') this.#lock.publish(this.#statuses());
      this.#isStatusStale = false;
    } catch (error) {
      if (!this.#isStatusStale) this.#log.warn(`"esb status" may be out of date: ${messageOf(error)}`);
      this.#isStatusStale = true;
    }
  }
}

const isFile = (file: string): boolean => fileStamp(file) !== ABSENT;

/** A folder that cannot be read just now has no new entries. What runs already is not affected. */
function namesIn(folder: string): string[] {
  try {
    const entries = fs
      .readdirSync(folder, { withFileTypes: true })
      .filter(({ name }) => !name.startsWith('.') && name !== 'lost+found');
    const names = entries.flatMap((entry) => {
      if (entry.name.endsWith('.zip') && isFile(path.join(folder, entry.name)))
        return [entry.name.slice(0, -4)];
      return entry.isFile() ? [] : [entry.name];
    });
    return names.sort();
  } catch {
    return [];
  }
}
