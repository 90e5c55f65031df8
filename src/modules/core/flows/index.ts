import type { Element } from '../../../sdk/index.js';
import { flow, subFlow } from './flow.js';
import { processingStrategies } from './processing-strategies.js';
import { flowRef, references } from './references.js';
import { asyncScope, processorChain, response } from './scopes.js';

export const flowElements: Element[] = [
  flow,
  subFlow,
  flowRef,
  ...references,
  asyncScope,
  response,
  processorChain,
  ...processingStrategies,
];
