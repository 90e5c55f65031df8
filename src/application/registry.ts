import { ConfigError } from '../base/config-error.js';
import { formatLocation } from '../base/location.js';
import { didYouMean } from '../base/suggest.js';
import type { StepOrigin } from '../engine/processor.js';
import type { Kind } from '../sdk/kind.js';
import { Skipped } from './faults.js';

/** A top-level element. It is built once, when it is first needed. */
export class Global {
  #state: 'waiting' | 'building' | 'built' | 'failed' = 'waiting';
  #value: unknown;

  constructor(
    /** Undefined if the element is not understood. References to it are then not faults of their own. */
    readonly kind: Kind<unknown> | undefined,
    readonly origin: StepOrigin,
    private readonly create: () => Promise<unknown>,
  ) {}

  get isBuilding(): boolean {
    return this.#state === 'building';
  }

  get isBuilt(): boolean {
    return this.#state === 'built';
  }

  async build(): Promise<void> {
    if (this.#state !== 'waiting') return;
    this.#state = 'building';
    try {
      this.#value = await this.create();
      this.#state = 'built';
    } catch (error) {
      this.#state = 'failed';
      if (!(error instanceof Skipped)) throw error;
    }
  }

  as<T>(kind: Kind<T>): T {
    if (this.#state !== 'built' || !this.kind) throw new Skipped();
    return this.kind.convertTo(kind, this.#value, this.origin);
  }
}

/** The global elements of an application, in front of those of its domain. */
export class Registry {
  readonly #globals: Global[] = [];
  readonly #byName = new Map<string, Global>();

  constructor(
    private readonly parent: Registry | undefined,
    /** Decides what becomes of a reference to a name that nothing has. It throws. */
    private readonly onMissing: (fault: ConfigError) => never,
  ) {}

  add(global: Global, names: readonly string[]): void {
    this.#globals.push(global);
    for (const name of names) {
      const taken = this.#byName.get(name);
      if (taken) {
        const message = `The name "${name}" is taken by <${taken.origin.element}> at ${formatLocation(taken.origin.location)}`;
        throw new ConfigError('duplicate-name', message, { attribute: 'name' });
      }
      this.#byName.set(name, global);
    }
  }

  async lookUp<T>(name: string, kind: Kind<T>): Promise<T> {
    const global = this.#require(name, kind);
    if (global.isBuilding)
      throw new ConfigError('circular-reference', `"${name}" is defined in terms of itself`);
    await global.build();
    return global.as(kind);
  }

  lookUpLater<T>(name: string, kind: Kind<T>): () => T {
    const global = this.#require(name, kind);
    let value: T | undefined;
    return () => (value ??= global.as(kind));
  }

  find<T>(name: string, kind: Kind<T>): T | undefined {
    const global = this.#named(name);
    return global?.kind?.servesAs(kind) ? global.as(kind) : undefined;
  }

  async all<T>(kind: Kind<T>): Promise<T[]> {
    const own = this.#globals.filter((global) => global.kind?.servesAs(kind) && !global.isBuilding);
    if (own.length === 0 && this.parent) return this.parent.all(kind);
    for (const global of own) await global.build();
    return own.map((global) => global.as(kind));
  }

  #named(name: string): Global | undefined {
    return this.#byName.get(name) ?? (this.parent && this.parent.#named(name));
  }

  #namesOf(kind: Kind<unknown>): string[] {
    const own = Array.from(this.#byName).filter(([, global]) => global.kind?.servesAs(kind));
    return [...own.map(([name]) => name), ...(this.parent ? this.parent.#namesOf(kind) : [])];
  }

  #require(name: string, kind: Kind<unknown>): Global {
    const global = this.#named(name);
    if (!global) {
      const suggestion = didYouMean(name, this.#namesOf(kind));
      return this.onMissing(
        new ConfigError('unknown-reference', `There is no ${kind.label} named "${name}"`, { suggestion }),
      );
    }
    if (!global.kind) throw new Skipped();
    if (global.kind.servesAs(kind)) return global;
    throw new ConfigError(
      'unknown-reference',
      `"${name}" is a <${global.origin.element}>, which is no ${kind.label}`,
    );
  }
}
