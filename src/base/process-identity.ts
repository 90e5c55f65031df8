import fs from 'node:fs';
import { codeOf } from './errors.js';

/**
 * A process id alone may belong to another process after a restart. Where `/proc` exists, an identity is
 * `PID-BOOT-START`, which is never reused. Elsewhere it is the bare id.
 */
export function identityOf(pid: number): string {
  const stat = statOf(pid);
  return stat ? `${pid}-${stat.birth}` : String(pid);
}

export function pidOf(identity: string): number {
  return Number.parseInt(identity, 10);
}

/** Whether the identity is exact enough to end the process on the strength of it. */
export function isExact(identity: string): boolean {
  return identity.includes('-');
}

export function isAlive(identity: string): boolean {
  const pid = pidOf(identity);
  if (!(pid > 0)) return false;
  if (isExact(identity)) {
    const stat = statOf(pid);
    return stat !== undefined && !stat.zombie && identity === `${pid}-${stat.birth}`;
  }
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === 'EPERM';
  }
}

function statOf(pid: number): { birth: string; zombie: boolean } | undefined {
  try {
    const stat = fs.readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
    const boot = fs.readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').slice(0, 8);
    return { birth: `${boot}-${fields[19]}`, zombie: fields[0] === 'Z' };
  } catch {
    return undefined;
  }
}
