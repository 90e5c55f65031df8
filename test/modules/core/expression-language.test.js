import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, load, mule3, run } from '../../support/application.js';

const configured = (inside, attributes = '') =>
  `<configuration><expression-language ${attributes}>${inside}</expression-language></configuration>`;
const flow = (expression) => `<flow name="main"><set-payload value="#[${expression}]"/></flow>`;

test('imports, aliases and functions serve a flow that stands before them', async (t) => {
  const app = await run(t, {
    'mule-config.xml': mule3(
      flow('Text.reverse(loud) + twice(2) + Tax.on(10)') +
        configured(`
          <import name="Text" class="org.apache.commons.lang.StringUtils"/>
          <import class="com.acme.Tax"/>
          <alias name="loud" expression="shout(payload)"/>
          <global-functions file="more.mvel">def shout(s) { s.toUpperCase() + mark() } def mark() { '!' }</global-functions>`),
    ),
    'classes/more.mvel': '\uFEFFdef twice(n) {\r\n n * 2\r\n}',
    'classes/com/acme/Tax.js': 'export default class Tax { static async on(amount) { return amount / 5; } }',
  });
  assert.equal(await app.send('main', 'ab'), '!BA42');
});

test("one application does not see another's functions", async (t) => {
  await run(t, configured('<global-functions>def one() { 1 }</global-functions>'));
  const other = await run(t, flow('one()'));
  await assert.rejects(other.send('main'), (error) =>
    /no function named "one"/.test(error.rootCause.message),
  );
});

test('autoResolveVariables="false" hides the bare names of variables', async (t) => {
  const app = await run(t, configured('', 'autoResolveVariables="false"') + flow('[isdef n, flowVars.n]'));
  assert.deepEqual(await app.send('main', null, { variables: { n: 1 } }), [false, 1]);
});

test('an alias that refers to itself fails the message', async (t) => {
  const app = await run(t, configured('<alias name="again" expression="again"/>') + flow('again'));
  await assert.rejects(app.send('main'), (error) => error.causedBy('java.lang.StackOverflowError'));
});

test('a syntax error in a file of functions is reported at its line there', async () => {
  const [{ code, file, line }] = await faultsOf({
    'mule-config.xml': mule3(configured('<global-functions file="f.mvel"/>')),
    'classes/f.mvel': 'def f() {\n  1 +\n}',
  });
  assert.equal(code, 'invalid-expression');
  assert.match(`${file}:${line}`, /f\.mvel:3$/);
});

test('importing a class that is missing is a warning', async () => {
  const { diagnostics } = await load(configured('<import class="com.acme.Gone"/>'));
  assert.deepEqual(
    diagnostics.map(({ severity, code }) => `${severity} ${code}`),
    ['warning java-class'],
  );
});
