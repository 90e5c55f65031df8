import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { DEFAULT_LIMITS } from '#dist/base/limits.js';
import { identityOf, isAlive } from '#dist/base/process-identity.js';
import { FailedMessages } from '#dist/engine/failed-messages.js';
import { toText } from '#dist/payload/conversions.js';
import { Spool } from '#dist/payload/spool.js';
import { EmbeddedStorage } from '#dist/storage/embedded/index.js';
import { freePorts, mule3, request, scratchFolder, until, writeFiles } from '../support/application.js';
import { listening, startServer } from '../support/server.js';

const MOODY = {
  'classes/com/acme/Moody.ts': `export default class {
    handle(order: string): unknown {
      if (order === 'exit') process.exit(3);
      while (order === 'hang');
      if (order === 'throw') setTimeout(() => { throw new Error('out of nowhere'); });
      if (order === 'reject') Promise.reject(new Error('nobody waits'));
      if (order === 'wait') return new Promise(() => {});
      return String(process.pid);
    }
  }`,
};
const STEPS = '<object-to-string-transformer/><component class="com.acme.Moody"/>';

async function moody(t, env) {
  const server = await startServer(t, env);
  const [port] = await freePorts(1);
  assert.ok(await server.deploy('moody', { ...MOODY, 'mule-config.xml': listening(port, STEPS) }));
  const ask = async (order) => (await request(port, '/', { body: order })).body;
  return { server, ask, provoke: (order) => ask(order).catch(() => 'no reply') };
}

async function failedPayloads(server, name) {
  const storage = new EmbeddedStorage(
    path.join(server.home, '.esb/data/apps', name),
    new Spool(scratchFolder(), DEFAULT_LIMITS),
  );
  const store = new FailedMessages(storage, 10);
  const records = await Promise.all((await store.ids()).map((id) => store.get(id)));
  await storage.close();
  return records.map(({ message }) => toText(message.payload, 'UTF-8'));
}

test('a connection made during a crash waits for the restart, which uses the last good version', async (t) => {
  const { server, ask, provoke } = await moody(t);
  const before = await ask('pid');
  server.edit('moody', '<mule');
  await server.logged(/Failed to deploy moody/);
  await provoke('exit');
  const after = await ask('pid');
  assert.match(after, /^\d+$/);
  assert.notEqual(after, before);
  assert.match(server.output, /moody stopped: its process exited with code 3/);
});

test('repeated crashes are restarted with a growing pause', async (t) => {
  const { server, provoke } = await moody(t);
  for (let crash = 0; crash < 3; crash++) await provoke('exit');
  await server.logged(/Restarting now[^]*Restarting in 250 ms[^]*Restarting in 500 ms/);
});

test('a host that hangs is replaced', async (t) => {
  const { server, ask, provoke } = await moody(t, { ESB_HOST_HANG_TIMEOUT: '1500' });
  assert.equal(await provoke('hang'), 'no reply');
  assert.match(await ask('pid'), /^\d+$/);
  assert.match(server.output, /it hung/);
});

test('a stray rejection is logged, and an uncaught exception gets a fresh host without a failed request', async (t) => {
  const { server, ask } = await moody(t);
  const first = await ask('reject');
  await server.logged(/Unhandled promise rejection: Error: nobody waits/);
  assert.equal(await ask('throw'), first);
  for (let pid = first; pid === first; ) {
    pid = await ask('pid');
    assert.match(pid, /^\d+$/);
  }
  assert.match(server.output, /Uncaught exception: Error: out of nowhere/);
});

test('a version that hangs as it starts is refused, and the old one stays', async (t) => {
  const { server, ask } = await moody(t, { ESB_DEPLOY_START_TIMEOUT: '4000' });
  const before = await ask('pid');
  server.edit('moody', 'for (;;); export default class {}', 'classes/com/acme/Moody.ts');
  await server.logged(/Failed to deploy moody\s+.*deploy.startTimeout/, 15_000);
  assert.equal(await ask('pid'), before);
});

test('a hung host that outlives a killed server is ended by the next one', {
  skip: process.platform !== 'linux',
}, async (t) => {
  const { server, ask, provoke } = await moody(t);
  const pid = Number(await ask('pid'));
  const host = identityOf(pid);
  void provoke('hang');
  await until(() => /\) R /.test(fs.readFileSync(`/proc/${pid}/stat`, 'utf8')), 'the host to spin');
  await server.stop('SIGKILL');
  server.start();
  await until(async () => /^\d+$/.test(await ask('pid')), 'the application', 15_000);
  assert.equal(isAlive(host), false);
});

test('accepted messages that are unfinished at the end of a drain are stored', async (t) => {
  const server = await startServer(t, { ESB_DEPLOY_DRAIN_TIMEOUT: '700' });
  const [port] = await freePorts(1);
  assert.ok(
    await server.deploy('slow', { ...MOODY, 'mule-config.xml': listening(port, `<async>${STEPS}</async>`) }),
  );
  assert.equal((await request(port, '/', { body: 'wait' })).status, 200);
  await server.stop();
  assert.deepEqual(await failedPayloads(server, 'slow'), ['wait']);
});

test('a file that keeps crashing its host goes to the failed-message store, and the others get through', async (t) => {
  const server = await startServer(t);
  const [inbox, outbox] = [scratchFolder(), scratchFolder()];
  writeFiles(inbox, { 'a.txt': 'fine', 'b.txt': 'exit', 'c.txt': 'fine' });
  const flow = `<flow name="main"><file:inbound-endpoint path="${inbox}" pollingFrequency="50"/>${STEPS}
    <file:outbound-endpoint path="${outbox}" outputPattern="#[flowVars.originalFilename]"/></flow>`;
  assert.ok(await server.deploy('mover', { ...MOODY, 'mule-config.xml': mule3(flow) }));
  // A crash in the middle of a write or a removal leaves a hidden file.
  const visible = (folder) => fs.readdirSync(folder).filter((name) => !name.startsWith('.'));
  await until(() => visible(inbox).length === 0, 'the folder to empty', 40_000);
  assert.deepEqual(visible(outbox).sort(), ['a.txt', 'c.txt']);
  assert.deepEqual(await failedPayloads(server, 'mover'), ['exit']);
});
