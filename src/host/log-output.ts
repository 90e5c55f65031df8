import { Console } from 'node:console';
import fs from 'node:fs';
import { Writable } from 'node:stream';
import { codeOf } from '../base/errors.js';
import type { Logs, RecordLevel } from '../base/logger.js';
import { LOG_DESCRIPTOR } from './protocol.js';

/** Blocks while the pipe is full: a flood of lines slows its own application, and a crash loses none. */
export function writeLog(line: string): void {
  const bytes = Buffer.from(line);
  for (let written = 0; written < bytes.length; ) {
    try {
      written += fs.writeSync(LOG_DESCRIPTOR, bytes, written);
    } catch (error) {
      // Anything else means that the supervisor is gone, and there is nobody left to tell.
      if (codeOf(error) !== 'EAGAIN') return;
    }
  }
}

/** Sends what the user's code prints through the log, where secrets are masked. */
export function redirectConsole(logs: Logs): void {
  const logger = logs.logger('console');
  const streamAt = (level: RecordLevel): Writable =>
    new Writable({
      write(chunk: Buffer, _encoding, done) {
        logger.log(level, chunk.toString().trimEnd());
        done();
      },
    });
  globalThis.console = new Console(streamAt('INFO'), streamAt('ERROR'));
}
