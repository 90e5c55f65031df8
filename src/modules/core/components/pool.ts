import { deferred, finishesWithin } from '../../../base/maybe-promise.js';
import {
  type Attributes,
  type AttributeValues,
  type BuildContext,
  child,
  deploying,
  type Element,
  integer,
  JavaException,
  milliseconds,
  noEffect,
  oneOf,
} from '../../../sdk/index.js';
import type { Lender } from './object-factories.js';

const KEPT = 'Idle objects are kept until the application stops.';

export const POOL_ATTRIBUTES = {
  maxActive: integer('How many objects may be at work at once. A negative number is no limit.', {
    min: -1,
  }).default(5),
  maxIdle: integer('How many idle objects are kept. A negative number is no limit.', { min: -1 }).default(5),
  initialisationPolicy: oneOf(
    ['INITIALISE_NONE', 'INITIALISE_ONE', 'INITIALISE_ALL'],
    'How many objects are made at deployment.',
  ).default('INITIALISE_ONE'),
  exhaustedAction: oneOf(
    ['WHEN_EXHAUSTED_GROW', 'WHEN_EXHAUSTED_WAIT', 'WHEN_EXHAUSTED_FAIL'],
    'What a message does when `maxActive` objects are at work.',
  ).default('WHEN_EXHAUSTED_GROW'),
  maxWait: milliseconds('How long a message waits for an object. 0 or less is for ever.', -1).default(4000),
  evictionCheckIntervalMillis: noEffect(KEPT),
  minEvictionMillis: noEffect(KEPT),
} satisfies Attributes;

export type PoolSettings = AttributeValues<typeof POOL_ATTRIBUTES>;

export const poolingProfile: Element<PoolSettings> = child('pooling-profile', {
  doc: 'The size of the pool, and what happens when it is empty.',
  attributes: POOL_ATTRIBUTES,
  build: (settings): PoolSettings => settings,
});

/** Lends each object to one message at a time, even while its method waits. */
export class Pool implements Lender {
  readonly #idle: object[] = [];
  readonly #waiting: (() => void)[] = [];
  #active = 0;

  constructor(
    private readonly maker: Lender,
    private readonly settings: PoolSettings,
    context: BuildContext,
  ) {
    const counts = { INITIALISE_NONE: 0, INITIALISE_ONE: 1, INITIALISE_ALL: settings.maxActive };
    const fill = async (): Promise<void> => {
      while (this.#idle.length < counts[settings.initialisationPolicy]) this.#idle.push(await maker.borrow());
    };
    context.manage({
      reach: 'internal',
      start: () => deploying(fill),
      dispose: async () => {
        for (const instance of this.#idle.splice(0)) await maker.giveBack(instance);
      },
    });
  }

  async borrow(): Promise<object> {
    const { maxActive, exhaustedAction } = this.settings;
    const isFull = maxActive >= 0 && this.#active >= maxActive && exhaustedAction !== 'WHEN_EXHAUSTED_GROW';
    if (isFull) await this.#waitForPlace();
    else this.#active++;
    try {
      return this.#idle.pop() ?? (await this.maker.borrow());
    } catch (error) {
      this.#freePlace();
      throw error;
    }
  }

  async giveBack(instance: object): Promise<void> {
    const { maxIdle } = this.settings;
    const isKept = maxIdle < 0 || this.#idle.length < maxIdle;
    if (isKept) this.#idle.push(instance);
    this.#freePlace();
    if (!isKept) await this.maker.giveBack(instance);
  }

  /** The place goes straight to the longest waiter, so that no newcomer takes it. */
  #freePlace(): void {
    const waiter = this.#waiting.shift();
    if (waiter) waiter();
    else this.#active--;
  }

  async #waitForPlace(): Promise<void> {
    const { exhaustedAction, maxWait, maxActive } = this.settings;
    if (exhaustedAction === 'WHEN_EXHAUSTED_WAIT') {
      const { promise, resolve } = deferred();
      this.#waiting.push(resolve);
      await (maxWait > 0 ? finishesWithin(maxWait, promise) : promise);
      const place = this.#waiting.indexOf(resolve);
      if (place < 0) return;
      this.#waiting.splice(place, 1);
    }
    throw new JavaException(
      'java.util.NoSuchElementException',
      `All ${maxActive} objects of the pool are at work`,
    );
  }
}
