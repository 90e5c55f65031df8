import {
  andThen,
  ConfigError,
  chain,
  child,
  type Event,
  JavaException,
  type MaybePromise,
  many,
  optional,
  PROCESSOR,
  processor,
  some,
} from '../../../sdk/index.js';
import { buildCondition, CONDITION_ATTRIBUTES } from '../conditions.js';

const when = child('when', {
  doc: 'A route with its condition. In place of an expression, its first child may be a filter.',
  attributes: CONDITION_ATTRIBUTES,
  children: { steps: many(PROCESSOR) },
  async build({ expression, steps, ...language }, context) {
    if (expression !== undefined)
      return { accepts: await buildCondition({ expression, ...language }, context), run: chain(steps) };
    const [first, ...rest] = steps;
    if (!first?.filter)
      throw new ConfigError('missing-attribute', '<when> needs the attribute "expression", or a filter');
    return { accepts: first.filter, run: chain(rest) };
  },
});

const otherwise = child('otherwise', {
  doc: 'The route for messages that no `when` takes.',
  children: { steps: many(PROCESSOR) },
  build: ({ steps }) => chain(steps),
});

function noRoute(): never {
  const message = 'No route of <choice> takes this message, and it has no <otherwise>';
  throw new JavaException('org.mule.api.routing.RoutePathNotFoundException', message, {
    errorType: 'MULE:ROUTING',
  });
}

export const choice = processor('choice', {
  doc: 'Runs the first route whose condition holds. It fails if none does and there is no `otherwise`.',
  ordered: true,
  children: { routes: some(when), fallback: optional(otherwise) },
  build({ routes, fallback = noRoute }) {
    const tryFrom = (index: number, event: Event): MaybePromise<unknown> => {
      const route = routes[index];
      if (!route) return fallback(event);
      return andThen(route.accepts(event), (accepted) =>
        accepted ? route.run(event) : tryFrom(index + 1, event),
      );
    };
    return (event) => tryFrom(0, event);
  },
});
