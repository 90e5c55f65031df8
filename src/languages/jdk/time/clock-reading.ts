import { illegalArgument } from '../errors.js';
import type { WeekRule } from '../locale.js';
import { DAY } from './zone.js';

/*
 * A clock reading is a number of milliseconds, counted as if the clock were in UTC. The calendar is Gregorian for all
 * years.
 */

export interface Fields {
  year: number;
  /** January is 0. */
  month: number;
  day: number;
  hour: number;
  minute: number;
  second: number;
  millisecond: number;
}

export function checkedTime(time: number): number {
  if (Math.abs(time) < 8.6e15) return time;
  throw illegalArgument('The date is more than 270000 years away');
}

export function fieldsOf(local: number): Fields {
  const date = new Date(checkedTime(local));
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth(),
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds(),
    millisecond: date.getUTCMilliseconds(),
  };
}

/** A field that is out of range carries over into the next. */
export function readingOf({
  year = 1970,
  month = 0,
  day = 1,
  hour = 0,
  minute = 0,
  second = 0,
  millisecond = 0,
}: Partial<Fields>): number {
  const midnight = new Date(0).setUTCFullYear(year, month, day);
  return checkedTime(midnight + ((hour * 60 + minute) * 60 + second) * 1000 + millisecond);
}

export function isInRange(fields: Partial<Fields>): boolean {
  const normal = fieldsOf(readingOf(fields));
  return Object.entries(fields).every(([name, value]) => normal[name as keyof Fields] === value);
}

export const daysInMonth = (year: number, month: number): number =>
  fieldsOf(readingOf({ year, month: month + 1, day: 0 })).day;

/** Sunday is 1. */
export const dayOfWeek = (local: number): number => new Date(local).getUTCDay() + 1;

export function dayOfYear(local: number): number {
  return Math.floor((local - readingOf({ year: fieldsOf(local).year })) / DAY) + 1;
}

/** The start of week 1 of the year or month that starts at `start`. */
function firstWeek(start: number, { firstDay, minimalDays }: WeekRule): number {
  const daysBefore = (dayOfWeek(start) - firstDay + 7) % 7;
  return start + (7 - daysBefore >= minimalDays ? -daysBefore : 7 - daysBefore) * DAY;
}

const weeksSince = (start: number, local: number, rule: WeekRule): number =>
  Math.floor((local - firstWeek(start, rule)) / (7 * DAY)) + 1;

/** The year that a week belongs to, which around New Year may not be that of the day. */
export function weekYear(local: number, rule: WeekRule): number {
  const { year } = fieldsOf(local);
  return [year + 1, year].find((each) => local >= firstWeek(readingOf({ year: each }), rule)) ?? year - 1;
}

export function weekOfYear(local: number, rule: WeekRule): number {
  return weeksSince(readingOf({ year: weekYear(local, rule) }), local, rule);
}

export function weekOfMonth(local: number, rule: WeekRule): number {
  const { year, month } = fieldsOf(local);
  return weeksSince(readingOf({ year, month }), local, rule);
}

/** The reading of a day that is given by its week. */
export function readingInWeek(year: number, week: number, weekday: number, rule: WeekRule): number {
  return firstWeek(readingOf({ year }), rule) + ((week - 1) * 7 + ((weekday - rule.firstDay + 7) % 7)) * DAY;
}
