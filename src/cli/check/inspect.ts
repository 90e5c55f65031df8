import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { type Loaded, loadApplication } from '../../application/load.js';
import { NO_PLATFORM } from '../../application/platform.js';
import { ERROR_CODES, type ErrorCode } from '../../base/error-codes.js';
import { messageOf, UsageError } from '../../base/errors.js';
import { domainNamedIn } from '../../config/descriptor.js';
import { type Diagnostic, hasErrors } from '../../config/diagnostics.js';
import { FolderFiles } from '../../config/project-files.js';
import { unpack } from '../../server/archive.js';
import type { ServerConfig } from '../../server/server-config.js';
import { scaffoldAll } from './scaffold.js';
import { findDomain, kindOf, type Target, wholeTarget } from './targets.js';
import { validateAgainstSchemas } from './xsd.js';

export interface CheckResult {
  readonly name: string;
  readonly path: string;
  readonly ok: boolean;
  /** Their files are relative to the application's folder. */
  readonly diagnostics: readonly Diagnostic[];
  /** The skeletons that `--scaffold` wrote. The diagnostics are from before that. */
  readonly scaffolded?: readonly string[];
}

export interface InspectFlags {
  readonly xsd?: boolean;
  readonly scaffold?: boolean;
}

type Findings = Pick<CheckResult, 'diagnostics' | 'scaffolded'>;

function faultOf(target: Target, code: ErrorCode, message: string): Diagnostic {
  return {
    severity: 'error',
    code,
    category: ERROR_CODES[code].category,
    message,
    file: path.basename(target.source),
    line: 1,
    column: 1,
  };
}

/** Loads the target as a deployment would, and starts nothing. */
export async function inspect(
  target: Target,
  config: ServerConfig,
  flags: InspectFlags,
): Promise<CheckResult> {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), 'esb-check-'));
  try {
    const findings = await diagnose(target, config, scratch, flags);
    return { name: target.name, path: target.path, ok: !hasErrors(findings.diagnostics), ...findings };
  } finally {
    await fs.rm(scratch, { recursive: true, force: true });
  }
}

async function diagnose(
  target: Target,
  config: ServerConfig,
  scratch: string,
  flags: InspectFlags,
): Promise<Findings> {
  const stats = await fs.stat(target.source).catch(() => undefined);
  if (!stats) return { diagnostics: [faultOf(target, 'missing-file', `${target.path} does not exist`)] };
  if (flags.scaffold && !stats.isDirectory()) {
    throw new UsageError(`--scaffold cannot write into the archive ${target.path}. Unpack it first.`);
  }
  const folder = stats.isDirectory() ? target.source : path.join(scratch, target.name);
  try {
    if (!stats.isDirectory()) await unpack(target.source, folder, config.settings);
  } catch (error) {
    return {
      diagnostics: [faultOf(target, 'invalid-file', `The archive cannot be unpacked: ${messageOf(error)}`)],
    };
  }

  const load = ({ name, configResources }: Target, appHome: string, domain?: Loaded): Promise<Loaded> =>
    loadApplication({
      kind: kindOf(appHome),
      name,
      appHome,
      configResources,
      files: new FolderFiles(appHome),
      domain: domain?.application,
      serverHome: config.home.root,
      dataFolder: scratch,
      temporaryFolder: scratch,
      properties: config.properties,
      limits: config.limits,
      logLevels: {},
      writeLog: () => undefined,
      platform: NO_PLATFORM,
      checking: true,
    });
  const domainName = kindOf(folder) === 'app' ? domainNamedIn(() => new FolderFiles(folder)) : undefined;
  const domainFolder = domainName && findDomain(domainName, target.source, config.home.artifacts('domain'));
  const domain = domainFolder ? await load(wholeTarget(domainFolder), domainFolder) : undefined;
  const { application, diagnostics } = await load(target, folder, domain);
  const inDomain = (domain?.diagnostics ?? [])
    .filter(({ severity }) => severity === 'error')
    .map((fault) => ({
      ...fault,
      file: path.relative(target.source, path.resolve(domainFolder ?? '', fault.file)),
    }));
  // What the loader has refused, the schemas would only refuse again in harder words.
  const isWorthValidating = flags.xsd && application && !hasErrors(diagnostics);
  const violations = isWorthValidating ? await validateAgainstSchemas(application) : [];
  return {
    diagnostics: [...inDomain, ...diagnostics, ...violations],
    scaffolded: flags.scaffold
      ? await scaffoldAll(folder, { application, diagnostics }, () => load(target, folder, domain))
      : undefined,
  };
}
