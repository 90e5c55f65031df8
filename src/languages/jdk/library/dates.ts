import { classNamed } from '../classes.js';
import { illegalArgument, unsupportedOperation } from '../errors.js';
import { arrayOf } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { Locale, toLocale } from '../locale.js';
import { callMethod } from '../members.js';
import { toBoolean, toInt, toStr } from '../parameters.js';
import { Calendar, FIELD_NAMES, type Field, toTime } from '../time/calendar.js';
import { daysInMonth, type Fields, fieldsOf, readingOf, weekYear } from '../time/clock-reading.js';
import { namesOf } from '../time/date-pattern.js';
import { formatCalendar, SimpleDateFormat } from '../time/simple-date-format.js';
import { parseXmlDate } from '../time/xml-dates.js';
import { HOUR, MINUTE, Zone } from '../time/zone.js';

/** A zone, or anything that prints as the id of one. */
export function toZone(value: unknown): Zone {
  return value instanceof Zone
    ? value
    : Zone.of(
        toStr(value)
          .replace(/^Z$/, 'UTC')
          .replace(/^(?=[+-])/, 'GMT'),
      );
}

export function toField(value: unknown): Field {
  const field = FIELD_NAMES[toInt(value)];
  if (!field) throw illegalArgument(`${toInt(value)} is not a field of Calendar`);
  return field;
}

export const instantAt = (time: number): unknown =>
  callMethod(classNamed('java.time.Instant'), 'ofEpochMilli', [time]);
export const timeOfInstant = (instant: unknown): number => toTime(callMethod(instant, 'toEpochMilli', []));

/** Year, month and day, and perhaps hour, minute and second. */
function fieldsFrom(values: unknown[]): Partial<Fields> {
  const names = ['year', 'month', 'day', 'hour', 'minute', 'second'].slice(0, values.length);
  return Object.fromEntries(names.map((name, index) => [name, toInt(values[index])]));
}

const timeFrom = (values: unknown[]): number => Zone.system.timeOf(readingOf(fieldsFrom(values)));

/** The arguments of `new Date(…)`, whose years count from 1900. */
export function timeOfDateArguments(first: unknown = Date.now(), ...rest: unknown[]): number {
  if (rest.length > 0) return timeFrom([toInt(first) + 1900, ...rest]);
  return typeof first === 'string' && !/^\d+$/.test(first) ? toTime(new Date(first)) : toTime(first);
}

function fieldOfDate(name: string, field: Field, base = 0): Methods<Date> {
  return {
    [`get${name}`]: (date) => new Calendar(date.getTime()).get(field) - base,
    [`set${name}`](date, value) {
      const calendar = new Calendar(date.getTime());
      calendar.set(field, toInt(value) + base);
      date.setTime(calendar.time);
    },
  };
}

const date: Methods<Date> = {
  getTime: (self) => BigInt(self.getTime()),
  setTime: (self, time) => void self.setTime(toTime(time)),
  before: (self, other) => self.getTime() < toTime(other),
  after: (self, other) => self.getTime() > toTime(other),
  clone: (self) => new Date(self),
  toInstant: (self) => instantAt(self.getTime()),
  toGMTString: (self) => formatCalendar(new Calendar(self.getTime(), Zone.UTC), "d MMM yyyy HH:mm:ss 'GMT'"),
  getDay: (self) => new Calendar(self.getTime()).get('DAY_OF_WEEK') - 1,
  getTimezoneOffset: (self) => 0 - Zone.system.offsetAt(self.getTime()) / MINUTE,
  ...fieldOfDate('Year', 'YEAR', 1900),
  ...fieldOfDate('Month', 'MONTH'),
  ...fieldOfDate('Date', 'DAY_OF_MONTH'),
  ...fieldOfDate('Hours', 'HOUR_OF_DAY'),
  ...fieldOfDate('Minutes', 'MINUTE'),
  ...fieldOfDate('Seconds', 'SECOND'),
};

function newCalendar(...values: unknown[]): Calendar {
  if (values.length >= 3) return new Calendar(timeFrom(values));
  return new Calendar(
    Date.now(),
    values.find((value) => value instanceof Zone),
    values.find((value) => value instanceof Locale),
  );
}

const calendar: Methods<Calendar> = {
  get: (self, field) => self.get(toField(field)),
  set: (self, ...values) =>
    values.length > 2 ? self.setFields(fieldsFrom(values)) : self.set(toField(values[0]), toInt(values[1])),
  add: (self, field, amount) => self.add(toField(field), toInt(amount)),
  roll(self, field, amount) {
    const [least, greatest] = self.range(toField(field));
    const [value, size] = [self.get(toField(field)), greatest - least + 1];
    const steps = typeof amount === 'boolean' ? (amount ? 1 : -1) : toInt(amount);
    self.add(toField(field), least + ((((value - least + steps) % size) + size) % size) - value);
  },
  clear: (self, field) =>
    field === undefined
      ? self.setFields(fieldsOf(0))
      : self.set(toField(field), self.range(toField(field))[0]),
  getTime: (self) => new Date(self.time),
  setTime: (self, time) => void Object.assign(self, { time: toTime(time) }),
  getTimeInMillis: (self) => BigInt(self.time),
  setTimeInMillis: (self, time) => void Object.assign(self, { time: toTime(time) }),
  getTimeZone: (self) => self.zone,
  setTimeZone: (self, zone) => void Object.assign(self, { zone: toZone(zone) }),
  getFirstDayOfWeek: (self) => self.weekRule.firstDay,
  setFirstDayOfWeek: (self, day) =>
    void Object.assign(self, { weekRule: { ...self.weekRule, firstDay: toInt(day) } }),
  setMinimalDaysInFirstWeek: (self, days) =>
    void Object.assign(self, { weekRule: { ...self.weekRule, minimalDays: toInt(days) } }),
  getWeekYear: (self) => weekYear(self.reading, self.weekRule),
  getActualMinimum: (self, field) => self.range(toField(field))[0],
  getActualMaximum: (self, field) => self.range(toField(field))[1],
  getDisplayName(self, field, style, locale) {
    const width = toInt(style) === 2 ? 'long' : 'short';
    if (toField(field) === 'MONTH') return namesOf('month', width, toLocale(locale))[self.get('MONTH')];
    return toField(field) === 'DAY_OF_WEEK'
      ? namesOf('weekday', width, toLocale(locale))[self.get('DAY_OF_WEEK') - 1]
      : null;
  },
  isLeapYear: (_self, year) => daysInMonth(toInt(year), 1) === 29,
  before: (self, other) => other instanceof Calendar && self.time < other.time,
  after: (self, other) => other instanceof Calendar && self.time > other.time,
  clone: (self) => self.copy(),
  toInstant: (self) => instantAt(self.time),
};

const numbered = (names: readonly string[], first = 0): Record<string, number> =>
  Object.fromEntries(names.map((name, index) => [name, first + index]));

const usesDaylightTime = (zone: Zone): boolean =>
  [0, 120, 240].some(
    (days) => zone.offsetAt(Date.now() + days * 24 * HOUR) > zone.standardOffsetAt(Date.now()),
  );

/** The name of the zone in winter, or with `isDaylight` in summer. */
export function displayName(zone: Zone, isDaylight = false, isLong = true): string {
  const times = [0, 120, 240]
    .map((days) => Date.now() + days * 24 * HOUR)
    .sort((a, b) => zone.offsetAt(a) - zone.offsetAt(b));
  const time = times.at(isDaylight ? -1 : 0) ?? 0;
  return isLong ? zone.longName(time) : zone.shortName(time);
}

const timeZone: Methods<Zone> = {
  getID: (zone) => zone.id,
  getId: (zone) => zone.id,
  getDisplayName: (zone, isDaylight, style) => displayName(zone, isDaylight === true, style !== 0),
  getOffset: (zone, time) => zone.offsetAt(toTime(time)),
  getRawOffset: (zone) => zone.standardOffsetAt(Date.now()),
  getDSTSavings: (zone) => (usesDaylightTime(zone) ? HOUR : 0),
  useDaylightTime: usesDaylightTime,
  inDaylightTime: (zone, time) => zone.offsetAt(toTime(time)) > zone.standardOffsetAt(toTime(time)),
  toZoneId: (zone) => callMethod(classNamed('java.time.ZoneId'), 'of', [zone.id]),
};

const dateFormat: Methods<SimpleDateFormat> = {
  format: (format, time) => format.format(toTime(time)),
  parse: (format, text) => new Date(format.parse(toStr(text)).time),
  getTimeZone: (format) => format.zone,
  setTimeZone: (format, zone) => void Object.assign(format, { zone: toZone(zone) }),
  isLenient: (format) => format.isLenient,
  setLenient: (format, isLenient) => void Object.assign(format, { isLenient: toBoolean(isLenient) }),
  applyPattern: (format, pattern) => void Object.assign(format, { pattern: toStr(pattern) }),
  toPattern: (format) => format.pattern,
};

const DATE_STYLES = ['EEEE, MMMM d, yyyy', 'MMMM d, yyyy', 'MMM d, yyyy', 'M/d/yy'];
const TIME_STYLES = ['h:mm:ss a z', 'h:mm:ss a z', 'h:mm:ss a', 'h:mm a'];

function styled(patterns: (string | undefined)[], locale?: unknown): SimpleDateFormat {
  if (toLocale(locale).tag !== 'en-US')
    throw unsupportedOperation('Date styles are known only for en_US: give SimpleDateFormat a pattern');
  return new SimpleDateFormat(patterns.join(' '));
}

export const storedCalendar = {
  split: ({ time, zone, locale }: Calendar): unknown[] => [time, zone.id, locale.language, locale.country],
  join: ([time, zone, language, country]: unknown[]): Calendar =>
    new Calendar(toTime(time), toZone(zone), new Locale(toStr(language), toStr(country))),
};

export const classes: ClassDeclaration[] = [
  javaClass({
    name: 'java.util.Date',
    supertypes: ['java.lang.Comparable', 'java.io.Serializable'],
    construct: (...values) => new Date(timeOfDateArguments(...values)),
    convert: (value) => new Date(toTime(typeof value === 'string' ? parseXmlDate(value) : value)),
    statics: { from: (instant) => new Date(timeOfInstant(instant)) },
    methods: date,
  }),
  javaClass({
    name: 'java.util.Calendar',
    supertypes: ['java.lang.Comparable', 'java.io.Serializable'],
    statics: { getInstance: newCalendar },
    convert: (value) => (typeof value === 'string' ? parseXmlDate(value) : new Calendar(toTime(value))),
    constants: {
      ...numbered(FIELD_NAMES),
      ...numbered(
        'JANUARY FEBRUARY MARCH APRIL MAY JUNE JULY AUGUST SEPTEMBER OCTOBER NOVEMBER DECEMBER'.split(' '),
      ),
      ...numbered('SUNDAY MONDAY TUESDAY WEDNESDAY THURSDAY FRIDAY SATURDAY'.split(' '), 1),
      ...numbered(['AM', 'PM']),
      ...numbered(['SHORT', 'LONG'], 1),
      DATE: FIELD_NAMES.indexOf('DAY_OF_MONTH'),
    },
    methods: calendar,
  }),
  javaClass({
    name: 'java.util.GregorianCalendar',
    supertypes: ['java.util.Calendar'],
    construct: newCalendar,
    stored: storedCalendar,
  }),
  javaClass({
    name: 'java.util.TimeZone',
    convert: toZone,
    constants: numbered(['SHORT', 'LONG']),
    statics: {
      getTimeZone: toZone,
      getDefault: () => Zone.system,
      getAvailableIDs: () => arrayOf(Intl.supportedValuesOf('timeZone'), 'java.lang.String'),
    },
    methods: timeZone,
  }),
  javaClass({
    name: 'java.text.DateFormat',
    constants: { ...numbered(['FULL', 'LONG', 'MEDIUM', 'SHORT']), DEFAULT: 2 },
    statics: {
      getInstance: () => styled([DATE_STYLES[3], TIME_STYLES[3]]),
      getDateInstance: (style = 2, locale) => styled([DATE_STYLES[toInt(style)]], locale),
      getTimeInstance: (style = 2, locale) => styled([TIME_STYLES[toInt(style)]], locale),
      getDateTimeInstance: (dateStyle = 2, timeStyle = 2, locale) =>
        styled([DATE_STYLES[toInt(dateStyle)], TIME_STYLES[toInt(timeStyle)]], locale),
    },
    methods: dateFormat,
  }),
  {
    name: 'java.text.SimpleDateFormat',
    supertypes: ['java.text.DateFormat'],
    construct: (pattern = 'M/d/yy h:mm a', locale) => new SimpleDateFormat(toStr(pattern), toLocale(locale)),
  },
];
