import type { Element } from '../../../sdk/index.js';
import { expressionFilter } from './expression-filter.js';
import { andFilter, notFilter, orFilter } from './logic.js';
import { messageFilter } from './message-filter.js';
import { messagePropertyFilter } from './property-filter.js';
import { regexFilter, wildcardFilter } from './text.js';
import { typeFilters } from './types.js';

export const filterElements: Element[] = [
  expressionFilter,
  regexFilter,
  wildcardFilter,
  messagePropertyFilter,
  ...typeFilters,
  andFilter,
  orFilter,
  notFilter,
  messageFilter,
];
