import type { ProcessingStrategy } from '../../../engine/flow.js';
import { type BuildContext, Kind, type MaybePromise } from '../../../sdk/index.js';

export const PROCESSING_STRATEGY: Kind<ProcessingStrategy> = new Kind('processing strategy');

const BUILT_IN = new Map<string, ProcessingStrategy['mode']>([
  ['default', 'default'],
  ['synchronous', 'synchronous'],
  // No flow here ever blocks a thread, so this is what a synchronous flow does anyway.
  ['non-blocking', 'synchronous'],
  ['asynchronous', 'asynchronous'],
  ['queued-asynchronous', 'asynchronous'],
  ['thread-per-processor', 'asynchronous'],
  ['queued-thread-per-processor', 'asynchronous'],
]);

export function processingStrategyNamed(
  name: string,
  context: BuildContext,
): MaybePromise<ProcessingStrategy> {
  const mode = BUILT_IN.get(name.trim());
  return mode ? { mode } : context.lookUp(name.trim(), PROCESSING_STRATEGY);
}
