import { ConfigError } from '../base/config-error.js';
import { decodeSavedText, decodeText } from '../payload/charset.js';

export interface Property {
  readonly key: string;
  readonly value: string;
  readonly line: number;
}

const ESCAPES: Readonly<Record<string, string>> = { t: '\t', n: '\n', r: '\r', f: '\f' };

/** Reads Java's `.properties` syntax. With no `charset`, the bytes decide. */
export function readProperties(bytes: Buffer, file: string, charset?: string): Property[] {
  const lines = (charset ? decodeText(bytes, charset) : decodeSavedText(bytes)).split(/\r\n?|\n/);
  const properties: Property[] = [];
  for (let index = 0; index < lines.length; index++) {
    const line = index + 1;
    let text = unindented(lines[index]);
    if (text === '' || text.startsWith('#') || text.startsWith('!')) continue;
    while (continues(text)) text = text.slice(0, -1) + unindented(lines[++index]);
    const [, key = '', value = ''] = /^((?:[^\\=: \t\f]|\\.)*)[ \t\f]*[=:]?[ \t\f]*(.*)$/s.exec(text) ?? [];
    properties.push({ key: unescaped(key, file, line), value: unescaped(value, file, line), line });
  }
  return properties;
}

export function toMap(properties: readonly Property[]): Map<string, string> {
  return new Map(properties.map(({ key, value }) => [key, value]));
}

function unindented(line = ''): string {
  return line.replace(/^[ \t\f]+/, '');
}

/** A line goes on if it ends in an odd number of backslashes. */
function continues(text: string): boolean {
  let count = 0;
  while (text[text.length - 1 - count] === '\\') count++;
  return count % 2 === 1;
}

function unescaped(text: string, file: string, line: number): string {
  return text.replace(/\\(?:u([0-9a-fA-F]{4})|(.))/gs, (_, code: string | undefined, character: string) => {
    if (code) return String.fromCharCode(Number.parseInt(code, 16));
    if (character !== 'u') return ESCAPES[character] ?? character;
    throw new ConfigError('invalid-file', '"\\u" must be followed by four hexadecimal digits', {
      location: { file, line, column: 1 },
      suggestion: 'In a Windows path, write each backslash twice.',
    });
  });
}
