import { MediaType } from '../../../base/media-type.js';
import {
  type AttributeValues,
  andThen,
  type Element,
  type Expression,
  expression,
  type Processor,
  processor,
} from '../../../sdk/index.js';
import { copying, removing, type Scope, withName } from './scopes.js';
import { declaredType, TYPE_ATTRIBUTES, typeOfResult } from './value-types.js';

const VALUE_ATTRIBUTES = {
  value: expression('The value. Null removes the name.').required(),
  ...TYPE_ATTRIBUTES,
};
const NAME = expression('The name, in any case.').required();
const PATTERN = expression('The name, in any case. `*` stands for any characters.').required();

const outbound: Scope = (event) => event.message.outbound;

function setting(
  name: Expression,
  config: AttributeValues<typeof VALUE_ATTRIBUTES>,
  scope: Scope,
): Processor {
  const { value } = config;
  const declared = declaredType(config);
  const inherited = typeOfResult(value);
  return withName(name, (key, event) =>
    andThen(value(event), (result) => scope(event).setTyped(key, result, declared ?? inherited?.(event))),
  );
}

function variableElements(noun: string, described: string, scope: Scope): Element[] {
  return [
    processor(`set-${noun}`, {
      doc: `Stores a value in ${described}.`,
      global: 'named',
      attributes: { variableName: NAME, ...VALUE_ATTRIBUTES },
      build: (config) => setting(config.variableName, config, scope),
    }),
    processor(`remove-${noun}`, {
      doc: `Removes ${described}.`,
      global: 'named',
      attributes: { variableName: PATTERN },
      build: ({ variableName }) => removing(variableName, scope),
    }),
  ];
}

const setProperty = processor('set-property', {
  doc: 'Sets an outbound property, which the next endpoint or the response sends as a header.',
  global: 'named',
  attributes: { propertyName: NAME, ...VALUE_ATTRIBUTES },
  build(config) {
    const set = setting(config.propertyName, config, outbound);
    if (config.propertyName.constant?.toLowerCase() !== 'content-type') return set;
    // Mule keeps the payload's media type in step with this property.
    return (event) =>
      andThen(set(event), () => {
        const { message } = event;
        const type = message.outbound.get('Content-Type');
        if (typeof type === 'string')
          message.mediaType = message.mediaType.overriddenBy(MediaType.parse(type));
      });
  },
});

const removeProperty = processor('remove-property', {
  doc: 'Removes an outbound property.',
  global: 'named',
  attributes: { propertyName: PATTERN },
  build: ({ propertyName }) => removing(propertyName, outbound),
});

const copyProperties = processor('copy-properties', {
  doc: 'Copies inbound properties to the outbound scope.',
  global: 'named',
  attributes: { propertyName: PATTERN },
  build: ({ propertyName }) => copying(propertyName, (event) => event.message.inbound, outbound),
});

export const variableAndPropertyElements: Element[] = [
  ...variableElements('variable', 'a flow variable', (event) => event.variables),
  ...variableElements(
    'session-variable',
    'a session variable, which also crosses VM endpoints',
    (event) => event.session,
  ),
  setProperty,
  removeProperty,
  copyProperties,
];
