import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run, until } from '../../support/application.js';
import { assertRefused, failed, flow, note, noted, notes, PARSE, tell } from '../../support/flows.js';

const polling = (inside, steps) => flow('main', `<poll frequency="5">${inside}</poll>${steps}`);

const COUNTING =
  '<watermark variable="n" default-expression="#[0]" update-expression="#[flowVars.n + 1]"/><set-payload value="#[flowVars.n]"/>';

test('a watermark goes on after a restart, with no value repeated or skipped', async (t) => {
  const first = await run(t, polling(COUNTING, note()));
  await noted(first, 2);
  await first.stop();
  const second = await run(t, polling(COUNTING, note()), { home: first.home });
  const seen = [...notes(first), ...(await noted(second, 2))];
  assert.deepEqual(seen, Array.from(seen.keys(), String));
});

test('a watermark stays where it is after an error, caught or not, and nothing is stored', async (t) => {
  for (const strategy of ['', '<catch-exception-strategy/>']) {
    const app = await run(t, polling(COUNTING, `${note()}<set-payload value="x"/>${PARSE}${strategy}`));
    assert.deepEqual(new Set(await noted(app, 3)), new Set(['0']));
    assert.deepEqual(await app.failedMessages(), []);
    await app.stop();
  }
});

test("a selector sees an iterator's items as the flow reads them", async (t) => {
  const app = await run(
    t,
    polling(
      `
    <watermark variable="n" default-expression="#[0]" selector="MAX" selector-expression="#[payload]"/>
    <set-payload value="#[[flowVars.n + 10, flowVars.n + 9].iterator()]"/>`,
      `<foreach>${note()}</foreach>`,
    ),
  );
  assert.deepEqual((await noted(app, 4)).slice(0, 4), ['10', '9', '20', '19']);
});

test('a selector with no expression picks among the items themselves', async (t) => {
  const app = await run(
    t,
    polling(
      `<watermark variable="n" default-expression="#[0]" selector="LAST"/>
      <set-payload value="#[[flowVars.n + 5, flowVars.n + 1]]"/>`,
      note('#[flowVars.n]'),
    ),
  );
  assert.deepEqual((await noted(app, 3)).slice(0, 3), ['0', '1', '2']);
});

test('a null result does not start the flow', async (t) => {
  const app = await run(
    t,
    polling(
      `<processor-chain>${note('polled')}<set-payload value="#[null]"/></processor-chain>`,
      note('flow'),
    ),
  );
  assert.deepEqual(new Set(await noted(app, 3)), new Set(['polled']));
});

test('a failing poll is logged and tried again, and a polled message that fails is stored', async (t) => {
  const broken = await run(t, polling(PARSE, note()));
  await until(() => broken.log().match(/^ERROR/gm)?.length >= 2);
  assert.deepEqual(await broken.failedMessages(), []);
  await broken.stop();
  const app = await run(t, polling('<set-payload value="x"/>', PARSE));
  assert.equal((await failed(app))[0].message.payload, 'x');
});

test('a poll is exclusive, under a name that outlasts an edit', async (t) => {
  const asked = [];
  const platform = {
    acquire(resource) {
      asked.push(resource);
      return new Promise(() => {});
    },
  };
  await run(t, polling(note(), ''), { platform });
  assert.deepEqual(asked, ['poll:shop:main/poll/1']);
});

test('polls that cannot work are refused', async () => {
  await assertRefused(polling(tell('a'), ''), /must be request-response/);
  await assertRefused(
    polling('<watermark variable="n" default-expression="0" selector-expression="#[1]"/><logger/>', ''),
    /needs a selector/,
  );
});
