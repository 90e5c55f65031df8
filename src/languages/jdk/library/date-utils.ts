import { JavaException } from '../../../base/java-exception.js';
import type { ClassDeclaration, StaticMethod } from '../java-class.js';
import { Locale } from '../locale.js';
import { toInt, toStr } from '../parameters.js';
import { Calendar, type Field, toTime } from '../time/calendar.js';
import { SimpleDateFormat } from '../time/simple-date-format.js';
import { DAY, HOUR, MINUTE, Zone } from '../time/zone.js';
import { toField } from './dates.js';

const LARGEST_FIRST: readonly Field[] = [
  'YEAR',
  'MONTH',
  'DAY_OF_MONTH',
  'HOUR_OF_DAY',
  'MINUTE',
  'SECOND',
  'MILLISECOND',
];
const calendarOf = (value: unknown): Calendar =>
  value instanceof Calendar ? value.copy() : new Calendar(toTime(value));

const changer =
  (change: 'add' | 'set', field: Field): StaticMethod =>
  (date, amount) => {
    const calendar = calendarOf(date);
    calendar[change](field, toInt(amount));
    return new Date(calendar.time);
  };

function truncated(value: unknown, field: Field): Calendar {
  const calendar = calendarOf(value);
  const kept = LARGEST_FIRST.indexOf(field === 'HOUR' ? 'HOUR_OF_DAY' : field);
  if (kept < 0)
    throw new JavaException('java.lang.IllegalArgumentException', `The field ${field} is not supported`);
  for (const smaller of LARGEST_FIRST.slice(kept + 1))
    calendar.set(smaller, smaller === 'DAY_OF_MONTH' ? 1 : 0);
  return calendar;
}

function parseDate(text: unknown, ...patterns: unknown[]): Date {
  for (const pattern of patterns.flat()) {
    try {
      return new Date(new SimpleDateFormat(toStr(pattern)).parse(toStr(text), true).time);
    } catch (error) {
      if (!(error instanceof JavaException && error.isInstanceOf('java.text.ParseException'))) throw error;
    }
  }
  throw new JavaException('java.text.ParseException', `Unable to parse the date: ${toStr(text)}`);
}

function newFormat(pattern: unknown, ...options: unknown[]): SimpleDateFormat {
  return new SimpleDateFormat(
    toStr(pattern),
    options.find((each) => each instanceof Locale),
    options.find((each) => each instanceof Zone),
  );
}

const format = (date: unknown, pattern: unknown, ...options: unknown[]): string =>
  newFormat(pattern, ...options).format(toTime(date));
const UNITS = ['Years', 'Months', 'Days', 'Hours', 'Minutes', 'Seconds', 'Milliseconds'];

export const classes: ClassDeclaration[] = [
  {
    name: 'org.apache.commons.lang.time.DateUtils',
    constants: {
      MILLIS_PER_SECOND: 1000n,
      MILLIS_PER_MINUTE: BigInt(MINUTE),
      MILLIS_PER_HOUR: BigInt(HOUR),
      MILLIS_PER_DAY: BigInt(DAY),
    },
    statics: {
      ...Object.fromEntries(
        LARGEST_FIRST.flatMap((field, index) =>
          (['add', 'set'] as const).map((change) => [change + UNITS[index], changer(change, field)]),
        ),
      ),
      addWeeks: changer('add', 'WEEK_OF_YEAR'),
      truncate: (value, field) =>
        value instanceof Date
          ? new Date(truncated(value, toField(field)).time)
          : truncated(value, toField(field)),
      isSameDay: (a, b) => truncated(a, 'DAY_OF_MONTH').reading === truncated(b, 'DAY_OF_MONTH').reading,
      toCalendar: calendarOf,
      parseDate,
    },
  },
  {
    name: 'org.apache.commons.lang.time.DateFormatUtils',
    constants: {
      get ISO_DATE_FORMAT(): unknown {
        return newFormat('yyyy-MM-dd');
      },
      get ISO_DATETIME_FORMAT(): unknown {
        return newFormat("yyyy-MM-dd'T'HH:mm:ss");
      },
    },
    statics: { format, formatUTC: (date, pattern, locale) => format(date, pattern, locale, Zone.UTC) },
  },
  {
    name: 'org.mule.util.DateUtils',
    supertypes: ['org.apache.commons.lang.time.DateUtils'],
    statics: {
      getTimeStamp: (pattern) => format(new Date(), pattern),
      formatTimeStamp: format,
      getStringFromDate: format,
      getDateFromString: parseDate,
    },
  },
];
