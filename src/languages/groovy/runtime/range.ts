import { isNumber, type JavaNumber } from '../../../base/numbers.js';
import { stringOf } from '../../../base/values.js';
import { arithmetic, compare, declareClass, equals, illegalState } from '../../jdk/index.js';
import { MAX_STEPS } from './budget.js';

type Move = (value: unknown, isBackwards: boolean) => unknown;

const moveNumber: Move = (value, isBackwards) => arithmetic.add(value as JavaNumber, isBackwards ? -1 : 1);

/** `from..to`. Its items are made as they are needed. */
export class Range {
  readonly isReverse: boolean;

  constructor(
    readonly start: unknown,
    readonly end: unknown,
    readonly isExclusive: boolean,
    private readonly move: Move = moveNumber,
  ) {
    this.isReverse = compare(start, end) > 0;
  }

  get javaClassName(): string {
    return 'groovy.lang.Range';
  }

  get isEmpty(): boolean {
    return this.isExclusive && compare(this.start, this.end) === 0;
  }

  get last(): unknown {
    return this.isExclusive && !this.isEmpty ? this.move(this.end, !this.isReverse) : this.end;
  }

  get size(): number {
    if (!isNumber(this.start)) return Array.from(this).length;
    const distance = Math.abs(Number(this.end) - Number(this.start));
    return this.isExclusive ? Math.ceil(distance) : Math.floor(distance) + 1;
  }

  spans(value: unknown): boolean {
    if (value == null || isNumber(value) !== isNumber(this.start)) return false;
    const direction = this.isReverse ? -1 : 1;
    const fromEnd = compare(value, this.end) * direction;
    return compare(value, this.start) * direction >= 0 && (this.isExclusive ? fromEnd < 0 : fromEnd <= 0);
  }

  contains(value: unknown): boolean {
    if (!isNumber(this.start)) return Array.from(this).some((item) => equals(item, value));
    return this.spans(value) && Number.isInteger(Number(value) - Number(this.start));
  }

  *[Symbol.iterator](): Iterator<unknown> {
    if (isNumber(this.start) && this.size > MAX_STEPS) {
      throw illegalState(`A range that is gone through may have at most ${MAX_STEPS} items`);
    }
    for (let value = this.start; this.spans(value); value = this.move(value, this.isReverse)) {
      yield value;
      // An enum goes round to its first constant.
      if (compare(value, this.end) === 0) return;
    }
  }

  equals(other: unknown): boolean {
    return equals(Array.from(this), other instanceof Range ? Array.from(other) : other);
  }

  toString(): string {
    return stringOf(Array.from(this));
  }
}

declareClass<Range>({
  name: 'groovy.lang.Range',
  methods: {
    getFrom: (range) => (range.isReverse ? range.last : range.start),
    getTo: (range) => (range.isReverse ? range.start : range.last),
    isReverse: (range) => range.isReverse,
    isEmpty: (range) => range.isEmpty,
    size: (range) => range.size,
    contains: (range, value) => range.contains(value),
    containsWithinBounds: (range, value) => range.spans(value),
  },
});
