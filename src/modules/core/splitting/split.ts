import type { Split } from '../../../engine/event.js';
import {
  CORRELATION_ID,
  correlationIdOf,
  GROUP_SIZE,
  SEQUENCE,
  SIZE_TO_COME,
} from '../../../payload/correlation.js';
import { Message } from '../../../payload/message.js';
import {
  andThen,
  type Event,
  type Interceptor,
  JavaException,
  type MaybePromise,
  type Processor,
  STOP,
} from '../../../sdk/index.js';
import { type CorrelationMode, defaultGroupId, type GroupIdOf } from '../routers/correlation.js';
import { continueWith } from '../routers/results.js';
import { takeVariables } from '../routers/route.js';
import { forEachItem, type Items } from './items.js';
import { partOf } from './part.js';

/** A stream may be of any length, so its results cannot all be kept. */
const MAX_STREAM_RESULTS = 50_000;

export interface SplitOptions {
  readonly correlation: CorrelationMode;
  readonly groupIdOf?: GroupIdOf | undefined;
  /** Whether each part is a copy of the message, or a bare one. */
  readonly keepsProperties: boolean;
}

/** Stands for results that were too many to keep. Reading it is an error, which no shortened list would be. */
class DroppedResults {
  get javaClassName(): string {
    return 'java.util.ArrayList';
  }

  [Symbol.iterator](): never {
    const message = `The results of a split stream are kept only up to ${MAX_STREAM_RESULTS} parts. Use <foreach>`;
    throw new JavaException('java.lang.IllegalStateException', message);
  }

  toString(): string {
    return this[Symbol.iterator]();
  }
}

class Results {
  readonly #messages: Message[] = [];
  #count = 0;

  constructor(
    private readonly isWanted: boolean,
    private readonly isStream: boolean,
  ) {}

  add(message: Message): void {
    this.#count++;
    if (!this.isWanted) return;
    if (!this.isStream || this.#count === 1) this.#messages.push(message);
    else if (this.#count <= MAX_STREAM_RESULTS)
      this.#messages.push(new Message(message.payload, message.mediaType));
    else this.#messages.length = 0;
  }

  /** Gives `STOP` if every part was stopped. */
  giveTo(event: Event): unknown {
    const areDropped = this.isWanted && this.#messages.length < this.#count;
    continueWith(event, areDropped ? [new Message(new DroppedResults())] : this.#messages);
    return this.#count === 0 ? STOP : undefined;
  }
}

/** Visits each item with the size of the group, which in a stream only the last item can be told. */
async function forEachCounted(
  items: Items,
  visit: (item: unknown, size: number) => MaybePromise<unknown>,
): Promise<void> {
  const { size } = items;
  if (size !== undefined) return forEachItem(items, (item) => visit(item, size));
  const held: unknown[] = [];
  let count = 0;
  try {
    await forEachItem(items, (item) => {
      const visited = count++ > 0 ? visit(held.pop(), SIZE_TO_COME) : undefined;
      return andThen(visited, () => void held.push(item));
    });
  } catch (error) {
    // If an item is held, the reader failed after it. As in `foreach`, all before the fault are sent.
    if (held.length > 0) await visit(held.pop(), SIZE_TO_COME);
    throw error;
  }
  if (held.length > 0) await visit(held.pop(), count);
}

/** Sends each item as a numbered part of one group, one at a time. Resolves to how many there were. */
export async function sendParts(
  event: Event,
  items: Items,
  { correlation, groupIdOf = defaultGroupId, keepsProperties }: SplitOptions,
  send: Processor,
  onResult: (result: Message) => void,
): Promise<number> {
  const tasks: (() => Promise<Event | undefined>)[] = [];
  const split: Split = { id: await groupIdOf(event), whole: event, onEnd: (task) => void tasks.push(task) };
  let sequence = 0;
  await forEachCounted(items, (item, size) => {
    const part = partOf(event, item, keepsProperties);
    const { message } = part;
    part.split = split;
    sequence++;
    if (correlation !== 'NEVER') {
      if (correlation === 'ALWAYS' || correlationIdOf(message) === undefined)
        message.outbound.set(CORRELATION_ID, split.id);
      message.outbound.set(GROUP_SIZE, size).set(SEQUENCE, sequence);
    }
    return andThen(send(part), (outcome) => {
      takeVariables(event, part);
      if (outcome !== STOP) onResult(part.message);
    });
  });
  for (const task of tasks) {
    const finished = await task();
    if (finished) onResult(finished.message);
  }
  return sequence;
}

/** Runs the rest of the chain for each item, and ends with the list of the results if anyone will read it. */
export function splitting(
  itemsFor: (event: Event) => MaybePromise<Items>,
  options: SplitOptions,
  onEmpty?: () => void,
): Interceptor {
  return {
    isTransparent: true,
    wrap: (next, endsFlow) => async (event) => {
      const items = await itemsFor(event);
      const results = new Results(!endsFlow || event.replyExpected, items.size === undefined);
      const count = await sendParts(event, items, options, next, (result) => results.add(result));
      return count > 0 ? results.giveTo(event) : onEmpty?.();
    },
  };
}
