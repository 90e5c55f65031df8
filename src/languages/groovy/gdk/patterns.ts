import { javaClassName } from '../../../base/values.js';
import * as jdk from '../../jdk/index.js';
import { Closure, toClosure } from '../runtime/closure.js';
import { type Extension, invoke, PASS, stepwise } from '../runtime/dispatch.js';
import type { Steps } from '../runtime/steps.js';
import { display } from '../runtime/values.js';
import { mapped } from './items.js';

export const isPattern = (value: unknown): boolean => javaClassName(value) === 'java.util.regex.Pattern';

export function regExpOf(pattern: unknown, mode: 'find' | 'each' | 'whole'): RegExp {
  return jdk.javaRegExp(
    jdk.toStr(pattern),
    mode,
    isPattern(pattern) ? jdk.toInt(jdk.callMethod(pattern, 'flags', [])) : 0,
  );
}

const matchesIn = (text: string, pattern: unknown): RegExpExecArray[] =>
  Array.from(text.matchAll(regExpOf(pattern, 'each')));

/** The text of a match or, if the pattern has groups, a list of it and them. */
const matchValue = (match: RegExpExecArray): unknown =>
  match.length === 1 ? match[0] : Array.from(match, (group) => group ?? null);

function* replaced(text: string, pattern: unknown, replacement: unknown, limit?: number): Steps {
  if (!(replacement instanceof Closure))
    return jdk.replaceMatches(text, regExpOf(pattern, 'each'), jdk.toStr(replacement), limit);
  let result = '';
  let position = 0;
  for (const match of matchesIn(text, pattern).slice(0, limit)) {
    result += text.slice(position, match.index) + display(yield replacement.call(matchValue(match)));
    position = match.index + match[0].length;
  }
  return result + text.slice(position);
}

const searching = stepwise<string>({
  replaceAll: (text, pattern, replacement) => replaced(text, pattern, replacement),
  replaceFirst: (text, pattern, replacement) => replaced(text, pattern, replacement, 1),
  *eachMatch(text, pattern, action) {
    yield* mapped(matchesIn(text, pattern).map(matchValue), toClosure(action));
    return text;
  },
});

const ofStrings: jdk.Methods<string> = {
  ...searching,
  matches: (text, pattern) => regExpOf(pattern, 'whole').test(text),
  find(text, pattern, transform) {
    if (pattern instanceof Closure) return PASS;
    const match = regExpOf(pattern, 'find').exec(text);
    return match && (transform === undefined ? match[0] : toClosure(transform).call(matchValue(match)));
  },
  findAll(text, pattern, transform) {
    if (pattern instanceof Closure) return PASS;
    const matches = matchesIn(text, pattern);
    return transform === undefined
      ? matches.map(([whole]) => whole)
      : invoke(matches.map(matchValue), 'collect', [transform]);
  },
};

function allMatches(matcher: unknown): unknown[] {
  const call = (name: string, ...values: unknown[]): unknown => jdk.callMethod(matcher, name, values);
  const groups = Array.from({ length: jdk.toInt(call('groupCount')) + 1 }, (_item, index) => index);
  const found: unknown[] = [];
  call('reset');
  while (call('find'))
    found.push(groups.length === 1 ? call('group') : groups.map((group) => call('group', group)));
  return found;
}

const ofMatchers: jdk.Methods<unknown> = {
  asBoolean: (matcher) => jdk.callMethod(matcher, 'find', []),
  iterator: allMatches,
  toList: allMatches,
  size: (matcher) => BigInt(allMatches(matcher).length),
  getCount: (matcher) => allMatches(matcher).length,
  hasGroup: (matcher) => jdk.callMethod(matcher, 'groupCount', []) !== 0,
  getAt(matcher, index) {
    const found = allMatches(matcher);
    if (typeof index === 'number' && index >= 0) jdk.checkedIndex(index, found.length);
    return invoke(found, 'getAt', [index]);
  },
};

export const patternExtensions: Extension[] = [
  { receiver: (value) => (typeof value === 'string' ? value : undefined), methods: ofStrings },
  {
    receiver: (value) => (javaClassName(value) === 'java.util.regex.Matcher' ? value : undefined),
    methods: ofMatchers,
  },
  {
    receiver: (value) => (isPattern(value) ? value : undefined),
    methods: {
      isCase: (pattern: unknown, text) => text !== null && regExpOf(pattern, 'whole').test(display(text)),
    },
  },
];
