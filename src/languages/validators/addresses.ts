import { isIP } from 'node:net';
import { domainToASCII } from 'node:url';
import { lazyRequire } from '../../base/lazy-require.js';
import { unless, type Verdict } from './violation.js';

const listedDomains = lazyRequire<string[]>('tlds');
let topLevelDomains: ReadonlySet<string> | undefined;

const MAX_LOCAL_PART = 64;
const MAX_DOMAIN = 253;
const WORD = String.raw`(?:(?:\\.|[^\s\p{Cc}()<>@,;:\\".[\]])+|"[^"]*")`;
const LOCAL_PART = new RegExp(`^${WORD}(?:\\.${WORD})*$`, 'u');
const LABEL = /^[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?$/;

const isIp = (text: string): boolean => isIP(text) !== 0 && !text.includes('%');

function isMailDomain(domain: string): boolean {
  if (domain.startsWith('[') && domain.endsWith(']')) return isIp(domain.slice(1, -1));
  // The conversion would also drop white space, and cut a path off.
  if (domain.length > MAX_DOMAIN || /[^\p{L}\p{M}\p{N}.-]/u.test(domain)) return false;
  const labels = domainToASCII(domain).split('.');
  topLevelDomains ??= new Set(listedDomains().map((name) => domainToASCII(name)));
  return (
    labels.length > 1 &&
    labels.every((label) => LABEL.test(label)) &&
    topLevelDomains.has(labels.at(-1) ?? '')
  );
}

function isEmail(text: string): boolean {
  const at = text.lastIndexOf('@');
  if (at < 1 || at > MAX_LOCAL_PART) return false;
  return LOCAL_PART.test(text.slice(0, at)) && isMailDomain(text.slice(at + 1));
}

/** As lenient as `java.net.URL`, which asks only for a protocol that it knows and a port that is a number. */
function isUrl(text: string): boolean {
  const [, scheme, rest = ''] = /^(?:url:)?(https?|ftp|file|jar|mailto):(.*)$/is.exec(text.trim()) ?? [];
  if (scheme === undefined) return false;
  if (scheme.toLowerCase() === 'mailto') return rest !== '';
  if (scheme.toLowerCase() === 'jar') return rest.includes('!/') && !/^jar:/i.test(rest) && isUrl(rest);
  const authority = /^\/\/([^/?#]*)/.exec(rest)?.[1] ?? '';
  const match = /^(?:\[([^\]]*)\]|[^:[]*)(?::\d{0,9})?$/.exec(
    authority.slice(authority.lastIndexOf('@') + 1),
  );
  return match !== null && (match[1] === undefined || isIP(match[1]) === 6);
}

export const checkEmail = (text: string | null): Verdict => unless(isEmail(text ?? ''), 'notEmail', text);
export const checkIp = (text: string | null): Verdict => unless(isIp(text ?? ''), 'notIp', text);
export const checkUrl = (text: string | null): Verdict => unless(isUrl(text ?? ''), 'notUrl', text);
