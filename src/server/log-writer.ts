import path from 'node:path';
import type { Readable } from 'node:stream';
import { codeOf, messageOf, UsageError } from '../base/errors.js';
import { type Logger, type LogRecord, Logs } from '../base/logger.js';
import { isSecretName, Secrets } from '../base/secrets.js';
import { RotatingFile } from './rotating-file.js';
import type { ServerConfig } from './server-config.js';

/** The only writer of the log files. It also copies every line to standard output. */
export class LogWriter {
  /** For the server's own lines. */
  readonly server: Logger;

  readonly #config: ServerConfig;
  readonly #secrets = new Secrets();
  readonly #files = new Map<string, RotatingFile>();
  readonly #failing = new Set<RotatingFile>();

  constructor(config: ServerConfig) {
    this.#config = config;
    for (const [name, value] of Object.entries(config.properties))
      if (isSecretName(name)) this.#secrets.add(value);
    // Deployments are reported whatever the root level is, unless this category is named.
    this.server = this.#logs(undefined, { esb: 'INFO', ...config.logLevels }).logger('esb.server');
    // A reader that goes away, such as `head`, must not take the server with it.
    process.stdout.on('error', () => undefined);
    try {
      this.#fileOf(undefined).open();
    } catch (error) {
      throw new UsageError(`The log ${config.logFile} cannot be written to (${codeOf(error)})`);
    }
  }

  /** Takes the records that a host writes. */
  readRecords(stream: Readable): void {
    onLines(stream, (lines) => this.#write(lines));
  }

  /** Takes what a host prints past its logger, such as Node's last words when it runs out of memory. */
  readText(stream: Readable, category: 'stdout' | 'stderr', app: () => string | undefined): void {
    onLines(stream, (lines) => {
      const logger = this.#logs(app(), {}).logger(category);
      for (const line of lines) logger.log(category === 'stderr' ? 'ERROR' : 'INFO', line);
    });
  }

  /** Files open again when they are next written to. */
  closeFiles(): void {
    for (const file of this.#files.values()) file.close();
    this.#files.clear();
    this.#failing.clear();
  }

  #logs(app: string | undefined, levels: ServerConfig['logLevels']): Logs {
    return new Logs({ app, levels, secrets: this.#secrets, write: (line) => this.#write([line.trimEnd()]) });
  }

  #write(lines: readonly string[]): void {
    const isJson = this.#config.settings['log.format'] === 'json';
    const byFile = new Map<RotatingFile, string[]>();
    let output = '';
    for (const line of lines) {
      const record = parseRecord(line);
      if (!record) continue;
      const entry = `${isJson ? line : formatText(record)}\n`;
      const file = this.#fileOf(record.app);
      const entries = byFile.get(file) ?? [];
      byFile.set(file, entries);
      entries.push(entry);
      output += entry;
    }
    for (const [file, entries] of byFile) this.#append(file, entries);
    process.stdout.write(output);
  }

  /** A full disk costs log lines, not messages. It is reported once. */
  #append(file: RotatingFile, entries: readonly string[]): void {
    try {
      file.write(entries);
      this.#failing.delete(file);
    } catch (error) {
      file.close();
      if (this.#failing.has(file)) return;
      this.#failing.add(file);
      this.server.error(`The log ${file.file} cannot be written to: ${messageOf(error)}`);
    }
  }

  #fileOf(app: string | undefined): RotatingFile {
    const { logFile, settings } = this.#config;
    const name = app === undefined ? logFile : path.join(path.dirname(logFile), `${path.basename(app)}.log`);
    const file =
      this.#files.get(name) ??
      new RotatingFile(name, { maxSize: settings['log.maxSize'], maxFiles: settings['log.maxFiles'] });
    this.#files.set(name, file);
    return file;
  }
}

function onLines(stream: Readable, take: (lines: string[]) => void): void {
  let unfinished = '';
  stream.setEncoding('utf8');
  stream.on('data', (text: string) => {
    const end = text.lastIndexOf('\n');
    if (end >= 0) take((unfinished + text.slice(0, end)).split('\n'));
    unfinished = end >= 0 ? text.slice(end + 1) : unfinished + text;
  });
  stream.on('end', () => unfinished && take([unfinished]));
  stream.on('error', () => undefined);
}

/** A host that is killed while it writes leaves half a record. */
function parseRecord(line: string): LogRecord | undefined {
  try {
    const record = JSON.parse(line) as LogRecord | null;
    return typeof record?.msg === 'string' ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Further lines are indented and control codes are spelled out, so message data cannot pose as an entry. */
function formatText({ time, level, app, category, msg }: LogRecord): string {
  const text = msg
    .replace(/\r\n?|\n/g, '\n    ')
    .replace(/[^\P{Cc}\n\t]/gu, (code) => `\\x${code.charCodeAt(0).toString(16).padStart(2, '0')}`);
  return `${time} ${level.padEnd(5)} ${app === undefined ? '' : `[${app}] `}${category}: ${text}`;
}
