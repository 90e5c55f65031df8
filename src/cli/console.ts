import { messageOf } from '../base/errors.js';
import { deferred } from '../base/maybe-promise.js';
import { forkHost } from '../server/fork-host.js';
import type { ArtifactStatus } from '../server/run-state.js';
import { type LaunchOptions, readServerConfig } from '../server/server-config.js';

/** What a detached server tells `esb start`, which waits for it. */
export type StartReport = { readonly artifacts: readonly ArtifactStatus[] } | { readonly error: string };

/** Set by `esb start` for the server that it detaches. */
export const DETACHED_VARIABLE = 'ESB_INTERNAL_DETACHED';

function tellStarter(report: StartReport): Promise<void> {
  const sent = deferred();
  if (!process.env[DETACHED_VARIABLE] || !process.connected) return Promise.resolve();
  process.send?.(report, undefined, undefined, () => sent.resolve());
  return sent.promise;
}

/** Runs the server in the foreground until it is told to stop. */
export async function runConsole(options: LaunchOptions): Promise<number> {
  const stopRequested = deferred();
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => stopRequested.resolve());
  try {
    const config = readServerConfig(options);
    config.home.create();
    const firstHost = forkHost(config);
    const { Supervisor } = await import('../server/supervisor.js');
    const supervisor = new Supervisor(config, firstHost);
    const logFault = (error: unknown): void =>
      supervisor.logs.server.error(error instanceof Error ? `${error.stack}` : String(error));
    // The supervisor holds every application's ports, so one fault of its own must not end them all.
    process.on('uncaughtException', logFault);
    process.on('SIGHUP', () => supervisor.logs.closeFiles());
    process.on('SIGQUIT', () => void supervisor.dump().catch(logFault));
    try {
      const started = supervisor.start().then((artifacts) => tellStarter({ artifacts }));
      await Promise.race([stopRequested.promise, started.then(() => stopRequested.promise)]);
    } finally {
      await supervisor.stop();
    }
    return 0;
  } catch (error) {
    await tellStarter({ error: messageOf(error) });
    throw error;
  }
}
