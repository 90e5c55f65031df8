import { randomBytes, randomFillSync } from 'node:crypto';
import { double, type JavaNumber, numberKind } from '../../../base/numbers.js';
import { add, commonKind, divide, multiply, negate, remainder, subtract } from '../arithmetic.js';
import { compareNumbers } from '../equality.js';
import { illegalArgument } from '../errors.js';
import { type ClassDeclaration, javaClass, type Methods, type StaticMethod } from '../java-class.js';
import { toDouble, toInstance, toInt, toLong, toNumber } from '../parameters.js';
import { float } from './numbers.js';

const onDoubles =
  (compute: (...values: number[]) => number): StaticMethod =>
  (...values) =>
    double(compute(...values.map(toDouble)));

/** The result has the wider kind of the two. */
function extreme(side: 1 | -1): StaticMethod {
  return (first, second) => {
    const [a, b] = [toNumber(first), toNumber(second)];
    const chosen = compareNumbers(a, b) * side >= 0 ? a : b;
    const kind = commonKind(a, b);
    return kind === 'Double' ? double(Number(chosen)) : kind === 'Long' ? toLong(chosen) : chosen;
  };
}

function floorMod(dividend: unknown, divisor: unknown): JavaNumber {
  const modulus = toNumber(divisor);
  const rest = remainder(toNumber(dividend), modulus);
  return Number(rest) * Number(modulus) < 0 ? add(rest, modulus) : rest;
}

function roundHalfEven(value: number): number {
  return Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

const SAME_AS_JAVASCRIPT = [
  'floor',
  'ceil',
  'sqrt',
  'cbrt',
  'pow',
  'exp',
  'log',
  'log10',
  'hypot',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'atan2',
  'sinh',
  'cosh',
  'tanh',
  'random',
] as const;

const math: ClassDeclaration = {
  name: 'java.lang.Math',
  constants: { PI: Math.PI, E: Math.E },
  statics: {
    ...Object.fromEntries(SAME_AS_JAVASCRIPT.map((name) => [name, onDoubles(Math[name])])),
    signum: onDoubles(Math.sign),
    rint: onDoubles(roundHalfEven),
    toRadians: onDoubles((degrees) => (degrees / 180) * Math.PI),
    toDegrees: onDoubles((radians) => (radians * 180) / Math.PI),
    round: (value) => (numberKind(value) === 'Integer' ? value : toLong(double(Math.round(toDouble(value))))),
    abs: (value) => (toDouble(value) < 0 ? negate(toNumber(value)) : multiply(toNumber(value), 1)),
    max: extreme(1),
    min: extreme(-1),
    floorMod,
    floorDiv: (dividend, divisor) =>
      divide(subtract(toNumber(dividend), floorMod(dividend, divisor)), toNumber(divisor)),
  },
};

const MULTIPLIER = 0x5deece66dn;

/** With a seed, it gives the sequence that Java specifies. Without one, it draws on the system's secure source. */
class Random {
  #seed: bigint | undefined;

  constructor(seed?: bigint) {
    this.#seed = seed === undefined ? undefined : seed ^ MULTIPLIER;
  }

  get javaClassName(): string {
    return 'java.util.Random';
  }

  bits(count: number): number {
    if (this.#seed === undefined) return (randomBytes(4).readUInt32BE() >>> (32 - count)) | 0;
    this.#seed = BigInt.asUintN(48, this.#seed * MULTIPLIER + 11n);
    return Number(BigInt.asIntN(32, this.#seed >> BigInt(48 - count)));
  }

  below(bound: number): number {
    if (bound <= 0) throw illegalArgument('bound must be positive');
    if ((bound & -bound) === bound) return Math.floor((bound / 2 ** 31) * this.bits(31));
    for (;;) {
      const drawn = this.bits(31);
      if (drawn - (drawn % bound) + bound <= 2 ** 31) return drawn % bound;
    }
  }

  fraction(): number {
    return (this.bits(26) * 2 ** 27 + this.bits(27)) / 2 ** 53;
  }

  toString(): string {
    return this.javaClassName;
  }
}

const random: Methods<Random> = {
  nextInt(self, first, second) {
    if (first === undefined) return self.bits(32);
    return second === undefined
      ? self.below(toInt(first))
      : toInt(first) + self.below(toInt(second) - toInt(first));
  },
  nextLong: (self) => BigInt.asIntN(64, (BigInt(self.bits(32)) << 32n) + BigInt(self.bits(32))),
  nextDouble: (self) => double(self.fraction()),
  nextFloat: (self) => float(self.bits(24) / 2 ** 24),
  nextBoolean: (self) => self.bits(1) !== 0,
  nextBytes: (_self, bytes) => void randomFillSync(toInstance(bytes, Uint8Array, 'byte[]')),
};

export const classes: ClassDeclaration[] = [
  math,
  { ...math, name: 'java.lang.StrictMath' },
  javaClass({
    name: 'java.util.Random',
    methods: random,
    construct: (seed) => new Random(seed === undefined ? undefined : toLong(seed)),
  }),
  {
    name: 'java.security.SecureRandom',
    construct: (_seed) => new Random(),
    statics: { getInstance: (_algorithm, _provider) => new Random() },
  },
  { name: 'java.util.concurrent.ThreadLocalRandom', statics: { current: () => new Random() } },
];
