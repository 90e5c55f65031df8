import type { Locale } from '../locale.js';
import { type Fields, fieldsOf, isInRange, readingInWeek, readingOf } from './clock-reading.js';
import { type DatePattern, isRun, namesOf, type Part, type Run } from './date-pattern.js';
import { ABBREVIATIONS, HOUR, parseOffset, Zone } from './zone.js';

export interface ParsedDate {
  readonly reading: number;
  readonly nanosecond: number;
  readonly offset: number | undefined;
  readonly zone: Zone | undefined;
  readonly hasDate: boolean;
  readonly hasTime: boolean;
  /** No field carried over into the next, as the 31st of April does. */
  readonly isInRange: boolean;
  /** How much of the text was read. */
  readonly length: number;
}

/** Reads a text by a pattern, and collects the values under their pattern letters. */
class DateReader {
  readonly #values = new Map<string, number>();
  #zone: Zone | undefined;
  #position = 0;

  constructor(
    private readonly text: string,
    private readonly isModern: boolean,
    private readonly locale: Locale,
  ) {}

  readAll(parts: readonly Part[]): boolean {
    return parts.every((part, index) => {
      if (isRun(part)) return this.#readRun(part, parts.slice(index + 1));
      const start = this.#position;
      if (Array.isArray(part)) {
        if (!this.readAll(part)) this.#position = start;
        return true;
      }
      this.#position += part.length;
      return this.text.startsWith(part, start);
    });
  }

  result(): ParsedDate {
    const value = (letters: string): number | undefined =>
      Array.from(letters, (letter) => this.#values.get(letter)).find((each) => each !== undefined);
    const year = value(this.isModern ? 'yuY' : 'yY') ?? 1970;
    const clockHour = value('hK');
    const nanosecond = value('n') ?? 0;
    const hour =
      value('H') ??
      (value('k') === 24 ? 0 : value('k')) ??
      (clockHour === 12 ? 0 : (clockHour ?? 0)) + 12 * (value('a') ?? 0);
    const time = {
      hour,
      minute: value('m') ?? 0,
      second: value('s') ?? 0,
      millisecond: value('S') ?? Math.floor(nanosecond / 1e6),
    };
    let date: Partial<Fields> = {
      year: value('G') === 0 ? 1 - year : year,
      month: (value('ML') ?? 1) - 1,
      day: value('d') ?? 1,
    };
    if (value('D') !== undefined) date = fieldsOf(readingOf({ year, day: value('D') }));
    else if (value('Yw') !== undefined && (value('Y') !== undefined || value('d') === undefined)) {
      const rule = this.locale.weekRule;
      date = fieldsOf(readingInWeek(year, value('w') ?? 1, value('E') ?? rule.firstDay, rule));
    }
    return {
      reading: readingOf({ ...date, ...time }),
      nanosecond,
      offset: value('Z'),
      zone: this.#zone,
      hasDate: value('yuY') !== undefined,
      hasTime: value('HkhK') !== undefined,
      isInRange: isInRange({ ...date, ...time }) && (clockHour ?? 0) <= 12,
      length: this.#position,
    };
  }

  #take(pattern: string): string | undefined {
    const sticky = new RegExp(pattern, 'y');
    sticky.lastIndex = this.#position;
    const text = sticky.exec(this.text)?.[0];
    this.#position += text?.length ?? 0;
    return text;
  }

  #readRun(run: Run, rest: readonly Part[]): boolean {
    const { letter, count } = run;
    if (!this.isModern) this.#take('[ \\t]*');
    if ('zZXxV'.includes(letter)) return this.#readZone(letter);
    if (letter === 'a') return this.#readName(letter, [['AM', 'PM']], 0);
    if (letter === 'G') return this.#readName(letter, [['BC', 'AD']], 0);
    if (!isNumeric(run)) {
      const unit = letter === 'E' ? 'weekday' : 'month';
      return this.#readName(
        letter,
        [namesOf(unit, 'long', this.locale), namesOf(unit, 'short', this.locale)],
        1,
      );
    }
    // With no separator before the next number, only the width says where this one ends.
    const [next] = rest;
    const isFixed = (isRun(next) && isNumeric(next)) || (this.isModern && (count > 1 || letter === 'S'));
    const digits = this.#take(isFixed ? `\\d{${this.isModern ? count : 1},${count}}` : '\\d{1,9}');
    if (digits === undefined) return false;
    if (this.isModern && letter === 'S') this.#values.set('n', Number(digits.padEnd(9, '0')));
    else
      this.#values.set(
        letter,
        this.#isShortYear(run, digits) ? this.#fullYear(Number(digits)) : Number(digits),
      );
    return true;
  }

  #isShortYear({ letter, count }: Run, digits: string): boolean {
    return (this.isModern ? 'yYu' : 'yY').includes(letter) && count <= 2 && digits.length === 2;
  }

  /** The old formats choose the century that puts the year within 80 years before now and 20 after. */
  #fullYear(twoDigits: number): number {
    const earliest = this.isModern ? 2000 : new Date().getFullYear() - 80;
    return earliest + ((twoDigits - (earliest % 100) + 100) % 100);
  }

  #readName(letter: string, lists: readonly string[][], first: number): boolean {
    for (const list of lists) {
      for (const [index, name] of list.entries()) {
        if (
          this.text.slice(this.#position, this.#position + name.length).toLowerCase() !== name.toLowerCase()
        )
          continue;
        this.#position += name.length;
        this.#values.set(letter, first + index);
        return true;
      }
    }
    return false;
  }

  #readZone(letter: string): boolean {
    const numeric = this.#take('(?:GMT|UTC)?[+-]\\d\\d?(?::?\\d\\d)?')?.replace(/^[A-Z]+/, '');
    const name = numeric === undefined ? this.#take('[A-Za-z]+(?:/[\\w+-]+)*') : undefined;
    if (name !== undefined && name !== 'Z' && letter.toUpperCase() === 'X') return false;
    const hours = name === 'Z' && (this.isModern || letter === 'X') ? 0 : ABBREVIATIONS.get(name ?? '');
    const offset = hours === undefined ? parseOffset(numeric ?? '') : hours * HOUR;
    if (offset !== undefined) this.#values.set('Z', offset);
    else this.#zone = name?.includes('/') ? Zone.find(name) : undefined;
    return offset !== undefined || this.#zone !== undefined;
  }
}

function isNumeric({ letter, count }: Run): boolean {
  return !'GEazZXxV'.includes(letter) && !('ML'.includes(letter) && count >= 3);
}

/** Undefined if the start of the text does not fit the pattern. */
export function readDate(
  text: string,
  { parts, isModern }: DatePattern,
  locale: Locale,
): ParsedDate | undefined {
  const reader = new DateReader(text, isModern, locale);
  return reader.readAll(parts) ? reader.result() : undefined;
}
