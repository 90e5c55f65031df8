import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, run } from '../support/application.js';
import { flow } from '../support/classes.js';

const GLOBALS = `
  ${['a', 'b', 'c'].map((name) => `<append-string-transformer name="${name}" message="${name}"/>`).join('')}
  ${flow('<vm:inbound-endpoint path="q" exchange-pattern="request-response"/><append-string-transformer message="-"/>', 'q')}`;
const ADDRESS = 'vm://q?exchangePattern=request-response&transformers=a,b&responseTransformers=c';

test('an address names the transformers of the request and of the reply', async (t) => {
  const app = await run(
    t,
    GLOBALS + flow(`<outbound-endpoint address="${ADDRESS.replaceAll('&', '&amp;')}"/>`),
  );
  assert.equal(await app.send('main', '>'), '>ab-c');
});

test('an address from a message cannot name transformers', async (t) => {
  const app = await run(t, GLOBALS + flow('<recipient-list expression="#[[payload]]"/>'));
  await assert.rejects(app.send('main', ADDRESS), /may name transformers/);
});

test('what Mule allows of an endpoint is unsupported, and no mistake', async () => {
  const faults = await faultsOf(`
    <endpoint name="soap" address="cxf:http://localhost:8081/orders"/>
    <endpoint name="tagged" address="vm://q?region=north"/>
    <vm:endpoint name="listed" path="q"><properties>
      <spring:entry key="a"><spring:list/></spring:entry>
    </properties></vm:endpoint>`);
  assert.deepEqual(
    faults.map(({ code }) => code),
    ['unsupported-attribute', 'unsupported-attribute', 'unsupported-element'],
  );
});
