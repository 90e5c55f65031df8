import { processor } from '../../../sdk/index.js';

function itemsOf(value: unknown): unknown[] {
  return Array.isArray(value) || value instanceof Set ? Array.from(value) : [value];
}

export const combineCollections = processor('combine-collections-transformer', {
  doc: 'Makes one list of the items of the collections in the payload. It flattens one level.',
  global: 'named',
  build:
    () =>
    ({ message }) =>
      message.setPayload(itemsOf(message.payload).flatMap(itemsOf)),
});
