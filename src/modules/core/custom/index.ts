import type { Element } from '../../../sdk/index.js';
import { customStrategy } from './exception-strategy.js';
import { notifications } from './notifications.js';
import { customRouters } from './routers.js';
import { customSource } from './source.js';
import { customSteps } from './steps.js';

export { extending } from './extension.js';
export { customAggregator, customRouting } from './routers.js';

export const customElements: Element[] = [
  ...customSteps,
  ...customRouters,
  customStrategy,
  customSource,
  notifications,
];
