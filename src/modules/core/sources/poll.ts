import { messageOf } from '../../../base/errors.js';
import { stringOf } from '../../../base/values.js';
import type { Runtime } from '../../../engine/runtime.js';
import { Message } from '../../../payload/message.js';
import {
  ConfigError,
  chain,
  type Event,
  element,
  Failure,
  type Intake,
  type Interceptor,
  integer,
  one,
  oneOf,
  optional,
  PROCESSOR,
  type Processor,
  STOP,
  source,
} from '../../../sdk/index.js';
import { fixedRate, SCHEDULER, Ticker } from '../../../sdk/schedule.js';
import { stateName } from '../../../sdk/state-name.js';
import { type Watermark, watermark } from './watermark.js';

const DEFAULT_FREQUENCY_MS = 1000;
const UNIT_MS = { MILLISECONDS: 1, SECONDS: 1000, MINUTES: 60_000, HOURS: 3_600_000, DAYS: 86_400_000 };

export const fixedFrequency = element('fixed-frequency-scheduler', SCHEDULER, {
  doc: 'Polls at a fixed rate. A poll never begins while the one before it is at work.',
  attributes: {
    frequency: integer('The time from one poll to the next.', { min: 1 }).default(DEFAULT_FREQUENCY_MS),
    startDelay: integer('The time before the first poll.').default(0),
    timeUnit: oneOf(['MILLISECONDS', 'SECONDS', 'MINUTES', 'HOURS', 'DAYS'], 'The unit of both.').default(
      'MILLISECONDS',
    ),
  },
  build: ({ frequency, startDelay, timeUnit }) =>
    fixedRate(frequency * UNIT_MS[timeUnit], startDelay * UNIT_MS[timeUnit]),
});

/** Runs the polled processor under the flow's exception strategy. Resolves to whether it gave a message. */
async function fetches(fetch: Processor, event: Event): Promise<boolean> {
  let isNew = false;
  const work = async (): Promise<void> => {
    isNew = (await fetch(event)) !== STOP && event.message.payload !== null;
  };
  event.synchronous = true;
  try {
    await event.flow.guard(work, event);
  } catch (error) {
    // It is logged, and no message was taken that would need keeping.
    if (!(error instanceof Failure)) throw error;
  }
  return isNew;
}

/** What was polled may not come again, so a failure that nothing handles goes to the failed-message store. */
async function runOnce(event: Event, intake: Intake, runtime: Runtime): Promise<void> {
  event.synchronous = false;
  if (intake.pollConcurrency > 1) return intake.dispatch(event);
  const accepted = { entry: `flow:${event.flow.name}`, original: event.copy() };
  runtime.unfinished.add(accepted);
  try {
    await intake.consume(event);
  } catch (error) {
    const failure = Failure.of(error, event);
    if (!failure.routed && !failure.committed) await runtime.keepFailed(accepted, failure);
  } finally {
    runtime.unfinished.delete(accepted);
  }
}

/** The new value is stored as the source's acknowledgement is given: when every copy of the message is finished. */
function advancing(mark: Watermark): Interceptor {
  return {
    isTransparent: true,
    wrap: (next) => async (event) => {
      event.replyExpected = mark.readsResult;
      const nextValue = await mark.observe(event);
      await next(event);
      const value = await nextValue();
      event.hold.onEnd(() => (event.hold.refused ? undefined : mark.save(event, value)));
    },
  };
}

export const poll = source('poll', {
  doc: 'Runs a processor on a schedule, and starts the flow with each result that is not null.',
  attributes: {
    frequency: integer(
      'Milliseconds from one poll to the next, if there is no scheduler. The default is 1000.',
      { min: 1 },
    ),
  },
  children: { scheduler: optional(SCHEDULER), mark: optional(watermark), step: one(PROCESSOR) },
  build({ frequency, scheduler, mark, step }, context) {
    const { runtime, environment, origin } = context;
    if (step.sendsMessage === 'one-way') {
      throw new ConfigError(
        'invalid-value',
        'A polled endpoint must be request-response, since a one-way one gives nothing back',
      );
    }
    if (scheduler && frequency !== undefined) {
      context.warn('no-effect', 'The frequency has no effect beside a scheduler', { attribute: 'frequency' });
    }
    const fetch = chain([step]);
    const pollOnce = async (intake: Intake): Promise<void> => {
      const hold = runtime.hold();
      try {
        const event = intake.open(new Message(''), hold);
        const position = await mark?.load(event);
        if (!(await fetches(fetch, event))) return;
        if (!mark) return await runOnce(event, intake, runtime);
        hold.retain();
        // The delivery ends with the hold, so it is waited for only once this share is released.
        return intake.deliver(event, `${stateName(context)} ${stringOf(position)}`).then(() => undefined);
      } finally {
        hold.release();
      }
    };
    const onError = (error: unknown): void =>
      runtime.errorLog.error(`${stateName(context)} failed: ${messageOf(error)}`);
    let ticker: Ticker | undefined;
    return {
      get reach() {
        return { exclusive: `poll:${environment.appName}:${stateName(context)}` };
      },
      steps: mark ? [{ action: advancing(mark), origin }] : [],
      start(intake) {
        ticker = new Ticker(
          scheduler ?? fixedRate(frequency ?? DEFAULT_FREQUENCY_MS),
          () => pollOnce(intake),
          onError,
        );
      },
      stop: () => ticker?.stop(),
    };
  },
});
