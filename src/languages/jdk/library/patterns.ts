import { isNumber } from '../../../base/numbers.js';
import { variantOf } from '../atomic-groups.js';
import { checkedIndex, illegalArgument, illegalState } from '../errors.js';
import { arrayOf } from '../iteration.js';
import { type ClassDeclaration, javaClass, type Methods } from '../java-class.js';
import { callMethod } from '../members.js';
import { toInt, toStr } from '../parameters.js';
import { expandReplacement, javaRegExp, PATTERN_FLAGS, replaceMatches, splitAround } from '../regex.js';

class Pattern {
  readonly each: RegExp;

  constructor(
    readonly source: string,
    readonly flags: number,
  ) {
    this.each = javaRegExp(source, 'each', flags);
  }

  get javaClassName(): string {
    return 'java.util.regex.Pattern';
  }

  toString(): string {
    return this.source;
  }
}

class Matcher {
  #match: RegExpExecArray | null = null;
  #next = 0;
  /** How much of the text `appendReplacement` has passed on. */
  appended = 0;

  constructor(
    readonly pattern: Pattern,
    public text: string,
  ) {}

  get javaClassName(): string {
    return 'java.util.regex.Matcher';
  }

  get match(): RegExpExecArray {
    if (!this.#match) throw illegalState('No match found');
    return this.#match;
  }

  /** `flag` is `g` to search from `from`, and `y` to match just there. */
  attempt(regExp: RegExp, flag: 'g' | 'y', from = this.#next): boolean {
    const own = variantOf(regExp, regExp.source, `${regExp.flags.replace('g', '')}d${flag}`);
    own.lastIndex = from;
    this.#match = own.exec(this.text);
    if (!this.#match) return false;
    const emptyStep = (this.text.codePointAt(own.lastIndex) ?? 0) > 0xffff ? 2 : 1;
    this.#next = own.lastIndex + (this.#match[0] === '' ? emptyStep : 0);
    return true;
  }

  reset(text: string): this {
    this.text = text;
    this.#match = null;
    this.#next = 0;
    this.appended = 0;
    return this;
  }

  /** Where a group starts and ends, or -1 twice if it took no part. */
  span(group: unknown = 0): readonly [number, number] {
    const { indices, groups, length } = this.match;
    if (isNumber(group)) return indices?.[checkedIndex(toInt(group), length)] ?? [-1, -1];
    if (!groups || !(toStr(group) in groups)) throw illegalArgument(`No group with name <${toStr(group)}>`);
    return indices?.groups?.[toStr(group)] ?? [-1, -1];
  }

  toString(): string {
    return `java.util.regex.Matcher[pattern=${this.pattern.source}]`;
  }
}

const matcher: Methods<Matcher> = {
  find: (self, from) => self.attempt(self.pattern.each, 'g', from === undefined ? undefined : toInt(from)),
  matches: (self) => self.attempt(javaRegExp(self.pattern.source, 'whole', self.pattern.flags), 'y', 0),
  lookingAt: (self) => self.attempt(self.pattern.each, 'y', 0),
  group: (self, group) => (self.span(group)[0] < 0 ? null : self.text.slice(...self.span(group))),
  start: (self, group) => self.span(group)[0],
  end: (self, group) => self.span(group)[1],
  groupCount: ({ pattern }) =>
    (variantOf(pattern.each, `|${pattern.each.source}`, 'v').exec('')?.length ?? 1) - 1,
  pattern: (self) => self.pattern,
  reset: (self, text = self.text) => self.reset(toStr(text)),
  replaceAll: (self, replacement) => replaceMatches(self.text, self.pattern.each, toStr(replacement)),
  replaceFirst: (self, replacement) => replaceMatches(self.text, self.pattern.each, toStr(replacement), 1),
  appendReplacement(self, buffer, replacement) {
    const [start, end] = self.span();
    callMethod(buffer, 'append', [
      self.text.slice(self.appended, start) + expandReplacement(toStr(replacement), self.match),
    ]);
    self.appended = end;
    return self;
  },
  appendTail: (self, buffer) => callMethod(buffer, 'append', [self.text.slice(self.appended)]),
};

export const classes: ClassDeclaration[] = [
  javaClass<Pattern>({
    name: 'java.util.regex.Pattern',
    constants: PATTERN_FLAGS,
    convert: (source) => new Pattern(toStr(source), 0),
    statics: {
      compile: (source, flags = 0) => new Pattern(toStr(source), toInt(flags)),
      matches: (source, text) => javaRegExp(toStr(source), 'whole').test(toStr(text)),
      quote: (text) => `\\Q${toStr(text).replaceAll('\\E', '\\E\\\\E\\Q')}\\E`,
    },
    methods: {
      matcher: (self, text) => new Matcher(self, toStr(text)),
      pattern: (self) => self.source,
      flags: (self) => self.flags,
      split: (self, text, limit = 0) =>
        arrayOf(splitAround(toStr(text), self.each, toInt(limit)), 'java.lang.String'),
    },
  }),
  javaClass({
    name: 'java.util.regex.Matcher',
    methods: matcher,
    statics: { quoteReplacement: (text) => toStr(text).replace(/[\\$]/g, '\\$&') },
  }),
];
