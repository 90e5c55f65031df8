import { andThen, expression, noEffect, processor } from '../../../sdk/index.js';
import { declaredType, TYPE_ATTRIBUTES, typeOfResult } from './value-types.js';

export const setPayload = processor('set-payload', {
  doc: 'Replaces the payload.',
  global: 'named',
  attributes: {
    value: expression('The new payload.').required(),
    ...TYPE_ATTRIBUTES,
    returnClass: noEffect('Mule ignores it too.'),
    ignoreBadInput: noEffect('Mule ignores it too.'),
  },
  build(config) {
    const { value } = config;
    const declared = declaredType(config);
    const inherited = typeOfResult(value);
    return (event) =>
      andThen(value(event), (result) => event.message.setPayload(result, declared ?? inherited?.(event)));
  },
});
