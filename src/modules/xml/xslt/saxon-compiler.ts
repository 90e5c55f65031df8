import { createHash } from 'node:crypto';
import { once } from 'node:events';
import fs from 'node:fs/promises';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { text as readAll } from 'node:stream/consumers';
import { Worker } from 'node:worker_threads';
import { writeDurably } from '../../../base/durable-file.js';
import { ConfigError } from '../../../sdk/index.js';
import { type LinkedFile, locateLine } from '../linked-files.js';

/* SaxonJS has no call that compiles, so its command line runs in a worker thread. That takes about a second. */

const require = createRequire(import.meta.url);
const MAX_COMPILE_MS = 120_000;
const MAX_CACHED = 500;

function findCompiler(): { script: string; version: string } {
  try {
    require.resolve('saxon-js');
    return {
      script: require.resolve('xslt3'),
      version: (require('xslt3/package.json') as { version: string }).version,
    };
  } catch {
    throw new ConfigError(
      'unsupported-element',
      'XSLT needs SaxonJS, which is optional and is not installed',
      {
        suggestion:
          'Run "npm install saxon-js@2.7 xslt3@2.7" in the folder of the server. They are free, but not open source.',
      },
    );
  }
}

/** The compiler always names a line, but names the file only for some faults. For the others it quotes the XPath. */
function faultIn(report: string, modules: readonly LinkedFile[]): ConfigError {
  const line = Number(/on line (\d+)/.exec(report)?.[1] ?? 1);
  const quoted = /\{(.+?)\}:/.exec(report)?.[1]?.split(/[<>&"']/)[0];
  const culprit =
    modules.find(({ name }) => report.includes(name)) ??
    modules.find(
      ({ text }) =>
        quoted &&
        text
          .split('\n')
          .slice(Math.max(0, line - 3), line + 3)
          .join()
          .includes(quoted),
    ) ??
    modules[0];
  const reason = report
    .replace(/Failed to compile stylesheet|^Error /g, '')
    .replace(/ (?:on line \d+|in \S*part-\d+\.xsl)/g, '')
    .replace(/\s+/g, ' ');
  const location = culprit && locateLine(culprit, Math.min(line, culprit.text.split('\n').length));
  return new ConfigError('invalid-file', `The stylesheet is not valid: ${reason.trim().slice(0, 500)}`, {
    location,
  });
}

async function runCompiler(script: string, modules: readonly LinkedFile[]): Promise<string> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), 'esb-xslt-'));
  try {
    for (const { name, text } of modules) {
      // The text is decoded already, whatever its declaration says.
      await fs.writeFile(
        path.join(folder, name),
        text.replace(/^<\?xml\s[^>]*>/, (found) => found.replace(/[^\n]/g, '')),
      );
    }
    const output = path.join(folder, 'compiled.json');
    const argv = [
      `-xsl:${path.join(folder, modules[0]?.name ?? '')}`,
      `-export:${output}`,
      '-nogo',
      '-relocate:on',
    ];
    const worker = new Worker(script, { argv, execArgv: [], stdout: true, stderr: true });
    const timer = setTimeout(() => void worker.terminate(), MAX_COMPILE_MS);
    const [[status], report] = await Promise.all([
      once(worker, 'exit') as Promise<[number]>,
      readAll(worker.stderr),
      readAll(worker.stdout),
    ]).finally(() => clearTimeout(timer));
    if (status !== 0)
      throw faultIn(report || `it did not compile within ${MAX_COMPILE_MS / 1000} s`, modules);
    return await fs.readFile(output, 'utf8');
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}

async function keep(file: string, compiled: string): Promise<void> {
  const folder = path.dirname(file);
  await fs.mkdir(folder, { recursive: true });
  if ((await fs.readdir(folder)).length >= MAX_CACHED) {
    await fs.rm(folder, { recursive: true });
    await fs.mkdir(folder);
  }
  await writeDurably(file, compiled);
}

/** The compiled form, as JSON. It is cached by content, so that a redeployment does not wait for it. */
export async function compileToJson(
  modules: readonly LinkedFile[],
  cacheFolder: string | undefined,
): Promise<string> {
  const { script, version } = findCompiler();
  if (cacheFolder === undefined) return runCompiler(script, modules);
  const content = JSON.stringify([version, modules.map(({ text }) => text)]);
  const file = path.join(cacheFolder, `${createHash('sha256').update(content).digest('hex')}.json`);
  const cached = await fs.readFile(file, 'utf8').catch(() => undefined);
  if (cached) return cached;
  const compiled = await runCompiler(script, modules);
  // A cache that cannot be written only costs time.
  await keep(file, compiled).catch(() => undefined);
  return compiled;
}
