import fs from 'node:fs';
import { codeOf, UsageError } from '../base/errors.js';
import { identityOf, isAlive, pidOf } from '../base/process-identity.js';
import type { ArtifactKind } from '../config/descriptor.js';
import { type Connection, isBusy, openSqlite } from '../storage/embedded/database.js';
import type { ArtifactState } from './deployer.js';
import type { Home } from './home.js';

export interface ArtifactStatus {
  readonly kind: ArtifactKind;
  readonly name: string;
  readonly state: ArtifactState;
  readonly failure?: string | undefined;
}

/** A stored format: what a running server says about itself, for the commands that run beside it. */
export interface RunState {
  readonly version: 1;
  readonly identity: string;
  readonly startedAt: string;
  readonly artifacts: readonly ArtifactStatus[];
}

const stateFile = (home: Home): string => home.at('.esb/server.json');

export function dumpFile(home: Home): string {
  return home.at('.esb/dump.txt');
}

/** Undefined if no server has left its state. `pid` is undefined if the one that did is dead. */
export function readRunState(home: Home): (RunState & { readonly pid: number | undefined }) | undefined {
  try {
    const state = JSON.parse(fs.readFileSync(stateFile(home), 'utf8')) as RunState;
    return { ...state, pid: isAlive(state.identity) ? pidOf(state.identity) : undefined };
  } catch {
    return undefined;
  }
}

export function replaceFile(file: string, text: string): void {
  fs.writeFileSync(`${file}.new`, text);
  fs.renameSync(`${file}.new`, file);
}

/** One server's claim on a home. */
export class HomeLock {
  readonly #home: Home;
  readonly #lock: Connection;
  readonly #own = {
    version: 1,
    identity: identityOf(process.pid),
    startedAt: new Date().toISOString(),
  } as const;

  /** Node has no file lock of its own. SQLite's is the operating system's, so it ends with the process, however that ends. */
  constructor(home: Home) {
    this.#home = home;
    const file = home.at('.esb/lock');
    try {
      // SQLite's own complaint would name neither the file nor the cause.
      fs.appendFileSync(file, '');
    } catch (error) {
      throw new UsageError(`The file ${file} cannot be written to (${codeOf(error)})`);
    }
    this.#lock = openSqlite(file);
    try {
      this.#lock.exec('PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE');
    } catch (error) {
      this.#lock.close();
      if (!isBusy(error)) throw error;
      const pid = readRunState(home)?.pid;
      throw new UsageError(`A server is already running in ${home.root}${pid ? ` (pid ${pid})` : ''}`);
    }
    this.publish([]);
  }

  publish(artifacts: readonly ArtifactStatus[]): void {
    replaceFile(stateFile(this.#home), JSON.stringify({ ...this.#own, artifacts } satisfies RunState));
  }

  release(): void {
    fs.rmSync(stateFile(this.#home), { force: true });
    this.#lock.close();
  }
}
