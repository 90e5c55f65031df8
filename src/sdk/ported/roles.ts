import { messageOf } from '../../base/errors.js';
import { JavaException } from '../../base/java-exception.js';
import { andThen, attempt, type MaybePromise } from '../../base/maybe-promise.js';
import { javaClassName } from '../../base/values.js';
import type { Event } from '../../engine/event.js';
import { type Interceptor, type Processor, STOP } from '../../engine/processor.js';
import type { BuildContext } from '../context.js';
import { callUser, callWithValues } from './calls.js';
import { messageProcessor, takeOutcome, takeResult } from './event.js';
import { methodOf } from './members.js';
import { MessageView } from './message.js';
import { muleEvent } from './mule-context.js';

/* An object of the user's plays a role by having the method that Mule's interface or base class asks for. */

export const TRANSFORMER_METHODS: readonly string[] = ['transformMessage', 'doTransform', 'transform'];
export const FILTER_METHODS: readonly string[] = ['accept'];
export const PROCESSOR_METHODS: readonly string[] = ['process', 'before', 'after'];

export function firstMethod(instance: unknown, names: readonly string[]): string | undefined {
  return names.find((name) => methodOf(instance, name));
}

/** Gives the new payload. A transformer that returns nothing keeps the one that the message has by then. */
export function transformWith(
  instance: object,
  event: Event,
  charset: string,
  context: BuildContext,
): MaybePromise<unknown> {
  const method = firstMethod(instance, TRANSFORMER_METHODS) ?? 'doTransform';
  const result = attempt(
    () =>
      method === 'transformMessage'
        ? callUser(instance, method, new MessageView(event), charset)
        : callWithValues(instance, method, [event.message.payload, charset], event, context, charset),
    (cause) => {
      const className = 'org.mule.api.transformer.TransformerMessagingException';
      throw new JavaException(className, messageOf(cause), { cause, errorType: 'MULE:TRANSFORMATION' });
    },
  );
  return andThen(result, (value) => {
    const message = MessageView.unwrap(value);
    if (message) event.message = message;
    return message || value === undefined ? event.message.payload : value;
  });
}

export function acceptWith(instance: unknown, event: Event): MaybePromise<boolean> {
  return andThen(callUser(instance, 'accept', new MessageView(event)), (answer) => {
    if (typeof answer === 'boolean') return answer;
    // A forgotten return must not drop messages in silence.
    const message = `accept of ${javaClassName(instance)} must return true or false`;
    throw new JavaException('java.lang.IllegalStateException', message);
  });
}

function processWith(instance: object, event: Event, next: Processor, context: BuildContext): unknown {
  const then = (outcome: unknown): unknown => (outcome === STOP ? STOP : next(event));
  const call = (method: string, ...more: unknown[]): MaybePromise<unknown> =>
    methodOf(instance, method) &&
    andThen(callUser(instance, method, muleEvent(event, context), ...more), (result) =>
      takeOutcome(result, event),
    );
  const process = methodOf(instance, 'process');
  if (process)
    return process.length > 1 ? call('process', messageProcessor(next)) : andThen(call('process'), then);
  if (firstMethod(instance, TRANSFORMER_METHODS)) {
    return andThen(transformWith(instance, event, event.encoding, context), (payload) =>
      then(takeResult(payload, event)),
    );
  }
  if (methodOf(instance, 'accept')) {
    return andThen(acceptWith(instance, event), (accepted) => (accepted ? next(event) : STOP));
  }
  if (!firstMethod(instance, PROCESSOR_METHODS)) return callUser(instance, 'process');
  return andThen(call('before'), async (outcome) => {
    const rest = outcome !== STOP && (await messageProcessor(next).process(muleEvent(event, context)));
    return rest ? call('after') : STOP;
  });
}

/** Only the class can tell whether it wraps the rest of the chain, and it is not loaded when the chain is built. */
export function processorOf(get: () => unknown, context: BuildContext): Interceptor {
  return {
    isTransparent: true,
    wrap: (next) => (event) =>
      andThen(get(), (instance) => processWith(instance as object, event, next, context)),
  };
}
