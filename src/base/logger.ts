import type { pino as Pino, Logger as PinoLogger } from 'pino';
import { lazyRequire } from './lazy-require.js';
import type { Secrets } from './secrets.js';

const loadPino = lazyRequire<typeof Pino>('pino');

export const LOG_LEVELS = ['TRACE', 'DEBUG', 'INFO', 'WARN', 'ERROR', 'FATAL', 'OFF'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];
export type RecordLevel = Exclude<LogLevel, 'OFF'>;

/** Levels by category. The empty category is the root, and `a.b` also covers `a.b.c`. */
export type LogLevels = Readonly<Record<string, LogLevel>>;

/** One line of JSON, as `Logs` writes it. */
export interface LogRecord {
  readonly level: RecordLevel;
  readonly time: string;
  readonly app?: string;
  readonly category: string;
  readonly msg: string;
}

export interface Logger {
  isEnabled(level: RecordLevel): boolean;
  log(level: RecordLevel, message: string): void;
  debug(message: string): void;
  info(message: string): void;
  warn(message: string): void;
  error(message: string): void;
}

export interface LogsOptions {
  readonly app?: string;
  readonly levels: LogLevels;
  readonly secrets: Secrets;
  /** Takes each record as a line of JSON. */
  readonly write: (line: string) => void;
}

/** The loggers of one application, or of the server itself. */
export class Logs {
  readonly #options: LogsOptions;
  #levels: Map<string, LogLevel>;
  #pino: PinoLogger | undefined;

  constructor(options: LogsOptions) {
    this.#options = options;
    this.#levels = new Map(Object.entries(options.levels));
  }

  /** Loggers that were handed out earlier follow the change. */
  setLevels(levels: LogLevels): void {
    this.#levels = new Map([...this.#levels, ...Object.entries(levels)]);
  }

  logger(category: string): Logger {
    let knownLevels: Map<string, LogLevel> | undefined;
    let threshold = 0;
    const isEnabled = (level: RecordLevel): boolean => {
      if (knownLevels !== this.#levels) {
        knownLevels = this.#levels;
        threshold = LOG_LEVELS.indexOf(this.#levelOf(category));
      }
      return LOG_LEVELS.indexOf(level) >= threshold;
    };
    const log = (level: RecordLevel, message: string): void => {
      if (isEnabled(level)) this.#write(level, category, message);
    };
    return {
      isEnabled,
      log,
      debug: (message) => log('DEBUG', message),
      info: (message) => log('INFO', message),
      warn: (message) => log('WARN', message),
      error: (message) => log('ERROR', message),
    };
  }

  #levelOf(category: string): LogLevel {
    for (let name = category; name; name = name.slice(0, Math.max(0, name.lastIndexOf('.')))) {
      const level = this.#levels.get(name);
      if (level) return level;
    }
    return this.#levels.get('') ?? 'INFO';
  }

  #write(level: RecordLevel, category: string, message: string): void {
    const { app, secrets, write } = this.#options;
    this.#pino ??= loadPino()(
      {
        level: 'trace',
        base: { app },
        timestamp: loadPino().stdTimeFunctions.isoTime,
        formatters: { level: (label) => ({ level: label.toUpperCase() }) },
      },
      { write },
    );
    this.#pino[level.toLowerCase() as Lowercase<RecordLevel>]({ category }, secrets.mask(message));
  }
}
