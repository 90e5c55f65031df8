import { JavaException } from '../../../base/java-exception.js';
import { percentEncoded } from './forms.js';

/*
 * Text from a message may add to the part of a URL where it stands, and may not start another part. An escape that
 * is there already is kept, since applications written for Mule do their own escaping.
 */

const NOT_IN_TARGET = /%(?![0-9a-f]{2})|[^\w.~!$&'()*+,;=:@/?%[\]-]+/gi;
const AUTHORITY = /^(?:[\w.-]+|\[[0-9a-f:.]+\])(?::(\d{1,5}))?$/i;

const escaped = (text: string): string => percentEncoded(text);

export function malformedUrl(message: string): JavaException {
  return new JavaException('java.net.MalformedURLException', message, { errorType: 'HTTP:CONNECTIVITY' });
}

/** Escapes whatever cannot stand in a request line. */
export function escapeTarget(target: string): string {
  return target.replace(NOT_IN_TARGET, escaped);
}

/** Whether a path has `..` as a segment, in any spelling. */
export function climbs(text: string): boolean {
  return /^(?:[^?]*(?:[/\\]|%2f|%5c))?(?:\.|%2e){2}(?:$|[/\\?;]|%2f|%5c)/i.test(text);
}

function withoutClimbing(text: string): string {
  if (!climbs(text)) return text;
  throw malformedUrl('A value from the message would put ".." in the path of the request');
}

/** For `joined`: escapes the result of an expression in a path and query. `before` is the text so far. */
export function escapeInTarget(value: string, before: string): string {
  if (before.includes('?')) {
    // Where a parameter would start, the value is itself a list of parameters.
    return /[?&]$/.test(before) ? value : value.replace(/&/g, escaped);
  }
  const isWholeTarget = before === '' || before === '/' || (value.startsWith('/') && !before.endsWith('/'));
  return withoutClimbing(isWholeTarget ? value : value.replace(/\?/g, escaped));
}

/** Escapes a value that stands for one segment of a path, or for one value in a query. */
export function escapeSegment(value: string): string {
  return withoutClimbing(value.replace(/[/?&]/g, escaped));
}

/** `host` may end in a port. */
export function originOf(scheme: string, host: string, port?: string): string {
  const name = /^[0-9a-f]*:[0-9a-f:.]*:[0-9a-f.]*$/i.test(host) ? `[${host}]` : host;
  const authority = port === undefined ? name : `${name}:${port}`;
  const match = AUTHORITY.exec(authority);
  if (match && Number(match[1] ?? 0) <= 65_535) return `${scheme}://${authority}`;
  throw malformedUrl(`"${authority.replace(/^.*@/s, '****@').slice(0, 300)}" is not a host and port`);
}
