import type { Location } from '../base/location.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';
import type { ExchangePattern } from './source.js';

/** The outcome of a processor that ends the flow without an error, as a filter does. */
export const STOP: unique symbol = Symbol('stop');

/** Changes the event in place. Of what it returns or resolves to, only `STOP` means anything. */
export type Processor = (event: Event) => MaybePromise<unknown>;

/** A processor that decides when, and how often, the rest of its chain runs. */
export interface Interceptor {
  /** It does not look at the message that the rest of the chain ends with, unless its own caller does. */
  readonly isTransparent?: boolean;
  /** With `endsFlow`, the message that it ends with is read only if the event has `replyExpected`. */
  wrap(next: Processor, endsFlow?: boolean): Processor;
}

/** The element that a step was built from. */
export interface StepOrigin {
  readonly element: string;
  readonly location: Location;
}

/** One link of a chain. */
export interface Step {
  readonly action: Processor | Interceptor;
  readonly origin: StepOrigin;
  /** Set on an outbound endpoint. */
  readonly sendsMessage?: ExchangePattern;
  /** It is the engine's or a source's own, so listeners do not hear of it. */
  readonly isUnannounced?: boolean;
}

export type Filter = (event: Event) => MaybePromise<boolean>;
