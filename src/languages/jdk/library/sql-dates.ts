import { classNamed } from '../classes.js';
import { illegalArgument } from '../errors.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toInt, toStr } from '../parameters.js';
import { Calendar, toTime } from '../time/calendar.js';
import { readingOf } from '../time/clock-reading.js';
import { formatCalendar } from '../time/simple-date-format.js';
import { pad, Zone } from '../time/zone.js';
import { timeOfDateArguments, timeOfInstant } from './dates.js';

const PATTERNS = { Date: 'yyyy-MM-dd', Time: 'HH:mm:ss', Timestamp: 'yyyy-MM-dd HH:mm:ss' };
type Kind = keyof typeof PATTERNS;

class SqlDate extends Date {
  readonly #kind: Kind;
  #belowMillisecond = 0;

  constructor(kind: Kind, time: number) {
    super(time);
    this.#kind = kind;
  }

  get javaClassName(): string {
    return `java.sql.${this.#kind}`;
  }

  get nanos(): number {
    return this.getUTCMilliseconds() * 1e6 + this.#belowMillisecond;
  }

  withNanos(nanos: number): this {
    this.setUTCMilliseconds(Math.floor(nanos / 1e6));
    this.#belowMillisecond = nanos % 1e6;
    return this;
  }

  override toString(): string {
    const text = formatCalendar(new Calendar(this.getTime()), PATTERNS[this.#kind]);
    return this.#kind === 'Timestamp' ? `${text}.${pad(this.nanos, 9).replace(/(?<=.)0+$/, '')}` : text;
  }
}

function parse(kind: Kind, value: unknown): SqlDate {
  // A value of java.time prints with a T, and perhaps without its seconds.
  const text =
    typeof value === 'string'
      ? value.trim()
      : toStr(value)
          .replace('T', ' ')
          .replace(/(?<!:)\d\d:\d\d$/, '$&:00');
  const whole = { Date: `${text} 00:00:00`, Time: `1970-01-01 ${text}`, Timestamp: text }[kind];
  const match = /^(\d{4})-(\d\d?)-(\d\d?) (\d\d?):(\d\d?):(\d\d?)(?:\.(\d{1,9}))?$/.exec(whole);
  if (!match) throw illegalArgument(`${kind} format must be ${PATTERNS[kind]}`);
  const [year, month = 1, day, hour, minute, second] = match.slice(1).map(Number);
  const time = Zone.system.timeOf(readingOf({ year, month: month - 1, day, hour, minute, second }));
  return new SqlDate(kind, time).withNanos(Number((match[7] ?? '').padEnd(9, '0')));
}

function sqlClass(kind: Kind, localClass: string, methods: Methods<SqlDate> = {}): ClassDeclaration {
  return javaClass<SqlDate>({
    name: `java.sql.${kind}`,
    supertypes: ['java.util.Date'],
    construct: (...values) =>
      new SqlDate(
        kind,
        timeOfDateArguments(...(kind === 'Time' && values.length === 3 ? [70, 0, 1, ...values] : values)),
      ),
    convert: (value) => (typeof value === 'string' ? parse(kind, value) : new SqlDate(kind, toTime(value))),
    statics: {
      valueOf: (value: unknown) => parse(kind, value),
      from: (instant) => new SqlDate(kind, timeOfInstant(instant)),
    },
    methods: {
      ...methods,
      [`to${localClass}`]: (self) =>
        callMethod(classNamed(`java.time.${localClass}`), 'parse', [self.toString().replace(' ', 'T')]),
    },
    stored: {
      split: (self) => [self.getTime(), self.nanos],
      join: ([time, nanos]) => new SqlDate(kind, toTime(time)).withNanos(toInt(nanos)),
    },
  });
}

export const classes: ClassDeclaration[] = [
  sqlClass('Date', 'LocalDate'),
  sqlClass('Time', 'LocalTime'),
  sqlClass('Timestamp', 'LocalDateTime', {
    getNanos: (self) => self.nanos,
    setNanos: (self, nanos) => void self.withNanos(toInt(nanos)),
  }),
];
