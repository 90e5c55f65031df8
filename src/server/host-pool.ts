import type { ChildProcess } from 'node:child_process';
import { forkHost } from './fork-host.js';
import { HostProcess, type HostServices } from './host-process.js';

/** Starts hosts, keeps one warm, and knows all that are alive. */
export class HostPool {
  readonly #services: HostServices;
  readonly #alive = new Set<HostProcess>();
  #warm: HostProcess | undefined;
  #isClosed = false;

  constructor(services: HostServices, first: ChildProcess) {
    this.#services = services;
    this.#warm = this.#adopt(first);
  }

  take(): HostProcess {
    if (this.#isClosed) throw new Error('The server is stopping');
    const warm = this.#warm;
    this.#warm = undefined;
    return warm && !warm.hasEnded ? warm : this.#adopt(forkHost(this.#services.config));
  }

  /** Called after a swap, not during it, so that the two do not compete for the processor. */
  refill(): void {
    if (!this.#isClosed) this.#warm ??= this.#adopt(forkHost(this.#services.config));
  }

  /** Drains every host, including those that are starting or already draining. */
  async close(): Promise<void> {
    this.#isClosed = true;
    this.#warm?.kill('the server is stopping');
    await Promise.all(Array.from(this.#alive, (host) => host.retire()));
  }

  #adopt(child: ChildProcess): HostProcess {
    const host = new HostProcess(child, this.#services);
    this.#alive.add(host);
    void host.ended.then(() => this.#alive.delete(host));
    return host;
  }
}
