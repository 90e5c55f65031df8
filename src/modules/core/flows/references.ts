import { stringOf } from '../../../base/values.js';
import { deeper } from '../../../engine/depth.js';
import {
  andThen,
  type BuildContext,
  chain,
  type Expression,
  element,
  expression,
  FILTER,
  JavaException,
  PROCESSOR,
  type Processor,
  processor,
  reference,
} from '../../../sdk/index.js';

function fixedTarget(name: string, context: BuildContext): Processor {
  const target = context.lookUpLater(name.trim(), PROCESSOR);
  let run: Processor | undefined;
  return (event) =>
    deeper(event, () => {
      run ??= chain([target()]);
      return run(event);
    });
}

function chosenTarget(name: Expression, context: BuildContext): Processor {
  return (event) =>
    andThen(name(event), (chosen) => {
      const target = context.find(stringOf(chosen), PROCESSOR);
      if (!target)
        throw new JavaException(
          'org.mule.api.MuleRuntimeException',
          `There is no flow named "${stringOf(chosen)}"`,
        );
      return deeper(event, () => chain([target])(event));
    });
}

export const flowRef = processor('flow-ref', {
  doc: 'Runs a flow or a sub-flow. From a one-way flow, a private flow runs on the side unless one of the two is synchronous.',
  attributes: {
    name: expression('The name of the flow.')
      .required()
      .map((name, context) =>
        name.constant === undefined ? chosenTarget(name, context) : fixedTarget(name.constant, context),
      ),
  },
  build: ({ name }) => name,
});

const processorReferences = ['processor', 'transformer'].map((name) =>
  element(name, PROCESSOR, {
    doc: `Applies a global ${name}.`,
    attributes: { ref: reference(PROCESSOR, 'Its name.').required() },
    build: ({ ref }) => ref,
  }),
);

const filterReference = element('filter', FILTER, {
  doc: 'Applies a global filter.',
  attributes: { ref: reference(FILTER, 'Its name.').required() },
  build: ({ ref }) => ref,
});

export const references = [...processorReferences, filterReference];
