import { asMap } from '../../base/values.js';
import { convertersOf } from '../converters.js';
import type { Evaluator } from './evaluator.js';
import { asMapOf, type Scope, selectEntry, selectOne } from './selection.js';

export const payload: Evaluator = {
  async compile(className, environment) {
    if (className.trim() === '') return (event) => event.message.payload;
    const convert = await convertersOf(environment).to(className);
    return (event) => convert(event.message.payload, event.encoding, event);
  },
};

const entries: Scope = (event) => asMap(event.message.payload) ?? new Map();

export const mapPayload: Evaluator = {
  compile(source) {
    const read = source.includes(',')
      ? asMapOf(source.split(',').map((key) => selectEntry('map-payload', key, entries)))
      : selectOne('map-payload', source, entries);
    return (event) => (asMap(event.message.payload) ? read(event) : null);
  },
};
