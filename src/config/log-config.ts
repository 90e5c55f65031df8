import { ConfigError } from '../base/config-error.js';
import type { Location } from '../base/location.js';
import { LOG_LEVELS, type LogLevel, type LogLevels } from '../base/logger.js';
import { readProperties } from './properties.js';
import type { Resource } from './resources.js';
import { attributeOf, type XmlElement } from './xml-element.js';
import { decodeXml } from './xml-encoding.js';
import { readXml } from './xml-reader.js';

/** In the order in which Mule prefers them. */
export const LOG_CONFIG_FILES = ['log4j2.xml', 'log4j.xml', 'log4j.properties'] as const;

interface Entry {
  readonly category: string;
  readonly level: string | undefined;
  readonly location: Location;
}

export function parseLogLevel(text: string): LogLevel | undefined {
  const name = text.trim().toUpperCase();
  return name === 'ALL' ? 'TRACE' : LOG_LEVELS.find((level) => level === name);
}

/** Takes the levels from a log4j 1 or 2 configuration. Appenders and layouts are the server's business. */
export function readLogLevels(
  { file, bytes }: Resource,
  expand: (text: string) => string,
  warn: (fault: ConfigError) => void,
): LogLevels {
  const entries = file.endsWith('.xml')
    ? xmlEntries(readXml(decodeXml(bytes, file), file))
    : propertyEntries(bytes, file);
  const levels = new Map<string, LogLevel>();
  for (const { category, level = '', location } of entries) {
    // log4j 2 writes `${sys:name:-default}` where Spring writes `${name:default}`.
    const text = expand(level.replace(/\$\{(sys|env):/g, '${').replaceAll(':-', ':')).trim();
    if (/^(|inherited|null)$/i.test(text)) continue;
    const parsed = parseLogLevel(text);
    if (parsed) levels.set(category, parsed);
    else warn(new ConfigError('invalid-value', `"${text}" is not a log level`, { location }));
  }
  return Object.fromEntries(levels);
}

function propertyEntries(bytes: Buffer, file: string): Entry[] {
  return readProperties(bytes, file).flatMap(({ key, value, line }) => {
    const match = /^log4j\.(?:root(?:Logger|Category)|(?:logger|category)\.(.+))$/.exec(key);
    return match
      ? [{ category: match[1] ?? '', level: value.split(',')[0], location: { file, line, column: 1 } }]
      : [];
  });
}

function xmlEntries(element: XmlElement): Entry[] {
  const isRoot = /^(async)?root$/i.test(element.name);
  if (!isRoot && !/^((async)?logger|category)$/i.test(element.name))
    return element.children.flatMap(xmlEntries);
  const child = element.children.find(({ name }) => /^(level|priority)$/i.test(name));
  const level = attributeOf(element, 'level') ?? (child && (attributeOf(child, 'value') ?? child.text));
  const category = isRoot ? '' : attributeOf(element, 'name')?.value;
  return category === undefined ? [] : [{ category, level: level?.value, location: element.location }];
}
