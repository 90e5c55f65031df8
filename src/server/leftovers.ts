import fs from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isAlive, isExact, pidOf } from '../base/process-identity.js';
import { STAGING_PREFIX } from './archive-installer.js';
import { ANCHOR_SUFFIX } from './artifact.js';
import type { Home } from './home.js';

/** A host whose supervisor is gone exits by itself within this time, unless it hangs. */
const ORPHAN_EXIT_MS = 2000;

/** Clears away what a server that was killed left behind. */
export async function clearLeftovers(home: Home): Promise<void> {
  const hosts = await fs.readdir(home.temporary);
  const deadline = performance.now() + ORPHAN_EXIT_MS;
  for (const identity of hosts) {
    while (isAlive(identity) && performance.now() < deadline) await sleep(20);
    if (isExact(identity) && isAlive(identity)) process.kill(pidOf(identity), 'SIGKILL');
    await fs.rm(path.join(home.temporary, identity), { recursive: true, force: true });
  }
  for (const kind of ['domain', 'app'] as const) {
    const folder = home.artifacts(kind);
    for (const entry of await fs.readdir(folder)) {
      // A folder that cannot be written to is reported when it is needed.
      await clearEntry(folder, entry).catch(() => undefined);
    }
  }
}

async function clearEntry(folder: string, entry: string): Promise<void> {
  const file = path.join(folder, entry);
  if (entry.endsWith(ANCHOR_SUFFIX)) return fs.rm(file);
  if (!entry.startsWith(STAGING_PREFIX)) return;
  // The kill came in the middle of putting an archive in place. The archive is still there, and is tried again.
  await fs.rm(path.join(file, 'new'), { recursive: true, force: true });
  await fs
    .rename(path.join(file, 'old'), path.join(folder, entry.slice(STAGING_PREFIX.length)))
    .catch(() => undefined);
  await fs.rmdir(file);
}
