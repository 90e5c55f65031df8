import type { Socket } from 'node:net';
import type { Limits } from '../base/limits.js';
import type { LogLevels } from '../base/logger.js';
import type { ArtifactKind } from '../config/descriptor.js';
import type { Diagnostic } from '../config/diagnostics.js';
import type { Input } from '../config/inputs.js';
import type { ListenAddress } from '../sdk/context.js';

/** A host writes its log records, one line of JSON each, to this descriptor. */
export const LOG_DESCRIPTOR = 3;

/** A new version comes from a folder and leaves a snapshot. A version that ran before comes from its snapshot. */
export type VersionSource =
  { readonly folder: string; readonly saveTo: string } | { readonly snapshot: string };

export interface MemberPlan {
  readonly kind: ArtifactKind;
  readonly name: string;
  readonly appHome: string;
  readonly dataFolder: string;
  readonly source: VersionSource;
}

/** What one host runs: an application, or a domain followed by its applications. */
export interface HostPlan {
  readonly members: readonly MemberPlan[];
  readonly serverHome: string;
  readonly temporaryFolder: string;
  readonly properties: Readonly<Record<string, string>>;
  readonly limits: Limits;
  readonly logLevels: LogLevels;
  readonly afterCrash: boolean;
}

/** Reports come in the order of the plan's members. */
export interface MemberReport {
  readonly diagnostics: readonly Diagnostic[];
  /** What was read from the folder, whether or not it loaded. */
  readonly inputs?: readonly Input[];
  readonly redeploymentEnabled?: boolean;
}

export interface HostDump {
  readonly residentBytes: number;
  readonly heapBytes: number;
  /** What keeps the event loop busy, such as sockets and timers, counted by type. */
  readonly resources: Readonly<Record<string, number>>;
  readonly members: readonly {
    readonly name: string;
    readonly inFlight: number;
    readonly waiting: Readonly<Record<string, number>>;
  }[];
}

/** What the supervisor asks of a host. */
export interface HostCalls {
  /** Step 1 of a swap, first half. None of the user's code runs. */
  load(plan: HostPlan): MemberReport[];
  /** The rest of step 1, and the ports of step 2. No connection arrives until the supervisor commits. */
  start(): MemberReport[];
  /** Step 3: ask for the exclusive resources. */
  activate(): void;
  /** Step 4. The host exits when it is done. */
  drain(timeoutMs: number): void;
  connection(port: string, socket?: Socket): void;
  ping(): void;
  dump(): HostDump;
}

/** What a host asks of the supervisor. `member` is a position in the plan. */
export interface SupervisorCalls {
  /** Gives the name under which connections arrive. */
  listen(request: { member: number; address: ListenAddress }): string;
  unlisten(port: string): void;
  acquire(request: { member: number; resource: string }): void;
  release(request: { member: number; resource: string }): void;
  /** An uncaught exception has left the process in doubt, although it can still finish its messages. */
  replaceMe(): void;
}
