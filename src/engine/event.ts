import { PropertyMap } from '../base/property-map.js';
import type { LanguageEvent } from '../languages/context.js';
import type { Message } from '../payload/message.js';
import type { Hold } from './hold.js';
import type { Processor } from './processor.js';

/** The flow that an event is in. */
export interface EventFlow {
  readonly name: string;
  readonly defaultEncoding: string;
  /** Runs work under the flow's exception strategy. */
  guard(work: Processor, event: Event): ReturnType<Processor>;
}

/** A message on its way through a flow. It is mutable and has one owner at a time: copy it at a fork. */
export class Event implements LanguageEvent {
  /** Someone waits for the outcome, so flows that it is referred to must not put it aside. */
  synchronous = false;
  /** How many flows and sub-flows deep the event is. */
  depth = 0;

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
    const copy = new Event(message, this.flow, this.hold);
    copy.synchronous = this.synchronous;
    copy.depth = this.depth;
    copy.#variables = this.#variables && new PropertyMap(this.#variables);
    copy.#session = this.#session && new PropertyMap(this.#session);
    return copy;
  }

  /** Goes on with the state of a copy. */
  adopt(copy: Event): void {
    this.message = copy.message;
    this.#variables = copy.#variables;
    this.#session = copy.#session;
  }
}
