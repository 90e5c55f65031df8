import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { freePorts, request, scratchFolder, until, writeFiles } from '../support/application.js';
import { answering, esb, refuses, zip } from '../support/server.js';

function homeWith(t, files) {
  const home = scratchFolder();
  const command = (...parameters) => esb([...parameters, '--home', home]);
  writeFiles(home, files);
  t.after(() => command('stop'));
  return { home, command };
}

test('start, status, dump, restart and stop, with options as Mule spells them', async (t) => {
  const [port, port2] = await freePorts(2);
  const { home, command } = homeWith(t, {
    'conf/wrapper.conf': 'wrapper.java.additional.1=-Da=wrapper',
    'apps/shop/mule-config.xml': answering(port, '${a} ${b} ${c}'),
    'apps/other/mule-config.xml': answering(port2, 'other'),
  });
  assert.equal((await command('status')).code, 3);

  const started = await command('start', '-app', 'shop', '-M-Db=x=y', '-W-Dc=w');
  assert.equal(started.code, 0, started.output);
  assert.match(started.output, /shop: running/);
  assert.equal((await request(port, '/')).body, 'wrapper x=y w');
  await refuses(port2);

  const status = await esb(['status'], { env: { ESB_HOME: home } });
  assert.deepEqual([status.code, /shop: running/.test(status.output)], [0, true]);
  for (const second of [await command('start'), await command()]) {
    assert.deepEqual([second.code, /already running/.test(second.output)], [1, true]);
  }
  assert.match(
    (await command('dump')).output,
    new RegExp(`Host of shop: pid \\d+.*127.0.0.1:${port}[^]*0 message`),
  );

  assert.equal((await command('restart')).code, 0);
  assert.equal((await request(port2, '/')).body, 'other');
  assert.equal((await command('stop')).code, 0);
  assert.equal((await command('status')).code, 3);
  assert.deepEqual(fs.readdirSync(path.join(home, 'apps')).sort(), ['other', 'shop']);
  await refuses(port);
});

test('start says which applications failed and why, and the others run', async (t) => {
  const [port] = await freePorts(1);
  const { command } = homeWith(t, {
    'apps/good/mule-config.xml': answering(port, 'good'),
    'apps/bad/mule-config.xml': '<mule',
  });
  const { code, output } = await command('start', '--app', 'bad:absent:good');
  assert.equal(code, 1);
  assert.match(output, /bad: failed\s+mule-config.xml:1:\d+[^]*absent: failed[^]*good: running/);
  assert.equal((await request(port, '/')).body, 'good');
});

test('a zip that is refused at start is reported too', async (t) => {
  const { command } = homeWith(t, { 'apps/bad.zip': zip({ 'mule-config.xml': '<mule' }) });
  const { code, output } = await command('start');
  assert.deepEqual([code, /bad: failed/.test(output)], [1, true]);
});

test('after a kill, status is 1 and the server starts again', async (t) => {
  const { command } = homeWith(t, {});
  const pid = Number(/pid (\d+)/.exec((await command('start')).output)[1]);
  process.kill(pid, 'SIGKILL');
  await until(async () => (await command('status')).code === 1, 'status to notice');
  assert.equal((await command('start')).code, 0);
});

test('init makes a home, and keeps settings that are there', async () => {
  const home = path.join(scratchFolder(), 'new');
  const settings = path.join(home, 'conf/esb.properties');
  assert.equal((await esb(['init', home])).code, 0);
  assert.match(fs.readFileSync(settings, 'utf8'), /ESB_LOG_MAX_SIZE\n#log.maxSize=1m/);
  fs.writeFileSync(settings, 'log.format=json');
  await esb(['init', home]);
  assert.equal(fs.readFileSync(settings, 'utf8'), 'log.format=json');
});

test('a home that cannot be used, and a wrong command, get one clear line', async (t) => {
  const { command } = homeWith(t, { logs: 'a file' });
  const { code, output } = await command('start');
  assert.equal(code, 1);
  assert.match(output, /^esb: The folder .*logs cannot be created or written to \(EEXIST\)\n$/);
  const wrong = await esb(['strat']);
  assert.deepEqual([wrong.code, /unknown command 'strat'/.test(wrong.output)], [2, true]);
});

test('start reports a zip that is cut off', async (t) => {
  const { command } = homeWith(t, { 'apps/cut.zip': zip({ 'mule-config.xml': '<mule/>' }).subarray(0, 40) });
  const { code, output } = await command('start');
  assert.equal(code, 1);
  assert.match(output, /cut: failed\n.*it is cut off/);
});

test('a lock that cannot be written is named', async (t) => {
  const { command } = homeWith(t, { '.esb/lock/entry': '' });
  assert.match((await command('start')).output, /^esb: The file .*\.esb\/lock cannot be written to/);
});

test('status catches up once its file can be written again', async (t) => {
  const { home, command } = homeWith(t, { 'conf/esb.properties': 'deploy.rescanInterval=100' });
  const obstacle = path.join(home, '.esb/server.json.new');
  await command('start');
  fs.mkdirSync(obstacle);
  writeFiles(home, { 'apps/shop/mule-config.xml': answering((await freePorts(1))[0], 'one') });
  await until(
    () => /out of date/.test(fs.readFileSync(path.join(home, 'logs/mule.log'), 'utf8')),
    'a warning',
  );
  fs.rmdirSync(obstacle);
  await until(async () => /shop: running/.test((await command('status')).output), 'the status');
});
