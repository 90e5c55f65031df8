import { javaRegExp, PATTERN_FLAGS } from '../jdk/index.js';
import { Locale } from '../jdk/locale.js';
import { compilePattern, type DatePattern } from '../jdk/time/date-pattern.js';
import { readDate } from '../jdk/time/date-reader.js';
import { unless, type Verdict } from './violation.js';

export const DEFAULT_LANGUAGE = 'en';

/** Mule reads the whole name as a language, so one that is no language, such as `US`, means English. */
export function localeNamed(name: string): Locale {
  const [, language = DEFAULT_LANGUAGE, country] = /^([a-z]{2,3})(?:[_-]([a-z]{2}))?$/i.exec(name) ?? [];
  const isKnown = Intl.NumberFormat.supportedLocalesOf(language).length > 0;
  return new Locale(isKnown ? language.toLowerCase() : DEFAULT_LANGUAGE, country?.toUpperCase());
}

export function checkRegex(text: string | null, pattern: string, isCaseSensitive: boolean): Verdict {
  const whole = javaRegExp(pattern, 'whole', isCaseSensitive ? 0 : PATTERN_FLAGS.CASE_INSENSITIVE);
  return unless(text !== null && whole.test(text), 'noMatch', text, pattern);
}

export interface TimePattern {
  readonly source: string;
  readonly compiled: DatePattern;
}

/** The letters of Joda-Time that SimpleDateFormat spells otherwise. */
const JODA_LETTERS = new Map([
  ['Z', 'X'],
  ['ZZ', 'X'],
  ['ZZZ', 'z'],
]);

export function compileTimePattern(source: string): TimePattern {
  const translated = source.replace(/'[^']*'|Z+|Y+|x+|e+/g, (run) => {
    if (/^[Yxe]/.test(run)) return run.replaceAll('Y', 'y').replaceAll('x', 'Y').replaceAll('e', 'u');
    return JODA_LETTERS.get(run) ?? run;
  });
  return { source, compiled: compilePattern(translated, false) };
}

export function checkTime(text: string | null, { source, compiled }: TimePattern, locale: string): Verdict {
  const date = text === null || /^\s/.test(text) ? undefined : readDate(text, compiled, localeNamed(locale));
  return unless(date?.isInRange === true && date.length === text?.length, 'notTime', text, source, locale);
}
