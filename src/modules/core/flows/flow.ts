import { Flow } from '../../../engine/flow.js';
import {
  chain,
  configurationOf,
  EXCEPTION_STRATEGY,
  element,
  Kind,
  many,
  oneOf,
  optional,
  PROCESSOR,
  processor,
  SOURCE,
  text,
} from '../../../sdk/index.js';
import { processingStrategyNamed } from './processing-strategies.js';

export const FLOW: Kind<Flow> = new Kind<Flow>('flow').alsoServesAs(PROCESSOR, (flow, origin) => ({
  action: (event) => flow.call(event),
  origin,
}));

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
    const defaults = await configurationOf(context);
    const fallback = exceptionStrategy ? undefined : defaults.exceptionStrategy;
    const built = new Flow(context.runtime, {
      name: context.name,
      steps,
      started: initialState === 'started',
      processing:
        processingStrategy ??
        (await processingStrategyNamed(defaults.processingStrategy ?? 'default', context)),
      exceptionStrategy:
        fallback === undefined ? exceptionStrategy : await context.lookUp(fallback, EXCEPTION_STRATEGY),
    });
    for (const { source, origin } of built.started ? sources : []) {
      const intake = built.intakeFor(source);
      const { reach } = source;
      context.manage(
        {
          reach,
          prepare: () => source.prepare?.(),
          start: () => source.start(intake),
          stop: () => source.stop(),
        },
        origin,
      );
    }
    return built;
  },
});

export const subFlow = processor('sub-flow', {
  doc: "Steps that `flow-ref` runs as if they stood in the calling flow, under the caller's exception strategy.",
  global: 'named',
  topLevelOnly: true,
  children: { steps: many(PROCESSOR) },
  build: ({ steps }) => chain(steps),
});
