import fs from 'node:fs';
import path from 'node:path';
import type * as Commander from 'commander';
import { UsageError } from '../base/errors.js';
import { lazyRequire } from '../base/lazy-require.js';
import { PACKAGE_ROOT } from '../base/paths.js';
import type { LaunchOptions } from '../server/server-config.js';
import type { CheckFlags } from './check/index.js';
import { type MuleArguments, splitMuleArguments } from './mule-arguments.js';

const { Command, CommanderError } = lazyRequire<typeof Commander>('commander')();

const BAD_USAGE = 2;

const MULE_OPTIONS = `
Options as Mule spells them:
  -app a:b           the same as --app
  -M-Dkey=value      sets a property for \${key} placeholders (also -W-Dkey=value)
  -Wwrapper.x=value  counts as the last line of conf/wrapper.conf`;

function appNames(list: string): string[] {
  const names = list
    .split(':')
    .filter(Boolean)
    .map((name) => name.replace(/\.zip$/, ''));
  if (names.length === 0 || names.some((name) => /^\.|[/\\]/.test(name))) {
    throw new UsageError(
      `-app takes names of applications in apps/, separated by colons, and "${list}" is not that`,
    );
  }
  return names;
}

/** Each command loads its own code, so that none pays for another. */
function defineCommands(mule: MuleArguments, finish: (exitCode: number) => void): Commander.Command {
  const { version } = JSON.parse(fs.readFileSync(path.join(PACKAGE_ROOT, 'package.json'), 'utf8')) as {
    version: string;
  };
  const program = new Command('esb')
    .description('Runs Mule XML applications. With no command, it runs "console".')
    .version(version)
    .option('--home <folder>', "the server's folder (default: $ESB_HOME, $MULE_HOME, or the current folder)")
    .option('--app <names>', 'run only these applications, separated by colons', appNames)
    .addHelpText('afterAll', MULE_OPTIONS)
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();
  const launch = (): LaunchOptions => {
    const { home, app } = program.opts<{ home?: string; app?: string[] }>();
    return { home, apps: app, properties: mule.properties, wrapperLines: mule.wrapperLines };
  };
  const start = async (): Promise<number> => (await import('./start.js')).runStart(launch());
  const stop = async (): Promise<number> => (await import('./stop.js')).runStop(launch().home);
  const serve = async (): Promise<number> => (await import('./console.js')).runConsole(launch());
  const add = (
    usage: string,
    description: string,
    run: (...parameters: never[]) => Promise<number>,
  ): Commander.Command =>
    program
      .command(usage)
      .description(description)
      .action(async (...parameters) => finish(await run(...(parameters as never[]))));

  add('console', 'run the server in the foreground', serve);
  add('start', 'run the server in the background, and say which applications came up', start);
  add('stop', 'let the applications finish their messages, and stop the server', stop);
  add('restart', 'stop, then start', async () => {
    // Faulty settings must be found while the old server still runs.
    (await import('../server/server-config.js')).readServerConfig(launch());
    await stop();
    return start();
  });
  add('status', 'say whether the server runs (exit 0), has died (1) or is stopped (3)', async () =>
    (await import('./status.js')).runStatus(launch().home),
  );
  add('dump', 'show what each process is doing', async () =>
    (await import('./dump.js')).runDump(launch().home),
  );
  add('init <folder>', 'make a home for a server', async (folder: string) =>
    (await import('./init.js')).runInit(folder),
  );
  add(
    'check <paths...>',
    'validate applications, archives or files without starting anything',
    async (paths: string[], flags: CheckFlags) =>
      (await import('./check/index.js')).runCheck(paths, flags, launch()),
  )
    .option('--json', 'print the report as JSON')
    .option('--scaffold', 'write a TypeScript skeleton for each Java class that needs a port')
    .option('--xsd', 'also validate against the XML schemas (needs Java)');

  return program
    .argument('[command]')
    .usage('[options] [command]')
    .helpCommand(true)
    .action(async (unknown?: string) => {
      if (unknown !== undefined) program.error(`error: unknown command '${unknown}'. See esb --help`);
      finish(await serve());
    });
}

/** Resolves to the exit code. */
export async function main(commandLine: readonly string[]): Promise<number> {
  let exitCode = 0;
  try {
    const mule = splitMuleArguments(commandLine);
    for (const option of mule.ignored)
      console.error(`esb: ${option} is an option for a JVM, and has no effect`);
    const program = defineCommands(mule, (code) => {
      exitCode = code;
    });
    await program.parseAsync(mule.rest, { from: 'user' });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_USAGE;
    if (!(error instanceof UsageError || (error instanceof Error && 'syscall' in error))) throw error;
    console.error(`esb: ${error.message}`);
    return 1;
  }
}
