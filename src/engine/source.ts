import type { MaybePromise } from '../base/maybe-promise.js';
import type { Message } from '../payload/message.js';
import type { Event } from './event.js';
import type { Hold } from './hold.js';
import type { Step } from './processor.js';
import type { TransactionAction } from './transaction.js';

export type ExchangePattern = 'one-way' | 'request-response';

/** How a source shares its work with the next version of the application during a swap. */
export type Reach =
  /** Fed from inside the application. It starts first, and runs until the last message is finished. */
  | 'internal'
  /** Two versions may run it at once, as with a listening port. */
  | 'shared'
  /** One version at a time, as with a poller. The text names the resource, such as `file:/data/in`. */
  | { readonly exclusive: string };

/** Where a flow's messages come from. */
export interface Source {
  readonly reach: Reach;
  /** Run before the flow's own steps, and under its exception strategy. */
  readonly steps?: readonly Step[];
  /** The transaction spans the exception strategy too. A source joins it in one of its `steps`. */
  readonly transaction?: { readonly scheme: string; readonly action: TransactionAction } | undefined;
  /** The `maxRedeliveryAttempts` of the flow's rollback strategy applies to its messages. */
  readonly takesRedeliveryLimit?: boolean;
  /** What a request gives as `MULE_REPLYTO` for its reply to arrive here. */
  readonly replyAddress?: string | undefined;
  /** Whatever can fail and is safe beside the running version: a failure here changes nothing. */
  prepare?(): MaybePromise<void>;
  start(intake: Intake): MaybePromise<void>;
  /** Resolves once nothing more will be taken in, and an exclusive source has acknowledged what it took. */
  stop(): MaybePromise<void>;
}

/** A flow, as its source sees it. The source makes a hold, opens an event on it, and releases the hold. */
export interface Intake {
  /** How many messages the flow takes at a time from a poller. A synchronous flow takes one, in order. */
  readonly pollConcurrency: number;
  /** How many messages the flow takes at a time from a queue. */
  readonly queueConcurrency: number;
  /** Each message begins a transaction. A failure that is not `committed` means that it was rolled back. */
  readonly isTransacted?: boolean;
  open(message: Message, hold: Hold): Event;
  /** For a caller that waits. Gives `STOP` if a filter ended the flow, and throws an unhandled `Failure`. */
  request(event: Event): MaybePromise<unknown>;
  /** For a sender that does not wait and keeps no copy. Resolves when the flow has accepted the event. */
  dispatch(event: Event): MaybePromise<void>;
  /** Runs the event now, with nobody waiting for a reply. Throws an unhandled `Failure`. */
  consume(event: Event): MaybePromise<unknown>;
  /**
   * For a source that keeps the message until it is acknowledged. It takes over the source's share of the hold,
   * and resolves when every copy of the event is finished: to true if the source should acknowledge. `identity` is
   * the same each time that the source delivers this message.
   */
  deliver(event: Event, identity: string): Promise<boolean>;
}
