import type * as Joda from '@js-joda/core';
import { JavaException } from '../../../base/java-exception.js';
import { lazyRequire } from '../../../base/lazy-require.js';
import { isNumber } from '../../../base/numbers.js';
import { cannotConvert } from '../errors.js';
import { toStr } from '../parameters.js';
import { DAY, Zone } from './zone.js';

/* js-joda does the arithmetic of java.time. Its own zone and locale data are large, so those come from `Intl`. */

export const joda: typeof Joda = lazyRequire<typeof Joda>('@js-joda/core')();

export function readingOfLocal(local: Joda.LocalDateTime): number {
  return local.toEpochSecond(joda.ZoneOffset.UTC) * 1000 + Math.floor(local.nano() / 1e6);
}

export const offsetOf = (milliseconds: number): Joda.ZoneOffset =>
  joda.ZoneOffset.ofTotalSeconds(milliseconds / 1000);

/** As much of `ZoneRules` as js-joda's dates ask for. */
function rulesOf(zone: Zone): object {
  const validOffsets = (local: Joda.LocalDateTime): Joda.ZoneOffset[] =>
    zone.offsetsOf(readingOfLocal(local)).map(offsetOf);
  return {
    validOffsets,
    isFixedOffset: () => false,
    offset: (instant: Joda.Instant) => offsetOf(zone.offsetAt(instant.toEpochMilli())),
    isValidOffset: (local: Joda.LocalDateTime, offset: Joda.ZoneOffset) =>
      validOffsets(local).some((valid) => valid.equals(offset)),
    transition(local: Joda.LocalDateTime) {
      if (validOffsets(local).length > 0) return null;
      const [before, after] = [
        zone.offsetAt(readingOfLocal(local) - DAY),
        zone.offsetAt(readingOfLocal(local) + DAY),
      ];
      const gap = joda.Duration.ofMillis(after - before);
      return {
        isGap: () => true,
        duration: () => gap,
        offsetAfter: () => offsetOf(after),
        dateTimeAfter: () => local.plus(gap),
      };
    },
  };
}

export class Region extends joda.ZoneId {
  constructor(readonly zone: Zone) {
    super();
  }

  override id(): string {
    return this.zone.id;
  }

  override rules(): Joda.ZoneRules {
    return rulesOf(this.zone) as Joda.ZoneRules;
  }
}

export function zoneIdOf(id: unknown): Joda.ZoneId {
  if (/^(?:Z$|[+-])/.test(toStr(id))) return joda.ZoneOffset.of(toStr(id));
  const zone = Zone.find(toStr(id).replace(/^UTC(?=[+-])/, 'GMT'));
  if (!zone) throw new JavaException('java.time.DateTimeException', `Unknown time-zone ID: ${toStr(id)}`);
  return new Region(zone);
}

/** The subclass comes before its superclass. */
export const TYPES = {
  Instant: joda.Instant,
  LocalDate: joda.LocalDate,
  LocalTime: joda.LocalTime,
  LocalDateTime: joda.LocalDateTime,
  ZonedDateTime: joda.ZonedDateTime,
  OffsetDateTime: joda.OffsetDateTime,
  Year: joda.Year,
  YearMonth: joda.YearMonth,
  Duration: joda.Duration,
  Period: joda.Period,
  DayOfWeek: joda.DayOfWeek,
  Month: joda.Month,
  ZoneOffset: joda.ZoneOffset,
  ZoneId: joda.ZoneId,
  'temporal.ChronoUnit': joda.ChronoUnit,
  'temporal.ChronoField': joda.ChronoField,
  'temporal.TemporalAdjuster': joda.TemporalAdjuster,
} as const;

/** Calls js-joda by a name from one of this library's own lists. */
export function invoke(target: object, name: string, parameters: readonly unknown[]): unknown {
  const unwrapped = parameters.map((value) =>
    value instanceof TimeValue ? value.inner : isNumber(value) ? Number(value) : value,
  );
  try {
    return Reflect.apply(Reflect.get(target, name) as () => unknown, target, unwrapped);
  } catch (error) {
    if (error instanceof JavaException || !(error instanceof Error)) throw error;
    const className =
      error.name === 'DateTimeParseException'
        ? 'java.time.format.DateTimeParseException'
        : 'java.time.DateTimeException';
    throw new JavaException(className, error.message.split('\n')[0] ?? '');
  }
}

/** A js-joda value under its Java name. Expressions never hold the value itself. */
export class TimeValue {
  constructor(
    readonly javaClassName: string,
    readonly inner: object,
  ) {}

  compareTo(other: unknown): number {
    return Number(invoke(this.inner, 'compareTo', [other]));
  }

  equals(other: unknown): boolean {
    return (
      other instanceof TimeValue &&
      other.javaClassName === this.javaClassName &&
      other.toString() === this.toString()
    );
  }

  toString(): string {
    return String(invoke(this.inner, 'toString', []));
  }
}

export function wrapped(value: unknown): unknown {
  if (typeof value !== 'object' || value === null) return value;
  const name = Object.entries(TYPES).find(([, type]) => value instanceof type)?.[0];
  if (name === undefined) throw cannotConvert(value, 'java.time.temporal.Temporal');
  return new TimeValue(`java.time.${name}`, value);
}
