import { setImmediate } from 'node:timers/promises';
import { JavaException } from '../../base/java-exception.js';
import type { LanguageEvent } from '../context.js';

export { after, afterBoth } from '../steps.js';

const MAX_STEPS = 10_000_000;
const MAX_CALL_DEPTH = 500;
const SLICE_MILLISECONDS = 50;
const MAX_MINUTES = 5;

/** Compiled code. It gives a value, or a promise of one. */
export type Code = (frame: Frame) => unknown;

const pastLimit = (limit: string): JavaException =>
  new JavaException('java.lang.IllegalStateException', `The expression was stopped at the limit of ${limit}`);

/** What the loops and calls of one evaluation have cost. */
class Budget {
  readonly #start = performance.now();
  #sliceStart = this.#start;
  #steps = 0;

  /** Counts one step. Now and then it gives a promise, which lets other messages run. */
  spend(): Promise<void> | undefined {
    if (++this.#steps > MAX_STEPS) throw pastLimit(`${MAX_STEPS} loop rounds and function calls`);
    if (this.#steps % 16 !== 0 || performance.now() - this.#sliceStart < SLICE_MILLISECONDS) return undefined;
    if (performance.now() - this.#start > MAX_MINUTES * 60_000) throw pastLimit(`${MAX_MINUTES} minutes`);
    return setImmediate().then(() => {
      this.#sliceStart = performance.now();
    });
  }
}

/** The state of one evaluation, or of one call, projection or `with` block in it. */
export class Frame {
  /** The item of a projection, or the subject of `with`. Its properties need no prefix. */
  subject: unknown;
  hasReturned = false;
  #locals: Map<string, unknown> | undefined;
  #budget: Budget | undefined;
  #depth = 0;

  constructor(
    readonly event: LanguageEvent,
    /** Where the variables that this frame lacks are looked for. */
    readonly outer?: Frame,
  ) {}

  get budget(): Budget {
    this.#budget ??= new Budget();
    return this.#budget;
  }

  get outermost(): Frame {
    return this.outer?.outermost ?? this;
  }

  /** A frame for work that this one starts. */
  enter(outer: Frame | undefined): Frame {
    if (this.#depth >= MAX_CALL_DEPTH) {
      throw new JavaException(
        'java.lang.StackOverflowError',
        `Calls nest deeper than the limit of ${MAX_CALL_DEPTH}`,
      );
    }
    const frame = new Frame(this.event, outer);
    frame.#budget = this.budget;
    frame.#depth = this.#depth + 1;
    return frame;
  }

  /** Undefined if there is no such local variable. */
  local(name: string): unknown {
    const value = this.#locals?.get(name);
    return value === undefined ? this.outer?.local(name) : value;
  }

  declare(name: string, value: unknown): void {
    this.#locals ??= new Map();
    this.#locals.set(name, value ?? null);
  }

  /** Says whether there was such a local variable. */
  update(name: string, value: unknown): boolean {
    if (!this.#locals?.has(name)) return this.outer?.update(name, value) ?? false;
    this.declare(name, value);
    return true;
  }
}

/** Runs `round` until it gives false. */
export function repeat(frame: Frame, round: () => unknown): Promise<void> | undefined {
  const rest = async (pending: Promise<unknown>): Promise<void> => {
    let goesOn = await pending;
    while (goesOn !== false) {
      const result = frame.budget.spend() ?? round();
      goesOn = result instanceof Promise ? await result : result;
    }
  };
  for (;;) {
    const result = frame.budget.spend() ?? round();
    if (result instanceof Promise) return rest(result);
    if (result === false) return undefined;
  }
}

/** A function written in MEL. */
export class MelFunction {
  #body: Code = () => null;
  readonly #parameters: readonly string[];
  readonly #isGlobal: boolean;

  constructor(parameters: readonly string[], isGlobal: boolean) {
    this.#parameters = parameters;
    this.#isGlobal = isGlobal;
  }

  get javaClassName(): string {
    return 'org.mule.mvel2.ast.Function';
  }

  /** The body comes later than the name, so that functions can call each other. */
  define(body: Code): this {
    this.#body = body;
    return this;
  }

  call(caller: Frame, values: readonly unknown[]): unknown {
    const frame = caller.enter(this.#isGlobal ? undefined : caller.outermost);
    for (const [index, name] of this.#parameters.entries()) frame.declare(name, values[index]);
    return frame.budget.spend()?.then(() => this.#body(frame)) ?? this.#body(frame);
  }
}
