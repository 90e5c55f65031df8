import { JavaException } from '../../../base/java-exception.js';
import { illegalArgument } from '../errors.js';
import type { Locale } from '../locale.js';
import { dayOfWeek, dayOfYear, fieldsOf, weekOfMonth, weekOfYear, weekYear } from './clock-reading.js';
import { HOUR, offsetText, pad, type Zone } from './zone.js';

/** A run of one pattern letter. */
export interface Run {
  readonly letter: string;
  readonly count: number;
}

/** The patterns of `SimpleDateFormat` and, with `isModern`, those of `DateTimeFormatter`, where a few letters differ. */
export interface DatePattern {
  readonly parts: readonly Part[];
  readonly isModern: boolean;
}

/** A list is an optional section. */
export type Part = string | Run | Part[];

export function compilePattern(pattern: string, isModern: boolean): DatePattern {
  const letters = isModern ? 'GyuYMLwWDdFEeQaHkKhmsSnzZXxV' : 'GyYMLwWDdFEuaHkKhmsSzZX';
  const parts: Part[] = [];
  let section = parts;
  for (const [text, quoted, letter] of pattern.matchAll(/'((?:[^']|'')*)'|([a-zA-Z])\2*|./gs)) {
    if (text === "'") throw illegalArgument('Unterminated quote');
    if (letter && !letters.includes(letter)) throw illegalArgument(`Illegal pattern character '${letter}'`);
    if (letter) section.push({ letter, count: text.length });
    else if (quoted !== undefined) section.push(quoted.replaceAll("''", "'") || "'");
    else if (isModern && text === ']') section = parts;
    else if (isModern && text === '[') {
      section = [];
      parts.push(section);
    } else section.push(text);
  }
  return { parts, isModern };
}

const names = new Map<string, string[]>();

/** The months from January, or the weekdays from Sunday. */
export function namesOf(unit: 'month' | 'weekday', style: 'long' | 'short', { tag }: Locale): string[] {
  const key = `${unit} ${style} ${tag}`;
  let list = names.get(key);
  if (!list) {
    // British English has come to write "Sept", which the JVMs that Mule runs on do not.
    const format = new Intl.DateTimeFormat(tag.replace(/^en-.*/, 'en'), { [unit]: style, timeZone: 'UTC' });
    const timeOf = (index: number): number =>
      unit === 'month' ? Date.UTC(2023, index) : Date.UTC(2023, 0, 1 + index);
    list = Array.from({ length: unit === 'month' ? 12 : 7 }, (_, index) => format.format(timeOf(index)));
    names.set(key, list);
  }
  return list;
}

/** What is to be formatted. A `java.time` value may lack its date, its time or its zone. */
export interface Moment {
  readonly reading: number;
  readonly nanosecond?: number;
  readonly offset?: number;
  readonly zone?: Zone;
  readonly lacks?: string;
}

function offsetPart({ letter, count }: Run, offset: number, isModern: boolean): string {
  if (letter === 'Z' && !(isModern && count > 3)) return offsetText(offset, '');
  if (letter === 'Z' && count === 4) return `GMT${offset === 0 ? '' : offsetText(offset)}`;
  if (offset === 0 && letter !== 'x') return 'Z';
  if (count === 1 && (!isModern || offset % HOUR === 0)) return offsetText(offset).slice(0, 3);
  return offsetText(offset, count === 3 || count === 5 ? ':' : '');
}

function formatRun(run: Run, moment: Moment, locale: Locale, isModern: boolean): string {
  const { letter, count } = run;
  const { reading, offset = 0, zone } = moment;
  const { year, month, day, hour, minute, second, millisecond } = fieldsOf(reading);
  const nanosecond = moment.nanosecond ?? millisecond * 1_000_000;
  const style = count >= 4 ? 'long' : 'short';
  const yearText = (value: number): string => pad(count === 2 ? value % 100 : value, count);
  const weekdayFrom = (firstDay: number): string => pad(((dayOfWeek(reading) - firstDay + 7) % 7) + 1, count);
  switch (letter) {
    case 'G':
      return year > 0 ? 'AD' : 'BC';
    case 'y':
      return yearText(year > 0 ? year : 1 - year);
    case 'Y':
      return yearText(weekYear(reading, locale.weekRule));
    case 'u':
      return isModern ? yearText(year) : weekdayFrom(2);
    case 'M':
    case 'L':
      return count < 3 ? pad(month + 1, count) : (namesOf('month', style, locale)[month] ?? '');
    case 'e':
    case 'E':
      return letter === 'e' && count < 3
        ? weekdayFrom(locale.weekRule.firstDay)
        : (namesOf('weekday', style, locale)[dayOfWeek(reading) - 1] ?? '');
    case 'Q':
      return count < 3 ? pad(Math.floor(month / 3) + 1, count) : `Q${Math.floor(month / 3) + 1}`;
    case 'w':
      return pad(weekOfYear(reading, locale.weekRule), count);
    case 'W':
      return pad(weekOfMonth(reading, locale.weekRule), count);
    case 'D':
      return pad(dayOfYear(reading), count);
    case 'a':
      return hour < 12 ? 'AM' : 'PM';
    case 'S':
      return isModern ? pad(nanosecond, 9).slice(0, count) : pad(millisecond, count);
    case 'z':
      return (
        (count >= 4 ? zone?.longName(reading - offset, locale.tag) : zone?.shortName(reading - offset)) ??
        offsetPart({ letter: 'X', count: 3 }, offset, true)
      );
    case 'V':
      return zone?.id ?? offsetPart({ letter: 'X', count: 3 }, offset, true);
    case 'Z':
    case 'X':
    case 'x':
      return offsetPart(run, offset, isModern);
    default: {
      const numbers: Record<string, number> = {
        d: day,
        F: Math.ceil(day / 7),
        H: hour,
        k: hour || 24,
        K: hour % 12,
        h: hour % 12 || 12,
        m: minute,
        s: second,
        n: nanosecond,
      };
      return pad(numbers[letter] ?? 0, count);
    }
  }
}

export const DATE_LETTERS = 'GyuYMLwWDdFEeQ';
export const TIME_LETTERS = 'aHkKhmsSn';
export const ZONE_LETTERS = 'zZXxV';

export const isRun = (part: Part | undefined): part is Run =>
  typeof part === 'object' && !Array.isArray(part);

export function formatMoment({ parts, isModern }: DatePattern, moment: Moment, locale: Locale): string {
  const isLacking = (part: Part): boolean => isRun(part) && moment.lacks?.includes(part.letter) === true;
  const format = (part: Part): string => {
    if (typeof part === 'string') return part;
    if (Array.isArray(part)) return part.some(isLacking) ? '' : part.map(format).join('');
    if (isLacking(part))
      throw new JavaException(
        'java.time.DateTimeException',
        `The value has nothing for the pattern letter ${part.letter}`,
      );
    return formatRun(part, moment, locale, isModern);
  };
  return parts.map(format).join('');
}

export function momentAt(time: number, zone: Zone): Moment {
  const offset = zone.offsetAt(time);
  return { reading: time + offset, offset, zone };
}
