import type * as Croner from 'croner';
import { messageOf } from '../../base/errors.js';
import { lazyRequire } from '../../base/lazy-require.js';
import { ConfigError, invalidValue } from '../../sdk/index.js';
import type { Schedule } from '../../sdk/schedule.js';

const croner = lazyRequire<typeof Croner>('croner');

const WEEKDAYS = ['SUN', 'MON', 'TUE', 'WED', 'THU', 'FRI', 'SAT'];
const MONTHS = ['JAN', 'FEB', 'MAR', 'APR', 'MAY', 'JUN', 'JUL', 'AUG', 'SEP', 'OCT', 'NOV', 'DEC'];

interface Field {
  readonly first: number;
  readonly count: number;
  readonly names?: readonly string[];
}

/** Seconds, minutes, hours, day of the month, month, day of the week. */
const FIELDS: readonly Field[] = [
  { first: 0, count: 60 },
  { first: 0, count: 60 },
  { first: 0, count: 24 },
  { first: 1, count: 31 },
  { first: 1, count: 12, names: MONTHS },
  { first: 1, count: 7, names: WEEKDAYS },
];

/** Quartz lets a range such as `22-2` wrap around and croner does not, so it is written out as a list. */
function unwrapped(text: string, { first, count, names = [] }: Field): string {
  const numberOf = (word: string): number =>
    names.includes(word) ? names.indexOf(word) + first : Number(word);
  return text.replace(/(\w+)-(\w+)(?:\/(\d+))?/g, (range, start: string, end: string, step = '1') => {
    const [from, to] = [numberOf(start), numberOf(end)];
    if (!(to < from && from < first + count && to >= first && Number(step) > 0)) return range;
    const values: number[] = [];
    for (let value = from; value <= to + count; value += Number(step))
      values.push(((value - first) % count) + first);
    return values.join(',');
  });
}

/** A Quartz cron expression: six fields from the seconds on, and perhaps a year. */
export function cronSchedule(expression: string, timeZone: string | undefined): Schedule {
  const fields = expression.trim().toUpperCase().split(/\s+/);
  if (fields.length < 6 || fields.length > 7) {
    throw invalidValue(
      expression,
      'a cron expression',
      'It has six or seven fields, the first for the seconds, as in "0 0/5 * * * ?".',
    );
  }
  if (fields[3]?.includes('L-')) {
    throw new ConfigError(
      'unsupported-attribute',
      'An offset from the last day of the month is not supported yet',
    );
  }
  if (fields[5] === 'L') fields[5] = '7';
  const pattern = fields.map((text, index) =>
    (FIELDS[index] ? unwrapped(text, FIELDS[index]) : text).replace(/^\?$/, '*').replace(/^\//, '*/'),
  );
  try {
    const cron = new (croner().Cron)(pattern.join(' '), {
      timezone: timeZone,
      alternativeWeekdays: true,
      sloppyRanges: true,
    });
    return { next: (previous, now) => cron.nextRun(new Date(Math.max(previous ?? now, now)))?.getTime() };
  } catch (error) {
    throw invalidValue(expression, `a cron expression: ${messageOf(error)}`);
  }
}

/** A zone's name, or Java's `GMT+2`, which means the opposite of the zone database's. */
export function timeZoneNamed(name: string): string {
  const [, sign, hours] = /^(?:GMT|UTC)([+-])(\d\d?)(?::?00)?$/.exec(name.trim()) ?? [];
  const zone = hours ? `Etc/GMT${sign === '+' ? '-' : '+'}${Number(hours)}` : name.trim();
  try {
    return new Intl.DateTimeFormat('en', { timeZone: zone }).resolvedOptions().timeZone;
  } catch {
    throw invalidValue(name, 'a known time zone, such as Europe/Oslo');
  }
}
