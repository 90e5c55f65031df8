import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { mule3, scratchFolder, writeFiles } from '../support/application.js';
import { answering, esb, ROOT, zip } from '../support/server.js';

const lacksJava =
  !process.env.CI &&
  (spawnSync('javac', ['-version']).error ||
    !fs.existsSync(path.join(ROOT, 'node_modules/xsd-schema-validator')));

function check(files, ...parameters) {
  const cwd = scratchFolder();
  writeFiles(cwd, files);
  return esb(['check', ...parameters], { cwd }).then((result) => ({ ...result, cwd }));
}

const TROUBLED = {
  'shop/mule-config.xml': mule3('<flow name="a"><loger/><sap:call/><component class="com.acme.A"/></flow>'),
};

test('the report keeps mistakes, unsupported elements and Java classes apart', async () => {
  const { code, output } = await check(TROUBLED, 'shop');
  assert.equal(code, 1);
  assert.match(
    output,
    /Mistakes \(1\)[^]*loger[^]*Not supported yet \(1\)[^]*sap:call[^]*Java classes that need a port \(1\)[^]*com.acme.A/,
  );
});

test('--json gives the same for tools', async () => {
  const { ok, applications } = JSON.parse((await check(TROUBLED, 'shop', '--json')).stdout);
  assert.equal(ok, false);
  assert.deepEqual(
    applications[0].diagnostics.map(({ category, file }) => `${category} ${file}`),
    ['mistake mule-config.xml', 'unsupported mule-config.xml', 'java mule-config.xml'],
  );
});

test('a placeholder with no value is a warning, and nothing is started or created', async () => {
  const poller = mule3('<flow name="a"><file:inbound-endpoint path="in"/></flow>');
  const { code, output, cwd } = await check(
    { 'a/mule-config.xml': answering('${port}', 'x'), 'b/mule-config.xml': poller },
    'a',
    'b',
  );
  assert.deepEqual([code, fs.readdirSync(cwd).sort()], [0, ['a', 'b']]);
  assert.match(output, /Warnings \(1\)[^]*\$\{port\}[^]*2 of 2 are OK/);
});

test('a path may be a file, a zip or a folder of applications, and must exist', async () => {
  const files = {
    'one.xml': mule3(''),
    'home/apps/a/mule-config.xml': mule3(''),
    'home/apps/b.zip': zip({ 'mule-config.xml': mule3('<x/>') }),
  };
  const { applications } = JSON.parse((await check(files, 'one.xml', 'home', 'absent', '--json')).stdout);
  assert.deepEqual(
    applications.map((result) => `${result.path} ${result.ok}`),
    ['one.xml true', 'home/apps/a true', 'home/apps/b.zip false', 'absent false'],
  );
});

test('references are checked against the domain if it can be found, and are warnings if not', async () => {
  const app = {
    'apps/a/mule-deploy.properties': 'domain=web',
    'apps/a/mule-config.xml': mule3('<flow name="a"><http:listener config-ref="shared" path="/"/></flow>'),
  };
  const alone = await check(app, 'apps/a');
  assert.deepEqual([alone.code, /unless it is in the domain "web"/.test(alone.output)], [0, true]);
  const domain = {
    'domains/web/mule-domain-config.xml': '<mule-domain xmlns="http://www.mulesoft.org/schema/mule/domain"/>',
  };
  assert.equal((await check({ ...app, ...domain }, 'apps/a')).code, 1);
});

test('--xsd passes the example, and finds what only the schemas refuse', {
  skip: lacksJava && 'needs a JDK',
}, async () => {
  assert.equal((await esb(['check', '--xsd', path.join(ROOT, 'apps/hello')])).code, 0);
  const { code, output } = await check(
    { 'a.xml': mule3('<flow name="a">\n<logger level="info"/></flow>') },
    'a.xml',
    '--xsd',
  );
  assert.equal(code, 1);
  assert.match(output, /a.xml:\d+:\d+: error schema-violation: .*'info'/);
});
