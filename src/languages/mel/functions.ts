import { ConfigError } from '../../base/config-error.js';
import { toText } from '../../payload/conversions.js';
import { classNamed } from '../jdk/classes.js';
import { arrayOf } from '../jdk/iteration.js';
import { construct } from '../jdk/members.js';
import { toBoolean, toInt, toStr } from '../jdk/parameters.js';
import { javaRegExp } from '../jdk/regex.js';
import type { CallSite, FunctionProvider } from './provided.js';

function checkCount(name: string, { literals }: CallSite, most: number): void {
  if (literals.length >= 1 && literals.length <= most) return;
  throw new ConfigError(
    'invalid-expression',
    `${name}() takes 1 to ${most} arguments, and has ${literals.length}`,
  );
}

/** The pattern must match the whole text. One group gives a String, several an array, and no match null. */
export const regex: FunctionProvider = (site) => {
  checkCount('regex', site, 3);
  return (event, [pattern, input = event.message.payload, flags = 0]) => {
    const match = javaRegExp(toStr(pattern), 'whole', toInt(flags)).exec(toText(input, event.encoding));
    if (!match) return null;
    const groups = match.slice(1).map((group) => group ?? null);
    return groups.length === 1 ? groups[0] : arrayOf(groups, 'java.lang.String');
  };
};

/** Goes back only to the last star, so no pattern takes more than length × length steps. */
function matchesGlob(pattern: string, text: string): boolean {
  let [inPattern, inText, star, afterStar] = [0, 0, -1, 0];
  while (inText < text.length) {
    if (pattern[inPattern] === '*') {
      [star, afterStar] = [inPattern++, inText];
    } else if (pattern[inPattern] === '?' || pattern[inPattern] === text[inText]) {
      inPattern++;
      inText++;
    } else if (star >= 0) {
      [inPattern, inText] = [star + 1, ++afterStar];
    } else {
      return false;
    }
  }
  return /^\**$/.test(pattern.slice(inPattern));
}

export const wildcard: FunctionProvider = (site) => {
  checkCount('wildcard', site, 3);
  return (event, [pattern, input = event.message.payload, isCaseSensitive = true]) => {
    const fold = (text: string): string => (toBoolean(isCaseSensitive) ? text : text.toLowerCase());
    return matchesGlob(fold(toStr(pattern)), fold(toText(input, event.encoding)));
  };
};

export const dateTime: FunctionProvider = (site) => {
  checkCount('dateTime', site, 2);
  return (_event, parameters) => construct(classNamed('org.mule.el.datetime.DateTime'), parameters);
};
