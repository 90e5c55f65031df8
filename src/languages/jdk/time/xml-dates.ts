import { illegalArgument } from '../errors.js';
import { Calendar } from './calendar.js';
import { isInRange, readingOf } from './clock-reading.js';
import { formatCalendar } from './simple-date-format.js';
import { parseOffset, Zone } from './zone.js';

const XML_DATE =
  /^(?:(-?\d{4,6})(?:-(\d\d)(?:-(\d\d))?)?)?(?:(?:^|T)(\d\d):(\d\d):(\d\d)(?:\.(\d+))?)?(Z|[+-]\d\d:\d\d)?$/;

/** Reads XML Schema's forms of ISO 8601. With no offset, the zone is the server's. */
export function parseXmlDate(text: string): Calendar {
  const [, year, month = '1', day = '1', hour, minute = '0', second = '0', fraction = '', offsetText] =
    XML_DATE.exec(text.trim()) ?? [];
  const isEndOfDay = hour === '24' && Number(minute + second + fraction) === 0;
  const fields = {
    year: Number(year ?? 1970),
    month: Number(month) - 1,
    day: Number(day),
    hour: isEndOfDay ? 0 : Number(hour ?? 0),
    minute: Number(minute),
    second: Number(second),
    millisecond: Number(fraction.padEnd(3, '0').slice(0, 3)),
  };
  const offset = offsetText === 'Z' ? 0 : parseOffset(offsetText ?? '');
  if ((year ?? hour) === undefined || !isInRange(fields) || (offsetText && offset === undefined)) {
    throw illegalArgument(`"${text}" is not an ISO 8601 date, such as 2020-01-31T22:05:09Z`);
  }
  const zone = offset === undefined ? Zone.system : Zone.fixed(offset);
  return new Calendar(zone.timeOf(readingOf(isEndOfDay ? { ...fields, hour: 24 } : fields)), zone);
}

export type XmlForm = 'dateTime' | 'date' | 'time';

export function printXmlDate(calendar: Calendar, form: XmlForm = 'dateTime'): string {
  const time = calendar.time % 1000 === 0 ? 'HH:mm:ss' : 'HH:mm:ss.SSS';
  return formatCalendar(
    calendar,
    `${{ date: 'yyyy-MM-dd', time, dateTime: `yyyy-MM-dd'T'${time}` }[form]}XXX`,
  );
}
