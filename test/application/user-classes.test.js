import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { faultsOf, load, mule3, run, scratchFolder, writeFiles } from '../support/application.js';

const config = mule3('<flow name="main"><component class="com.acme.Pricing"/></flow>');
const withClass = (code, extension = 'ts') => ({
  'mule-config.xml': config,
  [`classes/com/acme/Pricing.${extension}`]: code,
});

for (const [form, code, extension] of [
  ['a default export', 'export default class { price(item: string): string { return `${item}!`; } }', 'ts'],
  [
    'a named export with an async method',
    "export class Pricing { async price(item) { return item + '!'; } }",
    'js',
  ],
  ['CommonJS', "module.exports = class { price(item) { return item + '!'; } };", 'js'],
  [
    'a file with a byte-order mark and CRLF',
    "\ufeffexport default class {\r\n price(item) { return item + '!'; }\r\n}",
    'ts',
  ],
]) {
  test(`a class may be ${form}`, async (t) => {
    assert.equal(await (await run(t, withClass(code, extension))).send('main', 'tea'), 'tea!');
  });
}

test("a class imports the server's API, Node's modules and its own packages", async (t) => {
  const app = await run(t, {
    ...withClass(`import { BigDecimal } from 'hinny'; import { sep } from 'node:path'; import rate from 'rate';
      export default class { price(_item: unknown) { return [BigDecimal.parse(rate), sep]; } }`),
    'node_modules/rate/index.js': "module.exports = '1.50';",
  });
  assert.deepEqual((await app.send('main')).map(String), ['1.50', path.sep]);
});

test("the domain's libraries come before lib/user", async (t) => {
  const home = scratchFolder();
  const returning = (text) => `export default class { price(_item) { return '${text}'; } }`;
  writeFiles(home, {
    'lib/user/com/acme/Pricing.js': returning('user'),
    'lib/shared/eu/com/acme/Pricing.js': returning('eu'),
  });
  assert.equal(await (await run(t, { 'mule-config.xml': config }, { home })).send('main'), 'user');
  assert.equal(await (await run(t, { 'mule-deploy.properties': 'domain=eu' }, { home })).send('main'), 'eu');
});

test('a class that does not compile is refused at its own line', async () => {
  const [fault] = await faultsOf(withClass('export default class {\n  price( {\n}'));
  assert.deepEqual([fault.code, fault.file, fault.line], ['compile-error', 'classes/com/acme/Pricing.ts', 3]);
});

test("loading runs none of the user's code", async () => {
  const witness = path.join(scratchFolder(), 'ran');
  const { diagnostics } = await load(
    withClass(
      `require('fs').writeFileSync(${JSON.stringify(witness)}, ''); module.exports = class {};`,
      'js',
    ),
  );
  assert.deepEqual([diagnostics, fs.existsSync(witness)], [[], false]);
});

test("a failure is logged with the user's own line", async (t) => {
  const app = await run(
    t,
    withClass(
      "type A = 1;\nexport default class {\n  price(_item: A) {\n    throw new Error('no price');\n  }\n}",
    ),
  );
  await assert.rejects(app.send('main'), /no price/);
  assert.match(app.log(), /Pricing\.ts:4:11/);
});
