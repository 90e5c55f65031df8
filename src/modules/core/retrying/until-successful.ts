import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../base/errors.js';
import { DEFAULT_CONCURRENCY } from '../../../engine/work-queue.js';
import { buildOutbound } from '../../../sdk/endpoint-builder.js';
import { ENDPOINT } from '../../../sdk/endpoint-definition.js';
import {
  type BuildContext,
  boolean,
  ConfigError,
  chain,
  type Event,
  expression,
  Failure,
  type Filter,
  integer,
  JavaException,
  milliseconds,
  optional,
  PROCESSOR,
  type Processor,
  type ProcessorStep,
  processor,
  STOP,
  some,
  text,
} from '../../../sdk/index.js';
import { isGlobal, storeReference } from '../../../sdk/object-stores.js';
import { stateName } from '../../../sdk/state-name.js';
import { THREADING_PROFILE } from '../../../sdk/threading.js';
import { ROUTING, routingFailure } from '../routers/results.js';
import { checkResult, FAILURE_EXPRESSION } from '../routers/route.js';
import { type RetryOptions, RetryQueue } from './retry-queue.js';

const DEFAULT_PAUSE_MS = 60_000;

/** One attempt, on a copy. Resolves to the copy, or to undefined if a filter stopped it. Throws if it failed. */
type Attempt = (event: Event) => Promise<Event | undefined>;

function attemptOf(
  steps: readonly ProcessorStep[],
  isFailure: Filter | undefined,
  context: BuildContext,
): Attempt {
  const run = chain(steps);
  const hasResult = steps.at(-1)?.sendsMessage !== 'one-way';
  const log = context.environment.logger('org.mule.routing.UntilSuccessful');
  return async (event) => {
    const copy = event.copy();
    copy.synchronous = true;
    try {
      if ((await run(copy)) === STOP) return undefined;
      if (hasResult) await checkResult(copy, event, isFailure);
      return copy;
    } catch (error) {
      log.info(`An attempt for message ${event.message.id} failed: ${messageOf(error).slice(0, 300)}`);
      throw Failure.of(error, copy, context.origin);
    }
  };
}

function retryingInPlace(attempt: Attempt, maxRetries: number, pauseMs: number): Processor {
  return async (event) => {
    for (let retries = 0; ; retries++) {
      try {
        const result = await attempt(event);
        if (result) event.adopt(result);
        return;
      } catch (error) {
        if (retries >= maxRetries) {
          throw routingFailure(
            ROUTING,
            `All ${retries + 1} attempts failed`,
            event,
            error,
            'MULE:RETRY_EXHAUSTED',
          );
        }
      }
      await sleep(pauseMs);
    }
  };
}

function retryingFromStore(
  options: RetryOptions,
  storeName: string | undefined,
  context: BuildContext,
): Processor {
  const name = (): string => [storeName, stateName(context)].filter(Boolean).join('/');
  let created: RetryQueue | undefined;
  const queue = (): RetryQueue => (created ??= new RetryQueue(context.runtime, name(), options));
  context.manage({
    get reach() {
      return { exclusive: `until-successful:${context.environment.appName}:${name()}` };
    },
    start: () => queue().start(),
    stop: () => queue().stop(),
  });
  return (event) => queue().add(event);
}

function exhaustion(deadLetters: Processor | undefined): RetryOptions['onExhausted'] {
  return (event, lastError) => {
    const last = Failure.of(lastError, event);
    const message = `until-successful retries exhausted. Last exception message was: ${last.message}`;
    const error = new JavaException('org.mule.retry.RetryPolicyExhaustedException', message, {
      cause: last.thrown,
      errorType: 'MULE:RETRY_EXHAUSTED',
    });
    const failure = new Failure(error, event, last.origin);
    event.message.exception = failure;
    return event.flow.guard(deadLetters ?? (() => Promise.reject(failure)), event);
  };
}

async function endpointOrProcessor(name: string, context: BuildContext): Promise<Processor> {
  if (isGlobal(name, ENDPOINT, context))
    return chain([await buildOutbound(await context.lookUp(name, ENDPOINT), context)]);
  const target = context.lookUpLater(name, PROCESSOR);
  return (event) => chain([target()])(event);
}

export const untilSuccessful = processor('until-successful', {
  doc: 'Runs its steps again and again, each time on the original message, until they do not fail. By default it stores the message, and the flow goes on at once.',
  attributes: {
    synchronous: boolean('The flow waits, and goes on with the result or with an error.').default(false),
    maxRetries: integer('How many more attempts are made after the first.').default(5),
    millisBetweenRetries: milliseconds('The pause between attempts. The default is a minute.'),
    secondsBetweenRetries: integer('The same, in seconds.', { max: 2_000_000 }),
    failureExpression: FAILURE_EXPRESSION,
    ackExpression: expression('The payload with which the flow goes on.'),
    'objectStore-ref': storeReference('Its name goes into the name under which the messages are stored.'),
    'deadLetterQueue-ref': text(
      "The global endpoint, flow or processor for a message whose attempts all failed. By default the flow's exception strategy gets it.",
    ).map((name, context) => endpointOrProcessor(name.trim(), context)),
  },
  children: { limits: optional(THREADING_PROFILE), steps: some(PROCESSOR) },
  build(config, context) {
    const { synchronous, maxRetries, millisBetweenRetries, secondsBetweenRetries, ackExpression, limits } =
      config;
    const { 'objectStore-ref': store, 'deadLetterQueue-ref': deadLetters } = config;
    if (millisBetweenRetries !== undefined && secondsBetweenRetries !== undefined) {
      throw new ConfigError('invalid-value', 'Give millisBetweenRetries or secondsBetweenRetries, not both');
    }
    if (synchronous && (store || deadLetters || limits)) {
      const message =
        'A synchronous <until-successful> takes no object store, dead letter queue or threading profile';
      throw new ConfigError('invalid-value', message, { attribute: 'synchronous' });
    }
    const pauseMs =
      millisBetweenRetries ??
      (secondsBetweenRetries === undefined ? DEFAULT_PAUSE_MS : secondsBetweenRetries * 1000);
    const attempt = attemptOf(config.steps, config.failureExpression, context);
    const concurrency = limits?.concurrency ?? DEFAULT_CONCURRENCY;
    const retry = synchronous
      ? retryingInPlace(attempt, maxRetries, pauseMs)
      : retryingFromStore(
          { maxRetries, pauseMs, concurrency, attempt, onExhausted: exhaustion(deadLetters) },
          store?.name,
          context,
        );
    return async (event) => {
      await retry(event);
      if (ackExpression) event.message.setPayload(await ackExpression(event));
    };
  },
});
