import type { ExceptionStrategy } from '../../../engine/exception-strategy.js';
import { Flow } from '../../../engine/flow.js';
import {
  type BuildContext,
  chain,
  configurationOf,
  EXCEPTION_STRATEGY,
  element,
  Kind,
  many,
  oneOf,
  optional,
  type PlacedSource,
  PROCESSOR,
  processor,
  SOURCE,
  text,
} from '../../../sdk/index.js';
import { nameStateWithin } from '../../../sdk/state-name.js';
import { processingStrategyNamed } from './processing-strategies.js';

export const FLOW: Kind<Flow> = new Kind<Flow>('flow').alsoServesAs(PROCESSOR, (flow, origin) => ({
  action: (event) => flow.call(event),
  origin,
}));

/** Starts and stops a source with the application, or stops it early with its flow. */
export function attachSource(flow: Flow, { source, origin }: PlacedSource, context: BuildContext): void {
  const intake = flow.intakeFor(source);
  let stopping: Promise<void> | undefined;
  const stop = (): Promise<void> => (stopping ??= (async () => source.stop())());
  const start = async (): Promise<void> => {
    if (!flow.started) return;
    await source.start(intake);
    // It cannot be waited for: a source stops only after the message that stops the flow. The drain reports an error.
    flow.onStop(() => void stop().catch(() => undefined));
  };
  context.manage(
    {
      get reach() {
        return source.reach;
      },
      prepare: () => source.prepare?.(),
      start,
      stop,
    },
    origin,
  );
}

/** The strategy that `<configuration>` names for whatever has none of its own. */
export async function defaultExceptionStrategy(
  context: BuildContext,
): Promise<ExceptionStrategy | undefined> {
  const { exceptionStrategy } = await configurationOf(context);
  return exceptionStrategy === undefined ? undefined : context.lookUp(exceptionStrategy, EXCEPTION_STRATEGY);
}

export const flow = element('flow', FLOW, {
  doc: 'A message source, the steps that each message goes through, and what to do on an error. Without a source it is a private flow, which `flow-ref` calls.',
  global: 'named',
  topLevelOnly: true,
  ordered: true,
  attributes: {
    processingStrategy: text(
      "`synchronous`, `asynchronous`, `queued-asynchronous`, another of Mule's words, or the name of a strategy. By default the flow is synchronous if its sender waits.",
    ).map(processingStrategyNamed),
    initialState: oneOf(['started', 'stopped'], 'A stopped flow takes no messages.').default('started'),
  },
  children: {
    sources: optional(SOURCE),
    steps: many(PROCESSOR),
    exceptionStrategy: optional(EXCEPTION_STRATEGY),
  },
  async build({ processingStrategy, initialState, sources = [], steps, exceptionStrategy }, context) {
    nameStateWithin(context);
    const defaults = await configurationOf(context);
    const built = new Flow(context.runtime, {
      name: context.name,
      steps,
      started: initialState === 'started',
      processing:
        processingStrategy ??
        (await processingStrategyNamed(defaults.processingStrategy ?? 'default', context)),
      exceptionStrategy: exceptionStrategy ?? (await defaultExceptionStrategy(context)),
    });
    if (built.started) for (const source of sources) attachSource(built, source, context);
    return built;
  },
});

export const subFlow = processor('sub-flow', {
  doc: "Steps that `flow-ref` runs as if they stood in the calling flow, under the caller's exception strategy.",
  global: 'named',
  topLevelOnly: true,
  children: { steps: many(PROCESSOR) },
  build({ steps }, context) {
    nameStateWithin(context);
    return chain(steps);
  },
});
