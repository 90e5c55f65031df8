import { messageOf } from '../../../base/errors.js';
import type { Split } from '../../../engine/event.js';
import { logFailure } from '../../../engine/exception-strategy.js';
import type { Runtime } from '../../../engine/runtime.js';
import { copyCorrelation, groupSizeOf, SIZE_TO_COME, sequenceOf } from '../../../payload/correlation.js';
import type { Message } from '../../../payload/message.js';
import {
  type BuildContext,
  type Event,
  Failure,
  type Interceptor,
  JavaException,
  type MaybePromise,
  type Processor,
  STOP,
} from '../../../sdk/index.js';
import { declaredStore, type StoreDefinition } from '../../../sdk/object-stores.js';
import { fixedRate, Ticker } from '../../../sdk/schedule.js';
import { stateName } from '../../../sdk/state-name.js';
import type { ObjectStore } from '../../../storage/storage.js';
import { defaultGroupId, type GroupIdOf } from '../routers/correlation.js';
import { ROUTING } from '../routers/results.js';
import { type Combine, collectedEvent } from './combine.js';
import { GroupStore, type TakenGroup } from './group-store.js';

/** How often the store is searched for groups that a crash left complete. */
const RECOVERY_MS = 60_000;
const FINISHED_GROUPS = { maxEntries: 50_000, whenFull: 'evict' } as const;

export interface AggregatorOptions {
  readonly combine: Combine;
  readonly groupIdOf?: GroupIdOf | undefined;
  /** 0 or less is for ever. */
  readonly timeout: number;
  readonly failOnTimeout: boolean;
  /** The name of its state, in place of one made from its place in the flow. */
  readonly storePrefix?: string | undefined;
  /** Stands before that name, so that a change of store starts afresh. */
  readonly groupStoreName?: string | undefined;
  /** Where the ids of finished groups are remembered. */
  readonly finishedGroups?: StoreDefinition | undefined;
}

function sizeOf({ message }: Event): number | undefined {
  const size = groupSizeOf(message);
  return size !== undefined && size > 0 ? size : undefined;
}

/**
 * Holds messages back until their group is complete. Parts that come straight from a splitter, within its call, wait
 * in memory. All others are stored, so that their sources can acknowledge them.
 */
export class Aggregator implements Interceptor {
  readonly isTransparent = true;

  readonly #runtime: Runtime;
  readonly #inCall = new WeakMap<Split, Event[]>();
  #next: Processor = () => undefined;
  #stores: { readonly groups: GroupStore; readonly finished: ObjectStore } | undefined;
  #lastRecovery = 0;
  #isStopping = false;

  /** While loading only. */
  constructor(
    private readonly options: AggregatorOptions,
    private readonly context: BuildContext,
  ) {
    const { runtime, environment } = context;
    const resource = (): string => `aggregator:${environment.appName}:${this.#name}`;
    const period = options.timeout > 0 ? Math.min(Math.max(options.timeout / 10, 10), 1000) : RECOVERY_MS;
    let ticker: Ticker | undefined;
    this.#runtime = runtime;
    context.manage({
      get reach() {
        return { exclusive: resource() };
      },
      start: () => {
        ticker = new Ticker(
          fixedRate(period),
          () => this.#sweep(),
          (error) => this.#report(error),
        );
      },
      stop: () => {
        this.#isStopping = true;
        return ticker?.stop();
      },
    });
  }

  wrap(next: Processor): Processor {
    this.#next = next;
    return async (event) => {
      const id = await (this.options.groupIdOf ?? defaultGroupId)(event);
      const isOfStream =
        groupSizeOf(event.message) === SIZE_TO_COME && sequenceOf(event.message) !== undefined;
      if (sizeOf(event) === undefined && !isOfStream) {
        this.#runtime.errorLog.warn(
          `Message ${event.message.id} has no correlation group size, so ${this.#name} passes it on alone`,
        );
        return this.#release(id, [event.branch()], event);
      }
      return event.split?.id === id ? this.#addInCall(event.split, event) : this.#addToStore(id, event);
    };
  }

  get #name(): string {
    const { groupStoreName, storePrefix = stateName(this.context) } = this.options;
    return groupStoreName === undefined ? storePrefix : `${groupStoreName}/${storePrefix}`;
  }

  get #store(): { readonly groups: GroupStore; readonly finished: ObjectStore } {
    const { finishedGroups = { persistent: false, options: {} } } = this.options;
    const remembered = { ...finishedGroups, options: { ...FINISHED_GROUPS, ...finishedGroups.options } };
    this.#stores ??= {
      groups: new GroupStore(this.#runtime, this.#name),
      finished: declaredStore(remembered, `${this.#name}/finished`, this.context),
    };
    return this.#stores;
  }

  #addInCall(split: Split, event: Event): MaybePromise<unknown> {
    const parts = this.#inCall.get(split) ?? [];
    if (!this.#inCall.has(split)) split.onEnd(() => this.#storeLeftovers(split.id, parts));
    this.#inCall.set(split, parts);
    parts.push(event.branch());
    if (parts.length < (sizeOf(event) ?? Infinity)) return STOP;
    // From here on the message stands for the one that was split, which may itself be a part.
    event.split = split.whole.split;
    return this.#release(split.id, parts.splice(0), event, event.split && split.whole.message);
  }

  /** Some parts were filtered out, or took another way. The others wait for them, or for the timeout. */
  async #storeLeftovers(id: string, parts: readonly Event[]): Promise<Event | undefined> {
    let finished: Event | undefined;
    for (const part of parts) if ((await this.#addToStore(id, part)) !== STOP) finished = part;
    return finished;
  }

  async #addToStore(id: string, event: Event): Promise<unknown> {
    const { groups, finished } = this.#store;
    if (await finished.has(id)) {
      const late = new JavaException(ROUTING, `The group ${id} was finished before this part arrived`);
      await this.#runtime.keepFailed({ entry: `aggregator:${this.#name}`, original: event }, late);
      return STOP;
    }
    await groups.add(id, event, sizeOf(event));
    const isComplete = (): Promise<boolean> => groups.isComplete(id);
    const group = (await isComplete()) && (await groups.take(id, event.hold, isComplete));
    if (!group) return STOP;
    return this.#finish(id, group, event, () => this.#release(id, group.parts, event));
  }

  /** Sends a group on. `event` ends with the last result. `outer` is a message whose group the result belongs to. */
  async #release(id: string, parts: readonly Event[], event: Event, outer?: Message): Promise<unknown> {
    let outcome: unknown = STOP;
    for (const combined of await this.options.combine(parts, { id, last: event })) {
      event.adopt(combined);
      if (outer) copyCorrelation(outer, event.message);
      outcome = await this.#next(event);
    }
    return outcome;
  }

  /** The parts stay in the store until the work is done, or until its failure has been handled or stored. */
  async #finish(
    id: string,
    group: TakenGroup,
    event: Event,
    work: () => MaybePromise<unknown>,
  ): Promise<unknown> {
    const { hold } = event;
    const copies = group.parts.map((part) => part.copy());
    let outcome: unknown;
    try {
      await this.#store.finished.put(id, Date.now());
      outcome = await work();
    } catch (error) {
      const failure = Failure.of(error, event, this.context.origin);
      hold.onEnd(() => this.#settle(id, group, copies, failure));
      throw failure;
    }
    await group.remove();
    return outcome;
  }

  /** The senders of the parts were told long ago that they had arrived, so nobody else can keep them. */
  async #settle(id: string, group: TakenGroup, parts: readonly Event[], failure: Failure): Promise<void> {
    try {
      if (!failure.handled && !failure.routed) {
        const original = collectedEvent(parts, { id, last: parts.at(-1) as Event });
        const record = await this.#runtime.failedMessages.keep(`aggregator:${this.#name}`, original, failure);
        this.#runtime.errorLog.warn(`The group ${id} is kept in the failed-message store as ${record}`);
      }
      await group.remove();
    } finally {
      await group.release();
    }
  }

  async #sweep(): Promise<void> {
    const { groups } = this.#store;
    const { timeout } = this.options;
    const recovers = Date.now() - this.#lastRecovery >= RECOVERY_MS;
    if (recovers) this.#lastRecovery = Date.now();
    for (const id of await groups.ids()) {
      const header = await groups.header(id);
      if (this.#isStopping) return;
      if (!header) continue;
      const age = Date.now() - header.createdAt;
      const hasExpired = timeout > 0 && age >= timeout;
      if (!hasExpired && !recovers) return;
      if (hasExpired || (await groups.isComplete(id)) || (age > RECOVERY_MS && (await groups.isEmpty(id)))) {
        await this.#releaseUnasked(id, header.createdAt).catch((error) => this.#report(error));
      }
    }
  }

  #report(error: unknown): void {
    this.#runtime.errorLog.error(`A group of ${this.#name} cannot be ended: ${messageOf(error)}`);
  }

  /** Ends a group on no sender's time, under the exception strategy of the flow that its parts were in. */
  async #releaseUnasked(id: string, createdAt: number): Promise<void> {
    const { groups } = this.#store;
    const hold = this.#runtime.hold();
    try {
      const group = await groups.take(
        id,
        hold,
        async () => (await groups.header(id))?.createdAt === createdAt,
      );
      const event = group?.parts.at(-1)?.copy();
      if (!group || !event) return await group?.remove();
      const work = async (): Promise<unknown> =>
        this.options.failOnTimeout && !(await groups.isComplete(id))
          ? this.#timeOut(id, group.parts, event)
          : this.#release(id, group.parts, event);
      try {
        await event.flow.guard(() => this.#finish(id, group, event, work), event);
      } catch (error) {
        logFailure(Failure.of(error, event), this.#runtime.errorLog);
      }
    } finally {
      hold.release();
    }
  }

  #timeOut(id: string, parts: readonly Event[], event: Event): never {
    event.adopt(collectedEvent(parts, { id, last: event }));
    const message = `Correlation timed out while waiting on event group with Id "${id}"`;
    throw new JavaException('org.mule.routing.correlation.CorrelationTimeoutException', message, {
      errorType: 'MULE:TIMEOUT',
    });
  }
}
