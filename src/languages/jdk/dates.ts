import { classNamed } from './classes.js';
import { callMethod, construct } from './members.js';

/* These go through the classes, so that the code for dates loads only when it is used. */

export interface DateFormatOptions {
  /** An id such as `Europe/Paris`. The default is the server's zone. */
  readonly zone?: string;
  /** A name such as `en_GB`. */
  readonly locale?: string;
}

function dateFormat(pattern: string, { zone, locale }: DateFormatOptions): unknown {
  const format = construct(classNamed('java.text.SimpleDateFormat'), [pattern, locale]);
  if (zone !== undefined) callMethod(format, 'setTimeZone', [zone]);
  return format;
}

/** The pattern is that of `SimpleDateFormat`. */
export function formatDate(date: Date, pattern: string, options: DateFormatOptions = {}): string {
  return callMethod(dateFormat(pattern, options), 'format', [date]) as string;
}

export function parseDate(text: string, pattern: string, options: DateFormatOptions = {}): Date {
  return callMethod(dateFormat(pattern, options), 'parse', [text]) as Date;
}
