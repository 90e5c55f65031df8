/* The pictures of format-date, format-dateTime and format-time, in English. */

const DAY_MS = 86_400_000;
const LEXICAL = /^(?:(\d{4}-\d\d-\d\d)T?)?(\d\d:\d\d:\d\d)?(?:\.(\d+))?(Z|[+-]\d\d:\d\d)?$/;

/** Each is read from a Date whose UTC fields are the value's own. */
const NUMBERS: Readonly<Record<string, (date: Date) => number>> = {
  Y: (date) => date.getUTCFullYear(),
  M: (date) => date.getUTCMonth() + 1,
  D: (date) => date.getUTCDate(),
  d: (date) => Math.floor((date.getTime() - Date.UTC(date.getUTCFullYear(), 0, 0)) / DAY_MS),
  F: (date) => date.getUTCDay() || 7,
  H: (date) => date.getUTCHours(),
  h: (date) => date.getUTCHours() % 12 || 12,
  m: (date) => date.getUTCMinutes(),
  s: (date) => date.getUTCSeconds(),
};
const NAMES: Readonly<Record<string, (date: Date) => string>> = {
  M: (date) => date.toLocaleString('en-US', { month: 'long', timeZone: 'UTC' }),
  F: (date) => date.toLocaleString('en-US', { weekday: 'long', timeZone: 'UTC' }),
  P: (date) => (date.getUTCHours() < 12 ? 'Am' : 'Pm'),
};
const DEFAULT_FORMS: Readonly<Record<string, string>> = { F: 'n', P: 'n', m: '01', s: '01' };

function formatMarker(marker: string, date: Date, fraction: string, zone: string): string {
  const [, component = '', written, min, max] = /^(.)([^,]*)(?:,(\d+|\*)(?:-(\d+|\*))?)?$/.exec(marker) ?? [];
  const form = written || (DEFAULT_FORMS[component] ?? '1');
  const name = /^(N|n|Nn)$/.test(form)
    ? NAMES[component]?.(date).slice(0, Number(max) || undefined)
    : undefined;
  if (name) return { N: name.toUpperCase(), n: name.toLowerCase() }[form] ?? name;
  if (component === 'Z' && !written) return zone.replace('Z', '+00:00');
  const width = Math.max(form.length, Number(min) || 0);
  const number = NUMBERS[component]?.(date);
  if (!/^\d+$/.test(form) || (number === undefined && component !== 'f')) {
    throw new Error(`FOFD1340: [${marker}] is not supported in a picture`);
  }
  if (number === undefined) return fraction.padEnd(width, '0').slice(0, Number(max) || width);
  const isShortYear = component === 'Y' && (form.length === 2 || max === '2');
  return String(isShortYear ? number % 100 : number).padStart(width, '0');
}

export function formatTemporal(lexical: string, picture: string): string {
  const [found, day = '1970-01-01', time = '00:00:00', fraction = '', zone = ''] =
    LEXICAL.exec(lexical) ?? [];
  if (!found) throw new Error('FOFD1350: only the years from 1 to 9999 can be formatted');
  const date = new Date(`${day}T${time}Z`);
  return picture.replace(/\[\[|\]\]|\[([^\]]*)\]/g, (match, marker?: string) =>
    marker === undefined ? match.charAt(0) : formatMarker(marker.replace(/\s/g, ''), date, fraction, zone),
  );
}
