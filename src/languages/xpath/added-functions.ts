import type * as Fonto from 'fontoxpath';
import { parseXml } from '../../payload/xml/index.js';
import { formatTemporal } from './format-temporal.js';

/* Standard functions that real expressions use, and that fontoxpath lacks. */

const NATIVE = 'urn:hinny:native-functions';
const WRITTEN = 'urn:hinny:xquery-functions';

/** A JavaScript function would be given a date without its time zone, so these pass on its text. */
const DATE_FUNCTIONS = ['format-date', 'format-dateTime', 'format-time'];
const WRITTEN_MODULE = `module namespace hinny = "${WRITTEN}";
  ${DATE_FUNCTIONS.map(
    (
      name,
    ) => `declare function hinny:${name}($value as xs:${name.slice('format-'.length)}?, $picture as xs:string) {
      $value ! Q{${NATIVE}}format-temporal(string(.), $picture)
    };`,
  ).join('')}
  declare function hinny:sort($items) { for $item in $items order by $item return $item };`;

/** The namespace of each added function, by its name and arity. */
const added = new Map([...DATE_FUNCTIONS.map((name) => `${name}#2`), 'sort#1'].map((key) => [key, WRITTEN]));

/** What the engine needs to be told, to find the added functions under their standard names. */
export const ADDED_FUNCTIONS = {
  moduleImports: { hinny: WRITTEN },
  // With null, the engine resolves the name itself. Its declared type leaves that out.
  functionNameResolver: (({ prefix, localName }, arity) => {
    const namespaceURI = !prefix || prefix === 'fn' ? added.get(`${localName}#${arity}`) : undefined;
    return namespaceURI ? { namespaceURI, localName } : null;
  }) as Fonto.FunctionNameResolver,
} satisfies Fonto.Options;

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

export function addMissingFunctions(fonto: typeof Fonto): void {
  const add = <P extends unknown[]>(
    localName: string,
    signature: string[],
    result: string,
    call: (...parameters: P) => unknown,
  ): void => {
    added.set(`${localName}#${signature.length}`, NATIVE);
    fonto.registerCustomXPathFunction(
      { namespaceURI: NATIVE, localName },
      signature,
      result,
      (_, ...values) => call(...(values as P)),
    );
  };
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
  add('format-temporal', [text, text], text, formatTemporal);
  fonto.registerXQueryModule(WRITTEN_MODULE);
  fonto.finalizeModuleRegistration();
}
