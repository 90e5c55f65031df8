import { ConfigError } from '../base/config-error.js';

/** The text between `#[` and its `]`, and where in the whole value that text starts. */
export interface Embedded {
  readonly source: string;
  readonly offset: number;
}

/** Splits text into its literal runs and its `#[…]` expressions. */
export function splitTemplate(text: string): (string | Embedded)[] {
  const parts: (string | Embedded)[] = [];
  let position = 0;
  for (let start = text.indexOf('#['); start >= 0; start = text.indexOf('#[', position)) {
    const offset = start + 2;
    // The older evaluators take free text, where a lone quote opens no string.
    const end = closingBracket(text, offset, true) ?? closingBracket(text, offset, false);
    if (end === undefined) {
      throw new ConfigError('invalid-expression', 'This "#[" is never closed with "]"', { offset: start });
    }
    if (start > position) parts.push(text.slice(position, start));
    parts.push({ source: text.slice(offset, end), offset });
    position = end + 1;
  }
  if (position < text.length) parts.push(text.slice(position));
  return parts;
}

function closingBracket(text: string, from: number, skipStrings: boolean): number | undefined {
  let depth = 1;
  let quote: string | undefined;
  for (let index = from; index < text.length; index++) {
    const character = text[index];
    if (quote) {
      if (character === '\\') index++;
      else if (character === quote) quote = undefined;
    } else if (skipStrings && (character === '"' || character === "'")) {
      quote = character;
    } else if (character === '[') {
      depth++;
    } else if (character === ']' && --depth === 0) {
      return index;
    }
  }
  return undefined;
}
