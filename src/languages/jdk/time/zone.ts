export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

/** Java's three-letter ids. */
const SHORT_IDS = new Map(
  Object.entries({
    PST: 'America/Los_Angeles',
    CST: 'America/Chicago',
    EST: 'Etc/GMT+5',
    MST: 'Etc/GMT+7',
    HST: 'Etc/GMT+10',
    AST: 'America/Anchorage',
    IST: 'Asia/Kolkata',
    JST: 'Asia/Tokyo',
    CTT: 'Asia/Shanghai',
    ECT: 'Europe/Paris',
    AET: 'Australia/Sydney',
    BET: 'America/Sao_Paulo',
    BST: 'Asia/Dhaka',
  }),
);

/** The hours from UTC of the abbreviations that a text to be parsed may hold. */
export const ABBREVIATIONS: ReadonlyMap<string, number> = new Map(
  Object.entries({
    UTC: 0,
    GMT: 0,
    WET: 0,
    WEST: 1,
    BST: 1,
    CET: 1,
    CEST: 2,
    EET: 2,
    EEST: 3,
    SAST: 2,
    MSK: 3,
    IST: 5.5,
    SGT: 8,
    HKT: 8,
    JST: 9,
    KST: 9,
    AEST: 10,
    AEDT: 11,
    NZST: 12,
    NZDT: 13,
    BRT: -3,
    ART: -3,
    AST: -4,
    ADT: -3,
    EST: -5,
    EDT: -4,
    CST: -6,
    CDT: -5,
    MST: -7,
    MDT: -6,
    PST: -8,
    PDT: -7,
    AKST: -9,
    AKDT: -8,
    HST: -10,
  }),
);

export const pad = (value: number, width = 2): string =>
  (value < 0 ? '-' : '') + String(Math.abs(value)).padStart(width, '0');

/** Such as `+02:00`. */
export function offsetText(offset: number, separator = ':'): string {
  const minutes = Math.trunc(Math.abs(offset) / MINUTE);
  return `${offset < 0 ? '-' : '+'}${pad(Math.trunc(minutes / 60))}${separator}${pad(minutes % 60)}`;
}

export function parseOffset(text: string): number | undefined {
  const [, sign, hours, minutes = 0, seconds = 0] =
    /^([+-])(\d\d?)(?::?([0-5]\d)(?::([0-5]\d))?)?$/.exec(text) ?? [];
  if (sign === undefined || Number(hours) > 23) return undefined;
  const size = Number(hours) * HOUR + Number(minutes) * MINUTE + Number(seconds) * 1000;
  return sign === '-' ? 0 - size : size;
}

const formats = new Map<string, Intl.DateTimeFormat>();

function zoneName(
  timeZone: string,
  time: number,
  timeZoneName: 'short' | 'long' | 'longOffset',
  tag = 'en-US',
): string {
  const key = `${timeZone.toLowerCase()} ${timeZoneName} ${tag}`;
  const format = formats.get(key) ?? new Intl.DateTimeFormat(tag, { timeZone, timeZoneName });
  formats.set(key, format);
  return format.formatToParts(time).find((part) => part.type === 'timeZoneName')?.value ?? timeZone;
}

/** A `java.util.TimeZone`. Times and offsets are in milliseconds. */
export class Zone {
  /** A fixed offset, or the name of a region. */
  readonly #rule: number | string;

  private constructor(
    readonly id: string,
    rule: number | string,
  ) {
    this.#rule = rule;
  }

  static readonly UTC: Zone = new Zone('UTC', 0);
  static #system: Zone | undefined;

  static get system(): Zone {
    Zone.#system ??= Zone.find(Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC') ?? Zone.UTC;
    return Zone.#system;
  }

  static fixed(offset: number): Zone {
    return new Zone(`GMT${offsetText(offset)}`, offset);
  }

  static find(id: string): Zone | undefined {
    if (id === 'UTC' || id === 'GMT') return new Zone(id, 0);
    const offset = id.startsWith('GMT') ? parseOffset(id.slice(3)) : undefined;
    if (offset !== undefined) return Zone.fixed(offset);
    const region = SHORT_IDS.get(id) ?? id;
    try {
      zoneName(region, 0, 'longOffset');
      return new Zone(id, region);
    } catch {
      return undefined;
    }
  }

  /** As in Java, an id that is not known means GMT. */
  static of(id: string): Zone {
    return Zone.find(id) ?? new Zone('GMT', 0);
  }

  get javaClassName(): string {
    return 'java.util.TimeZone';
  }

  offsetAt(time: number): number {
    if (typeof this.#rule === 'number') return this.#rule;
    return parseOffset(zoneName(this.#rule, time, 'longOffset').slice(3)) ?? 0;
  }

  /** The offset without daylight saving, in the year around `time`. */
  standardOffsetAt(time: number): number {
    return Math.min(...[0, 120, 240].map((days) => this.offsetAt(time + days * DAY)));
  }

  /** The offsets that a clock reading can have: none in a gap, and two when clocks go back. */
  offsetsOf(local: number): number[] {
    const candidates = new Set([this.offsetAt(local - DAY), this.offsetAt(local + DAY)]);
    return Array.from(candidates).filter((offset) => this.offsetAt(local - offset) === offset);
  }

  /** The time at which clocks show `local`. In doubt, it is standard time. */
  timeOf(local: number): number {
    return local - (this.offsetsOf(local).at(-1) ?? this.offsetAt(local - DAY));
  }

  longName(time: number, tag?: string): string {
    if (typeof this.#rule === 'string') return zoneName(this.#rule, time, 'long', tag);
    return { UTC: 'Coordinated Universal Time', GMT: 'Greenwich Mean Time' }[this.id] ?? this.id;
  }

  /** `Intl` has each abbreviation only in the English of the places that use it. */
  shortName(time: number): string {
    const region = this.#rule;
    if (typeof region === 'number' || /^[EMH]ST$/.test(this.id)) return this.id;
    for (const tag of [
      'en-US',
      'en-GB',
      'en-AU',
      'en-IN',
      'en-ZA',
      'en-SG',
      'en-HK',
      'pt-BR',
      'es-AR',
      'ja-JP',
    ]) {
      const name = zoneName(region, time, 'short', tag);
      if (/^[A-Z]+$/.test(name)) return name;
    }
    const long = this.longName(time);
    return long.startsWith('GMT') ? long : long.replace(/[^A-Z]/g, '');
  }

  equals(other: unknown): boolean {
    return other instanceof Zone && other.id === this.id;
  }

  toString(): string {
    return this.id;
  }
}
