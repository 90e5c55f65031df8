import type { Socket } from 'node:net';
import path from 'node:path';
import { type Application, drain } from '../application/application.js';
import { loadApplication } from '../application/load.js';
import type { Platform } from '../application/platform.js';
import { writeDurably } from '../base/durable-file.js';
import { hasErrors } from '../config/diagnostics.js';
import { FolderFiles, SnapshotFiles } from '../config/project-files.js';
import { Channel, type Handlers, type Wire } from './channel.js';
import { redirectConsole, writeLog } from './log-output.js';
import type { HostCalls, HostDump, HostPlan, MemberPlan, MemberReport, SupervisorCalls } from './protocol.js';

/** Runs the applications of one plan, as the supervisor directs. */
export class Host implements Handlers<HostCalls> {
  readonly #supervisor: Channel<SupervisorCalls, HostCalls>;
  readonly #applications: Application[] = [];
  readonly #acceptors = new Map<string, (socket: Socket) => void>();

  constructor(wire: Wire) {
    this.#supervisor = new Channel<SupervisorCalls, HostCalls>(wire, this);
  }

  async load(plan: HostPlan): Promise<MemberReport[]> {
    process.title = `esb host ${plan.members[0]?.name}`;
    const reports: MemberReport[] = [];
    for (const member of plan.members) {
      const report = await this.#loadMember(plan, member, reports.length);
      reports.push(report);
      if (hasErrors(report.diagnostics)) break;
    }
    const [first] = this.#applications;
    if (first) redirectConsole(first.runtime.logs);
    return reports;
  }

  async start(): Promise<MemberReport[]> {
    const hasFailed = (): boolean => this.#applications.some(({ diagnostics }) => diagnostics.hasErrors);
    for (const { lifecycle } of this.#applications) await lifecycle.prepare();
    for (const { lifecycle } of this.#applications) if (!hasFailed()) await lifecycle.start();
    return this.#applications.map(({ diagnostics }) => ({ diagnostics: diagnostics.take() }));
  }

  activate(): void {
    for (const { lifecycle } of this.#applications) lifecycle.activate();
  }

  async drain(timeoutMs: number): Promise<void> {
    try {
      await drain(this.#applications, timeoutMs);
    } finally {
      process.exit(0);
    }
  }

  connection(port: string, socket?: Socket): void {
    const accept = this.#acceptors.get(port);
    if (!socket) return;
    socket.allowHalfOpen = true;
    if (accept) accept(socket);
    else socket.destroy();
  }

  ping(): void {}

  dump(): HostDump {
    const { rss, heapUsed } = process.memoryUsage();
    return {
      residentBytes: rss,
      heapBytes: heapUsed,
      resources: tally(process.getActiveResourcesInfo()),
      members: this.#applications.map(({ name, runtime }) => ({
        name,
        inFlight: runtime.inFlight,
        waiting: tally(Array.from(runtime.unfinished, ({ entry }) => entry)),
      })),
    };
  }

  /** With no supervisor, no reply will come, and a new server may be starting on the same folders. */
  async orphaned(graceMs: number): Promise<void> {
    this.#supervisor.close(new Error('The server is gone'));
    await this.drain(graceMs);
  }

  /** For an error that no flow was there to catch. */
  reportStray(error: unknown, isFatal: boolean): void {
    const [first] = this.#applications;
    if (!first) throw error;
    const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
    first.runtime.logs
      .logger('esb.host')
      .error(`${isFatal ? 'Uncaught exception' : 'Unhandled promise rejection'}: ${detail}`);
    if (isFatal) this.#supervisor.tell('replaceMe');
  }

  async #loadMember(
    plan: HostPlan,
    { source, ...member }: MemberPlan,
    position: number,
  ): Promise<MemberReport> {
    const files = 'folder' in source ? new FolderFiles(source.folder) : SnapshotFiles.open(source.snapshot);
    const { application, diagnostics } = await loadApplication({
      ...plan,
      ...member,
      files,
      domain: this.#applications[0],
      temporaryFolder: path.join(plan.temporaryFolder, String(position)),
      platform: this.#platformFor(position),
      writeLog,
    });
    const report = { diagnostics, redeploymentEnabled: application?.descriptor.redeploymentEnabled };
    if (application && !hasErrors(report.diagnostics)) this.#applications.push(application);
    if (!('saveTo' in source && files instanceof FolderFiles)) return report;
    if (!hasErrors(report.diagnostics))
      await writeDurably(source.saveTo, JSON.stringify(files.snapshot()), 0o600);
    return { ...report, inputs: files.inputs };
  }

  #platformFor(member: number): Platform {
    return {
      listen: async (address, accept) => {
        const port = await this.#supervisor.call('listen', { member, address });
        this.#acceptors.set(port, accept);
        return {
          close: async () => {
            // Calls keep their order, so every connection that was on its way has arrived when this returns.
            await this.#supervisor.call('unlisten', port).catch(() => undefined);
            this.#acceptors.delete(port);
          },
        };
      },
      acquire: async (resource) => {
        await this.#supervisor.call('acquire', { member, resource });
        return () => this.#supervisor.tell('release', { member, resource });
      },
    };
  }
}

function tally(names: readonly string[]): Record<string, number> {
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return Object.fromEntries(counts);
}
