import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { mule3, run, scratchFolder, writeFiles } from '../support/application.js';
import { ROOT } from '../support/server.js';

const node = (cwd, script, ...parameters) =>
  spawnSync(process.execPath, [path.join(ROOT, script), ...parameters], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ESB_HOME: cwd },
  });

test("--scaffold writes nothing for a library's class, or for a name that is a path", () => {
  const home = scratchFolder();
  const beans = ['org.apache.activemq.RedeliveryPolicy', '../../Out'].map(
    (name) => `<spring:bean class="${name}"/>`,
  );
  writeFiles(home, { 'shop/mule-config.xml': mule3(beans.join('')) });
  assert.equal(node(home, 'bin/esb.js', 'check', '--scaffold', 'shop').status, 1);
  assert.deepEqual(fs.readdirSync(path.join(home, 'shop')), ['mule-config.xml']);
});

const CONFIG = mule3(`
  <spring:bean id="f" class="com.acme.Filter"><spring:property name="limit" value="3"/></spring:bean>
  <spring:bean id="l" class="com.acme.Listener"/>
  <notifications><notification-listener ref="l"/></notifications>
  <flow name="main"><component class="com.acme.Pricing"/></flow>
  <flow name="other">
    <filter ref="f"/>
    <invoke object-ref="f" method="reset"/>
    <custom-transformer class="com.acme.Kept"/>
    <custom-transformer class="com.acme.Shape" returnClass="com.acme.Order"/>
    <custom-router class="com.acme.Router"><logger/></custom-router>
    <component><singleton-object class="com.acme.Named"/>
      <method-entry-point-resolver><include-entry-point method="quote"/></method-entry-point-resolver></component>
    <custom-exception-strategy class="com.acme.Strategy"/>
  </flow>`);

test('--scaffold writes skeletons that type-check, deploy and fail until they are filled in', async (t) => {
  const home = scratchFolder();
  const folder = path.join(home, 'apps/shop');
  const kept = 'export default class { doTransform(text: string) { return text; } }';
  writeFiles(folder, { 'mule-config.xml': CONFIG, 'classes/com/acme/Kept.ts': kept });
  const source = (name) => fs.readFileSync(path.join(folder, `classes/com/acme/${name}.ts`), 'utf8');
  const check = () =>
    JSON.parse(node(home, 'bin/esb.js', 'check', '--scaffold', '--json', folder).stdout).applications[0];

  const { scaffolded } = check();
  assert.deepEqual(scaffolded.map((file) => path.basename(file, '.ts')).sort(), [
    'Filter',
    'Listener',
    'Named',
    'Order',
    'Pricing',
    'Router',
    'Shape',
    'Strategy',
  ]);
  assert.match(source('Filter'), /limit\?: string;[^]*accept\(message: MuleMessage\)[^]*reset\(/);
  assert.match(source('Named'), /quote\(payload: unknown\)/);
  assert.equal(source('Kept'), kept);
  const again = check();
  assert.deepEqual([again.ok, again.scaffolded], [true, []]);

  const compilerOptions = {
    strict: true,
    noEmit: true,
    skipLibCheck: true,
    target: 'es2023',
    module: 'preserve',
    paths: { hinny: [path.join(ROOT, 'dist/index.d.ts')] },
    typeRoots: [path.join(ROOT, 'node_modules/@types')],
    types: ['node'],
  };
  writeFiles(home, { 'tsconfig.json': JSON.stringify({ compilerOptions, include: ['apps'] }) });
  const compiled = node(home, 'node_modules/typescript/bin/tsc');
  assert.deepEqual([compiled.stdout, compiled.status], ['', 0]);

  const app = await run(t, {}, { home });
  await assert.rejects(app.send('main', 'x'), /com.acme.Pricing.onCall is not ported yet/);
});
