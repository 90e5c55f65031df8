import type { JavaException } from '../../../base/java-exception.js';
import { stringOf } from '../../../base/values.js';
import { wildcardList } from '../../../base/wildcard.js';
import { announceFailure, logFailure, propagate } from '../../../engine/exception-strategy.js';
import { toText } from '../../../payload/conversions.js';
import {
  boolean,
  chain,
  child,
  type Element,
  type Event,
  EXCEPTION_STRATEGY,
  element,
  Failure,
  many,
  optional,
  PROCESSOR,
  text,
} from '../../../sdk/index.js';
import { nameStateWithin } from '../../../sdk/state-name.js';
import { STRATEGY_ATTRIBUTES, strategyLog } from './handling.js';

/** The payload that the default strategy sends to its steps. */
class ExceptionMessage {
  readonly payload: unknown;
  readonly componentName: string;
  readonly timeStamp = new Date();
  readonly #encoding: string;

  constructor(
    readonly exception: JavaException,
    { message, flow, encoding }: Event,
  ) {
    this.payload = message.payload;
    this.componentName = flow.name;
    this.#encoding = encoding;
  }

  get javaClassName(): string {
    return 'org.mule.message.ExceptionMessage';
  }

  get payloadAsString(): string {
    return toText(this.payload, this.#encoding);
  }

  toString(): string {
    const { componentName, exception, payloadAsString, timeStamp } = this;
    return `ExceptionMessage${stringOf({ payload: payloadAsString, exception, componentName, timeStamp })}`;
  }
}

const patternElement = (name: string, doc: string): Element<(className: string) => boolean> =>
  child(name, {
    doc,
    attributes: {
      'exception-pattern': text("Patterns for the root cause's class name, separated by commas.").required(),
    },
    build: (config) => wildcardList(config['exception-pattern']),
  });

export const defaultStrategy = element('default-exception-strategy', EXCEPTION_STRATEGY, {
  doc: 'Logs the error, sends an `ExceptionMessage` to each of its steps, and passes the error on.',
  global: 'named',
  attributes: {
    ...STRATEGY_ATTRIBUTES,
    stopMessageProcessing: boolean('Stops the flow, until the application is deployed again.').default(false),
  },
  children: {
    commits: optional(
      patternElement('commit-transaction', 'Errors after which the source counts the message as done.'),
    ),
    rollsBack: optional(
      patternElement('rollback-transaction', 'Errors after which the source delivers the message again.'),
    ),
    steps: many(PROCESSOR),
  },
  build(
    { when, logException, enableNotifications, stopMessageProcessing, commits, rollsBack, steps },
    context,
  ) {
    nameStateWithin(context);
    const log = strategyLog(context, 'Default');
    const routes = steps.map((step) => chain([step]));
    const keepsACopy = steps.some((step) => step.sendsMessage);
    const isCommitted = (className: string): boolean =>
      (commits ?? rollsBack) !== undefined && !rollsBack?.(className) && (commits?.(className) ?? true);
    return {
      accepts: when,
      async handle(failure, event) {
        logFailure(failure, log, await logException(event));
        announceFailure(failure, enableNotifications);
        const commit = failure.committed || isCommitted(failure.rootCause.javaClassName);
        if (!commit) await event.transaction?.rollback();
        try {
          for (const route of routes) {
            const copy = event.copy();
            copy.message.setPayload(new ExceptionMessage(failure, event));
            await route(copy);
          }
          failure.routed ||= keepsACopy;
          failure.committed = commit;
        } catch (error) {
          logFailure(Failure.of(error, event), log);
        }
        if (stopMessageProcessing) {
          log.warn(
            `The flow "${event.flow.name}" is stopped, because its exception strategy has stopMessageProcessing`,
          );
          event.flow.stop?.();
        }
        return propagate(failure, event);
      },
    };
  },
});
