import type { ArtifactState } from '../server/deployer.js';
import { Home } from '../server/home.js';
import { type ArtifactStatus, readRunState } from '../server/run-state.js';

/** The exit codes that the Linux Standard Base gives `status`. */
export const LSB = { running: 0, deadWithState: 1, notRunning: 3 } as const;

const WORDS: Readonly<Record<ArtifactState, string>> = {
  running: 'running',
  stale: 'running its last good version, because the latest failed',
  restarting: 'restarting after a crash',
  failed: 'failed',
};

export function describeArtifacts(artifacts: readonly ArtifactStatus[]): string[] {
  if (artifacts.length === 0) return ['  No applications'];
  return artifacts.flatMap(({ kind, name, state, failure }) => [
    `  ${name}${kind === 'domain' ? ' (domain)' : ''}: ${WORDS[state]}`,
    ...(failure?.split('\n').map((line) => `    ${line}`) ?? []),
  ]);
}

export function runStatus(homeFolder: string | undefined): number {
  const home = new Home(homeFolder);
  const state = readRunState(home);
  if (!state?.pid) {
    console.log(`No server is running in ${home.root}${state ? '. The last one did not stop cleanly' : ''}`);
    return state ? LSB.deadWithState : LSB.notRunning;
  }
  console.log(
    [
      `Running in ${home.root} (pid ${state.pid}) since ${state.startedAt}`,
      ...describeArtifacts(state.artifacts),
    ].join('\n'),
  );
  return LSB.running;
}
