import path from 'node:path';
import { readConfigFile } from '../config/project-files.js';
import { decodeSavedText } from '../payload/charset.js';
import type { Home } from './home.js';
import type { GivenSetting, SettingKey } from './settings.js';

const MAX_INCLUDE_DEPTH = 10;

const SETTING_OF = new Map<string, SettingKey>([
  ['wrapper.logfile', 'log.file'],
  ['wrapper.logfile.maxsize', 'log.maxSize'],
  ['wrapper.logfile.maxfiles', 'log.maxFiles'],
]);

export interface WrapperConf {
  /** The `-D` options of the JVM. */
  readonly properties: Record<string, string>;
  readonly settings: Map<string, GivenSetting>;
}

/** Splits `key=value`. A `-D` with no value is the empty text, as it is on a JVM. */
export function splitAssignment(text: string): [key: string, value: string] {
  const equals = text.indexOf('=');
  return equals < 0 ? [text, ''] : [text.slice(0, equals), text.slice(equals + 1)];
}

/** Takes what still has a meaning from the Java Service Wrapper's file. `extraLines` count as its last lines. */
export function readWrapperConf(home: Home, extraLines: readonly string[]): WrapperConf {
  const variables = new Map(
    Object.entries({ MULE_APP: 'mule', ...process.env, MULE_HOME: home.root, MULE_BASE: home.root }),
  );
  const expand = (text: string): string =>
    text.replace(/%(\w+)%/g, (whole, name: string) => variables.get(name) ?? whole);
  const values = new Map<string, GivenSetting>();

  const readLine = (line: string, origin: string, depth: number): void => {
    const included = /^#include(?:\.required)?\s+(.+)$/.exec(line.trim())?.[1];
    // The wrapper runs in bin/.
    if (included && depth < MAX_INCLUDE_DEPTH)
      return readFile(path.resolve(home.at('bin'), expand(included)), depth + 1);
    const [key, value] = splitAssignment(withoutComment(line));
    const variable = /^set\.(default\.)?(\w+)$/.exec(key.trim());
    if (!variable?.[2]) values.set(key.trim(), { text: expand(value.trim()), origin });
    else if (!variable[1] || !variables.has(variable[2])) variables.set(variable[2], expand(value.trim()));
  };
  const readFile = (file: string, depth: number): void => {
    const lines = decodeSavedText(readConfigFile(file, file) ?? Buffer.alloc(0)).split(/\r\n?|\n/);
    for (const [index, line] of lines.entries()) readLine(line, `${file}:${index + 1}`, depth);
  };
  readFile(home.at('conf/wrapper.conf'), 0);
  for (const line of extraLines) readLine(line, 'the command line', 0);

  const options = Array.from(values).filter(([key]) => /^wrapper\.java\.additional\.(\d+|<n\d*>)$/.test(key));
  const definitions = options.flatMap(([, { text }]) => /^-D(.+)$/s.exec(withoutQuotes(text))?.[1] ?? []);
  const settings = Array.from(SETTING_OF).flatMap(([key, setting]) => {
    const given = values.get(key);
    if (!given?.text) return [];
    return [
      [
        setting,
        setting === 'log.file' ? { ...given, text: path.resolve(home.at('bin'), given.text) } : given,
      ] as const,
    ];
  });
  return { properties: Object.fromEntries(definitions.map(splitAssignment)), settings: new Map(settings) };
}

/** Outside quotes, `#` starts a comment and `##` is a hash sign. */
function withoutComment(line: string): string {
  return line.replace(/"[^"]*"|##|#.*/g, (match) => {
    if (match === '##') return '#';
    return match.startsWith('"') ? match : '';
  });
}

function withoutQuotes(option: string): string {
  return option.replace(/\\"|"/g, (match) => (match === '"' ? '' : '"'));
}
