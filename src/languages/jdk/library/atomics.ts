import { double } from '../../../base/numbers.js';
import { stringOf } from '../../../base/values.js';
import { equals } from '../equality.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { toBoolean, toDouble, toInt, toLong } from '../parameters.js';

class Atomic {
  value: unknown;

  constructor(
    readonly javaClassName: string,
    readonly coerce: (value: unknown) => unknown,
    initial: unknown,
  ) {
    this.value = coerce(initial);
  }

  /** Gives the value from before. */
  swap(value: unknown): unknown {
    const previous = this.value;
    this.value = this.coerce(value);
    return previous;
  }

  toString(): string {
    return stringOf(this.value);
  }
}

const common: Methods<Atomic> = {
  get: (atomic) => atomic.value,
  set: (atomic, value) => void atomic.swap(value),
  getAndSet: (atomic, value) => atomic.swap(value),
  compareAndSet(atomic, expected, value) {
    const isExpected = equals(atomic.value, atomic.coerce(expected));
    if (isExpected) atomic.swap(value);
    return isExpected;
  },
};

const getAndAdd = (atomic: Atomic, amount: unknown): unknown =>
  atomic.swap(toLong(atomic.value) + toLong(amount));

function addAndGet(atomic: Atomic, amount: unknown): unknown {
  getAndAdd(atomic, amount);
  return atomic.value;
}

const counting: Methods<Atomic> = {
  ...common,
  getAndAdd,
  addAndGet,
  getAndIncrement: (atomic) => getAndAdd(atomic, 1),
  getAndDecrement: (atomic) => getAndAdd(atomic, -1),
  incrementAndGet: (atomic) => addAndGet(atomic, 1),
  decrementAndGet: (atomic) => addAndGet(atomic, -1),
  intValue: (atomic) => toInt(atomic.value),
  longValue: (atomic) => toLong(atomic.value),
  doubleValue: (atomic) => double(toDouble(atomic.value)),
};

function atomicClass(
  kind: string,
  methods: Methods<Atomic>,
  coerce: (value: unknown) => unknown,
  zero: unknown,
): ClassDeclaration {
  const name = `java.util.concurrent.atomic.Atomic${kind}`;
  return javaClass({ name, methods, construct: (initial = zero) => new Atomic(name, coerce, initial) });
}

export const classes: ClassDeclaration[] = [
  atomicClass('Integer', counting, toInt, 0),
  atomicClass('Long', counting, toLong, 0),
  atomicClass('Boolean', common, toBoolean, false),
  atomicClass('Reference', common, (value) => value, null),
];
