import assert from 'node:assert/strict';
import { test } from 'node:test';
import { attr, run } from '../../support/application.js';

const setPayload = (source) => `<set-payload value="#[${attr(source)}]"/>`;

test('an exception gives its event, its message and the element that failed', async (t) => {
  const parts = [
    'exception.event.message.payload',
    "exception.getEvent().getFlowVariable('n')",
    'exception.event.flowConstruct.name',
    'exception.muleMessage.payloadAsString',
    'exception.failingMessageProcessor',
    'exception.cause.event',
  ];
  const app = await run(
    t,
    `<flow name="main">${setPayload('payload.substring(9)')}
      <catch-exception-strategy>${setPayload(`'' + [${parts}]`)}</catch-exception-strategy>
    </flow>`,
  );
  assert.match(
    await app.send('main', 'a', { variables: { n: 1 } }),
    /^\[a, 1, main, a, <set-payload> \(.*mule-config\.xml:\d+.*\), null\]$/,
  );
});

test('causeMatches takes wildcards, or a regular expression that is found anywhere', async (t) => {
  const source = "e = new IllegalStateException('x'); (e.causeMatches($) in payload)";
  const app = await run(t, `<flow name="main">${setPayload(source)}</flow>`);
  const patterns = ['*IllegalState*', 'a.B, java.lang.*', 'Illegal(State|Argument)', '*IOException'];
  assert.deepEqual([...(await app.send('main', patterns))], [true, true, true, false]);
});

test('_muleContext and _muleEvent', async (t) => {
  const source = `_muleContext.registry.registerObject('k', 'v');
    app.registry.k + _muleContext.registry.get('k') + _muleContext.configuration.id + _muleEvent.messageAsString`;
  const app = await run(t, `<flow name="main">${setPayload(source)}</flow>`);
  assert.equal(await app.send('main', '!'), 'vvshop!');
});
