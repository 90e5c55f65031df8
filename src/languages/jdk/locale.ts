import { illegalArgument } from './errors.js';
import { toStr } from './parameters.js';

export interface WeekRule {
  /** Sunday is 1. */
  readonly firstDay: number;
  /** How many days of a new year or month its first week must have. */
  readonly minimalDays: number;
}

export class Locale {
  constructor(
    readonly language: string,
    readonly country = '',
  ) {}

  get javaClassName(): string {
    return 'java.util.Locale';
  }

  /** The name that `Intl` knows it by. */
  get tag(): string {
    if (!/^[a-z]{2,3}$/.test(this.language)) return 'en-US';
    return /^[A-Z]{2}$/.test(this.country) ? `${this.language}-${this.country}` : this.language;
  }

  get weekRule(): WeekRule {
    if (this.tag === 'en-US') return { firstDay: 1, minimalDays: 1 };
    // Node 20 has the property, and later versions the method.
    const locale: Intl.Locale & { weekInfo?: Partial<WeekRule>; getWeekInfo?(): Partial<WeekRule> } =
      new Intl.Locale(this.tag);
    const { firstDay = 7, minimalDays = firstDay === 1 ? 4 : 1 } =
      locale.getWeekInfo?.() ?? locale.weekInfo ?? {};
    return { firstDay: (firstDay % 7) + 1, minimalDays };
  }

  equals(other: unknown): boolean {
    return other instanceof Locale && other.toString() === this.toString();
  }

  toString(): string {
    return this.country ? `${this.language}_${this.country}` : this.language;
  }
}

/** It does not follow the machine's, so that an application formats alike wherever it runs. */
export const DEFAULT_LOCALE: Locale = new Locale('en', 'US');

/** A locale, or its name such as `en_GB`. Left out, it is the default. */
export function toLocale(value: unknown): Locale {
  if (value == null || value instanceof Locale) return value ?? DEFAULT_LOCALE;
  const [, language, country] = /^([a-z]{2,3})(?:[_-]([A-Z]{2})(?:[_-]\w+)?)?$/.exec(toStr(value)) ?? [];
  if (!language) throw illegalArgument(`Invalid locale format: ${toStr(value)}`);
  return new Locale(language, country);
}
