import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import net from 'node:net';
import path from 'node:path';
import { test } from 'node:test';
import { freePorts, mule3, request, scratchFolder, until, writeFiles } from '../support/application.js';
import { answering, answers, listening, refuses, startServer, zip } from '../support/server.js';

async function occupiedPort(t) {
  const other = net.createServer().listen(0, '127.0.0.1');
  t.after(() => other.close());
  await once(other, 'listening');
  return other.address().port;
}

const trashOf = (server) => fs.readdirSync(path.join(server.home, '.esb/trash'));

test('with no file system events, the rescan finds folders, edits and deleted anchors', async (t) => {
  const server = await startServer(t, { ESB_DEPLOY_WATCH: 'false', ESB_DEPLOY_RESCAN_INTERVAL: '100' });
  const [port] = await freePorts(1);
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  server.edit('shop', answering(port, 'two'));
  await answers(port, 'two');
  await server.undeploy('shop');
  await refuses(port);
});

test('events alone find edits: in place, by rename, to a class, and to a file that was missing', async (t) => {
  const server = await startServer(t, { ESB_DEPLOY_RESCAN_INTERVAL: '600000' });
  const [port] = await freePorts(1);
  const folder = path.join(server.apps, 'shop');
  const returning = (text) => ({
    'classes/com/acme/Word.ts': `export default class { say(_: unknown) { return '${text}'; } }`,
  });
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  server.edit('shop', listening(port, '<component class="com.acme.Word"/>'), 'saved.tmp');
  fs.renameSync(path.join(folder, 'saved.tmp'), path.join(folder, 'mule-config.xml'));
  await server.logged(/com.acme.Word needs a port/);
  writeFiles(folder, returning('two'));
  await answers(port, 'two');
  writeFiles(folder, returning('three'));
  await answers(port, 'three');
});

test('data that flows through the folder causes no redeployment, and touching the configuration does', async (t) => {
  const server = await startServer(t, { ESB_DEPLOY_RESCAN_INTERVAL: '50' });
  const [port, port2] = await freePorts(2);
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  writeFiles(path.join(server.apps, 'shop'), {
    'out/a.xml': '<a/>',
    'classes/out/b.xml': '<b/>',
    'c.xml': '<c/>',
  });
  assert.ok(await server.deploy('later', answering(port2, 'later')));
  assert.doesNotMatch(server.output, /Redeployed/);
  fs.utimesSync(path.join(server.apps, 'shop/mule-config.xml'), new Date(), new Date());
  await server.logged(/Redeployed shop/);
});

test('an edit to a port that another program has leaves the old version, and a zip puts its folder back', async (t) => {
  const server = await startServer(t);
  const [[port], taken] = [await freePorts(1), await occupiedPort(t)];
  assert.ok(await server.deploy('shop', { 'mule-config.xml': answering(port, 'one'), 'notes.txt': 'mine' }));
  fs.writeFileSync(path.join(server.apps, 'shop.zip'), zip({ 'mule-config.xml': answering(taken, 'two') }));
  await server.logged(
    new RegExp(`Failed to deploy shop\\s+mule-config.xml:\\d+:\\d+.*${taken}: another program is using it`),
  );
  await until(
    () => fs.readdirSync(server.apps).sort().join() === 'shop,shop-anchor.txt,shop.zip.refused',
    'the zip to be set aside',
  );
  assert.equal((await request(port, '/')).body, 'one');
  assert.equal(fs.readFileSync(path.join(server.apps, 'shop/notes.txt'), 'utf8'), 'mine');
});

test('a cut-off zip is reported, and blocks neither edits nor a whole zip', async (t) => {
  const server = await startServer(t);
  const [port] = await freePorts(1);
  const whole = zip({ 'mule-config.xml': answering(port, 'three') });
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  fs.writeFileSync(path.join(server.apps, 'shop.zip'), whole.subarray(0, 100));
  server.edit('shop', answering(port, 'two'));
  await answers(port, 'two');
  await server.logged(/Failed to deploy shop\s+shop.zip cannot be unpacked: it is cut off/, 15_000);
  fs.writeFileSync(path.join(server.apps, 'shop.zip'), whole);
  await answers(port, 'three');
});

test('an edit may move a listener to another port or address', async (t) => {
  const server = await startServer(t);
  const [port, port2] = await freePorts(2);
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  server.edit('shop', answering(port2, 'two', 'localhost'));
  await answers(port2, 'two');
  await refuses(port);
  server.edit('shop', answering(port2, 'three', '127.0.0.2'));
  await refuses(port2);
});

test('undeploying keeps folders in a bounded trash, and only unlinks a symlink', async (t) => {
  const server = await startServer(t, { ESB_DEPLOY_TRASH_ENTRIES: '1' });
  for (const name of ['first', 'second']) {
    assert.ok(await server.deploy(name, mule3('')));
    await server.undeploy(name);
  }
  const checkout = scratchFolder();
  writeFiles(checkout, { 'mule-config.xml': mule3('') });
  fs.symlinkSync(checkout, path.join(server.apps, 'linked'));
  await until(() => fs.existsSync(server.anchor('linked')), 'the anchor');
  await server.undeploy('linked');
  assert.deepEqual(fs.readdirSync(checkout), ['mule-config.xml']);
  assert.match(trashOf(server).join(), /^[^,]+-second$/);
});

test('a folder that is deleted is undeployed', async (t) => {
  const server = await startServer(t);
  const [port] = await freePorts(1);
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  fs.rmSync(path.join(server.apps, 'shop'), { recursive: true });
  await refuses(port);
  await until(() => fs.readdirSync(server.apps).length === 0, 'the anchor to go');
});

test('a domain may arrive after its applications, be edited, and lose one of them', async (t) => {
  const server = await startServer(t);
  const [port, port2] = await freePorts(2);
  const domain = (at) => ({
    'domains/web/mule-domain-config.xml': `<mule-domain xmlns="http://www.mulesoft.org/schema/mule/domain"
        xmlns:http="http://www.mulesoft.org/schema/mule/http" xmlns:vm="http://www.mulesoft.org/schema/mule/vm">
      <http:listener-config name="shared" host="127.0.0.1" port="${at}"/><vm:connector name="bus"/></mule-domain>`,
  });
  const member = (flows) => ({ 'mule-deploy.properties': 'domain=web', 'mule-config.xml': mule3(flows) });
  const front = member(`<flow name="main"><http:listener config-ref="shared" path="/"/>
    <vm:outbound-endpoint path="q" exchange-pattern="request-response" connector-ref="bus"/></flow>`);
  const back = member(
    '<flow name="main"><vm:inbound-endpoint path="q" exchange-pattern="request-response"/><set-payload value="${app.name}"/></flow>',
  );
  assert.equal(await server.deploy('front', front), false);
  writeFiles(server.home, domain(port));
  assert.ok(await server.deploy('back', back));
  await answers(port, 'back');
  writeFiles(server.home, domain(port2));
  await answers(port2, 'back');
  await server.undeploy('back');
  assert.equal((await request(port2, '/')).status, 500);
});

test('logs are JSON on request, and text keeps message data from posing as an entry', async (t) => {
  const [port, port2] = await freePorts(2);
  const logging = (at) =>
    listening(at, '<object-to-string-transformer/><logger level="WARN" category="c" message="#[payload]"/>');
  const logOf = async (server, at) => {
    assert.ok(await server.deploy('shop', logging(at)));
    await request(at, '/', { body: 'one\nERROR two\x1b[0m' });
    return until(() => fs.readFileSync(path.join(server.home, 'logs/shop.log'), 'utf8'), 'the log');
  };
  assert.match(
    await logOf(await startServer(t), port),
    /^\S+ WARN {2}\[shop\] c: one\n {4}ERROR two\\x1b\[0m\n$/,
  );
  const { time, ...record } = JSON.parse(
    await logOf(await startServer(t, { ESB_LOG_FORMAT: 'json' }), port2),
  );
  assert.deepEqual(record, { level: 'WARN', app: 'shop', category: 'c', msg: 'one\nERROR two\x1b[0m' });
  assert.ok(Date.parse(time) > 0);
});
