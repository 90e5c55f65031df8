import { MediaType } from '../../../base/media-type.js';
import { stringOf } from '../../../base/values.js';
import { wildcardList } from '../../../base/wildcard.js';
import type { Evaluate } from '../../../languages/context.js';
import { PROPERTY_SCOPES, type PropertyScope } from '../../../languages/evaluators/properties.js';
import {
  type Attributes,
  type AttributeValues,
  andThen,
  BEAN,
  boolean,
  CONFIGURED_VALUE,
  ConfigError,
  child,
  type Event,
  expression,
  inNamespace,
  type MaybePromise,
  many,
  mapInOrder,
  oneOf,
  optional,
  reference,
  text,
  transformer,
} from '../../../sdk/index.js';
import { declaredType, TYPE_ATTRIBUTES } from '../messages/value-types.js';

type Change = (event: Event, scope: PropertyScope, overwrite: boolean) => MaybePromise<unknown>;

const ENTRY = {
  key: text('The name of the property.').required(),
  value: expression('The value. Null leaves the property as it is.'),
  'value-ref': reference(BEAN, 'The bean that is the value.'),
} satisfies Attributes;

function adding(config: AttributeValues<typeof ENTRY>, type?: MediaType): Change {
  const { key } = config;
  const value: Evaluate | undefined = config.value ?? config['value-ref'];
  if (!value || (config.value && config['value-ref'])) {
    throw new ConfigError('missing-attribute', 'The property needs either a value or a value-ref');
  }
  const isContentType = key.toLowerCase() === 'content-type';
  return (event, scope, overwrite) =>
    andThen(value(event), (result) => {
      if (result == null || (!overwrite && scope(event).has(key))) return;
      scope(event).setTyped(key, result, type);
      // Mule keeps the payload's media type in step with this property.
      if (isContentType && scope === PROPERTY_SCOPES.outbound) {
        event.message.mediaType = event.message.mediaType.overriddenBy(MediaType.parse(stringOf(result)));
      }
    });
}

const addProperty = child('add-message-property', {
  doc: 'Sets a property.',
  attributes: { ...ENTRY, ...TYPE_ATTRIBUTES },
  build: (config) => [adding(config, declaredType(config))],
});

const entry = child('entry', {
  doc: 'One property. Its value may also stand inside it, as a Spring list, map or bean.',
  attributes: ENTRY,
  children: { inner: optional(CONFIGURED_VALUE) },
  build({ inner, ...config }) {
    if (inner && config['value-ref'])
      throw new ConfigError('invalid-value', 'The value is given more than once');
    return adding(inner ? { ...config, 'value-ref': () => inner.make() } : config);
  },
});

const addProperties = child('add-message-properties', {
  doc: 'Sets several properties.',
  children: { entries: many(inNamespace('http://www.springframework.org/schema/beans', entry)) },
  build: ({ entries }) => entries,
});

/** A key that is no regular expression, such as `*`, can still be a wildcard. */
async function keyMatcher(key: string): Promise<(name: string) => boolean> {
  const asWildcard = wildcardList(key, false);
  if (/^[\w-]*$/.test(key)) return asWildcard;
  const { configuredRegex } = await import('../../../languages/evaluators/regex.js');
  try {
    const asRegex = configuredRegex(key, 'whole');
    return (name) => asWildcard(name) || asRegex.test(name);
  } catch (error) {
    if (error instanceof ConfigError) return asWildcard;
    throw error;
  }
}

const deleteProperty = child('delete-message-property', {
  doc: 'Removes properties.',
  attributes: { key: text('A name, a pattern with `*`, or a regular expression.').required() },
  async build({ key }): Promise<Change> {
    const matches = await keyMatcher(key);
    return (event, scope) => {
      for (const name of Array.from(scope(event).keys()).filter(matches)) scope(event).delete(name);
    };
  },
});

const renameProperty = child('rename-message-property', {
  doc: 'Gives a property another name.',
  attributes: { key: text('The present name.').required(), value: expression('The new name.').required() },
  build:
    ({ key, value }): Change =>
    (event, scope) =>
      andThen(value(event), (name) => {
        const properties = scope(event);
        const [content, type] = [properties.get(key), properties.typeOf(key)];
        if (name == null || content === undefined) return;
        properties.delete(key);
        properties.setTyped(stringOf(name), content, type);
      }),
});

export const messagePropertiesTransformer = transformer('message-properties-transformer', {
  doc: 'Changes properties or variables. Whatever their order, removals come first, then additions, then renamings.',
  attributes: {
    scope: oneOf(['outbound', 'invocation', 'session'], 'Where the properties are.').default('outbound'),
    overwrite: boolean('Whether an addition replaces a property that exists.').default(true),
  },
  children: {
    deletions: many(deleteProperty),
    additions: many(addProperty, addProperties),
    renamings: many(renameProperty),
  },
  produces: 'same',
  build({ deletions, additions, renamings, scope, overwrite }) {
    const changes = [...deletions, ...additions.flat(), ...renamings];
    return (_payload, _charset, event) =>
      andThen(
        mapInOrder(changes, (change) => change(event, PROPERTY_SCOPES[scope], overwrite)),
        () => event.message.payload,
      );
  },
});
