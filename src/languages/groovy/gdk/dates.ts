import { isNumber } from '../../../base/numbers.js';
import { javaClassName } from '../../../base/values.js';
import * as jdk from '../../jdk/index.js';
import { toClosure } from '../runtime/closure.js';
import { capitalized, type Extension, PASS } from '../runtime/dispatch.js';

/** The numbers of `Calendar`'s fields. */
const FIELDS = {
  year: 1,
  month: 2,
  date: 5,
  dayOfMonth: 5,
  hourOfDay: 11,
  minute: 12,
  second: 13,
  millisecond: 14,
};
const DAY = 86_400_000;
const CALENDAR = 'java.util.Calendar';

const isCalendar = (value: unknown): boolean =>
  typeof value === 'object' && javaClassName(value).endsWith('Calendar') && jdk.isInstance(value, CALENDAR);
const dateOf = (value: unknown): Date =>
  jdk.toInstance(isCalendar(value) ? jdk.callMethod(value, 'getTime', []) : value, Date, 'java.util.Date');

function calendarOf(value: unknown): unknown {
  if (isCalendar(value)) return jdk.callMethod(value, 'clone', []);
  const calendar = jdk.callMethod(jdk.classNamed(CALENDAR), 'getInstance', []);
  jdk.callMethod(calendar, 'setTime', [value]);
  return calendar;
}

/** A new date or calendar, of the same class, after `change` has worked on its fields. */
function changed(value: unknown, change: (calendar: unknown) => void): unknown {
  const calendar = calendarOf(value);
  change(calendar);
  return isCalendar(value)
    ? calendar
    : jdk.construct(jdk.classOf(value), [BigInt(dateOf(calendar).getTime())]);
}

const added = (value: unknown, field: number, amount: number): unknown =>
  changed(value, (calendar) => jdk.callMethod(calendar, 'add', [field, amount]));

function withFields(value: unknown, fields: unknown): unknown {
  return changed(value, (calendar) => {
    for (const [key, amount] of jdk.toMap(fields)) {
      jdk.callMethod(calendar, 'set', [
        Object.entries(FIELDS).find(([name]) => name === key)?.[1] ?? key,
        amount,
      ]);
    }
  });
}

function setFields(value: unknown, fields: unknown): unknown {
  const time = dateOf(withFields(value, fields));
  if (value instanceof Date) value.setTime(time.getTime());
  else jdk.callMethod(value, 'setTime', [time]);
  return value;
}

const MIDNIGHT = { hourOfDay: 0, minute: 0, second: 0, millisecond: 0 };
const midnightOf = (value: unknown): number => dateOf(withFields(value, MIDNIGHT)).getTime();

function dateFormat(pattern: unknown, zone: unknown): unknown {
  const format = jdk.construct(jdk.classNamed('java.text.SimpleDateFormat'), [pattern]);
  if (zone !== undefined) jdk.callMethod(format, 'setTimeZone', [zone]);
  return format;
}

function format(value: unknown, pattern: unknown, zone?: unknown): unknown {
  const ownZone = isCalendar(value) ? jdk.callMethod(value, 'getTimeZone', []) : undefined;
  return jdk.callMethod(dateFormat(pattern, zone ?? ownZone), 'format', [dateOf(value)]);
}

const parse: jdk.Methods<unknown>[string] = (_self, pattern, text, zone) =>
  text === undefined ? PASS : jdk.callMethod(dateFormat(pattern, zone), 'parse', [text]);

/** What `3.days` gives. */
class Period {
  constructor(readonly amounts: readonly (readonly [field: number, amount: number])[]) {}

  get javaClassName(): string {
    return 'groovy.time.Duration';
  }

  addTo(value: unknown, sign: number): unknown {
    return this.amounts.reduce((date, [field, amount]) => added(date, field, amount * sign), value);
  }

  get milliseconds(): number {
    return dateOf(this.addTo(new Date(0), 1)).getTime();
  }
}

const ofDates: jdk.Methods<unknown> = {
  format,
  parse,
  plus: (self, days) =>
    days instanceof Period ? days.addTo(self, 1) : added(self, FIELDS.date, jdk.toInt(days)),
  minus(self, other) {
    if (other instanceof Period) return other.addTo(self, -1);
    return isNumber(other)
      ? added(self, FIELDS.date, -jdk.toInt(other))
      : Math.round((midnightOf(self) - midnightOf(other)) / DAY);
  },
  next: (self) => added(self, FIELDS.date, 1),
  previous: (self) => added(self, FIELDS.date, -1),
  getAt: (self, field) => (isNumber(field) ? jdk.callMethod(calendarOf(self), 'get', [field]) : PASS),
  putAt: (self, field, amount) => setFields(self, new Map([[field, amount]])),
  set: (self, fields) => (fields instanceof Map ? void setFields(self, fields) : PASS),
  updated: withFields,
  copyWith: withFields,
  clearTime: (self) => setFields(self, MIDNIGHT),
  toCalendar: calendarOf,
  toTimestamp: (self) =>
    jdk.construct(jdk.classNamed('java.sql.Timestamp'), [BigInt(dateOf(self).getTime())]),
  getDateString: (self) => format(self, 'M/d/yy'),
  getTimeString: (self) => format(self, 'h:mm:ss a'),
  getDateTimeString: (self) => format(self, 'M/d/yy h:mm:ss a'),
};

const UNITS = {
  year: [1, 1],
  month: [2, 1],
  week: [5, 7],
  day: [5, 1],
  hour: [11, 1],
  minute: [12, 1],
  second: [13, 1],
  millisecond: [14, 1],
} as const;

const units: jdk.Methods<number> = Object.fromEntries(
  Object.entries(UNITS).flatMap(([unit, [field, size]]) =>
    ['', 's'].map((plural) => [
      `get${capitalized(unit)}${plural}`,
      (amount: number) => new Period([[field, amount * size]]),
    ]),
  ),
);

jdk.declareClass({ name: 'groovy.time.TimeCategory' });
jdk.declareClass<Period>({
  name: 'groovy.time.Duration',
  methods: {
    plus: (self, other) =>
      other instanceof Period ? new Period([...self.amounts, ...other.amounts]) : self.addTo(other, 1),
    getAgo: (self) => self.addTo(new Date(), -1),
    getFrom: (self) => new Map([['now', self.addTo(new Date(), 1)]]),
    toMilliseconds: (self) => BigInt(self.milliseconds),
  },
});

/** The units of `TimeCategory` are always at hand, so `use` has only to run its block. */
function use(_self: unknown, category: unknown, block: unknown): unknown {
  if (category instanceof jdk.JavaClass && category.name === 'groovy.time.TimeCategory')
    return toClosure(block).call();
  throw jdk.unsupportedOperation('use() supports only groovy.time.TimeCategory');
}

export const dateExtensions: Extension[] = [
  { receiver: (value) => (value instanceof Date || isCalendar(value) ? value : undefined), methods: ofDates },
  {
    receiver: (value) =>
      value instanceof jdk.JavaClass && value.name === 'java.util.Date' ? value : undefined,
    methods: { parse },
  },
  { receiver: (value) => (typeof value === 'number' ? value : undefined), methods: units, isFallback: true },
  { receiver: (value) => value, methods: { use }, isFallback: true },
];
