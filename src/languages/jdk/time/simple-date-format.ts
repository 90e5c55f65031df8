import { JavaException } from '../../../base/java-exception.js';
import { DEFAULT_LOCALE, type Locale } from '../locale.js';
import { Calendar } from './calendar.js';
import { compilePattern, type DatePattern, formatMoment, momentAt } from './date-pattern.js';
import { readDate } from './date-reader.js';
import { Zone } from './zone.js';

export class SimpleDateFormat {
  isLenient = true;
  #source = '';
  #pattern: DatePattern = { parts: [], isModern: false };

  constructor(
    pattern: string,
    readonly locale: Locale = DEFAULT_LOCALE,
    public zone: Zone = Zone.system,
  ) {
    this.pattern = pattern;
  }

  get javaClassName(): string {
    return 'java.text.SimpleDateFormat';
  }

  get pattern(): string {
    return this.#source;
  }

  set pattern(source: string) {
    this.#pattern = compilePattern(source, false);
    this.#source = source;
  }

  format(time: number): string {
    return formatMoment(this.#pattern, momentAt(time, this.zone), this.locale);
  }

  /** Text after the date is ignored, unless `isWhole`. */
  parse(text: string, isWhole = false): Calendar {
    const parsed = readDate(text, this.#pattern, this.locale);
    if (!parsed || !(this.isLenient || parsed.isInRange) || (isWhole && parsed.length < text.length)) {
      throw new JavaException('java.text.ParseException', `Unparseable date: "${text}"`);
    }
    const { reading, offset, zone = this.zone } = parsed;
    return new Calendar(offset === undefined ? zone.timeOf(reading) : reading - offset, zone, this.locale);
  }

  toString(): string {
    return `SimpleDateFormat[${this.#source}]`;
  }
}

export function formatCalendar({ time, zone, locale }: Calendar, pattern: string): string {
  return new SimpleDateFormat(pattern, locale, zone).format(time);
}
