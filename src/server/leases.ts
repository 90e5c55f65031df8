interface Lease {
  readonly holder: object;
  /** A host may hold one resource several times, as when two of its flows poll one folder. */
  count: number;
  readonly waiting: { readonly holder: object; readonly grant: () => void }[];
}

/** Exclusive resources, such as a polled folder. Each belongs to one host at a time. */
export class Leases {
  readonly #leases = new Map<string, Lease>();

  acquire(holder: object, resource: string): Promise<void> {
    return new Promise((grant) => this.#request(resource, holder, grant));
  }

  release(holder: object, resource: string): void {
    const lease = this.#leases.get(resource);
    if (lease?.holder === holder && --lease.count === 0) this.#passOn(resource, lease.waiting);
  }

  /** For a host that has exited. */
  releaseAll(holder: object): void {
    for (const [resource, lease] of Array.from(this.#leases)) {
      const waiting = lease.waiting.filter((request) => request.holder !== holder);
      if (lease.holder === holder) this.#passOn(resource, waiting);
      else this.#leases.set(resource, { ...lease, waiting });
    }
  }

  #request(resource: string, holder: object, grant: () => void): void {
    const lease = this.#leases.get(resource) ?? { holder, count: 0, waiting: [] };
    this.#leases.set(resource, lease);
    if (lease.holder === holder) {
      lease.count++;
      grant();
    } else {
      lease.waiting.push({ holder, grant });
    }
  }

  #passOn(resource: string, waiting: Lease['waiting']): void {
    this.#leases.delete(resource);
    for (const { holder, grant } of waiting) this.#request(resource, holder, grant);
  }
}
