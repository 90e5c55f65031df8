import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MediaType } from '#dist/base/media-type.js';
import { Body } from '#dist/payload/body.js';
import { run } from '../../support/application.js';
import { flow, note, notes } from '../../support/flows.js';

const csv = (text) => [Body.ofBytes(Buffer.from(text)), { mediaType: MediaType.parse('text/csv') }];

function* counting(count) {
  for (let number = 1; number <= count; number++) yield number;
}

test('foreach reads an iterator only as far as it has come', async (t) => {
  const app = await run(t, flow('main', `<foreach>${note()}</foreach>`));
  const notesAtEachRead = [];
  async function* items() {
    for (const item of ['a', 'b', 'c']) {
      notesAtEachRead.push(notes(app).length);
      yield item;
    }
  }
  await app.send('main', items());
  assert.deepEqual(notesAtEachRead, [0, 1, 2]);
});

test('foreach closes an iterator when a step fails', async (t) => {
  const app = await run(t, flow('main', '<foreach><set-payload value="#[payload.nope()]"/></foreach>'));
  const items = counting(5);
  await assert.rejects(app.send('main', items));
  assert.equal(items.next().done, true);
});

test('foreach takes a CSV body as records, in batches too', async (t) => {
  const app = await run(
    t,
    flow('each', `<foreach>${note('#[payload.id]')}</foreach>`) +
      flow('batched', `<foreach batchSize="2">${note()}</foreach>`),
  );
  await app.send('each', ...csv('id\n1\n2\n'));
  await app.send('batched', ...csv('id\n1\n2\n3\n'));
  assert.deepEqual(notes(app), ['1', '2', '[{id=1}, {id=2}]', '[{id=3}]']);
});

test('an expression may give null or one value, but a payload must be a collection', async (t) => {
  const app = await run(
    t,
    flow('selected', `<foreach collection="#[payload]">${note()}</foreach>`) +
      flow('plain', `<foreach>${note()}</foreach>`),
  );
  await app.send('selected', null);
  await app.send('selected', 'one');
  assert.deepEqual(notes(app), ['one']);
  await assert.rejects(app.send('plain', 'one'), /java.lang.String, which is no collection/);
  await assert.rejects(
    app.send('plain', Body.ofBytes(Buffer.from('x'))),
    /media type \*\/\* is not one that can be split/,
  );
});

test('a long loop lets other work run', async (t) => {
  const app = await run(
    t,
    flow('main', '<foreach><set-variable variableName="last" value="#[payload]"/></foreach>'),
  );
  let hadTurn = false;
  setImmediate(() => {
    hadTurn = true;
  });
  const event = await app.call('main', Array.from(counting(100_000)));
  assert.deepEqual([hadTurn, event.variables.get('last')], [true, 100_000]);
});

test('of the parts of a stream only the last knows the size, and an aggregator waits for it', async (t) => {
  const app = await run(
    t,
    flow('main', `<collection-splitter/>${note('#[message.correlationGroupSize]')}<collection-aggregator/>`),
  );
  assert.deepEqual(await app.send('main', counting(3)), [1, 2, 3]);
  assert.deepEqual(notes(app), ['-1', '-1', '3']);
});

test('a splitter sends every record before a malformed one, and then fails', async (t) => {
  const app = await run(t, flow('main', `<collection-splitter/>${note('#[payload.a]')}`));
  await assert.rejects(app.send('main', ...csv('a,b\n1,1\n2,2\n3\n')), /line 4/);
  assert.deepEqual(notes(app), ['1', '2']);
});

test('with no parts the rest is skipped, and with all parts filtered the flow is stopped', async (t) => {
  const app = await run(
    t,
    flow('main', `<collection-splitter/>${note()}<expression-filter expression="#[false]"/>`),
  );
  assert.deepEqual([await app.send('main', []), notes(app)], [[], []]);
  assert.equal(await app.call('main', [1, 2]), undefined);
});

test("a long stream's results are an error to read, never a shortened list", async (t) => {
  const app = await run(t, flow('main', '<collection-splitter/>'));
  const results = await app.send('main', counting(50_001));
  assert.throws(() => Array.from(results), /kept only up to 50000 parts/);
});

test('chunks are joined again, across the bytes of a character', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      '<message-chunk-splitter messageSize="2"/><message-chunk-aggregator/><object-to-string-transformer/>',
    ),
  );
  assert.equal(await app.send('main', 'a€b€c'), 'a€b€c');
});

test('enableCorrelation NEVER leaves the parts unmarked', async (t) => {
  const app = await run(
    t,
    flow('main', `<collection-splitter enableCorrelation="NEVER"/>${note('#[message.correlationId]')}`),
  );
  await app.send('main', [1]);
  assert.deepEqual(notes(app), ['null']);
});

test('foreach gives nodes that keep their place in the document, whichever XPath evaluator is named', async (t) => {
  const app = await run(
    t,
    `<flow name="main">
      <foreach collection="#[xpath-node:/order/line]">
        <set-variable variableName="id" value="#[xpath3('../@id')]"/>
      </foreach>
      <set-payload value="#[flowVars.id]"/>
    </flow>`,
  );
  assert.equal(await app.send('main', '<order id="7"><line/><line/></order>'), '7');
});
