import {
  andThen,
  BEAN,
  ConfigError,
  child,
  type Event,
  expression,
  type MaybePromise,
  many,
  mapInOrder,
  reference,
  text,
  unsupported,
} from '../../sdk/index.js';

interface ContextProperty {
  readonly key: string;
  readonly evaluate: (event: Event) => MaybePromise<unknown>;
}

const contextProperty = child('context-property', {
  doc: 'A parameter of the stylesheet, or a variable of the query or path.',
  attributes: {
    key: text('Its name.').required(),
    value: expression('Its value, which is evaluated for each message.'),
    'value-ref': reference(BEAN, 'A bean that is its value.'),
    'key-ref': unsupported('Use `key`.'),
  },
  build({ key, value, 'value-ref': bean }): ContextProperty {
    const evaluate = value ?? bean;
    if (evaluate && !(value && bean)) return { key, evaluate };
    throw new ConfigError('invalid-value', '<context-property> needs either value or value-ref');
  },
});

export const CONTEXT_PROPERTIES = many(contextProperty);

/** A property whose value is null is left out, so that its default holds. */
export function evaluateProperties(
  properties: readonly ContextProperty[],
  event: Event,
): MaybePromise<Map<string, unknown>> {
  const entries = mapInOrder(properties, ({ key, evaluate }) =>
    andThen(evaluate(event), (value) => [key, value] as const),
  );
  return andThen(entries, (all) => new Map(all.filter(([, value]) => value != null)));
}
