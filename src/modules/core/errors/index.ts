import type { Element } from '../../../sdk/index.js';
import { catchStrategy } from './catch.js';
import { choiceStrategy, strategyReference } from './choice.js';
import { defaultStrategy } from './default.js';
import { redeliveryPolicy } from './redelivery.js';
import { rollbackStrategy } from './rollback.js';
import { transactional } from './transactional.js';

export const errorElements: Element[] = [
  catchStrategy,
  rollbackStrategy,
  defaultStrategy,
  { ...defaultStrategy, name: 'default-service-exception-strategy' },
  choiceStrategy,
  strategyReference,
  redeliveryPolicy,
  transactional,
];
