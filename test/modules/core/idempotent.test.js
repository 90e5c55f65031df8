import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Event } from '#dist/engine/event.js';
import { Message } from '#dist/payload/message.js';
import { run, until } from '../../support/application.js';
import { flow, note, notes, tell } from '../../support/flows.js';

const once = (store = '', attributes = '') =>
  `<idempotent-message-filter idExpression="#[payload]" ${attributes}>${store}</idempotent-message-filter>`;

test('of equal ids that arrive together one passes, and the id outlasts a restart', async (t) => {
  const first = await run(t, flow('main', once()));
  const results = await Promise.all([1, 2, 3].map(() => first.send('main', 'a')));
  assert.deepEqual(results.filter(Boolean), ['a']);
  await first.stop();
  assert.equal(await (await run(t, flow('main', once()), { home: first.home })).send('main', 'a'), undefined);
});

test('filters share ids only if they name one store', async (t) => {
  const shared = once('<managed-store storeName="seen"/>');
  const app = await run(t, flow('a', shared) + flow('b', shared) + flow('c', once()) + flow('d', once()));
  const passed = [];
  for (const name of 'abcd') if (await app.send(name, 'x')) passed.push(name);
  assert.deepEqual(passed, ['a', 'c', 'd']);
});

test("an id is forgotten past the store's bounds", async (t) => {
  const app = await run(
    t,
    flow('small', once('<in-memory-store maxEntries="1"/>')) +
      flow('brief', once('<in-memory-store entryTTL="20"/>')),
  );
  for (const id of ['a', 'b', 'a']) assert.equal(await app.send('small', id), id);
  await app.send('brief', 'a');
  assert.equal(await until(() => app.send('brief', 'a')), 'a');
});

test('onUnaccepted gets the duplicate', async (t) => {
  const app = await run(
    t,
    `<sub-flow name="again">${note('again #[payload]')}</sub-flow>${flow('main', once('', 'onUnaccepted="again"') + note())}`,
  );
  await app.send('main', 'a');
  await app.send('main', 'a');
  assert.deepEqual(notes(app), ['a', 'again a']);
});

test('a message that its source delivers again after a failure is no duplicate', async (t) => {
  const app = await run(
    t,
    flow('main', `${once()}<set-payload value="#[Integer.parseInt(flowVars.n)]"/>${note()}`),
  );
  const main = app.runtime.flows.get('main');
  const acknowledged = [];
  for (const n of ['x', '1', '2']) {
    const event = new Event(new Message('same id'), main, app.runtime.hold());
    event.variables.set('n', n);
    acknowledged.push(await main.intakeFor({}).deliver(event, 'file'));
  }
  assert.deepEqual([acknowledged, notes(app)], [[false, true, true], ['1']]);
});

test('a rolled-back message is no duplicate', async (t) => {
  const app = await run(
    t,
    flow('main', tell('jobs')) +
      flow(
        'jobs',
        `
    <vm:inbound-endpoint path="jobs"><vm:transaction action="ALWAYS_BEGIN"/></vm:inbound-endpoint>
    <idempotent-message-filter idExpression="same"/>${note('try')}<set-payload value="#[Integer.parseInt(payload.remove(0))]"/>`,
      ),
  );
  for (const payload of [['x', '1'], ['2']]) {
    await app.send('main', payload);
    await app.runtime.whenIdle();
  }
  assert.deepEqual(notes(app), ['try', 'try']);
});
