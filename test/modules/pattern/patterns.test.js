import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../../support/application.js';
import { ask, assertRefused, flow, note, noted, tell, worker } from '../../support/flows.js';
import { BROKEN, signers } from '../../support/services.js';

test('patterns work under their core names, and flow-ref calls them', async (t) => {
  const app = await run(
    t,
    `<bridge name="across" inboundAddress="vm://in" outboundAddress="vm://a"/>${signers('a')}${flow('main', `${ask('in')}<flow-ref name="across"/>`)}`,
  );
  assert.equal(await app.send('main', 'x'), 'x+a+a');
});

test("a child's own way of giving an endpoint replaces its parent's", async (t) => {
  const app = await run(
    t,
    `<pattern:bridge name="child" parent="base" inboundAddress="vm://in">${ask('b')}</pattern:bridge>
    <append-string-transformer name="mark" message="!"/>
    <pattern:bridge name="base" abstract="true" outboundAddress="vm://a" transformer-refs="mark"/>${signers('a', 'b')}${flow('main', ask('in'))}`,
  );
  assert.equal(await app.send('main', 'x'), 'x!+b');
});

test('a transacted bridge passes messages on', async (t) => {
  const app = await run(
    t,
    `<pattern:bridge name="across" exchange-pattern="one-way" transacted="true" inboundAddress="vm://in" outboundAddress="vm://a"/>${worker('a', note())}${flow('main', tell('in'))}`,
  );
  await app.send('main', 'x');
  assert.deepEqual(await noted(app, 1), ['x']);
});

test('a validator does not acknowledge a message that it could not deliver', async (t) => {
  const app = await run(
    t,
    `<pattern:validator name="check" inboundAddress="vm://in" ackExpression="#['ack']" nackExpression="#['nack']">
      <wildcard-filter pattern="*"/>${ask('broken')}</pattern:validator>${BROKEN}${flow('main', ask('in'))}`,
  );
  const { message } = await app.call('main', 'x');
  assert.equal(message.payload, null);
  assert.ok(message.exception);
});

test('an incomplete or contradictory pattern is refused', async () => {
  const bridge = (attributes, inside = '') =>
    `<pattern:bridge name="b" inboundAddress="vm://in" ${attributes}>${inside}</pattern:bridge>`;
  await assertRefused(bridge(''), /needs outboundAddress or/);
  await assertRefused(bridge('outboundAddress="vm://a"', ask('a')), /Only one of these/);
  await assertRefused(bridge('', tell('a')), /outbound endpoint .* must be request-response/);
  await assertRefused(
    bridge('transacted="true" exchange-pattern="one-way" outboundAddress="file://out"'),
    /file transport has no transactions/,
  );
  await assertRefused(
    `<pattern:validator name="v" abstract="true"/>${bridge('parent="v"')}`,
    /The parent is a validator/,
  );
  await assertRefused('<pattern:simple-service name="s" type="jax-ws"/>', /jax-ws service is not supported/);
  await assertRefused('<pattern:web-service-proxy name="w"/>', /not supported yet/);
});
