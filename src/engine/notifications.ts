import { messageOf } from '../base/errors.js';
import type { JavaException } from '../base/java-exception.js';
import type { Logger } from '../base/logger.js';
import { andThen, attempt, ensuring, type MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';
import { Failure } from './failure.js';
import type { Processor, Step, StepOrigin } from './processor.js';

export const NOTIFICATION_TYPES = [
  'CONTEXT',
  'EXCEPTION',
  'EXCEPTION-STRATEGY',
  'PIPELINE-MESSAGE',
  'MESSAGE-PROCESSOR',
  'COMPONENT-MESSAGE',
  'ENDPOINT-MESSAGE',
  'CONNECTOR-MESSAGE',
] as const;

export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

/** Something that happens, under Mule's number and name. A listener to several of its types hears it once. */
export interface Action {
  readonly types: readonly NotificationType[];
  readonly code: number;
  readonly name: string;
}

const action = (code: number, name: string, ...types: NotificationType[]): Action => ({ code, name, types });

export const ACTIONS = {
  contextInitialised: action(102, 'mule context initialised', 'CONTEXT'),
  contextStarting: action(103, 'mule context starting', 'CONTEXT'),
  contextStarted: action(104, 'mule context started', 'CONTEXT'),
  contextStopping: action(105, 'mule context stopping', 'CONTEXT'),
  contextStopped: action(106, 'mule context stopped', 'CONTEXT'),
  contextDisposing: action(107, 'mule context disposing', 'CONTEXT'),
  contextDisposed: action(108, 'mule context disposed', 'CONTEXT'),
  received: action(801, 'receive', 'ENDPOINT-MESSAGE', 'CONNECTOR-MESSAGE'),
  dispatchBegun: action(802, 'begin dispatch', 'ENDPOINT-MESSAGE'),
  sendBegun: action(803, 'begin send', 'ENDPOINT-MESSAGE'),
  requestBegun: action(804, 'begin request', 'CONNECTOR-MESSAGE'),
  responded: action(805, 'response', 'ENDPOINT-MESSAGE', 'CONNECTOR-MESSAGE'),
  errorResponded: action(806, 'error response', 'ENDPOINT-MESSAGE', 'CONNECTOR-MESSAGE'),
  dispatchEnded: action(851, 'end dispatch', 'ENDPOINT-MESSAGE'),
  sendEnded: action(852, 'end send', 'ENDPOINT-MESSAGE'),
  requestEnded: action(853, 'end request', 'CONNECTOR-MESSAGE'),
  exception: action(1101, 'exception', 'EXCEPTION'),
  componentBegun: action(1401, 'component pre invoke', 'COMPONENT-MESSAGE'),
  componentEnded: action(1402, 'component post invoke', 'COMPONENT-MESSAGE'),
  processorBegun: action(1601, 'message processor pre invoke', 'MESSAGE-PROCESSOR'),
  processorEnded: action(1602, 'message processor post invoke', 'MESSAGE-PROCESSOR'),
  flowBegun: action(1801, 'pipeline process start', 'PIPELINE-MESSAGE'),
  flowEnded: action(1804, 'pipeline process complete', 'PIPELINE-MESSAGE'),
  strategyBegun: action(2001, 'exception strategy process start', 'EXCEPTION-STRATEGY'),
  strategyEnded: action(2002, 'exception strategy process end', 'EXCEPTION-STRATEGY'),
} satisfies Record<string, Action>;

/** What is announced before some work, after it, and after it has failed if that differs. */
export type Span = readonly [begun: Action, ended: Action, failed?: Action];

export interface Notice {
  readonly action: Action;
  /** The name of the flow, or of the application. */
  readonly resource: string;
  readonly event?: Event;
  readonly exception?: JavaException | undefined;
  readonly origin?: StepOrigin | undefined;
}

export interface Listener {
  readonly types: readonly NotificationType[];
  readonly accepts?: ((resource: string) => boolean) | undefined;
  hear(notice: Notice, type: NotificationType): MaybePromise<unknown>;
}

function callSpan({ sendsMessage, origin }: Step): Span | undefined {
  if (sendsMessage === 'one-way') return [ACTIONS.dispatchBegun, ACTIONS.dispatchEnded];
  if (sendsMessage) return [ACTIONS.sendBegun, ACTIONS.sendEnded];
  return origin.element.endsWith(':request') ? [ACTIONS.requestBegun, ACTIONS.requestEnded] : undefined;
}

/** Tells an application's listeners what happens in it. With no listener, the engine only reads `isHeard`. */
export class Notifications {
  isHeard = false;
  /** As on Mule, the others must be asked for. */
  readonly enabled: Set<NotificationType> = new Set(['CONTEXT', 'EXCEPTION', 'PIPELINE-MESSAGE']);

  readonly #listeners = new Map<object, Listener>();
  /** An element may be several steps, one inside another. It is announced once. */
  readonly #running = new WeakMap<Event, StepOrigin | undefined>();

  constructor(private readonly log: Logger) {}

  listen(owner: object, listener: Listener): void {
    this.#listeners.set(owner, {
      ...listener,
      accepts: listener.accepts ?? this.#listeners.get(owner)?.accepts,
    });
    this.isHeard = true;
  }

  /** A listener is not waited for, and its failure is only logged. */
  emit(notice: Notice): void {
    for (const listener of this.#listeners.values()) {
      const type = notice.action.types.find(
        (each) => this.enabled.has(each) && listener.types.includes(each),
      );
      if (!type || listener.accepts?.(notice.resource) === false) continue;
      void attempt(
        () => listener.hear(notice, type),
        (error) => this.log.error(`A listener failed on "${notice.action.name}": ${messageOf(error)}`),
      );
    }
  }

  around([begun, ended, failed = ended]: Span, work: Processor, event: Event, origin?: StepOrigin): unknown {
    const notice = { resource: event.flow.name, event, origin };
    this.emit({ ...notice, action: begun });
    const outcome = attempt(
      () => work(event),
      (error) => {
        const exception = Failure.of(error, event, origin);
        this.emit({ ...notice, action: failed, exception });
        throw exception;
      },
    );
    return andThen(outcome, (value) => {
      this.emit({ ...notice, action: ended });
      return value;
    });
  }

  aroundStep(step: Step, process: Processor, event: Event): unknown {
    const { origin } = step;
    const outer = this.#running.get(event);
    if (step.isUnannounced || outer === origin) return process(event);
    const span = callSpan(step);
    const work: Processor = span ? () => this.around(span, process, event, origin) : process;
    this.#running.set(event, origin);
    return ensuring(
      () => this.around([ACTIONS.processorBegun, ACTIONS.processorEnded], work, event, origin),
      () => this.#running.set(event, outer),
    );
  }
}
