import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Body } from '#dist/payload/body.js';
import { mule3, run } from '../../support/application.js';
import { Barrier, flow, note, notes, PARSE, PASS, settle } from '../../support/flows.js';

const start = (t, source, options) =>
  run(
    t,
    {
      'mule-config.xml': mule3(source).replace(
        /xmlns:ee="[^"]*"/,
        'xmlns:ee="http://www.mulesoft.org/schema/mule/ee/core"',
      ),
    },
    options,
  );

const cached = (steps, attributes = 'cachingStrategy-ref="s"') =>
  flow('main', `<ee:cache ${attributes}>${steps}</ee:cache>`);

const strategy = (inside = '', attributes = '') =>
  `<ee:object-store-caching-strategy name="s" ${attributes}>${inside}</ee:object-store-caching-strategy>`;

test('the steps run once for each payload, and errors and streams are not cached', async (t) => {
  const app = await start(t, cached(`<object-to-string-transformer/>${note()}${PARSE}`, ''));
  const stream = Body.ofBytes(Buffer.from('3'));
  const results = [];
  for (const payload of ['1', '2', '1', 'x', 'x', stream, stream])
    results.push(await app.send('main', payload).catch(() => 'failed'));
  assert.deepEqual(results, [1, 2, 1, 'failed', 'failed', 3, 3]);
  assert.deepEqual(notes(app), ['1', '2', 'x', 'x', '3', '3']);
});

test("a hit has the properties that the steps set, and none of the first caller's", async (t) => {
  const app = await start(t, cached('<set-property propertyName="made" value="inside"/>', ''));
  await app.send('main', 'x', { inbound: { Authorization: 'first' } });
  const { message } = await app.call('main', 'x', { inbound: { Own: 'second' } });
  assert.deepEqual(
    [...message.inbound, ...message.outbound],
    [
      ['Own', 'second'],
      ['made', 'inside'],
    ],
  );
});

test('requests for one missing key wait for the first', async (t) => {
  const app = await start(t, strategy('', 'keyGenerationExpression="same"') + cached(PASS));
  const barrier = new Barrier();
  const results = Promise.all([1, 2, 3].map(() => app.send('main', barrier)));
  await settle();
  barrier.open();
  assert.deepEqual(await results, [1, 1, 1]);
});

test('a filter keeps messages out of the cache', async (t) => {
  const app = await start(t, cached(note(), `filterExpression="#[payload == 'a']"`));
  for (const payload of 'aabb') await app.send('main', payload);
  assert.deepEqual(notes(app), ['a', 'b', 'b']);
});

test('a key or the whole cache can be invalidated', async (t) => {
  const app = await start(
    t,
    strategy() +
      cached(note()) +
      flow('one', '<ee:invalidate-key cachingStrategy-ref="s"/>') +
      flow('all', '<ee:invalidate-cache cachingStrategy-ref="s"/>'),
  );
  for (const step of ['main a', 'main b', 'one a', 'main a', 'main b', 'all', 'main b'])
    await app.send(...step.split(' '));
  assert.deepEqual(notes(app), ['a', 'b', 'a', 'b']);
});

test('with the serializable copy strategy, a flow cannot change what is cached', async (t) => {
  const app = await start(
    t,
    strategy('<ee:serializable-event-copy-strategy/>') + cached('<set-payload value="#[[1]]"/>'),
  );
  for (let count = 0; count < 2; count++) (await app.send('main', 'x')).push(2);
  assert.deepEqual(await app.send('main', 'x'), [1]);
});

test('only a persistent store outlasts a restart', async (t) => {
  for (const [persistent, expected] of [
    [true, []],
    [false, ['x']],
  ]) {
    const source = strategy(`<managed-store storeName="c" persistent="${persistent}"/>`) + cached(note());
    const first = await start(t, source);
    await first.send('main', 'x');
    await first.stop();
    const second = await start(t, source, { home: first.home });
    assert.deepEqual([await second.send('main', 'x'), notes(second)], ['x', expected]);
  }
});
