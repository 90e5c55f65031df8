import { illegalArgument } from '../errors.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { DEFAULT_LOCALE, toLocale } from '../locale.js';
import { toInt, toStr } from '../parameters.js';
import { Calendar, type Field, toTime } from '../time/calendar.js';
import { formatCalendar, SimpleDateFormat } from '../time/simple-date-format.js';
import { parseXmlDate, printXmlDate, type XmlForm } from '../time/xml-dates.js';
import { MINUTE, Zone } from '../time/zone.js';
import { displayName, storedCalendar, toZone } from './dates.js';

/** `server.dateTime`. As on Mule, `plusDays` and its like change the value itself. */
class DateTime {
  constructor(
    readonly calendar: Calendar,
    readonly form: XmlForm = 'dateTime',
  ) {}

  get javaClassName(): string {
    return 'org.mule.el.datetime.DateTime';
  }

  compareTo(other: unknown): number {
    return this.calendar.compareTo(calendarOf(other));
  }

  equals(other: unknown): boolean {
    return other instanceof DateTime && this.calendar.equals(other.calendar);
  }

  toString(): string {
    return printXmlDate(this.calendar, this.form);
  }
}

class XmlCalendar {
  constructor(
    readonly calendar: Calendar,
    readonly text: string = formatCalendar(calendar, "yyyy-MM-dd'T'HH:mm:ss.SSSXXX"),
  ) {}

  get javaClassName(): string {
    return 'javax.xml.datatype.XMLGregorianCalendar';
  }

  toString(): string {
    return this.text;
  }
}

function calendarOf(value: unknown): Calendar {
  if (value instanceof Calendar) return value;
  if (value instanceof DateTime || value instanceof XmlCalendar) return value.calendar.copy();
  if (value instanceof Date) return new Calendar(toTime(value));
  if (typeof value === 'string') return parseXmlDate(value);
  throw illegalArgument('A date, a calendar or an ISO 8601 text is needed');
}

function newDateTime(value: unknown = new Date(), second?: unknown): DateTime {
  if (second === undefined) return new DateTime(calendarOf(value));
  if (typeof value === 'string')
    return new DateTime(new SimpleDateFormat(toStr(second), DEFAULT_LOCALE, Zone.UTC).parse(value));
  return withLocale(new DateTime(calendarOf(value)), second);
}

function withLocale(self: DateTime, name: unknown): DateTime {
  self.calendar.locale = toLocale(name);
  self.calendar.weekRule = self.calendar.locale.weekRule;
  return self;
}

function moveToZone(self: DateTime, id: unknown, keepsReading: boolean): DateTime {
  const { time, reading } = self.calendar;
  self.calendar.zone = toZone(id);
  self.calendar.time = keepsReading ? self.calendar.zone.timeOf(reading) : time;
  return self;
}

const getter =
  (field: Field, first = 0) =>
  ({ calendar }: DateTime | XmlCalendar): number =>
    calendar.get(field) + first;

const adder =
  (field: Field) =>
  (self: DateTime, amount: unknown): DateTime => {
    self.calendar.add(field, toInt(amount));
    return self;
  };

function partOf({ calendar }: DateTime, form: 'date' | 'time'): DateTime {
  const copy = calendar.copy();
  copy.setFields(
    form === 'date' ? { hour: 0, minute: 0, second: 0, millisecond: 0 } : { year: 1970, month: 0, day: 1 },
  );
  return new DateTime(copy, form);
}

const dateTime: Methods<DateTime> = {
  getMilliSeconds: ({ calendar }) => BigInt(calendar.get('MILLISECOND')),
  getSeconds: getter('SECOND'),
  getMinutes: getter('MINUTE'),
  getHours: getter('HOUR_OF_DAY'),
  getDayOfWeek: getter('DAY_OF_WEEK'),
  getDayOfMonth: getter('DAY_OF_MONTH'),
  getDayOfYear: getter('DAY_OF_YEAR'),
  getWeekOfMonth: getter('WEEK_OF_MONTH'),
  getWeekOfYear: getter('WEEK_OF_YEAR'),
  getMonth: getter('MONTH', 1),
  getYear: getter('YEAR'),
  getDate: (self) => partOf(self, 'date'),
  getTime: (self) => partOf(self, 'time'),
  plusMilliSeconds: adder('MILLISECOND'),
  plusSeconds: adder('SECOND'),
  plusMinutes: adder('MINUTE'),
  plusHours: adder('HOUR_OF_DAY'),
  plusDays: adder('DAY_OF_YEAR'),
  plusWeeks: adder('WEEK_OF_YEAR'),
  plusMonths: adder('MONTH'),
  plusYears: adder('YEAR'),
  isBefore: (self, other) => self.compareTo(other) < 0,
  isAfter: (self, other) => self.compareTo(other) > 0,
  getTimeZone: ({ calendar }) => displayName(calendar.zone),
  withTimeZone: (self, id) => moveToZone(self, id, true),
  changeTimeZone: (self, id) => moveToZone(self, id, false),
  withLocale,
  format: (self, pattern) =>
    pattern === undefined ? self.toString() : formatCalendar(self.calendar, toStr(pattern)),
  toCalendar: (self) => self.calendar,
  toDate: (self) => new Date(self.calendar.time),
  toXMLCalendar: (self) => new XmlCalendar(self.calendar.copy()),
};

const xmlCalendar: Methods<XmlCalendar> = {
  getYear: getter('YEAR'),
  getMonth: getter('MONTH', 1),
  getDay: getter('DAY_OF_MONTH'),
  getHour: getter('HOUR_OF_DAY'),
  getMinute: getter('MINUTE'),
  getSecond: getter('SECOND'),
  getMillisecond: getter('MILLISECOND'),
  getTimezone: ({ calendar }) => calendar.offset / MINUTE,
  compare: (self, other) => self.calendar.compareTo(calendarOf(other)),
  toGregorianCalendar: (self) => self.calendar.copy(),
  toXMLFormat: (self) => self.text,
};

function newXmlCalendar(value?: unknown): XmlCalendar {
  if (value === undefined) return new XmlCalendar(new Calendar(Zone.system.timeOf(0)));
  return new XmlCalendar(calendarOf(value).copy(), typeof value === 'string' ? value : undefined);
}

const FACTORY = 'javax.xml.datatype.DatatypeFactory';

export const classes: ClassDeclaration[] = [
  javaClass<DateTime>({
    name: 'org.mule.el.datetime.DateTime',
    supertypes: ['org.mule.api.el.datetime.Instant', 'java.io.Serializable'],
    construct: newDateTime,
    convert: (value) => newDateTime(value),
    methods: dateTime,
    stored: {
      split: ({ form, calendar }) => [form, ...storedCalendar.split(calendar)],
      join: ([form, ...calendar]) => new DateTime(storedCalendar.join(calendar), form as XmlForm),
    },
  }),
  javaClass<XmlCalendar>({
    name: 'javax.xml.datatype.XMLGregorianCalendar',
    methods: xmlCalendar,
    stored: { split: ({ text }) => [text], join: ([text]) => newXmlCalendar(text) },
  }),
  {
    name: FACTORY,
    statics: { newInstance: () => ({ javaClassName: FACTORY }), newXMLGregorianCalendar: newXmlCalendar },
  },
];
