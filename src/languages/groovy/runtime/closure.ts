import { declareClass, toInstance, toInt } from '../../jdk/index.js';
import { Budget } from './budget.js';
import { isPortedBean, setProperty, tryGet, tryInvoke } from './dispatch.js';
import { type Dynamic, dynamic, GET, INVOKE, missingProperty, SET } from './dynamic.js';

export const STRATEGIES = {
  OWNER_FIRST: 0,
  DELEGATE_FIRST: 1,
  OWNER_ONLY: 2,
  DELEGATE_ONLY: 3,
  TO_SELF: 4,
} as const;

type Body = (values: readonly unknown[], closure: Closure) => unknown;

/** A block of code as a value. */
export class Closure implements Dynamic {
  delegate: unknown;
  strategy: number = STRATEGIES.OWNER_FIRST;

  constructor(
    private readonly body: Body,
    readonly parameterCount = 1,
    readonly owner: unknown = null,
    private readonly budget = new Budget(),
  ) {
    this.delegate = owner;
  }

  get javaClassName(): string {
    return 'groovy.lang.Closure';
  }

  /** The result may be a promise. */
  call(...values: unknown[]): unknown {
    return this.body(values, this);
  }

  callAtOnce(...values: unknown[]): unknown {
    return this.budget.atOnce(() => this.body(values, this));
  }

  /** A copy in which names also reach `delegate`. */
  delegatingTo(delegate: unknown, strategy = this.strategy, owner = this.owner): Closure {
    const copy = new Closure(this.body, this.parameterCount, owner, this.budget);
    copy.delegate = delegate;
    copy.strategy = strategy;
    return copy;
  }

  /** Where a name in the closure is looked for, in order. */
  get scopes(): unknown[] {
    const { owner, delegate } = this;
    if (owner === delegate) return [owner];
    return [[owner, delegate], [delegate, owner], [owner], [delegate]][this.strategy] ?? [];
  }

  [INVOKE](name: string, values: readonly unknown[]): unknown {
    return name === 'call' || name === 'doCall' ? (this.body(values, this) ?? null) : undefined;
  }

  toString(): string {
    return this.javaClassName;
  }
}

export const toClosure = (value: unknown): Closure => toInstance(value, Closure, 'groovy.lang.Closure');

/** The closure of a call that may go without one. */
export const orIdentity = (value: unknown): Closure =>
  value === undefined ? new Closure(([item]) => item) : toClosure(value);

function firstAnswer(context: unknown, ask: (scope: unknown) => unknown): unknown {
  if (!(context instanceof Closure)) return context === null ? undefined : ask(context);
  for (const scope of context.scopes) {
    const answer = firstAnswer(scope, ask);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

/* `context` is the closure, object or script in which a bare name stands. Each gives undefined for an unknown name. */

export function getByName(context: unknown, name: string, budget: Budget): unknown {
  return firstAnswer(context, (scope) => tryGet(scope, name, budget));
}

export function invokeByName(
  context: unknown,
  name: string,
  values: readonly unknown[],
  budget: Budget,
): unknown {
  return firstAnswer(context, (scope) => tryInvoke(scope, name, values, budget));
}

export function setByName(context: unknown, name: string, value: unknown, budget: Budget): unknown {
  const result = firstAnswer(context, (scope) => {
    const own = dynamic(scope);
    if (own?.[SET]) return own[SET](name, value, budget);
    const isKnown = scope instanceof Map || tryInvoke(scope, 'hasProperty', [name]) !== null;
    const isNewField = isPortedBean(scope) && getByName(context, name, budget) === undefined;
    return isKnown || isNewField ? (setProperty(scope, name, value) ?? null) : undefined;
  });
  if (result === undefined) throw missingProperty(context, name);
  return result;
}

/** An object whose properties are added as they are set. One that holds a closure is also a method. */
export class Expando implements Dynamic {
  constructor(readonly properties: Map<unknown, unknown>) {}

  get javaClassName(): string {
    return 'groovy.util.Expando';
  }

  [GET](name: string): unknown {
    return name === 'properties' ? this.properties : (this.properties.get(name) ?? null);
  }

  [SET](name: string, value: unknown): unknown {
    return this.properties.set(name, value);
  }

  [INVOKE](name: string, values: readonly unknown[]): unknown {
    const method = this.properties.get(name);
    return method instanceof Closure ? (method.delegatingTo(this).call(...values) ?? null) : undefined;
  }
}

const call = (closure: Closure, ...values: unknown[]): unknown => closure.callAtOnce(...values);

// The library calls a closure by the method of whichever interface it stands for.
declareClass<Closure>({
  name: 'groovy.lang.Closure',
  constants: STRATEGIES,
  methods: {
    call: (closure, ...values) => closure.call(...values),
    run: (closure) => closure.call(),
    compare: call,
    apply: call,
    accept: call,
    test: call,
    clone: (closure) => closure.delegatingTo(closure.delegate),
    rehydrate: (closure, delegate, owner) => closure.delegatingTo(delegate, closure.strategy, owner),
    getOwner: (closure) => closure.owner,
    getDelegate: (closure) => closure.delegate,
    setDelegate: (closure, delegate) => void Object.assign(closure, { delegate }),
    getResolveStrategy: (closure) => closure.strategy,
    setResolveStrategy: (closure, strategy) => void Object.assign(closure, { strategy: toInt(strategy) }),
    getMaximumNumberOfParameters: (closure) => closure.parameterCount,
  },
});
