import { type LaunchOptions, readServerConfig } from '../../server/server-config.js';
import { type CheckResult, type InspectFlags, inspect } from './inspect.js';
import { describeResult } from './report.js';
import { findTargets } from './targets.js';

export interface CheckFlags extends InspectFlags {
  readonly json?: boolean;
}

export async function runCheck(
  paths: readonly string[],
  flags: CheckFlags,
  options: LaunchOptions,
): Promise<number> {
  const config = readServerConfig(options);
  const applications: CheckResult[] = [];
  for (const target of paths.flatMap(findTargets)) {
    const result = await inspect(target, config, flags);
    applications.push(result);
    if (!flags.json) console.log(describeResult(result));
  }
  const passed = applications.filter(({ ok }) => ok).length;
  const ok = passed === applications.length;
  if (flags.json) console.log(JSON.stringify({ version: 1, ok, applications }, undefined, 2));
  else if (applications.length > 1) console.log(`\n${passed} of ${applications.length} are OK`);
  return ok ? 0 : 1;
}
