import { fork } from 'node:child_process';
import path from 'node:path';
import { UsageError } from '../base/errors.js';
import { PACKAGE_ROOT } from '../base/paths.js';
import { type LaunchOptions, readServerConfig } from '../server/server-config.js';
import { DETACHED_VARIABLE, type StartReport } from './console.js';
import { describeArtifacts } from './status.js';

/** Starts the server in the background. Exits with 1 if any application failed, although the server then runs. */
export async function runStart(options: LaunchOptions): Promise<number> {
  const { home, logFile } = readServerConfig(options);
  const parameters = [
    'console',
    `--home=${home.root}`,
    ...(options.apps ? [`--app=${options.apps.join(':')}`] : []),
    ...Object.entries(options.properties).map(([key, value]) => `-M-D${key}=${value}`),
    ...options.wrapperLines.map((line) => `-W${line}`),
  ];
  const server = fork(path.join(PACKAGE_ROOT, 'bin/esb.js'), parameters, {
    detached: true,
    env: { ...process.env, [DETACHED_VARIABLE]: 'true' },
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  });
  const report = await new Promise<StartReport>((resolve, reject) => {
    server.once('message', (message) => resolve(message as StartReport)).once('error', reject);
    server.once('disconnect', () =>
      resolve({ error: `The server ended while it was starting. See ${logFile}` }),
    );
  });
  if (server.connected) server.disconnect();
  server.unref();
  if ('error' in report) throw new UsageError(report.error);
  console.log(
    [
      `Started in ${home.root} (pid ${server.pid}). The log is ${logFile}`,
      ...describeArtifacts(report.artifacts),
    ].join('\n'),
  );
  return report.artifacts.every(({ state }) => state === 'running') ? 0 : 1;
}
