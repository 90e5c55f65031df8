import { messageOf, UsageError } from '../base/errors.js';
import { DEFAULT_LIMITS } from '../base/limits.js';
import type { LogLevel, LogLevels } from '../base/logger.js';
import { didYouMean } from '../base/suggest.js';
import { parseLogLevel } from '../config/log-config.js';
import type { Property } from '../config/properties.js';

interface Setting<T> {
  readonly doc: string;
  readonly defaultText: string;
  /** Throws an error whose message completes "… must be". */
  readonly parse: (text: string) => T;
}

const SIZE_UNITS = ['', 'k', 'm', 'g', 't'];

function fail(wanted: string): never {
  throw new Error(wanted);
}

function count(doc: string, value: number, min = 1): Setting<number> {
  const parse = (text: string): number =>
    /^\d{1,9}$/.test(text) && Number(text) >= min ? Number(text) : fail(`a whole number of ${min} or more`);
  return { doc, defaultText: String(value), parse };
}

function size(doc: string, bytes: number): Setting<number> {
  const power = SIZE_UNITS.findLastIndex((_, index) => bytes > 0 && bytes % 1024 ** index === 0);
  const parse = (text: string): number => {
    const [, digits, unit = ''] =
      /^(\d+) ?([kmgt]?)b?$/i.exec(text) ?? fail('a size, such as 500k, 10m or 1g');
    return Number(digits) * 1024 ** SIZE_UNITS.indexOf(unit.toLowerCase());
  };
  return { doc, defaultText: power < 0 ? '0' : `${bytes / 1024 ** power}${SIZE_UNITS[power]}`, parse };
}

function word<const Word extends string>(doc: string, words: readonly [Word, ...Word[]]): Setting<Word> {
  const parse = (text: string): Word =>
    words.find((candidate) => candidate === text.toLowerCase()) ?? fail(words.join(' or '));
  return { doc, defaultText: words[0], parse };
}

function level(text: string): LogLevel {
  return parseLogLevel(text) ?? fail('TRACE, DEBUG, INFO, WARN, ERROR, FATAL or OFF');
}

function levels(text: string): LogLevels {
  const pairs = text.split(',').filter((pair) => pair.trim());
  return Object.fromEntries(
    pairs.map((pair) => {
      const [, category = '', name = ''] =
        /^\s*(\S+?)\s*[=:](.*)$/.exec(pair) ?? fail('a list of category=LEVEL');
      return [category, level(name)];
    }),
  );
}

const MB = 1024 * 1024;

/** The settings file is written from this table. */
export const SETTINGS = {
  'log.level': {
    doc: 'The root level. Unset, it comes from a log4j file in conf/, or is INFO.',
    defaultText: '',
    parse: (text: string) => (text ? level(text) : undefined),
  },
  'log.levels': {
    doc: 'Levels by category, such as com.acme=DEBUG,org.mule=WARN.',
    defaultText: '',
    parse: levels,
  },
  'log.format': word('The form of log lines: text or json.', ['text', 'json']),
  'log.file': {
    doc: "The server's log. Those of the applications go beside it.",
    defaultText: 'logs/mule.log',
    parse: (text: string) => text || fail('a path'),
  },
  'log.maxSize': size('A log is rotated at this size. 0 never rotates.', MB),
  'log.maxFiles': count('How many rotated files of each log are kept. 0 keeps all.', 10, 0),
  'deploy.watch': word('Whether file system events are used. With false, only the rescan finds changes.', [
    'true',
    'false',
  ]),
  'deploy.rescanInterval': count(
    'Milliseconds between rescans, which find changes on mounts that send no events.',
    5000,
    50,
  ),
  'deploy.startTimeout': count('Milliseconds that an application may take to load and start.', 60_000),
  'deploy.drainTimeout': count('Milliseconds that an old version gets to finish its messages.', 20_000, 0),
  'deploy.trashEntries': count('How many undeployed or replaced folders are kept in .esb/trash.', 20),
  'archive.maxSize': size('The most that a zip may unpack to.', 1024 * MB),
  'archive.maxEntries': count('The most entries that a zip may have.', 50_000),
  'host.hangTimeout': count(
    "Milliseconds after which an application's process that does not answer is replaced.",
    30_000,
    100,
  ),
  'host.maxHeap': size("The JavaScript heap of each application's process. 0 leaves it to Node.", 0),
  'message.maxInMemory': size(
    'A body past this size is kept in a temporary file.',
    DEFAULT_LIMITS.bodyInMemory,
  ),
  'message.maxSize': size(
    'A body that arrives over the network is refused past this size.',
    DEFAULT_LIMITS.bodySize,
  ),
  'queue.maxLength': count(
    'How many messages an in-memory queue holds before its senders wait.',
    DEFAULT_LIMITS.queueLength,
  ),
  'failed.maxMessages': count(
    'How many failed messages are stored for each application.',
    DEFAULT_LIMITS.failedMessages,
  ),
} satisfies Record<string, Setting<unknown>>;

export type SettingKey = keyof typeof SETTINGS;
export type Settings = { readonly [Key in SettingKey]: ReturnType<(typeof SETTINGS)[Key]['parse']> };

/** A value, and where it was given. */
export interface GivenSetting {
  readonly text: string;
  readonly origin: string;
}

/** `log.maxSize` is `ESB_LOG_MAX_SIZE`. */
export function variableOf(key: string): string {
  return `ESB_${key.replace(/[A-Z]/g, '_$&').replaceAll('.', '_').toUpperCase()}`;
}

/** The environment outranks the settings file, and that outranks `fallbacks`. */
export function resolveSettings(
  file: { readonly name: string; readonly properties: readonly Property[] },
  fallbacks: ReadonlyMap<string, GivenSetting>,
  environment: NodeJS.ProcessEnv,
): Settings {
  const given = new Map(fallbacks);
  for (const { key, value, line } of file.properties) {
    const origin = `${file.name}:${line}`;
    if (!Object.hasOwn(SETTINGS, key)) {
      throw new UsageError(
        `${origin}: there is no setting "${key}". ${didYouMean(key, Object.keys(SETTINGS)) ?? ''}`.trim(),
      );
    }
    given.set(key, { text: value, origin });
  }
  const entries = Object.entries(SETTINGS).map(([key, setting]) => {
    const variable = variableOf(key);
    const fromEnvironment = environment[variable];
    const { text, origin } = fromEnvironment
      ? { text: fromEnvironment, origin: variable }
      : (given.get(key) ?? { text: setting.defaultText, origin: 'default' });
    try {
      return [key, setting.parse(text.trim())];
    } catch (error) {
      throw new UsageError(`${origin}: ${key} is "${text}", but must be ${messageOf(error)}`);
    }
  });
  return Object.fromEntries(entries) as Settings;
}

export function settingsTemplate(): string {
  const heading =
    '# Settings of this server, shown with their defaults. They are read at start.\n# The environment variable that is named with each one outranks it.\n';
  const entries = Object.entries(SETTINGS).map(
    ([key, { doc, defaultText }]) => `\n# ${doc}\n# Variable: ${variableOf(key)}\n#${key}=${defaultText}\n`,
  );
  return heading + entries.join('');
}
