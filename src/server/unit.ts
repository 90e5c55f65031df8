import fs from 'node:fs/promises';
import path from 'node:path';
import { syncFolder } from '../base/durable-file.js';
import { codeOf, messageOf } from '../base/errors.js';
import type { Logger } from '../base/logger.js';
import { Turns } from '../base/maybe-promise.js';
import { formatDiagnostic, hasErrors } from '../config/diagnostics.js';
import type { MemberReport } from '../host/protocol.js';
import type { Artifact } from './artifact.js';
import type { HostPool } from './host-pool.js';
import type { HostProcess } from './host-process.js';
import type { Ports } from './ports.js';

const FIRST_BACK_OFF_MS = 250;
const MAX_BACK_OFF_MS = 30_000;
/** A host that has run this long has recovered, and its next crash counts as a first. */
const STABLE_MS = 30_000;
/** Connections wait for a restart that is due this soon. Beyond it, a refusal serves clients better. */
const HOLD_PORTS_MS = 5000;

/** A new version of one member, from a folder. */
export interface Change {
  readonly folder: string;
  /** Runs once the version has loaded, before it starts. It resolves to a function that undoes it. */
  readonly install?: () => Promise<() => Promise<void>>;
}

export interface SwapResult {
  /** Why nothing changed. Undefined on success. */
  readonly failure: string | undefined;
  /** The report on the changed member, if the host got as far as that. */
  readonly report: MemberReport | undefined;
}

export interface UnitServices {
  readonly pool: HostPool;
  readonly ports: Ports;
  readonly log: Logger;
  /** Called when what `esb status` shows may have changed. */
  changed(): void;
}

/** What shares one host: an application alone, or a domain with its applications. It keeps that host running. */
export class Unit {
  /** The domain, if there is one, comes first. */
  members: readonly Artifact[] = [];
  host: HostProcess | undefined;
  restarts = 0;

  readonly #services: UnitServices;
  readonly #turns = new Turns();
  readonly #retiring = new Set<Promise<void>>();
  #crashesInARow = 0;
  #restartTimer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(services: UnitServices) {
    this.#services = services;
  }

  /** Adds or replaces a member: from `change`, or else from its snapshot. The others move with it, on theirs. */
  deploy(artifact: Artifact, change?: Change): Promise<SwapResult> {
    return this.#turns.take(async () => {
      const members = this.members.includes(artifact) ? this.members : [...this.members, artifact];
      const result = await this.#swap(members, artifact, change);
      if (!result.failure) this.#crashesInARow = 0;
      return result;
    });
  }

  /** Resolves once no host runs the artifact any more. Without its domain, no member runs. */
  async remove(artifact: Artifact): Promise<void> {
    await this.#turns.take(async () => {
      if (!this.members.includes(artifact)) return;
      this.members = artifact === this.members[0] ? [] : this.members.filter((member) => member !== artifact);
      const failure = this.members.length > 0 ? (await this.#swap(this.members)).failure : undefined;
      if (this.members.length > 0 && !failure) return;
      this.#replaceHost(undefined);
      if (failure) this.#restartLater(`could not go on without ${artifact.name}:\n${failure}`);
    });
    await Promise.all(this.#retiring);
  }

  /** The server is stopping, so a host that ends has not crashed. */
  close(): void {
    this.#isClosed = true;
    clearTimeout(this.#restartTimer);
  }

  async #swap(members: readonly Artifact[], changed?: Artifact, change?: Change): Promise<SwapResult> {
    const { pool } = this.#services;
    let host: HostProcess | undefined;
    let report: MemberReport | undefined;
    let undo: (() => Promise<void>) | undefined;
    try {
      host = pool.take();
      const saveTo = path.join(host.temporaryFolder, 'snapshot.json');
      const plans = members.map((member) =>
        member.plan(member === changed && change ? { folder: change.folder, saveTo } : undefined),
      );
      const loaded = await host.load(plans, this.#crashesInARow > 0);
      report = changed && loaded[members.indexOf(changed)];
      throwFaults(loaded, members, changed);
      if (changed) await requireWritable(changed.dataFolder);
      undo = await change?.install?.();
      throwFaults(await host.start(), members, changed);
      if (this.#isClosed) throw new Error('The server is stopping');
      if (changed && change) await keepSnapshot(saveTo, changed.snapshot);
      this.members = members;
      this.#replaceHost(host);
      return { failure: undefined, report };
    } catch (error) {
      // It has taken no message, but its services may have connections to close.
      if (host) await host.retire();
      await undo?.();
      return { failure: messageOf(error), report };
    } finally {
      pool.refill();
    }
  }

  /** Steps 2 to 4: the new host gets the connections, and only then is the old one told to drain. */
  #replaceHost(host: HostProcess | undefined): void {
    const old = this.host;
    clearTimeout(this.#restartTimer);
    this.#restartTimer = undefined;
    this.host = host;
    if (host) this.#supervise(host);
    if (!old) return;
    const retiring = old.retire().finally(() => this.#retiring.delete(retiring));
    this.#retiring.add(retiring);
  }

  #supervise(host: HostProcess): void {
    const since = performance.now();
    const onTrouble = (trouble: string): void => {
      if (this.host !== host) return;
      if (performance.now() - since > STABLE_MS && !this.#restartTimer) this.#crashesInARow = 0;
      this.#restartLater(trouble);
    };
    host.commit();
    host.onUnhealthy = () => {
      if (!this.#restartTimer) onTrouble('had an uncaught exception');
    };
    void host.ended.then((reason) => onTrouble(`stopped: its process ${reason}`));
  }

  #restartLater(trouble: string): void {
    const { log, ports } = this.#services;
    const { host } = this;
    if (this.#isClosed) return;
    const delay =
      this.#crashesInARow === 0
        ? 0
        : Math.min(FIRST_BACK_OFF_MS * 2 ** (this.#crashesInARow - 1), MAX_BACK_OFF_MS);
    this.#crashesInARow++;
    log.error(
      `${this.members.map(({ label }) => label).join(', ')} ${trouble}\nRestarting ${delay > 0 ? `in ${delay} ms` : 'now'}`,
    );
    this.#services.changed();
    if (host?.hasEnded && delay > HOLD_PORTS_MS) ports.release(host);
    clearTimeout(this.#restartTimer);
    this.#restartTimer = setTimeout(() => void this.#turns.take(() => this.#restart(host)), delay);
  }

  async #restart(troubled: HostProcess | undefined): Promise<void> {
    if (this.host !== troubled || this.members.length === 0) return;
    const { failure } = await this.#swap(this.members);
    if (failure) return this.#restartLater(`could not be restarted:\n${failure}`);
    this.restarts++;
    this.#services.changed();
    this.#services.log.info(`Restarted ${this.members.map(({ label }) => label).join(', ')}`);
  }
}

function throwFaults(
  reports: readonly MemberReport[],
  members: readonly Artifact[],
  changed: Artifact | undefined,
): void {
  const reasons = reports.flatMap(({ diagnostics }, index) => {
    if (!hasErrors(diagnostics)) return [];
    const errors = diagnostics.filter(({ severity }) => severity === 'error').map(formatDiagnostic);
    return members[index] === changed
      ? errors
      : [`In the last good version of ${members[index]?.label}:`, ...errors];
  });
  if (reasons.length > 0) throw new Error(reasons.join('\n'));
}

/** The store opens on first use, and by then a message would be at stake. */
async function requireWritable(dataFolder: string): Promise<void> {
  let place = dataFolder;
  try {
    await fs.mkdir(dataFolder, { recursive: true, mode: 0o700 });
    const databases = (await fs.readdir(dataFolder)).filter((name) => name.endsWith('.db'));
    for (place of [dataFolder, ...databases.map((name) => path.join(dataFolder, name))])
      await fs.access(place, fs.constants.W_OK);
  } catch (error) {
    throw new Error(`Its messages could not be stored: ${place} cannot be written to (${codeOf(error)})`);
  }
}

async function keepSnapshot(written: string, snapshot: string): Promise<void> {
  await fs.mkdir(path.dirname(snapshot), { recursive: true, mode: 0o700 });
  await fs.rename(written, snapshot);
  await syncFolder(path.dirname(snapshot));
}
