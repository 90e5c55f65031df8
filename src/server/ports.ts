import dns from 'node:dns/promises';
import { once } from 'node:events';
import net from 'node:net';
import { codeOf, messageOf } from '../base/errors.js';
import { Turns } from '../base/maybe-promise.js';
import type { ListenAddress } from '../sdk/context.js';

/** How many connections wait for a host that is being restarted. Later ones are closed. */
const MAX_WAITING = 4096;
const BACKLOG = 4096;

/** A host, as far as ports are concerned. */
export interface Claimant {
  /** Resolves once the host has the socket, and rejects if it never will. */
  hand(port: string, socket: net.Socket): Promise<void>;
}

const BIND_FAULTS = new Map([
  ['EADDRINUSE', 'another program is using it'],
  ['EACCES', 'this user may not listen there'],
  ['EADDRNOTAVAIL', 'this machine has no such address'],
  ['ENOTFOUND', 'the host name is not known'],
]);

class Port {
  readonly claimants = new Set<Claimant>();
  wasCommitted = false;
  /** The claimant that gets new connections. */
  #target: Claimant | undefined;
  #server: net.Server | undefined;
  #waiting: net.Socket[] = [];

  constructor(
    readonly owner: string,
    readonly address: string,
    readonly number: number,
  ) {}

  get name(): string {
    return `${this.address}:${this.number}`;
  }

  get isBound(): boolean {
    return this.#server !== undefined;
  }

  async bind(): Promise<void> {
    const server = net.createServer({ pauseOnConnect: true, noDelay: true }, (socket) => {
      this.#dispatch(socket.on('error', () => undefined));
    });
    await once(server.listen({ host: this.address, port: this.number, backlog: BACKLOG }), 'listening');
    // A failed accept, as when descriptors run out, concerns that one connection.
    this.#server = server.on('error', () => undefined);
  }

  unbind(): void {
    this.#server?.close();
    this.#server = undefined;
  }

  routeTo(claimant: Claimant): void {
    this.#target = claimant;
    this.wasCommitted = true;
    for (const socket of this.#waiting.splice(0)) this.#dispatch(socket);
  }

  drop(claimant: Claimant): void {
    this.claimants.delete(claimant);
    if (this.#target === claimant) this.#target = undefined;
    if (this.claimants.size > 0) return;
    this.unbind();
    for (const socket of this.#waiting.splice(0)) socket.destroy();
  }

  /** This side keeps the socket until the host confirms it, so a crash in between loses no connection. */
  #dispatch(socket: net.Socket): void {
    const target = this.#target;
    if (target) {
      target.hand(this.name, socket).then(
        () => socket.destroy(),
        () => {
          if (this.#target === target) this.#target = undefined;
          this.#dispatch(socket);
        },
      );
    } else if (this.claimants.size > 0 && this.#waiting.length < MAX_WAITING) {
      this.#waiting.push(socket);
    } else {
      socket.destroy();
    }
  }
}

/**
 * The listening sockets. The supervisor accepts each connection and hands it to a host, so a swap moves all of an
 * application's ports in one step, and connections wait while a host restarts.
 */
export class Ports {
  readonly #ports = new Map<string, Port>();
  readonly #turns = new Turns();
  /** For each owner whose last claim was refused, the owner that had the port. */
  readonly #blockers = new Map<string, string>();

  constructor(private readonly onFault: (message: string) => void) {}

  /** Binds the port, or shares it with an earlier version of the same `owner`. Resolves to the port's name. */
  async claim(claimant: Claimant, owner: string, { host, port: number }: ListenAddress): Promise<string> {
    try {
      // Mule runs with java.net.preferIPv4Stack.
      const { address } = await dns.lookup(host, { order: 'ipv4first' });
      return await this.#turns.take(() => this.#claim(claimant, new Port(owner, address, number)));
    } catch (error) {
      throw new Error(
        `Cannot listen on ${host}:${number}: ${BIND_FAULTS.get(codeOf(error) ?? '') ?? messageOf(error)}`,
      );
    }
  }

  commit(claimant: Claimant): void {
    for (const port of this.#ports.values()) if (port.claimants.has(claimant)) port.routeTo(claimant);
  }

  /** Gives up one port, or all. A port closes with its last claimant. */
  release(claimant: Claimant, name?: string): void {
    for (const port of this.#ports.values()) {
      if (name !== undefined && port.name !== name) continue;
      port.drop(claimant);
      if (port.claimants.size > 0) continue;
      this.#ports.delete(port.name);
      if (!port.wasCommitted) void this.#turns.take(() => this.#restoreRivalsOf(port));
    }
  }

  /** The owners that were refused a port because `holder` had it. Each is named once. */
  takeBlockedBy(holder: string): string[] {
    const blocked = Array.from(this.#blockers.keys()).filter((owner) => this.#blockers.get(owner) === holder);
    for (const owner of blocked) this.#blockers.delete(owner);
    return blocked;
  }

  namesOf(claimant: Claimant): string[] {
    return Array.from(this.#ports.values())
      .filter((port) => port.claimants.has(claimant))
      .map((port) => port.name);
  }

  async #claim(claimant: Claimant, wanted: Port): Promise<string> {
    const rivals = this.#rivalsOf(wanted);
    const taken = rivals.find((rival) => rival.owner !== wanted.owner || rival.claimants.has(claimant));
    if (taken) {
      if (taken.owner !== wanted.owner) this.#blockers.set(wanted.owner, taken.owner);
      throw new Error(`it is in use by ${taken.owner}`);
    }
    const port = this.#ports.get(wanted.name) ?? wanted;
    if (!port.isBound) {
      // The old version's 0.0.0.0 and the new one's 127.0.0.1 cannot be bound at once.
      for (const rival of rivals) rival.unbind();
      await port.bind().catch(async (error: unknown) => {
        await this.#restoreRivalsOf(port);
        throw error;
      });
    }
    this.#ports.set(port.name, port);
    port.claimants.add(claimant);
    return port.name;
  }

  #rivalsOf({ address, number }: Port): Port[] {
    const overlaps = (other: string): boolean =>
      other === address || [other, address].some((one) => one === '0.0.0.0' || one === '::');
    return Array.from(this.#ports.values()).filter(
      (port) => port.number === number && overlaps(port.address),
    );
  }

  async #restoreRivalsOf(port: Port): Promise<void> {
    for (const rival of this.#rivalsOf(port).filter((other) => other !== port && !other.isBound)) {
      await rival
        .bind()
        .catch((error: unknown) =>
          this.onFault(`${rival.owner} has lost ${rival.name}: ${messageOf(error)}`),
        );
    }
  }
}
