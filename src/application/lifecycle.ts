import { ConfigError } from '../base/config-error.js';
import { messageOf } from '../base/errors.js';
import { formatLocation } from '../base/location.js';
import type { Logger } from '../base/logger.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Diagnostics } from '../config/diagnostics.js';
import type { StepOrigin } from '../engine/processor.js';
import type { Service } from '../sdk/context.js';
import type { Platform } from './platform.js';

interface Managed {
  readonly service: Service;
  readonly origin: StepOrigin;
  /** Set while it runs, or is starting. */
  stop?: (() => Promise<void>) | undefined;
}

/** Takes an application's services through the phases of a swap. */
export class Lifecycle {
  readonly #managed: Managed[] = [];
  #quiescing = false;

  constructor(
    private readonly platform: Platform,
    private readonly diagnostics: Diagnostics,
    private readonly log: Logger,
  ) {}

  add(service: Service, origin: StepOrigin): void {
    this.#managed.push({ service, origin });
  }

  async prepare(): Promise<void> {
    for (const managed of this.#managed) await this.#reporting(managed, () => managed.service.prepare?.());
  }

  /** Starts all that can run beside the old version. */
  async start(): Promise<void> {
    for (const managed of [...this.#reaching('internal'), ...this.#reaching('shared')]) {
      await this.#reporting(managed, async () => {
        await managed.service.start?.();
        managed.stop = async () => managed.service.stop?.();
      });
    }
  }

  /** Starts each exclusive service as soon as the old version has let go of its resource. */
  activate(): void {
    for (const managed of this.#managed) {
      const { reach } = managed.service;
      if (typeof reach === 'object')
        void this.#logging(managed, 'start', () => this.#takeOver(managed, reach.exclusive));
    }
  }

  /** Stops taking work from outside. Each exclusive resource is let go as soon as its own service has stopped. */
  async quiesce(): Promise<void> {
    this.#quiescing = true;
    await this.#stop(this.#managed.filter(({ service }) => service.reach !== 'internal'));
  }

  stopInternal(): Promise<void> {
    return this.#stop(this.#reaching('internal'));
  }

  async dispose(): Promise<void> {
    for (const managed of this.#managed.toReversed()) {
      await this.#logging(managed, 'shut down', () => managed.service.dispose?.());
    }
  }

  #reaching(wanted: 'internal' | 'shared'): Managed[] {
    return this.#managed.filter(({ service }) => (service.reach ?? 'shared') === wanted);
  }

  async #takeOver(managed: Managed, resource: string): Promise<void> {
    const release = await this.platform.acquire(resource);
    if (this.#quiescing) return release();
    const started = (async () => managed.service.start?.())();
    managed.stop = () =>
      started
        .then(
          () => managed.service.stop?.(),
          () => undefined,
        )
        .finally(release);
    await started;
  }

  async #stop(services: readonly Managed[]): Promise<void> {
    const stopping = services.map((managed) => {
      const { stop } = managed;
      managed.stop = undefined;
      return this.#logging(managed, 'stop', () => stop?.());
    });
    await Promise.all(stopping);
  }

  async #reporting({ origin }: Managed, work: () => MaybePromise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.diagnostics.error(
        error instanceof ConfigError ? error : new ConfigError('start-failed', messageOf(error)),
        origin.location,
      );
    }
  }

  async #logging({ origin }: Managed, verb: string, work: () => MaybePromise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      this.log.error(
        `<${origin.element}> at ${formatLocation(origin.location)} failed to ${verb}: ${messageOf(error)}`,
      );
    }
  }
}
