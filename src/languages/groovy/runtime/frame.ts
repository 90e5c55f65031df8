import { andThen } from '../../../base/maybe-promise.js';
import type { Budget } from './budget.js';
import type { Closure } from './closure.js';

export { after, afterBoth } from '../../steps.js';

/** A local variable. Closures share it with the code around them. */
export interface Cell {
  value: unknown;
}

/** The state of one call of a script, a method or a closure. */
export interface Frame {
  /** The script, the object or, in a static method, the class. */
  readonly self: unknown;
  readonly closure: Closure | undefined;
  readonly cells: Cell[];
  readonly budget: Budget;
  /** How far into the source the call has come. */
  offset: number;
}

/** Compiled code. It gives a value or a promise of one. A statement may give a `Jump`. */
export type Code = (frame: Frame) => unknown;

/** A `return`, `break` or `continue` on its way out. */
export class Jump {
  constructor(
    readonly keyword: 'return' | 'break' | 'continue',
    readonly label?: string,
    readonly value: unknown = null,
  ) {}
}

export const constant =
  (value: unknown): Code =>
  () =>
    value;

/** Runs statements from `start` until one jumps, and gives the value of the last. */
export function runInOrder(codes: readonly Code[], frame: Frame, start = 0): unknown {
  let result: unknown = null;
  for (let index = start; index < codes.length && !(result instanceof Jump); index++) {
    result = codes[index]?.(frame);
    if (result instanceof Promise && index + 1 < codes.length) {
      return andThen(result, (value: unknown) =>
        value instanceof Jump ? value : runInOrder(codes, frame, index + 1),
      );
    }
  }
  return result;
}
