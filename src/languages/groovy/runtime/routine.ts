import { toJavaException } from '../../../base/java-exception.js';
import type { Location } from '../../../base/location.js';
import { andThen, attempt, mapInOrder } from '../../../base/maybe-promise.js';
import { arrayOf } from '../../jdk/index.js';
import { Budget } from './budget.js';
import { Closure } from './closure.js';
import { missingMethod } from './dynamic.js';
import { type Cell, type Code, type Frame, Jump } from './frame.js';
import { cast, type DeclaredType, suitability } from './types.js';

export interface RoutineParameter {
  readonly slot: number;
  readonly type?: DeclaredType;
  readonly fallback?: Code;
  readonly isVariadic?: boolean;
}

/** Where in its script each exception arose. */
export const origins: WeakMap<object, Location> = new WeakMap();

const returned = (result: unknown): unknown => (result instanceof Jump ? result.value : (result ?? null));

/** The code of a script, a method or a closure. */
export class Routine {
  readonly #required: number;
  readonly #isVariadic: boolean;

  constructor(
    readonly parameters: readonly RoutineParameter[],
    private readonly body: Code,
    private readonly locate: (offset: number) => Location,
    private readonly returns?: DeclaredType | 'void',
  ) {
    this.#isVariadic = parameters.at(-1)?.isVariadic ?? false;
    this.#required = parameters.filter(({ fallback, isVariadic }) => !fallback && !isVariadic).length;
  }

  /** One value for each parameter, with undefined where its default applies. Undefined if their number is wrong. */
  #arrange(values: readonly unknown[]): readonly unknown[] | undefined {
    const { parameters } = this;
    if (!this.#isVariadic && values.length === parameters.length) return values;
    if (values.length === 0 && parameters.length === 1 && this.#required === 1) return [null];
    if (values.length < this.#required || (values.length > parameters.length && !this.#isVariadic))
      return undefined;
    let spare = values.length - this.#required;
    let next = 0;
    return parameters.map(({ fallback, isVariadic }) => {
      if (!isVariadic) return fallback && spare-- <= 0 ? undefined : values[next++];
      const rest = values.slice(next);
      const isArray = rest.length === 1 && Array.isArray(rest[0]) && 'javaClassName' in rest[0];
      return isArray || rest[0] instanceof Uint8Array ? rest[0] : arrayOf(rest);
    });
  }

  /** How well the values suit the parameters. Zero if they do not. */
  suits(values: readonly unknown[]): number {
    const arranged = this.#arrange(values);
    if (!arranged) return 0;
    let total = arranged === values ? 2 : 1;
    for (const [index, { type, isVariadic }] of this.parameters.entries()) {
      if (arranged[index] === undefined || isVariadic || index >= values.length) continue;
      const score = suitability(arranged[index], type);
      if (score === 0) return 0;
      total += score;
    }
    return total;
  }

  invoke(self: unknown, values: readonly unknown[], budget = new Budget()): unknown {
    return this.#run({ self, closure: undefined, cells: [], budget, offset: 0 }, this.#arrange(values) ?? []);
  }

  /** A closure over the variables that `outer` has now. */
  enclose(outer: Frame): Closure {
    const { self, budget, offset } = outer;
    const captured: readonly Cell[] = outer.cells.slice();
    const body = (values: readonly unknown[], closure: Closure): unknown => {
      const [first] = values;
      const isSpread = values.length === 1 && this.#required > 1 && Array.isArray(first);
      const arranged = this.#arrange(isSpread ? first : values);
      if (!arranged) throw missingMethod(closure, 'call', values);
      return this.#run({ self, closure, cells: captured.slice(), budget, offset }, arranged);
    };
    return new Closure(body, this.parameters.length, outer.closure ?? self, budget);
  }

  #run(frame: Frame, values: readonly unknown[]): unknown {
    const work = (): unknown =>
      andThen(
        andThen(this.#bind(frame, values), () => this.body(frame)),
        this.#result,
      );
    return attempt(
      () => frame.budget.call(work),
      (error) => {
        const exception = toJavaException(error);
        if (!origins.has(exception)) origins.set(exception, this.locate(frame.offset));
        throw exception;
      },
    );
  }

  readonly #result = (result: unknown): unknown => {
    if (this.returns === 'void') return null;
    return this.returns ? cast(returned(result), this.returns) : returned(result);
  };

  #bind(frame: Frame, values: readonly unknown[]): unknown {
    let index = 0;
    return mapInOrder(this.parameters, ({ slot, type, fallback }) => {
      const given = values[index++];
      return andThen(given === undefined ? fallback?.(frame) : given, (value) => {
        frame.cells[slot] = { value: type ? cast(value ?? null, type) : (value ?? null) };
      });
    });
  }
}

/** The overload that the values suit best. */
export function chooseOverload(
  overloads: readonly Routine[] | undefined,
  values: readonly unknown[],
): Routine | undefined {
  let best: Routine | undefined;
  let bestScore = 0;
  for (const routine of overloads ?? []) {
    const score = routine.suits(values);
    if (score > bestScore) [best, bestScore] = [routine, score];
  }
  return best;
}
