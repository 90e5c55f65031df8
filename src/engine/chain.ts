import type { Event } from './event.js';
import { Failure } from './failure.js';
import { type Processor, STOP, type Step } from './processor.js';

interface Link {
  readonly process: Processor;
  readonly step: Step;
}

/**
 * Joins steps into one processor, which stays synchronous until a step returns a promise. It gives `STOP` if a step
 * did, and whatever a step throws leaves it as a `Failure`. `isFlow` says that nothing runs after these steps.
 */
export function chain(steps: readonly Step[], isFlow = false): Processor {
  let links: Link[] = [];
  const firstReader = steps.findIndex(({ action }) => typeof action !== 'function' && !action.isTransparent);
  for (const [index, step] of Array.from(steps.entries()).reverse()) {
    const { action } = step;
    const endsFlow = isFlow && (firstReader < 0 || index <= firstReader);
    if (typeof action === 'function') links.unshift({ process: action, step });
    else links = [{ process: action.wrap(sequence(links), endsFlow), step }];
  }
  return sequence(links);
}

function sequence(links: readonly Link[]): Processor {
  const runFrom = (first: number, event: Event): unknown => {
    for (let index = first; index < links.length; index++) {
      const link = links[index] as Link;
      let outcome: unknown;
      try {
        const { notifications } = event.flow;
        outcome = notifications?.isHeard
          ? notifications.aroundStep(link.step, link.process, event)
          : link.process(event);
      } catch (error) {
        throw Failure.of(error, event, link.step.origin);
      }
      if (outcome === STOP) return STOP;
      if (outcome instanceof Promise) {
        return outcome.then(
          (awaited) => (awaited === STOP ? STOP : runFrom(index + 1, event)),
          (error) => Promise.reject(Failure.of(error, event, link.step.origin)),
        );
      }
    }
    return undefined;
  };
  return (event) => runFrom(0, event);
}
