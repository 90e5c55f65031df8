import { illegalArgument } from '../errors.js';
import { DEFAULT_LOCALE, type Locale, type WeekRule } from '../locale.js';
import { toDouble } from '../parameters.js';
import {
  checkedTime,
  dayOfWeek,
  dayOfYear,
  daysInMonth,
  type Fields,
  fieldsOf,
  readingOf,
  weekOfMonth,
  weekOfYear,
} from './clock-reading.js';
import { DAY, HOUR, MINUTE, Zone } from './zone.js';

/** In the order of their numbers in `java.util.Calendar`. */
export const FIELD_NAMES = [
  'ERA',
  'YEAR',
  'MONTH',
  'WEEK_OF_YEAR',
  'WEEK_OF_MONTH',
  'DAY_OF_MONTH',
  'DAY_OF_YEAR',
  'DAY_OF_WEEK',
  'DAY_OF_WEEK_IN_MONTH',
  'AM_PM',
  'HOUR',
  'HOUR_OF_DAY',
  'MINUTE',
  'SECOND',
  'MILLISECOND',
  'ZONE_OFFSET',
  'DST_OFFSET',
] as const;
export type Field = (typeof FIELD_NAMES)[number];

const PLAIN: Partial<Record<Field, keyof Fields>> = {
  YEAR: 'year',
  MONTH: 'month',
  DAY_OF_MONTH: 'day',
  HOUR_OF_DAY: 'hour',
  MINUTE: 'minute',
  SECOND: 'second',
  MILLISECOND: 'millisecond',
};
const MILLISECONDS: Partial<Record<Field, number>> = {
  AM_PM: 12 * HOUR,
  HOUR,
  HOUR_OF_DAY: HOUR,
  MINUTE,
  SECOND: 1000,
  MILLISECOND: 1,
};
const DAYS: Partial<Record<Field, number>> = {
  DAY_OF_MONTH: 1,
  DAY_OF_YEAR: 1,
  DAY_OF_WEEK: 1,
  WEEK_OF_YEAR: 7,
  WEEK_OF_MONTH: 7,
  DAY_OF_WEEK_IN_MONTH: 7,
};

export class Calendar {
  weekRule: WeekRule;
  #time: number;
  /** Fields that were set carry over only when the time is next read, so they can be set in any order. */
  #pending: Fields | undefined;

  constructor(
    time: number = Date.now(),
    public zone: Zone = Zone.system,
    public locale: Locale = DEFAULT_LOCALE,
  ) {
    this.#time = checkedTime(time);
    this.weekRule = locale.weekRule;
  }

  get javaClassName(): string {
    return 'java.util.GregorianCalendar';
  }

  get time(): number {
    if (this.#pending) this.time = this.zone.timeOf(readingOf(this.#pending));
    return this.#time;
  }

  set time(time: number) {
    this.#time = checkedTime(time);
    this.#pending = undefined;
  }

  get offset(): number {
    return this.zone.offsetAt(this.time);
  }

  get reading(): number {
    return this.time + this.offset;
  }

  get(field: Field): number {
    const { reading, weekRule } = this;
    const fields = fieldsOf(reading);
    const derived: Partial<Record<Field, () => number>> = {
      ERA: () => Number(fields.year > 0),
      WEEK_OF_YEAR: () => weekOfYear(reading, weekRule),
      WEEK_OF_MONTH: () => weekOfMonth(reading, weekRule),
      DAY_OF_YEAR: () => dayOfYear(reading),
      DAY_OF_WEEK: () => dayOfWeek(reading),
      DAY_OF_WEEK_IN_MONTH: () => Math.ceil(fields.day / 7),
      AM_PM: () => Number(fields.hour >= 12),
      HOUR: () => fields.hour % 12,
      ZONE_OFFSET: () => this.zone.standardOffsetAt(this.time),
      DST_OFFSET: () => this.offset - this.zone.standardOffsetAt(this.time),
    };
    return derived[field]?.() ?? fields[PLAIN[field] ?? 'year'];
  }

  setFields(fields: Partial<Fields>): void {
    this.#pending = { ...(this.#pending ?? fieldsOf(this.reading)), ...fields };
  }

  set(field: Field, value: number): void {
    const plain = PLAIN[field];
    const placeInWeek = (day: number): number => (day - this.weekRule.firstDay + 7) % 7;
    if (plain) this.setFields({ [plain]: value });
    else if (field === 'DAY_OF_WEEK') this.add(field, placeInWeek(value) - placeInWeek(this.get(field)));
    else this.add(field, value - this.get(field));
  }

  add(field: Field, amount: number): void {
    const [milliseconds, days] = [MILLISECONDS[field], DAYS[field]];
    if (milliseconds) {
      this.time += amount * milliseconds;
    } else if (days) {
      this.time = this.zone.timeOf(checkedTime(this.reading + amount * days * DAY));
    } else if (field === 'MONTH' || field === 'YEAR') {
      const fields = fieldsOf(this.reading);
      fields.month += field === 'YEAR' ? 12 * amount : amount;
      fields.day = Math.min(fields.day, daysInMonth(fields.year, fields.month));
      this.time = this.zone.timeOf(readingOf(fields));
    } else {
      throw illegalArgument(`The field ${field} cannot be changed`);
    }
  }

  /** The least and the greatest value that a field can have in this month or year. */
  range(field: Field): readonly [number, number] {
    const { year, month } = fieldsOf(this.reading);
    const lastDay = readingOf({ year, month: 11, day: 31 });
    const monthEnd = readingOf({ year, month: month + 1, day: 0 });
    const ranges: Partial<Record<Field, readonly [number, number]>> = {
      YEAR: [1, 270_000],
      MONTH: [0, 11],
      DAY_OF_MONTH: [1, daysInMonth(year, month)],
      DAY_OF_YEAR: [1, dayOfYear(lastDay)],
      DAY_OF_WEEK: [1, 7],
      WEEK_OF_YEAR: [
        1,
        Math.max(weekOfYear(lastDay, this.weekRule), weekOfYear(lastDay - 7 * DAY, this.weekRule)),
      ],
      WEEK_OF_MONTH: [
        weekOfMonth(readingOf({ year, month }), this.weekRule),
        weekOfMonth(monthEnd, this.weekRule),
      ],
      AM_PM: [0, 1],
      HOUR: [0, 11],
      HOUR_OF_DAY: [0, 23],
      MINUTE: [0, 59],
      SECOND: [0, 59],
      MILLISECOND: [0, 999],
    };
    const range = ranges[field];
    if (!range) throw illegalArgument(`The field ${field} has no range`);
    return range;
  }

  copy(): Calendar {
    return Object.assign(new Calendar(this.time, this.zone, this.locale), { weekRule: this.weekRule });
  }

  compareTo(other: unknown): number {
    return Math.sign(this.time - toTime(other));
  }

  equals(other: unknown): boolean {
    return other instanceof Calendar && other.time === this.time && other.offset === this.offset;
  }

  toString(): string {
    return `java.util.GregorianCalendar[time=${this.time},zone=${this.zone.id}]`;
  }
}

/** An argument that is a date, a calendar or a number of milliseconds. */
export function toTime(value: unknown): number {
  if (value instanceof Calendar) return value.time;
  return checkedTime(value instanceof Date ? value.getTime() : toDouble(value));
}
