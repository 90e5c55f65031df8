import type * as Joda from '@js-joda/core';
import { enumClass } from '../enums.js';
import {
  type ClassDeclaration,
  javaClass,
  type Method,
  type Methods,
  type StaticMethod,
  type StaticMethods,
} from '../java-class.js';
import { toLocale } from '../locale.js';
import { toInstance, toStr } from '../parameters.js';
import { namesOf } from '../time/date-pattern.js';
import { DateTimeFormatter } from '../time/date-time-formatter.js';
import { invoke, joda, Region, TimeValue, TYPES, wrapped, zoneIdOf } from '../time/joda.js';
import { Zone } from '../time/zone.js';

type TypeName = keyof typeof TYPES;

const words = (text: string): string[] => text.trim().split(/\s+/);
const UNITS = words('Years Months Weeks Days Hours Minutes Seconds Millis Nanos');

/* Each class has those of these members that its js-joda counterpart has. */
const GETTERS = words(
  'Year Month MonthValue DayOfMonth DayOfYear DayOfWeek Hour Minute Second Nano EpochSecond Offset Zone Years Months Days Seconds Value Id TotalSeconds Long',
);
const METHODS = [
  ...UNITS.flatMap((unit) => [`plus${unit}`, `minus${unit}`, `to${unit}`]),
  ...words(`plus minus with get until between truncatedTo isBefore isAfter isEqual isLeapYear isLeap isZero isNegative
    lengthOfMonth lengthOfYear length withYear withMonth withDayOfMonth withDayOfYear withHour withMinute withSecond withNano
    withZoneSameInstant withZoneSameLocal withOffsetSameInstant withOffsetSameLocal atZone atZoneSameInstant atOffset atTime
    atDate atDay atEndOfMonth atStartOfDay toInstant toLocalDate toLocalTime toLocalDateTime toZonedDateTime toOffsetDateTime
    toEpochMilli toEpochSecond toEpochDay toSecondOfDay toTotalMonths multipliedBy dividedBy negated abs normalized name ordinal`),
];
const FACTORIES = [
  ...UNITS.map((unit) => `of${unit}`),
  ...words(
    'of from between parse valueOf ofInstant ofEpochMilli ofEpochSecond ofEpochDay ofYearDay ofSecondOfDay ofHoursMinutes ofTotalSeconds isLeap',
  ),
];
const GIVE_LONGS = new Set([
  ...UNITS.map((unit) => `to${unit}`),
  ...words('until between toEpochMilli toEpochSecond toEpochDay toTotalMonths epochSecond seconds getLong'),
]);

function forward(target: object, name: string, parameters: unknown[]): unknown {
  const result = invoke(target, name, parameters);
  return typeof result === 'number' && GIVE_LONGS.has(name) ? BigInt(result) : wrapped(result);
}

const has = (target: object, name: string): boolean => typeof Reflect.get(target, name) === 'function';
const formatterOf = (value: unknown): DateTimeFormatter =>
  toInstance(value, DateTimeFormatter, 'java.time.format.DateTimeFormatter');
const innerOf = (value: unknown): object => toInstance(value, TimeValue, 'java.time.temporal.Temporal').inner;
const format = (formatter: unknown, value: unknown): unknown =>
  invoke(formatterOf(formatter), 'format', [innerOf(value)]);
const systemZone = (): Joda.ZoneId => new Region(Zone.system);

function methodsOf(prototype: object): Methods<TimeValue> {
  const names: [java: string, joda: string][] = [
    ...GETTERS.map((name): [string, string] => [
      `get${name}`,
      name === 'Long' ? 'getLong' : name.charAt(0).toLowerCase() + name.slice(1),
    ]),
    ...METHODS.map((name): [string, string] => [name, name]),
  ];
  const forwarder =
    (name: string): Method<TimeValue> =>
    (self, ...parameters) =>
      forward(self.inner, name, parameters);
  return Object.fromEntries(
    names.filter(([, name]) => has(prototype, name)).map(([java, name]) => [java, forwarder(name)]),
  );
}

function staticsOf(type: object): StaticMethods {
  const forwarder =
    (name: string): StaticMethod =>
    (...parameters) =>
      forward(type, name, parameters);
  const statics = Object.fromEntries(
    FACTORIES.filter((name) => has(type, name)).map((name) => [name, forwarder(name)]),
  );
  if (!has(type, 'now')) return statics;
  const defaultFormat =
    type === joda.ZonedDateTime
      ? new DateTimeFormatter(joda.DateTimeFormatter.ISO_ZONED_DATE_TIME)
      : undefined;
  return {
    ...statics,
    now: (zone = systemZone()) => forward(type, 'now', type === joda.Instant ? [] : [zone]),
    parse: (text, formatter = defaultFormat) =>
      formatter === undefined
        ? forward(type, 'parse', [toStr(text)])
        : forward(type, 'from', [invoke(formatterOf(formatter), 'parse', [toStr(text)])]),
  };
}

function constantsOf(type: object): Record<string, unknown> {
  const isValue = (value: unknown): boolean => Object.values(TYPES).some((each) => value instanceof each);
  const entries = Object.entries(type).filter(([name, value]) => /^[A-Z_]+$/.test(name) && isValue(value));
  return Object.fromEntries(entries.map(([name, value]) => [name, wrapped(value)]));
}

const displayName =
  (unit: 'month' | 'weekday'): Method<TimeValue> =>
  (self, style, locale) => {
    const value = Number(invoke(self.inner, 'value', []));
    return namesOf(unit, toStr(style) === 'FULL' ? 'long' : 'short', toLocale(locale))[
      unit === 'month' ? value - 1 : value % 7
    ];
  };

const EXTRAS: Partial<Record<TypeName, Pick<ClassDeclaration<TimeValue>, 'statics' | 'methods'>>> = {
  ZoneId: { statics: { of: (id) => wrapped(zoneIdOf(id)), systemDefault: () => wrapped(systemZone()) } },
  Month: { methods: { getDisplayName: displayName('month') } },
  DayOfWeek: { methods: { getDisplayName: displayName('weekday') } },
  Duration: { methods: { toSeconds: (self) => forward(self.inner, 'seconds', []) } },
  OffsetDateTime: {
    methods: {
      atZoneSameInstant: (self, zone) =>
        forward(joda.Instant.from(self.inner as Joda.OffsetDateTime), 'atZone', [zone]),
    },
  },
};

function timeClass(name: TypeName): ClassDeclaration {
  const type = TYPES[name];
  const statics = { ...staticsOf(type), ...EXTRAS[name]?.statics };
  const fromText = statics.parse ?? statics[name.startsWith('Zone') ? 'of' : 'valueOf'];
  return javaClass<TimeValue>({
    name: `java.time.${name}`,
    supertypes: ['java.lang.Comparable', ...(name === 'ZoneOffset' ? ['java.time.ZoneId'] : [])],
    statics,
    constants: constantsOf(type),
    methods: {
      ...methodsOf(type.prototype),
      format: (self, formatter) => format(formatter, self),
      ...EXTRAS[name]?.methods,
    },
    stored: name.includes('.')
      ? undefined
      : { split: (self) => [self.toString()], join: ([text]) => fromText?.(text) },
  });
}

const ADJUSTERS =
  words(`firstDayOfMonth lastDayOfMonth firstDayOfNextMonth firstDayOfYear lastDayOfYear firstDayOfNextYear
  firstInMonth lastInMonth dayOfWeekInMonth next nextOrSame previous previousOrSame`);

const isoFormats = Object.entries(joda.DateTimeFormatter).filter(([name]) => name.startsWith('ISO_'));

export const classes: ClassDeclaration[] = [
  ...(Object.keys(TYPES) as TypeName[]).map(timeClass),
  {
    name: 'java.time.temporal.TemporalAdjusters',
    statics: Object.fromEntries(
      ADJUSTERS.map((name) => [
        name,
        (...parameters: unknown[]) => forward(joda.TemporalAdjusters, name, parameters),
      ]),
    ),
  },
  enumClass('java.time.format.TextStyle', ['FULL', 'SHORT']),
  javaClass<DateTimeFormatter>({
    name: 'java.time.format.DateTimeFormatter',
    constants: {
      ...Object.fromEntries(
        isoFormats.map(([name, layout]) => [name, new DateTimeFormatter(layout as Joda.DateTimeFormatter)]),
      ),
      BASIC_ISO_DATE: DateTimeFormatter.ofPattern('yyyyMMdd[XX]'),
    },
    statics: {
      ofPattern: (pattern, locale) => DateTimeFormatter.ofPattern(toStr(pattern), toLocale(locale)),
    },
    methods: {
      format,
      withZone: ({ layout, locale }, zone) => new DateTimeFormatter(layout, locale, zoneIdOf(zone)),
      withLocale: ({ layout, zone }, locale) => new DateTimeFormatter(layout, toLocale(locale), zone),
    },
  }),
];
