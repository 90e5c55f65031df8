import { compileTarget, type Target } from '../../../languages/evaluators/targets.js';
import { Message } from '../../../payload/message.js';
import {
  andThen,
  attempt,
  bareExpression,
  ConfigError,
  chain,
  child,
  configurationOf,
  type Event,
  type Expression,
  Failure,
  type MaybePromise,
  many,
  mapInOrder,
  one,
  PROCESSOR,
  processor,
  STOP,
  text,
} from '../../../sdk/index.js';

interface Enrichment {
  readonly source: Expression | undefined;
  readonly target: Target | undefined;
}

const SOURCE = bareExpression('What to take from the result. By default, its payload.');

const TARGET = text('Where to put it in the message, such as `#[flowVars.rate]`.').map(
  (target, { environment }) => compileTarget(target, environment),
);

const enrich = child('enrich', {
  doc: 'Copies one part of the result into the message.',
  attributes: { source: SOURCE, target: TARGET.required() },
  build: (config): Enrichment => config,
});

function apply({ source, target }: Enrichment, result: Event, event: Event): MaybePromise<unknown> {
  return andThen(source ? source(result) : result.message, (taken) => {
    const value = taken instanceof Message ? taken.payload : taken;
    const type = value === result.message.payload ? result.message.mediaType : undefined;
    if (!target) return event.message.setPayload(value, type);
    return andThen(target(event, value), () => keepType(event, value, result));
  });
}

/** A variable that now holds the result's payload gets its media type, so that it can be parsed later. */
function keepType({ variables }: Event, value: unknown, { message }: Event): void {
  if (!message.mediaType.mimeType || value !== message.payload) return;
  for (const [name, held] of variables) {
    if (held === value && !variables.typeOf(name)) variables.setTyped(name, value, message.mediaType);
  }
}

export const enricher = processor('enricher', {
  doc: 'Runs a processor on a copy of the message, and puts its result into the message. All its other changes are discarded.',
  attributes: { source: SOURCE, target: TARGET },
  children: { step: one(PROCESSOR), parts: many(enrich) },
  async build({ source, target, step, parts }, context) {
    if (source && !target && parts.length > 0) {
      throw new ConfigError('missing-attribute', 'Beside <enrich> elements, a source needs a target', {
        attribute: 'source',
      });
    }
    const enrichments = target || parts.length === 0 ? [{ source, target }, ...parts] : parts;
    const run = chain([step]);
    const { enricherKeepsSession } = await configurationOf(context);
    return (event) => {
      const copy = event.copy();
      copy.split = undefined;
      const ran = attempt(
        () => run(copy),
        (error) => {
          // The handler sees the message that was to be enriched.
          throw Object.assign(Failure.of(error, event), { event });
        },
      );
      return andThen(ran, (outcome) => {
        if (outcome === STOP) return undefined;
        if (enricherKeepsSession) event.session = copy.session;
        return mapInOrder(enrichments, (enrichment) => apply(enrichment, copy, event));
      });
    };
  },
});
