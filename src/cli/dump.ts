import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { UsageError } from '../base/errors.js';
import { fileStamp } from '../config/inputs.js';
import { Home } from '../server/home.js';
import { dumpFile, readRunState } from '../server/run-state.js';
import { signalServer } from './stop.js';

const WAIT_MS = 10_000;

/** As on a JVM, SIGQUIT asks for the dump, and it also goes to the log. */
export async function runDump(homeFolder: string | undefined): Promise<number> {
  const home = new Home(homeFolder);
  const pid = readRunState(home)?.pid;
  if (!pid) throw new UsageError(`No server is running in ${home.root}`);
  const file = dumpFile(home);
  const before = fileStamp(file);
  signalServer(pid, 'SIGQUIT');
  for (const deadline = performance.now() + WAIT_MS; fileStamp(file) === before; await sleep(25)) {
    if (performance.now() > deadline)
      throw new UsageError(`The server (pid ${pid}) did not answer within ${WAIT_MS} ms`);
  }
  process.stdout.write(fs.readFileSync(file));
  return 0;
}
