import type * as Joda from '@js-joda/core';
import { JavaException } from '../../../base/java-exception.js';
import { DEFAULT_LOCALE, type Locale } from '../locale.js';
import {
  compilePattern,
  DATE_LETTERS,
  type DatePattern,
  formatMoment,
  type Moment,
  TIME_LETTERS,
  ZONE_LETTERS,
} from './date-pattern.js';
import { readDate } from './date-reader.js';
import { joda, offsetOf, Region, readingOfLocal, zoneIdOf } from './joda.js';

function momentOf(value: object): Moment {
  const local = (dateTime: Joda.LocalDateTime, lacks = ''): Moment => ({
    reading: readingOfLocal(dateTime),
    nanosecond: dateTime.nano(),
    lacks,
  });
  if (value instanceof joda.ZonedDateTime || value instanceof joda.OffsetDateTime) {
    const zone = value instanceof joda.ZonedDateTime ? value.zone() : undefined;
    return {
      ...local(value.toLocalDateTime()),
      offset: value.offset().totalSeconds() * 1000,
      zone: zone instanceof Region ? zone.zone : undefined,
    };
  }
  if (value instanceof joda.LocalDateTime) return local(value, ZONE_LETTERS);
  if (value instanceof joda.LocalDate) return local(value.atStartOfDay(), TIME_LETTERS + ZONE_LETTERS);
  if (value instanceof joda.YearMonth) return momentOf(value.atDay(1));
  if (value instanceof joda.LocalTime)
    return local(value.atDate(joda.LocalDate.ofEpochDay(0)), DATE_LETTERS + ZONE_LETTERS);
  return { reading: 0, lacks: DATE_LETTERS + TIME_LETTERS + ZONE_LETTERS };
}

/** A pattern, or one of js-joda's ISO formats. */
export class DateTimeFormatter {
  constructor(
    readonly layout: DatePattern | Joda.DateTimeFormatter,
    readonly locale: Locale = DEFAULT_LOCALE,
    readonly zone?: Joda.ZoneId,
  ) {}

  static ofPattern(pattern: string, locale?: Locale): DateTimeFormatter {
    return new DateTimeFormatter(compilePattern(pattern, true), locale);
  }

  get javaClassName(): string {
    return 'java.time.format.DateTimeFormatter';
  }

  format(given: object): string {
    const isInstant =
      given instanceof joda.Instant ||
      given instanceof joda.ZonedDateTime ||
      given instanceof joda.OffsetDateTime;
    const value = this.zone && isInstant ? joda.Instant.from(given).atZone(this.zone) : given;
    if (this.layout instanceof joda.DateTimeFormatter)
      return this.layout.format(value as Joda.TemporalAccessor);
    return formatMoment(this.layout, momentOf(value), this.locale);
  }

  /** The fullest value that the text describes. */
  parse(text: string): Joda.TemporalAccessor {
    if (this.layout instanceof joda.DateTimeFormatter) return this.#parseIso(text, this.layout);
    const parsed = readDate(text, this.layout, this.locale);
    if (!parsed?.isInRange || parsed.length < text.length) {
      throw new JavaException(
        'java.time.format.DateTimeParseException',
        `Text '${text}' could not be parsed`,
      );
    }
    const local = joda.LocalDateTime.ofEpochSecond(
      Math.floor(parsed.reading / 1000),
      parsed.nanosecond,
      joda.ZoneOffset.UTC,
    );
    if (!parsed.hasDate) return local.toLocalTime();
    if (!parsed.hasTime) return local.toLocalDate();
    const zone = parsed.zone
      ? new Region(parsed.zone)
      : parsed.offset === undefined
        ? this.zone
        : offsetOf(parsed.offset);
    return zone ? local.atZone(zone) : local;
  }

  toString(): string {
    return this.javaClassName;
  }

  /** js-joda knows no regions, so a `[Europe/Paris]` at the end is read here. */
  #parseIso(text: string, layout: Joda.DateTimeFormatter): Joda.TemporalAccessor {
    const start = text.endsWith(']') ? text.lastIndexOf('[') : -1;
    if (start < 0) return layout.parse(text);
    return joda.ZonedDateTime.parse(text.slice(0, start)).withZoneSameInstant(
      zoneIdOf(text.slice(start + 1, -1)),
    );
  }
}
