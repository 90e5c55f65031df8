import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, run } from '../../support/application.js';

const flow = (steps) => `<flow name="f">${steps}</flow>`;

for (const [filter, accepted, refused] of [
  ['<regex-filter pattern="^b.c$" flags="CASE_INSENSITIVE, MULTILINE"/>', 'a\nB-C', 'b\nc'],
  ['<regex-filter pattern="null" value="#[payload == 1 ? null : \'null\']"/>', 2, 1],
  ['<wildcard-filter pattern="a, b"/>', 'a, b', 'c'],
  ['<payload-type-filter expectedType="java.util.Map"/>', new Map(), []],
  ['<payload-type-filter expectedType="java.lang.Number"/>', 1n, null],
  [
    '<or-filter><wildcard-filter pattern="a"/><expression-filter expression="Integer.parseInt(payload) > 1"/></or-filter>',
    'a',
    '1',
  ],
  [
    '<set-variable variableName="v" value="#[payload]"/><message-property-filter pattern="v != x*" scope="invocation"/>',
    null,
    'xy',
  ],
]) {
  test(filter, async (t) => {
    const app = await run(t, flow(filter));
    assert.notEqual(await app.call('f', accepted), undefined);
    assert.equal(await app.call('f', refused), undefined);
  });
}

test('exception-type-filter looks at the exception of the message', async (t) => {
  const app = await run(
    t,
    flow(`<message-filter throwOnUnaccepted="true"><wildcard-filter pattern="a"/></message-filter>
      <catch-exception-strategy><choice>
        <when><exception-type-filter expectedType="java.io.IOException"/><set-payload value="io"/></when>
        <when><exception-type-filter expectedType="org.mule.api.MessagingException"/><set-payload value="mule"/></when>
      </choice></catch-exception-strategy>`),
  );
  assert.equal(await app.send('f', 'b'), 'mule');
});

test('faults are found at deployment', async () => {
  for (const [filter, code] of [
    ['<regex-filter pattern="("/>', 'invalid-expression'],
    ['<regex-filter pattern="a" flags="CANON_EQ"/>', 'unsupported-attribute'],
    ['<message-property-filter pattern="no value"/>', 'invalid-expression'],
    ['<payload-type-filter expectedType="com.acme.Order"/>', 'java-class'],
    ['<and-filter/>', 'missing-element'],
    [
      '<message-filter onUnaccepted="nowhere"><wildcard-filter pattern="a"/></message-filter>',
      'unknown-reference',
    ],
  ]) {
    assert.equal((await faultsOf(flow(filter)))[0]?.code, code, filter);
  }
});
