import type { MaybePromise } from '../base/maybe-promise.js';

/** Lets a limited number of tasks run at a time. The others wait, in the order of their arrival. */
export class Gate {
  readonly #waiting = new Set<() => void>();
  #running = 0;

  constructor(private readonly limit: number) {}

  get isIdle(): boolean {
    return this.#running === 0;
  }

  /** Resolves when the caller has a place, which it must give back with `leave`. */
  enter(): MaybePromise<void> {
    if (this.#running >= this.limit) return new Promise((admit) => this.#waiting.add(admit));
    this.#running++;
  }

  leave(): void {
    const [admit] = this.#waiting;
    if (admit && this.#waiting.delete(admit)) admit();
    else this.#running--;
  }

  async run<T>(task: () => MaybePromise<T>): Promise<T> {
    await this.enter();
    try {
      return await task();
    } finally {
      this.leave();
    }
  }
}

/** Runs the tasks of one key one at a time. */
export class KeyedGate {
  readonly #gates = new Map<string, Gate>();

  async run<T>(key: string, task: () => MaybePromise<T>): Promise<T> {
    const gate = this.#gates.get(key) ?? new Gate(1);
    this.#gates.set(key, gate);
    try {
      return await gate.run(task);
    } finally {
      if (gate.isIdle && this.#gates.get(key) === gate) this.#gates.delete(key);
    }
  }
}
