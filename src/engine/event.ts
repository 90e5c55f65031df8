import { PropertyMap } from '../base/property-map.js';
import type { LanguageEvent } from '../languages/context.js';
import type { Message } from '../payload/message.js';
import type { Hold } from './hold.js';
import type { Notifications } from './notifications.js';
import type { Processor } from './processor.js';
import type { Transaction } from './transaction.js';

/** The flow that an event is in. */
export interface EventFlow {
  readonly name: string;
  readonly defaultEncoding: string;
  readonly notifications?: Notifications;
  /** Runs work under the flow's exception strategy. */
  guard(work: Processor, event: Event): ReturnType<Processor>;
  /** Takes no more messages until the application is deployed again. */
  stop?(): void;
}

/** A splitter at work, as the parts that it sends see it. */
export interface Split {
  /** The correlation id of its parts. */
  readonly id: string;
  /** The event that was split. */
  readonly whole: Event;
  /** Runs after the last part, unless a part fails. A task gives the event that it finished, if any. */
  onEnd(task: () => Promise<Event | undefined>): void;
}

/** A message on its way through a flow. It is mutable and has one owner at a time: copy it at a fork. */
export class Event implements LanguageEvent {
  /** Someone waits for the outcome, so flows that it is referred to must not put it aside. */
  synchronous = false;
  /** How many flows and sub-flows deep the event is. */
  depth = 0;
  /** Someone reads the message that the flow ends with. */
  replyExpected = false;
  /** It may be over already: see `isActive`. */
  transaction: Transaction | undefined;
  /** Set while the splitter that made this part waits for it. */
  split: Split | undefined;

  #variables: PropertyMap | undefined;
  #session: PropertyMap | undefined;

  constructor(
    public message: Message,
    public flow: EventFlow,
    readonly hold: Hold,
  ) {}

  /** Flow variables: Mule 3's invocation scope, and Mule 4's `vars`. */
  get variables(): PropertyMap {
    this.#variables ??= new PropertyMap();
    return this.#variables;
  }

  set variables(variables: PropertyMap) {
    this.#variables = variables;
  }

  get session(): PropertyMap {
    this.#session ??= new PropertyMap();
    return this.#session;
  }

  set session(session: PropertyMap) {
    this.#session = session;
  }

  get encoding(): string {
    return this.message.mediaType.charset ?? this.flow.defaultEncoding;
  }

  /** The copy shares the hold without retaining it. */
  copy(message: Message = this.message.copy()): Event {
    const copy = this.#withoutVariables(message);
    copy.#variables = this.#variables && new PropertyMap(this.#variables);
    copy.#session = this.#session && new PropertyMap(this.#session);
    return copy;
  }

  /** An event for another message that shares this one's variables. Only one of the two may run at a time. */
  branch(message: Message = this.message.copy()): Event {
    const branch = this.#withoutVariables(message);
    branch.#variables = this.variables;
    branch.#session = this.session;
    return branch;
  }

  /** Cuts the ties to the caller, for an event that goes on without it. */
  detach(): void {
    this.depth = 0;
    this.replyExpected = false;
    this.transaction = undefined;
    this.split = undefined;
  }

  #withoutVariables(message: Message): Event {
    const copy = new Event(message, this.flow, this.hold);
    copy.synchronous = this.synchronous;
    copy.depth = this.depth;
    copy.replyExpected = this.replyExpected;
    copy.transaction = this.transaction;
    copy.split = this.split;
    return copy;
  }

  /** Goes on with the state of a copy. */
  adopt(copy: Event): void {
    this.message = copy.message;
    this.#variables = copy.#variables;
    this.#session = copy.#session;
  }
}
