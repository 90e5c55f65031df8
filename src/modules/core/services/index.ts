import type { Element } from '../../../sdk/index.js';
import { catchAllStrategies } from './catch-all.js';
import { customServiceElements } from './custom.js';
import { inboundRouters } from './inbound-routers.js';
import { models } from './model.js';
import { outboundRouters } from './outbound/index.js';
import { patternElements } from './patterns/index.js';

export const serviceElements: Element[] = [
  ...models,
  ...inboundRouters,
  ...outboundRouters,
  ...catchAllStrategies,
  ...customServiceElements,
  ...patternElements,
];
