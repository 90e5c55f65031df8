import { deeper } from '../../../engine/depth.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  type BuildContext,
  boolean,
  chain,
  element,
  FILTER,
  type Filter,
  JavaException,
  lateReference,
  one,
  PROCESSOR,
  type Processor,
  type ProcessorStep,
} from '../../../sdk/index.js';

/** What becomes of a refused message, for every element that filters. */
export const REFUSAL_ATTRIBUTES = {
  onUnaccepted: lateReference(PROCESSOR, 'What a refused message goes to, instead of the rest of the flow.'),
  throwOnUnaccepted: boolean('Makes a refusal an error, unless there is an `onUnaccepted`.').default(false),
} satisfies Attributes;

function rejected(): never {
  const message = 'Message has been rejected by filter.';
  throw new JavaException('org.mule.api.routing.filter.FilterUnacceptedException', message);
}

function calling(target: () => ProcessorStep): Processor {
  let run: Processor | undefined;
  return (event) =>
    deeper(event, () => {
      run ??= chain([target()]);
      return run(event);
    });
}

export function filteringStep(
  accepts: Filter,
  { onUnaccepted, throwOnUnaccepted }: AttributeValues<typeof REFUSAL_ATTRIBUTES>,
  { origin }: BuildContext,
): ProcessorStep {
  if (!onUnaccepted && !throwOnUnaccepted) return FILTER.convertTo(PROCESSOR, accepts, origin);
  const refuse = onUnaccepted ? calling(onUnaccepted) : rejected;
  const wrap =
    (next: Processor): Processor =>
    (event) =>
      andThen(accepts(event), (accepted) => (accepted ? next(event) : refuse(event)));
  return { action: { wrap }, origin };
}

export const messageFilter = element('message-filter', PROCESSOR, {
  doc: 'Applies a filter, and says what becomes of a message that it refuses. By default the flow just ends.',
  global: 'named',
  attributes: REFUSAL_ATTRIBUTES,
  children: { accepts: one(FILTER) },
  build: (config, context) => filteringStep(config.accepts, config, context),
});
