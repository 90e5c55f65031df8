import { JavaException } from '../../base/java-exception.js';
import { atomic, regExpFrom, variantOf } from './atomic-groups.js';
import { illegalArgument } from './errors.js';
import { ownEntry } from './java-class.js';

/** The flags of `java.util.regex.Pattern`. */
export const PATTERN_FLAGS = {
  UNIX_LINES: 1,
  CASE_INSENSITIVE: 2,
  COMMENTS: 4,
  MULTILINE: 8,
  LITERAL: 16,
  DOTALL: 32,
  UNICODE_CASE: 64,
  UNICODE_CHARACTER_CLASS: 256,
} as const;
const INLINE_FLAGS: Readonly<Record<string, number>> = { d: 1, i: 2, x: 4, m: 8, s: 32, u: 64, U: 256 };

const SPACE = '\\t-\\r ';
const NAMED_CLASSES: Readonly<Record<string, string>> = {
  Lower: 'a-z',
  Upper: 'A-Z',
  ASCII: '\\x00-\\x7f',
  Alpha: 'a-zA-Z',
  Digit: '0-9',
  Alnum: 'a-zA-Z0-9',
  Punct: '\\x21-\\x2f\\x3a-\\x40\\x5b-\\x60\\x7b-\\x7e',
  Graph: '\\x21-\\x7e',
  Print: '\\x20-\\x7e',
  Blank: ' \\t',
  Cntrl: '\\x00-\\x1f\\x7f',
  XDigit: '0-9a-fA-F',
  Space: SPACE,
  javaLowerCase: '\\p{Lowercase}',
  javaUpperCase: '\\p{Uppercase}',
  javaWhitespace: '\\s',
  javaDigit: '\\p{Nd}',
  javaLetter: '\\p{L}',
  InBasicLatin: '\\x00-\\x7f',
  InCombiningDiacriticalMarks: '\\u0300-\\u036f',
  IsDigit: '\\p{Nd}',
};
const CLASS_ESCAPES: Readonly<Record<string, string>> = {
  s: SPACE,
  h: '\\t\\p{Zs}',
  v: '\\n-\\r\\x85\\u2028\\u2029',
};
const END = '(?![\\s\\S])';
const BEFORE_LAST_BREAK = `(?=(?:\\r\\n|[\\n\\r])?${END})`;
const OTHER_ESCAPES: Readonly<Record<string, string>> = {
  A: '(?<![\\s\\S])',
  z: END,
  Z: BEFORE_LAST_BREAK,
  R: '(?:\\r\\n|[\\n-\\r\\x85\\u2028\\u2029])',
  a: '\\x07',
  e: '\\x1b',
};

const literal = (character: string): string =>
  /[\w ]/.test(character) ? character : `\\u{${character.codePointAt(0)?.toString(16)}}`;
const quoted = (text: string): string => Array.from(text, literal).join('');

function isUnicodeProperty(name: string): boolean {
  try {
    return Boolean(new RegExp(`\\p{${name}}`, 'v'));
  } catch {
    return false;
  }
}

/** Rewrites a Java pattern for JavaScript's `v` mode, which has Java's nested and intersected classes. */
class Translator {
  readonly #source: string;
  #position = 0;
  #flags: number;
  #atomicGroups = 0;
  #isLookingBehind = false;
  /** JavaScript can ignore case only in a whole pattern. Where a part of one does, its letters are doubled. */
  readonly #foldsByHand: boolean;

  constructor(source: string, flags: number) {
    this.#source = source;
    this.#flags = flags;
    this.#foldsByHand = /.\(\?[a-zU-]*i|\(\?[a-zU-]*i[a-zU-]*:|\(\?-/s.test(source);
  }

  translate(): RegExp {
    const body = this.#has(PATTERN_FLAGS.LITERAL) ? quoted(this.#source) : this.#sequence();
    if (this.#position < this.#source.length && !this.#has(PATTERN_FLAGS.LITERAL))
      throw new SyntaxError("Unmatched closing ')'");
    return regExpFrom(body, this.#has(PATTERN_FLAGS.CASE_INSENSITIVE) && !this.#foldsByHand ? 'vi' : 'v');
  }

  #has(flag: number): boolean {
    return (this.#flags & flag) !== 0;
  }

  #take(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.#position;
    const match = pattern.exec(this.#source);
    if (match) this.#position += match[0].length;
    return match;
  }

  #sequence(): string {
    const parts: string[] = [];
    while (this.#position < this.#source.length && this.#source[this.#position] !== ')') {
      const [, quantifier, manner = ''] = this.#take(/([*+?]|\{\d+(?:,\d*)?\})([?+])?/y) ?? [];
      const part = quantifier ?? this.#atom();
      if (manner === '+') parts.push(this.#atomic((parts.pop() ?? '') + part));
      else if (part) parts.push(part + manner);
    }
    return parts.join('');
  }

  #atomic(body: string): string {
    if (this.#isLookingBehind)
      throw new SyntaxError(
        'A possessive quantifier or an atomic group is not supported inside a look-behind',
      );
    return atomic(body, this.#atomicGroups++);
  }

  #atom(): string {
    if (this.#has(PATTERN_FLAGS.COMMENTS) && this.#take(/\s+|#.*/y)) return '';
    const character = this.#take(/./suy)?.[0] ?? '';
    const isMultiline = this.#has(PATTERN_FLAGS.MULTILINE);
    switch (character) {
      case '\\':
        return this.#escape();
      case '[':
        return this.#characterClass();
      case '(':
        return this.#group();
      case '.':
        return this.#has(PATTERN_FLAGS.DOTALL) ? '[\\s\\S]' : '.';
      case '^':
        return isMultiline ? '(?:(?<=^|\\n|\\r(?!\\n))(?=[\\s\\S]))' : '(?:^)';
      case '$':
        return `(?:${isMultiline ? '(?=\\r|(?<!\\r)\\n|$)' : BEFORE_LAST_BREAK})`;
      case '|':
        return '|';
      case '{':
        throw new SyntaxError('Illegal repetition');
      default:
        return this.#bothCases(literal(character));
    }
  }

  #bothCases(letters: string): string {
    if (
      !this.#foldsByHand ||
      !this.#has(PATTERN_FLAGS.CASE_INSENSITIVE) ||
      !/^[a-z](?:-[a-z])?$/i.test(letters)
    )
      return letters;
    return `[${letters.toLowerCase()}${letters.toUpperCase()}]`;
  }

  #group(): string {
    const outerFlags = this.#flags;
    const [, on = '', off = '', end] = this.#take(/\?([dimsuxU]*)(?:-([dimsuxU]*))?([:)])/y) ?? [];
    for (const letter of on) this.#flags |= INLINE_FLAGS[letter] ?? 0;
    for (const letter of off) this.#flags &= ~(INLINE_FLAGS[letter] ?? 0);
    if (end === ')') return '';
    const opening = end ? '?:' : (this.#take(/\?(?:<?[=!]|<[a-zA-Z][a-zA-Z\d]*>|>)/y)?.[0] ?? '');
    const wasLookingBehind = this.#isLookingBehind;
    this.#isLookingBehind ||= /<[=!]/.test(opening);
    const body = this.#sequence();
    this.#isLookingBehind = wasLookingBehind;
    if (!this.#take(/\)/y)) throw new SyntaxError('Unclosed group');
    this.#flags = outerFlags;
    if (opening === '?>') return this.#atomic(body);
    const group = `(${opening}${body})`;
    return /[=!]/.test(opening) ? `(?:${group})` : group;
  }

  #escape(): string {
    const quotation = this.#take(/Q(.*?)(?:\\E|$)/sy);
    if (quotation) return quoted(quotation[1] ?? '');
    const property = this.#take(/([pP])(?:\{([^}]+)\}|([A-Z]))/y);
    if (property)
      return `[${property[1] === 'P' ? '^' : ''}${propertyClass(property[2] ?? property[3] ?? '')}]`;
    const octal = this.#take(/0([0-3]?[0-7]{1,2})/y);
    if (octal) return literal(String.fromCharCode(Number.parseInt(octal[1] ?? '', 8)));
    const same = this.#take(/[dDwWbBtnrf1-9]|c[A-Z]|x[\da-fA-F]{2}|u[\da-fA-F]{4}|x\{[\da-fA-F]+\}|k<\w+>/y);
    if (same) return `\\${same[0].replace('x{', 'u{')}`;
    const character = this.#take(/./suy)?.[0];
    if (character === undefined) throw new SyntaxError('Unexpected end after a backslash');
    const members = ownEntry(CLASS_ESCAPES, character.toLowerCase());
    if (members) return `[${character < 'a' ? '^' : ''}${members}]`;
    const other = ownEntry(OTHER_ESCAPES, character);
    if (!other && /[a-zA-Z]/.test(character)) throw new SyntaxError('Illegal/unsupported escape sequence');
    return other ?? literal(character);
  }

  #characterClass(): string {
    const negation = this.#take(/\^/y) ? '^' : '';
    const operands: string[] = [];
    let members = '';
    do {
      if (this.#take(/&&/y)) {
        operands.push(members);
        members = '';
      } else {
        members += this.#take(/\[/y) ? this.#characterClass() : this.#range();
      }
    } while (!this.#take(/\]/y));
    return `[${negation}${operands.length ? [...operands, members].map((each) => `[${each}]`).join('&&') : members}]`;
  }

  #range(): string {
    const first = this.#member();
    const isSingle = !/^(?:\[|\\[dDwW])/.test(first);
    return this.#bothCases(
      isSingle && this.#take(/-(?![\][]|\\[dDwWsSpP])/y) ? `${first}-${this.#member()}` : first,
    );
  }

  #member(): string {
    const character = this.#take(/./suy)?.[0];
    if (character === undefined) throw new SyntaxError('Unclosed character class');
    return character === '\\' ? this.#escape() : literal(character);
  }
}

function propertyClass(name: string): string {
  const bare = name.replace(/^(?:Is|script=|sc=|In)/, '');
  return ownEntry(NAMED_CLASSES, name) ?? `\\p{${isUnicodeProperty(bare) ? bare : `Script=${bare}`}}`;
}

const recent = new Map<string, RegExp>();

/**
 * A Java pattern as a RegExp that finds it anywhere, finds each match in turn, or must match a whole text. The result
 * is shared: use `each` only with `matchAll` and `replace`, which keep no state in it.
 */
export function javaRegExp(pattern: string, mode: 'find' | 'each' | 'whole' = 'find', flags = 0): RegExp {
  const key = `${mode}${flags}/${pattern}`;
  let regExp = recent.get(key);
  if (!regExp) {
    regExp = translated(pattern, flags);
    if (mode === 'each') regExp = variantOf(regExp, regExp.source, `${regExp.flags}g`);
    if (mode === 'whole') regExp = variantOf(regExp, `^(?:${regExp.source})$`, regExp.flags);
    if (recent.size >= 500) recent.clear();
    recent.set(key, regExp);
  }
  return regExp;
}

function translated(pattern: string, flags: number): RegExp {
  try {
    return new Translator(pattern, flags).translate();
  } catch (error) {
    const reason = error instanceof Error ? error.message.split(': ').at(-1) : '';
    throw new JavaException('java.util.regex.PatternSyntaxException', `${reason} in the pattern ${pattern}`);
  }
}

/** Fills in `$1` and `${name}`, as `Matcher.appendReplacement` does. */
export function expandReplacement(replacement: string, match: RegExpMatchArray): string {
  return replacement.replace(
    /\\(.?)|\$(?:\{(\w+)\}|(\d+))?/gs,
    (_whole, escaped?: string, name?: string, digits?: string) => {
      if (escaped) return escaped;
      if (name !== undefined && match.groups && name in match.groups) return match.groups[name] ?? '';
      if (digits === undefined) throw illegalArgument('Illegal group reference');
      let length = digits.length;
      while (length > 1 && Number(digits.slice(0, length)) >= match.length) length--;
      const group = Number(digits.slice(0, length));
      if (group >= match.length)
        throw new JavaException('java.lang.IndexOutOfBoundsException', `No group ${group}`);
      return (match[group] ?? '') + digits.slice(length);
    },
  );
}

/** `each` is a RegExp of that mode. */
export function replaceMatches(
  text: string,
  each: RegExp,
  replacement: string,
  limit = Number.POSITIVE_INFINITY,
): string {
  let [result, position, count] = ['', 0, 0];
  for (const match of text.matchAll(each)) {
    if (count++ >= limit) break;
    result += text.slice(position, match.index) + expandReplacement(replacement, match);
    position = match.index + match[0].length;
  }
  return result + text.slice(position);
}

/** As `String.split`: a limit of zero drops the empty parts at the end. */
export function splitAround(text: string, each: RegExp, limit = 0): string[] {
  const parts: string[] = [];
  let position = 0;
  for (const match of text.matchAll(each)) {
    if (limit > 0 && parts.length === limit - 1) break;
    if (match.index === 0 && match[0] === '') continue;
    parts.push(text.slice(position, match.index));
    position = match.index + match[0].length;
  }
  if (parts.length === 0) return [text];
  parts.push(text.slice(position));
  if (limit === 0) while (parts.at(-1) === '') parts.pop();
  return parts;
}
