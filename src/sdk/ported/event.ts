import type { Event } from '../../engine/event.js';
import { type Processor, STOP } from '../../engine/processor.js';
import { Message } from '../../payload/message.js';
import type { MessageProcessor, MuleContext, MuleEvent, MuleMessage } from './api.js';
import { MessageView } from './message.js';

/** An event as the user's code sees it. */
export class EventView implements MuleEvent {
  readonly #event: Event;
  readonly #context: MuleContext;
  #stops = false;

  constructor(event: Event, context: MuleContext) {
    this.#event = event;
    this.#context = context;
  }

  /** The engine's event behind `value`, if that is a view. */
  static unwrap(value: unknown): Event | undefined {
    return value instanceof EventView ? value.#event : undefined;
  }

  static stopsFlow(view: MuleEvent): boolean {
    return view instanceof EventView && view.#stops;
  }

  getMessage(): MuleMessage {
    return new MessageView(this.#event);
  }

  setMessage(message: MuleMessage): void {
    const given = MessageView.unwrap(message);
    if (!given) throw new TypeError('setMessage takes a message. To change the payload, use setPayload');
    this.#event.message = given;
  }

  getMessageAsString(encoding?: string): string {
    return this.getMessage().getPayloadAsString(encoding);
  }

  getMessageAsBytes(): Buffer {
    return this.getMessage().getPayloadAsBytes();
  }

  getEncoding(): string {
    return this.#event.encoding;
  }

  getFlowVariable<T>(name: string): T | null {
    return this.getMessage().getInvocationProperty<T>(name);
  }

  setFlowVariable(name: string, value: unknown): void {
    this.#event.variables.set(name, value);
  }

  removeFlowVariable(name: string): void {
    this.#event.variables.delete(name);
  }

  getSessionVariable<T>(name: string): T | null {
    return this.getMessage().getSessionProperty<T>(name);
  }

  setSessionVariable(name: string, value: unknown): void {
    this.#event.session.set(name, value);
  }

  getFlowConstruct(): { getName(): string } {
    const { name } = this.#event.flow;
    return { getName: () => name };
  }

  getMuleContext(): MuleContext {
    return this.#context;
  }

  setStopFurtherProcessing(stop: boolean): void {
    this.#stops = stop;
  }

  copy(): MuleEvent {
    return new EventView(this.#event.copy(), this.#context);
  }
}

/** Goes on with what the user's code returned: an event, a message, or a payload. Undefined changes nothing. */
export function takeResult(result: unknown, event: Event): void {
  const returned = EventView.unwrap(result);
  const message = result instanceof Message ? result : MessageView.unwrap(result);
  if (returned) event.adopt(returned);
  else if (message) event.message = message;
  else if (result !== undefined) event.message.setPayload(result);
}

/** Like `takeResult`, for a processor or a router, whose null ends the flow. */
export function takeOutcome(result: unknown, event: Event): unknown {
  return result === null ? STOP : takeResult(result, event);
}

/** Lets the user's code run a part of the configuration. */
export function messageProcessor(run: Processor): MessageProcessor {
  return {
    async process(view) {
      const event = EventView.unwrap(view);
      if (!event) throw new TypeError('process takes the event, or a copy of it');
      if (event.hold.isOver)
        throw new TypeError('The flow of this event has ended. Send a new message with the client');
      const { replyExpected } = event;
      event.replyExpected = true;
      // The caller may not wait, and the source must not be acknowledged before this ends.
      event.hold.retain();
      try {
        return (await run(event)) === STOP ? null : view;
      } finally {
        event.replyExpected = replyExpected;
        event.hold.release();
      }
    },
  };
}
