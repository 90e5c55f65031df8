import type * as Fonto from 'fontoxpath';
import { parseXml } from '../../payload/xml/index.js';

/* Standard functions that real expressions use, and that fontoxpath lacks. */

const FUNCTIONS_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';

function regExpOf(pattern: string, flags: string): RegExp {
  if (/[^smixq]/.test(flags)) throw new Error(`FORX0001: "${flags}" are not valid flags`);
  const kept = [...new Set(flags.replace(/[xq]/g, ''))].join('');
  if (flags.includes('q')) return new RegExp(pattern.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), `g${kept}`);
  const source = flags.includes('x') ? pattern.replace(/(\[(?:\\.|[^\]])*\])|\s/g, '$1') : pattern;
  return new RegExp(source, /\\p\{/i.test(source) ? `gu${kept}` : `g${kept}`);
}

function replace(text: string | null, pattern: string, replacement: string, flags: string): string {
  const translated = flags.includes('q')
    ? replacement.replaceAll('$', '$$$$')
    : replacement.replace(/\\\$|\\\\|\$0/g, (match) => ({ '\\$': '$$', $0: '$&' })[match] ?? '\\');
  return (text ?? '').replace(regExpOf(pattern, flags), translated);
}

function tokenize(text: string | null, pattern: string, flags: string): string[] {
  if (!text) return [];
  const tokens = [];
  let start = 0;
  for (const match of text.matchAll(regExpOf(pattern, flags))) {
    tokens.push(text.slice(start, match.index));
    start = match.index + match[0].length;
  }
  return [...tokens, text.slice(start)];
}

function formatNumber(value: number | null, picture: string): string {
  if (value === null || Number.isNaN(value)) return 'NaN';
  const [positive = '', negative] = picture.split(';');
  const chosen = value < 0 ? (negative ?? `-${positive}`) : positive;
  const parts = /^([^#\d.,]*)([#\d,]*)(?:\.([#\d]*))?([^#\d]*)$/.exec(chosen);
  if (!parts) throw new Error(`FODF1310: "${picture}" is not a supported picture`);
  const [, prefix = '', whole = '', fraction = '', suffix = ''] = parts;
  const scale = chosen.includes('%') ? 100 : 1;
  const options: Intl.NumberFormatOptions = {
    useGrouping: false,
    minimumFractionDigits: fraction.replaceAll('#', '').length,
    maximumFractionDigits: fraction.length,
    roundingMode: 'halfEven',
  };
  const [digits = '', decimals] = Math.abs(value * scale)
    .toLocaleString('en-US', options)
    .split('.');
  const padded = (decimals ? digits.replace(/^0$/, '') : digits).padStart(
    whole.replace(/\D/g, '').length,
    '0',
  );
  const groupSize = whole.includes(',') ? whole.length - whole.lastIndexOf(',') - 1 : 0;
  const grouped = groupSize ? padded.replace(new RegExp(`\\B(?=(\\d{${groupSize}})+$)`, 'g'), ',') : padded;
  return prefix + grouped + (decimals ? `.${decimals}` : '') + suffix;
}

export function addMissingFunctions({ registerCustomXPathFunction }: typeof Fonto): void {
  const add = <P extends unknown[]>(
    localName: string,
    signature: string[],
    result: string,
    call: (...parameters: P) => unknown,
  ): void =>
    registerCustomXPathFunction(
      { namespaceURI: FUNCTIONS_NAMESPACE, localName },
      signature,
      result,
      (_, ...values) => call(...(values as P)),
    );
  const [text, optionalText] = ['xs:string', 'xs:string?'];
  add(
    'matches',
    [optionalText, text, text],
    'xs:boolean',
    (input: string | null, pattern: string, flags: string) => regExpOf(pattern, flags).test(input ?? ''),
  );
  add('replace', [optionalText, text, text, text], text, replace);
  add('tokenize', [optionalText, text, text], 'xs:string*', tokenize);
  add('format-number', ['xs:double?', text], text, formatNumber);
  add('normalize-unicode', [optionalText], text, (input: string | null) => (input ?? '').normalize());
  add('normalize-unicode', [optionalText, text], text, (input: string | null, form: string) =>
    form ? (input ?? '').normalize(form.trim().toUpperCase()) : (input ?? ''),
  );
  add('parse-xml', [optionalText], 'node()?', (input: string | null) =>
    input === null ? null : parseXml(input),
  );
}
