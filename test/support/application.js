// Loads and runs an application inside the test's own process, with real sockets, files and storage.
import fs from 'node:fs';
import net from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { drain } from '#dist/application/application.js';
import { loadApplication } from '#dist/application/load.js';
import { DEFAULT_LIMITS } from '#dist/base/limits.js';
import { formatDiagnostic } from '#dist/config/diagnostics.js';
import { FolderFiles } from '#dist/config/project-files.js';
import { Event } from '#dist/engine/event.js';
import { STOP } from '#dist/engine/processor.js';
import { FLOW } from '#dist/modules/core/flows/flow.js';
import { Message } from '#dist/payload/message.js';
import { mule3, writeFiles } from '../conformance/server.mjs';

export {
  attr,
  freePorts,
  mule3,
  request,
  sleep,
  startBackend,
  until,
  writeFiles,
} from '../conformance/server.mjs';

const folders = [];
process.on('exit', () => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

/** An empty folder that is removed when the test file ends. */
export function scratchFolder() {
  folders.push(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'esb-test-'))));
  return folders.at(-1);
}

const platform = {
  acquire: async () => () => {},
  listen: ({ host, port }, accept) =>
    new Promise((resolve, reject) => {
      const server = net.createServer({ allowHalfOpen: true, noDelay: true }, accept).on('error', reject);
      server.listen(port, host, () => resolve({ close: async () => void server.close() }));
    }),
};

/**
 * `source` is the inside of a <mule> element, or a map of path to content. `home` reuses an earlier server home, with
 * its stored data. The other options are those of `loadApplication`.
 */
export async function load(source, { home = scratchFolder(), limits, ...options } = {}) {
  const appHome = path.join(home, 'apps/shop');
  writeFiles(appHome, typeof source === 'string' ? { 'mule-config.xml': mule3(source) } : source);
  const records = [];
  const loaded = await loadApplication({
    kind: 'app',
    name: 'shop',
    appHome,
    files: new FolderFiles(appHome),
    serverHome: home,
    dataFolder: path.join(home, 'data'),
    temporaryFolder: fs.mkdtempSync(path.join(home, 'tmp-')),
    properties: {},
    limits: { ...DEFAULT_LIMITS, ...limits },
    logLevels: {},
    writeLog: (line) => records.push(JSON.parse(line)),
    platform,
    ...options,
  });
  return { ...loaded, home, appHome, records };
}

/** The errors that stop `source` from deploying. */
export async function faultsOf(source, options) {
  return (await load(source, options)).diagnostics.filter(({ severity }) => severity === 'error');
}

function throwErrors(diagnostics) {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  if (errors.length > 0)
    throw Object.assign(new Error(errors.map(formatDiagnostic).join('\n')), { diagnostics: errors });
}

/** Starts an application, and stops it when the test `t` ends. */
export async function run(t, source, options) {
  const { application, diagnostics, home, appHome, records } = await load(source, options);
  throwErrors(diagnostics);
  const { lifecycle, runtime, shared } = application;
  let stopped;
  const stop = (timeoutMs = 2000) => (stopped ??= drain([application], timeoutMs));
  t.after(() => stop());
  await lifecycle.prepare();
  throwErrors(application.diagnostics.take());
  await lifecycle.start();
  throwErrors(application.diagnostics.take());
  lifecycle.activate();

  /** Calls a flow as a waiting caller would. Resolves to the event, or to undefined if a filter stopped it. */
  async function call(flowName, payload = null, { inbound = {}, variables = {}, mediaType } = {}) {
    const flow = shared.registry.find(flowName, FLOW);
    const event = new Event(new Message(payload, mediaType), flow, runtime.hold());
    event.synchronous = true;
    for (const [name, value] of Object.entries(inbound)) event.message.inbound.set(name, value);
    for (const [name, value] of Object.entries(variables)) event.variables.set(name, value);
    try {
      return (await flow.call(event)) === STOP ? undefined : event;
    } finally {
      event.hold.release();
    }
  }

  return {
    home,
    appHome,
    runtime,
    warnings: diagnostics,
    stop,
    call,
    /** Like `call`, and resolves to the payload. */
    send: async (...parameters) => (await call(...parameters))?.message.payload,
    log: () => records.map(({ level, category, msg }) => `${level} ${category}: ${msg}`).join('\n'),
    failedMessages: async () =>
      Promise.all((await runtime.failedMessages.ids()).map((id) => runtime.failedMessages.get(id))),
  };
}
