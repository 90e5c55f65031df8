import fs from 'node:fs/promises';
import os from 'node:os';
import path from 'node:path';
import { type Loaded, loadApplication } from '../../application/load.js';
import { NO_PLATFORM } from '../../application/platform.js';
import { ERROR_CODES, type ErrorCode } from '../../base/error-codes.js';
import { messageOf } from '../../base/errors.js';
import { domainNamedIn } from '../../config/descriptor.js';
import { type Diagnostic, hasErrors } from '../../config/diagnostics.js';
import { FolderFiles } from '../../config/project-files.js';
import { unpack } from '../../server/archive.js';
import type { ServerConfig } from '../../server/server-config.js';
import { findDomain, kindOf, type Target, wholeTarget } from './targets.js';
import { validateAgainstSchemas } from './xsd.js';

export interface CheckResult {
  readonly name: string;
  readonly path: string;
  readonly ok: boolean;
  /** Their files are relative to the application's folder. */
  readonly diagnostics: readonly Diagnostic[];
}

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
  withSchemas: boolean,
): Promise<CheckResult> {
  const scratch = await fs.mkdtemp(path.join(os.tmpdir(), 'esb-check-'));
  try {
    const diagnostics = await diagnose(target, config, scratch, withSchemas);
    return { name: target.name, path: target.path, ok: !hasErrors(diagnostics), diagnostics };
  } finally {
    await fs.rm(scratch, { recursive: true, force: true });
  }
}

async function diagnose(
  target: Target,
  config: ServerConfig,
  scratch: string,
  withSchemas: boolean,
): Promise<readonly Diagnostic[]> {
  const stats = await fs.stat(target.source).catch(() => undefined);
  if (!stats) return [faultOf(target, 'missing-file', `${target.path} does not exist`)];
  const folder = stats.isDirectory() ? target.source : path.join(scratch, target.name);
  try {
    if (!stats.isDirectory()) await unpack(target.source, folder, config.settings);
  } catch (error) {
    return [faultOf(target, 'invalid-file', `The archive cannot be unpacked: ${messageOf(error)}`)];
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
  const isWorthValidating = withSchemas && application && !hasErrors(diagnostics);
  return [
    ...inDomain,
    ...diagnostics,
    ...(isWorthValidating ? await validateAgainstSchemas(application) : []),
  ];
}
