// The ways in which operators replace an application, and what they leave in apps/ by accident.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { freePorts, mule3, scratchFolder, until, writeFiles } from '../support/application.js';
import { answering, answers, refuses, startServer, zip } from '../support/server.js';

const OFTEN = { ESB_DEPLOY_RESCAN_INTERVAL: '50' };

async function shopOn(t, env) {
  const server = await startServer(t, env);
  const [port] = await freePorts(1);
  assert.ok(await server.deploy('shop', answering(port, 'one')));
  return { server, port, folder: path.join(server.apps, 'shop') };
}

const anchored = (server, name) => until(() => fs.existsSync(server.anchor(name)), `the anchor of ${name}`);

test('a zip that comes right after the anchor is deleted stays deployed', async (t) => {
  const { server, port, folder } = await shopOn(t);
  const archive = zip({ 'mule-config.xml': answering(port, 'two') });
  fs.rmSync(server.anchor('shop'));
  fs.writeFileSync(`${folder}.zip`, archive);
  await anchored(server, 'shop');
  await answers(port, 'two');
  await server.undeploy('shop');
  await refuses(port);
});

test('a folder that replaces a deleted folder and anchor stays deployed', async (t) => {
  const { server, port, folder } = await shopOn(t);
  fs.rmSync(folder, { recursive: true });
  fs.rmSync(server.anchor('shop'));
  writeFiles(folder, { 'mule-config.xml': answering(port, 'two') });
  await anchored(server, 'shop');
  await answers(port, 'two');
  assert.deepEqual(fs.readdirSync(path.join(server.home, '.esb/trash')), []);
});

test('a renamed folder gets the port once the old name has given it up', async (t) => {
  const { server, port, folder } = await shopOn(t);
  fs.renameSync(folder, `${folder}-2`);
  await anchored(server, 'shop-2');
  await answers(port, 'one');
});

test('an edit that keeps the size and the date of the file is noticed', async (t) => {
  const server = await startServer(t, OFTEN);
  const [port] = await freePorts(1);
  const staged = scratchFolder();
  const save = (folder, text) => {
    writeFiles(folder, { 'mule-config.xml': answering(port, text) });
    fs.utimesSync(path.join(folder, 'mule-config.xml'), 1, 1);
  };
  save(staged, 'one');
  fs.symlinkSync(staged, path.join(server.apps, 'shop'));
  await answers(port, 'one');
  save(staged, 'two');
  await answers(port, 'two');
});

test('a broken link is reported once, and a link to a zip is deployed', async (t) => {
  const server = await startServer(t, OFTEN);
  const [port] = await freePorts(1);
  const elsewhere = scratchFolder();
  fs.symlinkSync('circle', path.join(server.apps, 'circle'));
  fs.symlinkSync(path.join(elsewhere, 'absent'), path.join(server.apps, 'dangling'));
  await server.logged(/Failed to deploy dangling\n.*is a link to .*absent, which does not exist/);
  writeFiles(elsewhere, { 'built.zip': zip({ 'mule-config.xml': answering(port, 'one') }) });
  fs.symlinkSync(path.join(elsewhere, 'built.zip'), path.join(server.apps, 'shop.zip'));
  await anchored(server, 'shop');
  assert.deepEqual(server.output.match(/Failed to deploy \w+/g).sort(), [
    'Failed to deploy circle',
    'Failed to deploy dangling',
  ]);
  assert.deepEqual(fs.readdirSync(elsewhere), ['built.zip']);
});

test('an application that could not store its messages is refused', async (t) => {
  const server = await startServer(t, {}, ({ home }) =>
    writeFiles(home, { '.esb/data/apps/shop': 'a file' }),
  );
  assert.equal(await server.deploy('shop', mule3('')), false);
  assert.match(server.output, /messages could not be stored: .*data\/apps\/shop cannot be written to/);
});

test('a name that is missing because the domain is not deployed says so', async (t) => {
  const server = await startServer(t);
  await server.deploy('shop', {
    'mule-deploy.properties': 'domain=mall',
    'mule-config.xml': mule3('<flow name="f"><http:listener config-ref="web" path="/"/></flow>'),
  });
  assert.match(server.output, /the domain "mall": that is not deployed/);
});

test('a zip whose deployment is cut short by a stop is deployed at the next start', async (t) => {
  const server = await startServer(t);
  const gate = path.join(scratchFolder(), 'open');
  const archive = zip({
    'mule-config.xml': mule3('<spring:bean id="slow" class="com.acme.Slow" init-method="open"/>'),
    'classes/com/acme/Slow.js': `import fs from 'node:fs';
      export default class {
        async open() {
          console.log('waiting at the gate');
          while (!fs.existsSync(${JSON.stringify(gate)})) await new Promise((go) => setTimeout(go, 20));
        }
      }`,
  });
  fs.writeFileSync(path.join(server.apps, 'shop.zip'), archive);
  await server.logged(/waiting at the gate/);
  await server.stop();
  assert.deepEqual(fs.readdirSync(server.apps), ['shop.zip']);
  assert.doesNotMatch(server.output, /Failed to deploy/);
  fs.writeFileSync(gate, '');
  server.start();
  await anchored(server, 'shop');
});

test('a zip under a new name gets the port of a folder that was just deleted', async (t) => {
  const { server, port, folder } = await shopOn(t);
  fs.rmSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}-2.zip`, zip({ 'mule-config.xml': answering(port, 'two') }));
  await anchored(server, 'shop-2');
  await answers(port, 'two');
  assert.deepEqual(fs.readdirSync(server.apps), ['shop-2', 'shop-2-anchor.txt']);
});
