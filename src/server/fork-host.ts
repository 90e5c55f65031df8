import { type ChildProcess, fork } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import type { ServerConfig } from './server-config.js';

/** Apart from the rest of the supervisor, so that the first host can boot while that is still loading. */
export function forkHost({ home, settings }: ServerConfig): ChildProcess {
  const heapMegabytes = Math.ceil(settings['host.maxHeap'] / 1024 / 1024);
  const child = fork(fileURLToPath(new URL('../host/main.js', import.meta.url)), {
    cwd: home.root,
    execArgv: heapMegabytes > 0 ? [`--max-old-space-size=${heapMegabytes}`] : [],
    stdio: ['ignore', 'pipe', 'pipe', 'pipe', 'ipc'],
  });
  // A failure to start shows as the process's end.
  return child.on('error', () => undefined);
}
