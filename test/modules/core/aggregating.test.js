import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { Body } from '#dist/payload/body.js';
import { run, scratchFolder, until } from '../../support/application.js';
import { Barrier, failed, flow, note, noted, notes, PARSE, tell, worker } from '../../support/flows.js';

const member = (id, size, sequence) => ({
  inbound: {
    MULE_CORRELATION_ID: id,
    MULE_CORRELATION_GROUP_SIZE: size,
    MULE_CORRELATION_SEQUENCE: sequence,
  },
});

const JOIN = flow('main', '<collection-aggregator/>');

test('splits that are joined in the same call may be nested', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      `<collection-splitter/><collection-splitter/><set-payload value="#[payload * 2]"/>
    <collection-aggregator/><collection-aggregator/>${note()}`,
    ),
  );
  assert.deepEqual(await app.send('main', [[1, 2], [3], [4, 5]]), [[2, 4], [6], [8, 10]]);
  assert.equal(notes(app).length, 1);
});

test('waiting parts hold no source, and outlast a restart and an edit of the file', async (t) => {
  const first = await run(t, JOIN);
  await first.send('main', 'a', member('g', 2));
  await first.runtime.whenIdle();
  await first.stop();
  const second = await run(
    t,
    `\n\n${flow('other', '<collection-aggregator/>')}${flow('main', '<logger/><collection-aggregator/>')}`,
    { home: first.home },
  );
  assert.deepEqual(await second.send('main', 'b', member('g', 2)), ['a', 'b']);
});

test('two versions that share the store release each group once', async (t) => {
  const old = await run(t, JOIN);
  const next = await run(t, JOIN, { home: old.home });
  const sends = Array.from({ length: 40 }, (_, index) =>
    (index % 2 ? old : next).send('main', index, member(`g${Math.floor(index / 4)}`, 4)),
  );
  const groups = (await Promise.all(sends)).filter(Boolean);
  assert.equal(groups.length, 10);
  assert.deepEqual(
    groups.flat().sort((a, b) => a - b),
    Array.from(sends.keys()),
  );
});

test('a group that was cut off while it was being sent on is sent again at the next start', async (t) => {
  const stuck = await run(
    t,
    flow('main', '<collection-aggregator/><set-payload value="#[flowVars.barrier.pass()]"/>'),
  );
  const barrier = new Barrier();
  await stuck.send('main', 'a', member('g', 2));
  // A dead process's lock is free, so this one takes none.
  stuck.runtime.storage.tryLock = async () => ({ release() {} });
  void stuck.send('main', 'b', { ...member('g', 2), variables: { barrier } });
  await until(() => barrier.waiting);
  await stuck.stop(1);
  const next = await run(t, flow('main', `<collection-aggregator/>${note()}`), { home: stuck.home });
  assert.deepEqual(await noted(next, 1), ['[a, b]']);
});

test("a part's file may go once the part is stored", async (t) => {
  const app = await run(t, flow('main', '<message-chunk-aggregator/><object-to-string-transformer/>'));
  const file = path.join(scratchFolder(), 'part');
  fs.writeFileSync(file, 'world');
  await app.send('main', Body.ofFile(file, 5), member('g', 2, 2));
  fs.rmSync(file);
  assert.equal(await app.send('main', 'hello ', member('g', 2, 1)), 'hello world');
});

test("the user's objects keep their classes while the process lives", async (t) => {
  const app = await run(t, JOIN);
  const part = new Barrier();
  await app.send('main', part, member('g', 2));
  assert.equal((await app.send('main', 'b', member('g', 2)))[0], part);
});

test("a timed-out group goes to the flow's strategy or, with none, to the failed-message store", async (t) => {
  const app = await run(
    t,
    flow(
      'caught',
      `<collection-aggregator timeout="20"/>
    <catch-exception-strategy>${note('#[payload] #[exception.causedBy(org.mule.routing.correlation.CorrelationTimeoutException)]')}</catch-exception-strategy>`,
    ) + flow('uncaught', '<collection-aggregator timeout="20"/>'),
  );
  await app.send('caught', 'a', member('g', 2));
  await app.send('uncaught', 'b', member('g', 2));
  assert.deepEqual(await noted(app, 1), ['[a] true']);
  await failed(app);
  await app.runtime.whenIdle();
  assert.deepEqual(
    (await app.failedMessages()).map(({ message }) => message.payload),
    [['b']],
  );
});

test('when a filter takes some parts of a split, the others go on at the timeout', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      `<collection-splitter/><expression-filter expression="#[payload != 2]"/>
    <resequencer timeout="500" failOnTimeout="false"/>${note()}`,
    ),
  );
  await app.send('main', [1, 2, 3]);
  assert.deepEqual(await noted(app, 2), ['1', '3']);
});

test('a group whose later steps fail is stored whole, and so is a part that comes too late', async (t) => {
  const app = await run(t, flow('main', `<collection-aggregator/>${PARSE}`));
  await app.send('main', 'a', member('g', 2));
  await assert.rejects(app.send('main', 'b', member('g', 2)));
  await failed(app);
  await app.send('main', 'late', member('g', 2));
  assert.deepEqual(
    (await app.failedMessages()).map(({ message }) => message.payload),
    [['a', 'b'], 'late'],
  );
});

test('a stream that is split over a queue is put back in sequence', async (t) => {
  const app = await run(
    t,
    flow('main', `<collection-splitter/>${tell('join')}`) + worker('join', `<resequencer/>${note()}`),
  );
  const items = Array.from({ length: 50 }, (_, index) => String(index));
  await app.send('main', items.values());
  assert.deepEqual(await noted(app, 50), items);
});

test('an expression may name the group, and a message with no size goes on alone', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      `<collection-aggregator>
    <expression-message-info-mapping messageIdExpression="#[message.id]" correlationIdExpression="#[payload.substring(0, 1)]"/>
  </collection-aggregator>`,
    ),
  );
  await app.send('main', 'a1', member('x', 2));
  await app.send('main', 'b1', member('x', 2));
  assert.deepEqual(await app.send('main', 'a2', member('y', 2)), ['a1', 'a2']);
  assert.deepEqual(await app.send('main', 'solo'), ['solo']);
});
