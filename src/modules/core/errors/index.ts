import type { Element } from '../../../sdk/index.js';
import { catchStrategy } from './catch.js';
import { choiceStrategy, strategyReference } from './choice.js';
import { defaultStrategy } from './default.js';
import { rollbackStrategy } from './rollback.js';

export const errorElements: Element[] = [
  catchStrategy,
  rollbackStrategy,
  defaultStrategy,
  choiceStrategy,
  strategyReference,
];
