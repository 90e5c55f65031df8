import type { ChildProcess } from 'node:child_process';
import fs from 'node:fs/promises';
import type { Socket } from 'node:net';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { deferred, finishesWithin } from '../base/maybe-promise.js';
import { identityOf } from '../base/process-identity.js';
import { Channel, type Wire } from '../host/channel.js';
import {
  type HostCalls,
  type HostDump,
  LOG_DESCRIPTOR,
  type MemberPlan,
  type MemberReport,
  type SupervisorCalls,
} from '../host/protocol.js';
import { ownerName } from './artifact.js';
import type { Leases } from './leases.js';
import type { LogWriter } from './log-writer.js';
import type { Claimant, Ports } from './ports.js';
import type { ServerConfig } from './server-config.js';

const MAX_PING_INTERVAL_MS = 1000;
/** Beyond its drain, a host gets this long to save what is unfinished and to close its connections. */
const EXIT_GRACE_MS = 10_000;
/** A process that the user's code started can keep a host's pipes open after the host has gone. */
const LAST_OUTPUT_MS = 500;
const DUMP_MS = 2000;

export interface HostServices {
  readonly config: ServerConfig;
  readonly ports: Ports;
  readonly leases: Leases;
  readonly logs: LogWriter;
}

/** The supervisor's side of one host. */
export class HostProcess implements Claimant {
  /** Resolves, once the process has gone, to words that say why. */
  readonly ended: Promise<string>;
  readonly temporaryFolder: string;
  hasEnded = false;
  onUnhealthy: () => void = () => undefined;

  readonly #child: ChildProcess;
  readonly #services: HostServices;
  readonly #channel: Channel<HostCalls, SupervisorCalls>;
  #members: readonly MemberPlan[] = [];
  #watchdog: NodeJS.Timeout | undefined;
  #killedBecause: string | undefined;

  constructor(child: ChildProcess, services: HostServices) {
    const { config, ports, leases, logs } = services;
    this.#child = child;
    this.#services = services;
    this.temporaryFolder = path.join(config.home.temporary, identityOf(child.pid ?? 0));
    this.#channel = new Channel<HostCalls, SupervisorCalls>(child as Wire, {
      listen: async ({ member, address }) => {
        const port = await ports.claim(this, this.#labelOf(member), address);
        if (this.hasEnded) ports.release(this, port);
        return port;
      },
      unlisten: (port) => ports.release(this, port),
      acquire: ({ member, resource }) => leases.acquire(this, `${this.#labelOf(member)} ${resource}`),
      release: ({ member, resource }) => leases.release(this, `${this.#labelOf(member)} ${resource}`),
      replaceMe: () => this.onUnhealthy(),
    });
    const app = (): string | undefined => this.#members[0]?.name;
    if (child.stdout) logs.readText(child.stdout, 'stdout', app);
    if (child.stderr) logs.readText(child.stderr, 'stderr', app);
    if (child.stdio?.[LOG_DESCRIPTOR]) logs.readRecords(child.stdio[LOG_DESCRIPTOR] as Readable);
    this.ended = this.#watchForEnd();
  }

  get pid(): number | undefined {
    return this.#child.pid;
  }

  async load(members: readonly MemberPlan[], afterCrash: boolean): Promise<MemberReport[]> {
    const { home, properties, limits, logLevels } = this.#services.config;
    const { temporaryFolder } = this;
    this.#members = members;
    await fs.mkdir(temporaryFolder, { recursive: true, mode: 0o700 });
    const plan = {
      members,
      serverHome: home.root,
      temporaryFolder,
      properties,
      limits,
      logLevels,
      afterCrash,
    };
    return this.#inTime(this.#channel.call('load', plan));
  }

  start(): Promise<MemberReport[]> {
    return this.#inTime(this.#channel.call('start'));
  }

  /** From here on the host gets the connections, and its pollers as soon as they are free. */
  commit(): void {
    this.#services.ports.commit(this);
    this.#channel.tell('activate');
    this.#startWatchdog();
  }

  /** Drains the host, and resolves when it has gone and its ports are given up. */
  async retire(): Promise<void> {
    const { config, ports } = this.#services;
    const timeoutMs = config.settings['deploy.drainTimeout'];
    this.#channel.tell('drain', timeoutMs);
    if (!(await finishesWithin(timeoutMs + EXIT_GRACE_MS, this.ended)))
      this.kill('it did not finish draining');
    await this.ended;
    ports.release(this);
  }

  kill(reason: string): void {
    this.#killedBecause ??= reason;
    this.#child.kill('SIGKILL');
  }

  hand(port: string, socket: Socket): Promise<void> {
    return this.#channel.call('connection', port, socket);
  }

  /** Undefined if the host does not answer. */
  async dump(): Promise<HostDump | undefined> {
    const answer = this.#channel.call('dump').catch(() => undefined);
    return (await finishesWithin(DUMP_MS, answer)) ? answer : undefined;
  }

  #labelOf(position: number): string {
    const member = this.#members[position];
    if (!member) throw new Error(`The host has no member ${position}`);
    return ownerName(member);
  }

  async #inTime<T>(call: Promise<T>): Promise<T> {
    const limit = this.#services.config.settings['deploy.startTimeout'];
    if (!(await finishesWithin(limit, call)))
      this.kill(`it had not started after ${limit} ms (deploy.startTimeout)`);
    return call;
  }

  /** Counts its own ticks rather than the clock, so a machine that was suspended does not look like a hang. */
  #startWatchdog(): void {
    const limit = this.#services.config.settings['host.hangTimeout'];
    const interval = Math.min(MAX_PING_INTERVAL_MS, limit / 4);
    let silentMs = 0;
    const answered = (): void => {
      silentMs = 0;
    };
    if (this.hasEnded) return;
    this.#watchdog = setInterval(() => {
      if (silentMs >= limit) this.kill(`it hung: it had not answered for ${limit} ms (host.hangTimeout)`);
      else if (silentMs === 0) this.#channel.call('ping').then(answered, () => undefined);
      silentMs += interval;
    }, interval);
  }

  async #watchForEnd(): Promise<string> {
    const child = this.#child;
    const exited = deferred();
    const closed = deferred();
    child.once('exit', () => exited.resolve()).once('close', () => closed.resolve());
    if (child.pid !== undefined && child.exitCode === null && child.signalCode === null) await exited.promise;
    this.hasEnded = true;
    clearInterval(this.#watchdog);
    // Its last log lines, and its last replies, may still be in the pipes.
    await finishesWithin(LAST_OUTPUT_MS, closed.promise);
    const reason = this.#reasonForEnd();
    this.#channel.close(new Error(`Its process ${reason}`));
    this.#services.leases.releaseAll(this);
    await fs.rm(this.temporaryFolder, { recursive: true, force: true }).catch(() => undefined);
    return reason;
  }

  #reasonForEnd(): string {
    const { pid, signalCode, exitCode } = this.#child;
    if (pid === undefined) return 'could not be started';
    if (this.#killedBecause) return `was ended because ${this.#killedBecause}`;
    return signalCode ? `was killed by ${signalCode}` : `exited with code ${exitCode}`;
  }
}
