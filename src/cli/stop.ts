import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, UsageError } from '../base/errors.js';
import { isAlive } from '../base/process-identity.js';
import { Home } from '../server/home.js';
import { readRunState } from '../server/run-state.js';

export function signalServer(pid: number, signal: NodeJS.Signals): void {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (codeOf(error) !== 'ESRCH') throw new UsageError(`This user may not signal the server (pid ${pid})`);
  }
}

/** Returns when the server has drained and gone. The server bounds that wait itself. */
export async function runStop(homeFolder: string | undefined): Promise<number> {
  const home = new Home(homeFolder);
  const state = readRunState(home);
  if (!state?.pid) {
    console.log(`No server is running in ${home.root}`);
    return 0;
  }
  signalServer(state.pid, 'SIGTERM');
  while (isAlive(state.identity)) await sleep(25);
  console.log('Stopped');
  return 0;
}
