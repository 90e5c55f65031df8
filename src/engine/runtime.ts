import { messageOf } from '../base/errors.js';
import { JavaException } from '../base/java-exception.js';
import type { Limits } from '../base/limits.js';
import type { Logger, Logs } from '../base/logger.js';
import { type Deferred, deferred } from '../base/maybe-promise.js';
import type { Spool } from '../payload/spool.js';
import type { Storage } from '../storage/storage.js';
import { CrashGuard } from './crash-guard.js';
import type { Event, EventFlow } from './event.js';
import { FailedMessages } from './failed-messages.js';
import type { Failure } from './failure.js';
import { Hold, type HoldTracker } from './hold.js';
import { Notifications } from './notifications.js';

export interface RuntimeOptions {
  readonly encoding: string;
  readonly limits: Limits;
  readonly logs: Logs;
  readonly storage: Storage;
  readonly spool: Spool;
  /** The process that last ran this application died. */
  readonly afterCrash: boolean;
}

/** A message that was accepted from its sender, and that only this process now knows of. */
export interface Accepted {
  readonly entry: string;
  readonly original: Event;
}

/** What all the flows of one application share, and the count of the messages that are in them. */
export class Runtime implements HoldTracker {
  readonly encoding: string;
  readonly limits: Limits;
  readonly logs: Logs;
  readonly storage: Storage;
  readonly spool: Spool;
  readonly failedMessages: FailedMessages;
  readonly crashGuard: CrashGuard | undefined;
  readonly errorLog: Logger;
  readonly notifications: Notifications;
  /** By name, for events that come back from a store. */
  readonly flows: Map<string, EventFlow> = new Map();
  /** What would be lost if the process ended now. */
  readonly unfinished: Set<Accepted> = new Set();

  #inFlight = 0;
  #idle: Deferred<void> | undefined;

  constructor(options: RuntimeOptions) {
    this.encoding = options.encoding;
    this.limits = options.limits;
    this.logs = options.logs;
    this.storage = options.storage;
    this.spool = options.spool;
    this.failedMessages = new FailedMessages(options.storage, options.limits.failedMessages);
    this.crashGuard = options.afterCrash ? new CrashGuard(options.storage) : undefined;
    this.errorLog = options.logs.logger('org.mule.exception.DefaultMessagingExceptionStrategy');
    this.notifications = new Notifications(options.logs.logger('org.mule.context.notification'));
  }

  get inFlight(): number {
    return this.#inFlight;
  }

  /** Starts a unit of work that a redeployment waits for. The caller releases it. */
  hold(): Hold {
    return new Hold(this);
  }

  whenIdle(): Promise<void> {
    if (this.#inFlight === 0) return Promise.resolve();
    this.#idle ??= deferred();
    return this.#idle.promise;
  }

  /** Stores a message that has nobody to report to. If it cannot, it refuses the hold, so that the source keeps it. */
  async keepFailed({ entry, original }: Accepted, error: JavaException): Promise<void> {
    const { id } = original.message;
    try {
      const record = await this.failedMessages.keep(entry, original, error);
      this.errorLog.warn(`Message ${id} is kept in the failed-message store as ${record}`);
    } catch (storeError) {
      original.hold.refuse();
      const fate = original.hold.sourceRedelivers ? 'It stays at its source' : 'It is lost';
      this.errorLog.error(`Message ${id} could not be stored as failed. ${fate}. ${messageOf(storeError)}`);
    }
  }

  /** For a message that its source will not deliver again, when it is not yet known what becomes of its failure. */
  keepUnlessHandled(accepted: Accepted, failure: Failure): void {
    accepted.original.hold.onEnd(async () => {
      if (!failure.handled && !failure.routed) await this.keepFailed(accepted, failure);
    });
  }

  /** For the end of a drain that ran out of time: saves what no source would deliver again. */
  async keepUnfinished(): Promise<void> {
    const error = new JavaException(
      'org.mule.api.lifecycle.LifecycleException',
      'The application stopped before this message was finished',
    );
    const abandoned = Array.from(this.unfinished).filter(({ original }) => !original.hold.sourceRedelivers);
    this.unfinished.clear();
    for (const accepted of abandoned) await this.keepFailed(accepted, error);
  }

  begun(): void {
    this.#inFlight++;
  }

  ended(): void {
    if (--this.#inFlight > 0) return;
    this.#idle?.resolve();
    this.#idle = undefined;
  }

  cleanUpFailed(error: unknown): void {
    this.errorLog.error(`Cleaning up after a message failed: ${messageOf(error)}`);
  }
}
