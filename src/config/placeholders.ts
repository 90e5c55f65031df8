import { ConfigError } from '../base/config-error.js';

const MAX_EXPANSIONS = 10_000;
const MAX_LENGTH = 1_000_000;

export interface Expanded {
  readonly text: string;
  /** The placeholders that have no value. They stay in `text` as written. */
  readonly missing: readonly string[];
}

/** Replaces `${name}`, also inside a name or a value. With `defaults`, `${name:text}` falls back to `text`. */
export function expandPlaceholders(
  source: string,
  lookUp: (name: string) => string | undefined,
  defaults: boolean,
): Expanded {
  const missing: string[] = [];
  let expansions = 0;

  const valueOf = (written: string, trail: readonly string[]): string => {
    if (++expansions > MAX_EXPANSIONS) throw tooLarge();
    const colon = defaults ? outside(written, ':', 0) : -1;
    const name = expand(colon < 0 ? written : written.slice(0, colon), trail);
    if (trail.includes(name)) {
      throw new ConfigError(
        'circular-reference',
        `Placeholders are defined by each other: ${[...trail, name].join(' → ')}`,
      );
    }
    const value = lookUp(name);
    if (value !== undefined) return expand(value, [...trail, name]);
    if (colon >= 0) return expand(written.slice(colon + 1), trail);
    missing.push(name);
    return `\${${name}}`;
  };

  const expand = (text: string, trail: readonly string[]): string => {
    let result = '';
    let position = 0;
    for (let start = text.indexOf('${'); start >= 0; start = text.indexOf('${', position)) {
      const end = outside(text, '}', start + 2);
      if (end < 0) break;
      result += text.slice(position, start) + valueOf(text.slice(start + 2, end), trail);
      if (result.length > MAX_LENGTH + source.length) throw tooLarge();
      position = end + 1;
    }
    return result + text.slice(position);
  };

  return { text: expand(source, []), missing };
}

function tooLarge(): ConfigError {
  const message = `Placeholders expand past the limit of ${MAX_EXPANSIONS} replacements or ${MAX_LENGTH} characters`;
  return new ConfigError('limit-exceeded', message);
}

/** The first `wanted` from `start` on that is not inside nested braces. */
function outside(text: string, wanted: string, start: number): number {
  let depth = 0;
  for (let index = start; index < text.length; index++) {
    if (depth === 0 && text[index] === wanted) return index;
    if (text[index] === '{') depth++;
    else if (text[index] === '}') depth--;
  }
  return -1;
}
