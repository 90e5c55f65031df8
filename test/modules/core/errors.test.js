import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { run, scratchFolder, until, writeFiles } from '../../support/application.js';
import { assertRefused, failed, flow, note, noted, notes, PARSE, tell, worker } from '../../support/flows.js';

const transacted = (steps, policy = '') =>
  flow('main', tell('jobs')) +
  flow(
    'jobs',
    `<vm:inbound-endpoint path="jobs">${policy}<vm:transaction action="ALWAYS_BEGIN"/></vm:inbound-endpoint>${note('try')}${PARSE}${steps}`,
  );

async function notesOf(t, source) {
  const app = await run(t, source);
  await app.send('main', 'x');
  await app.runtime.whenIdle();
  return { seen: notes(app), kept: (await app.failedMessages()).map(({ message }) => message.payload) };
}

test('the log of a failure has the flow, the element, the line and the cause, once', async (t) => {
  const app = await run(t, flow('main', '<flow-ref name="inner"/>') + flow('inner', PARSE));
  await assert.rejects(app.send('main', 'x'), (failure) =>
    failure.causedBy('java.lang.IllegalArgumentException'),
  );
  assert.equal(app.log().match(/^ERROR/gm).length, 1);
  assert.match(
    app.log(),
    /in flow "inner" at <set-payload> \(mule-config\.xml:\d+:\d+\)[^]*NumberFormatException/,
  );
});

test('in a choice, the strategy with the limit takes the exhausted message whatever its when says', async (t) => {
  const result = await notesOf(
    t,
    transacted(`
    <choice-exception-strategy>
      <rollback-exception-strategy when="#[exception.causedBy(java.lang.NumberFormatException)]" maxRedeliveryAttempts="1">
        <on-redelivery-attempts-exceeded>${note('parked #[payload]')}</on-redelivery-attempts-exceeded>
      </rollback-exception-strategy>
      <catch-exception-strategy>${note('other')}</catch-exception-strategy>
    </choice-exception-strategy>`),
  );
  assert.deepEqual(result, { seen: ['try', 'try', 'parked x'], kept: [] });
});

test('an exhausted message with no handler is stored, once', async (t) => {
  const expected = { seen: ['try'], kept: ['x'] };
  assert.deepEqual(
    await notesOf(t, transacted('<rollback-exception-strategy maxRedeliveryAttempts="0"/>')),
    expected,
  );
  assert.deepEqual(
    await notesOf(t, transacted('', '<idempotent-redelivery-policy maxRedeliveryCount="0"/>')),
    expected,
  );
});

test('an exhausted message whose handler fails is stored, and not delivered for ever', async (t) => {
  const result = await notesOf(
    t,
    transacted(`
    <rollback-exception-strategy maxRedeliveryAttempts="0">
      <on-redelivery-attempts-exceeded>${PARSE}</on-redelivery-attempts-exceeded>
    </rollback-exception-strategy>`),
  );
  assert.deepEqual(result, { seen: ['try'], kept: ['x'] });
});

test("an endpoint's redelivery policy sends to its dead letter queue", async (t) => {
  const policy = `<idempotent-redelivery-policy maxRedeliveryCount="1" idExpression="#[message.id]">
    <dead-letter-queue>${tell('dead')}</dead-letter-queue></idempotent-redelivery-policy>`;
  const result = await notesOf(t, transacted('', policy) + worker('dead', note('dead #[payload]')));
  assert.deepEqual(result, { seen: ['try', 'try', 'dead x'], kept: [] });
});

test('a file that keeps failing is consumed once its redeliveries are used up', async (t) => {
  const folder = scratchFolder();
  writeFiles(folder, { 'order.txt': 'x' });
  const app = await run(
    t,
    `
    <flow name="main" processingStrategy="synchronous">
      <file:inbound-endpoint path="${folder}" pollingFrequency="10" fileAge="0"/>
      <object-to-string-transformer/>${note()}${PARSE}
      <rollback-exception-strategy maxRedeliveryAttempts="1">
        <on-redelivery-attempts-exceeded>${note('parked')}</on-redelivery-attempts-exceeded>
      </rollback-exception-strategy>
    </flow>`,
  );
  await until(() => !fs.existsSync(path.join(folder, 'order.txt')), 'the file to go', 15_000);
  assert.deepEqual(notes(app), ['x', 'x', 'parked']);
});

test('commit-transaction ends the redeliveries of the errors that it names', async (t) => {
  const { seen } = await notesOf(
    t,
    transacted(
      '<default-exception-strategy><commit-transaction exception-pattern="*NumberFormat*"/></default-exception-strategy>',
    ),
  );
  assert.deepEqual(seen, ['try']);
});

test('a message that the default strategy has sent on is not also stored', async (t) => {
  const result = await notesOf(
    t,
    flow('main', tell('jobs')) +
      worker('errors', note('#[payload.payload]')) +
      worker('jobs', `${PARSE}<default-exception-strategy>${tell('errors')}</default-exception-strategy>`),
  );
  assert.deepEqual(result, { seen: ['x'], kept: [] });
});

test('stopMessageProcessing stops the flow and its source, and loses nothing', async (t) => {
  const app = await run(
    t,
    flow('main', tell('jobs')) +
      worker('jobs', `${note()}${PARSE}<default-exception-strategy stopMessageProcessing="true"/>`),
  );
  await app.send('main', 'x');
  await failed(app);
  await app.send('main', '1');
  await assert.rejects(app.send('jobs-worker'), /is stopped/);
  await app.stop();
  assert.deepEqual(await noted(app, 1), ['x']);
  const kept = await (await run(t, '', { home: app.home })).failedMessages();
  assert.deepEqual(
    kept.map(({ message }) => message.payload),
    ['x', '1'],
  );
});

test('contradictory redelivery settings are refused', async () => {
  await assertRefused(
    transacted('', '<idempotent-redelivery-policy useSecureHash="false"/>'),
    /needs an idExpression/,
  );
  await assertRefused(
    transacted('', '<idempotent-redelivery-policy messageDigestAlgorithm="ROT13"/>'),
    /not a known digest/,
  );
  await assertRefused(flow('main', tell('a', '<idempotent-redelivery-policy/>')), /Only an inbound endpoint/);
});
