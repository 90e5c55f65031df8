import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { deferred } from '#dist/base/maybe-promise.js';
import { BackOff } from '#dist/modules/file/inbound/back-off.js';
import { scratchFolder, until } from '../../support/application.js';
import { folder, PROBE, runProbed } from './support.js';

const flow = (dir, attributes = '', strategy = '') => `<flow name="main" ${strategy}>
  <file:inbound-endpoint path="${dir.root}/in" pollingFrequency="10" ${attributes}/>${PROBE}</flow>`;
const working = (root) =>
  `<file:connector name="c" workDirectory="${root}/work" workFileNamePattern="busy"/>`;
const SYNCHRONOUS = 'processingStrategy="synchronous"';

function fail() {
  throw new Error('jammed');
}

test('the wait grows after four failures, up to five minutes', () => {
  const backOff = new BackOff(1000);
  const waits = Array.from({ length: 2000 }, () => backOff.fail());
  assert.deepEqual(waits.slice(0, 7), [0, 0, 0, 0, 2000, 4000, 8000]);
  assert.equal(waits.at(-1), 300_000);
  assert.equal(backOff.isDue, false);
});

test('a file that keeps failing returns from the work directory, backs off, and starves no other', async (t) => {
  const dir = folder();
  for (const name of ['a', 'b']) dir.put(`in/${name}`);
  const app = await runProbed(t, working(dir.root) + flow(dir, '', SYNCHRONOUS), {
    onMessage: ({ name }) => name === 'a' && fail(),
  });
  await until(() => app.log().includes('is read again in 40 ms'), 'the back-off');
  await app.stop();
  assert.deepEqual([dir.list('in'), dir.list('work')], [['a'], []]);
});

test('stop takes nothing new, and waits for what was taken', async (t) => {
  const dir = folder();
  for (const name of ['a', 'b']) dir.put(`in/${name}`);
  const gate = deferred();
  const app = await runProbed(t, flow(dir, '', SYNCHRONOUS), { onMessage: () => gate.promise });
  await app.saw(1);
  const stopped = app.stop();
  assert.deepEqual(dir.list('in'), ['a', 'b']);
  gate.resolve();
  await stopped;
  assert.deepEqual([app.names(), dir.list('in')], [['a'], ['b']]);
});

for (const fate of ['deleted', 'moved']) {
  for (const [change, apply] of Object.entries({
    replaced: (dir) => dir.put('in/a', 'new'),
    extended: (dir) => fs.appendFileSync(dir.at('in/a'), 'er'),
  })) {
    test(`a file that is ${change} during its message is read again before it is ${fate}`, async (t) => {
      const dir = folder();
      dir.put('in/a', 'old');
      const app = await runProbed(
        t,
        flow(dir, fate === 'moved' ? `moveToDirectory="${dir.root}/done"` : ''),
        {
          onMessage: ({ text }) => text === 'old' && apply(dir),
        },
      );
      await dir.holds('in', []);
      assert.deepEqual(app.texts(), ['old', change === 'replaced' ? 'new' : 'older']);
    });
  }
}

test('a file that cannot be moved is not delivered again, and moves once it can', async (t) => {
  const dir = folder();
  fs.mkdirSync(dir.at('done/a/blocker'), { recursive: true });
  dir.put('in/a');
  const app = await runProbed(t, flow(dir, `moveToDirectory="${dir.root}/done"`));
  await until(() => app.log().match(/could not be deleted or moved/g)?.length >= 3, 'three attempts');
  fs.rmdirSync(dir.at('done/a/blocker'));
  fs.renameSync(dir.at('done/a'), dir.at('gone'));
  await dir.holds('in', []);
  assert.deepEqual([app.names(), dir.read('done/a')], [['a'], 'x']);
});

test('a refused file does not return over a newer one of its name', async (t) => {
  const dir = folder();
  dir.put('in/a', 'first');
  const app = await runProbed(t, working(dir.root) + flow(dir), {
    onMessage({ text }) {
      if (text !== 'first' || dir.list('.').includes('once')) return;
      dir.put('once');
      dir.put('in/a', 'second');
      fail();
    },
  });
  await app.saw(3);
  await app.stop();
  assert.deepEqual([app.texts(), dir.list('in'), dir.list('work')], [['first', 'second', 'first'], [], []]);
});

test('files that a dead process left in the work directory are read under their own names', async (t) => {
  const [dir, home] = [folder(), scratchFolder()];
  for (const name of ['a', 'b']) dir.put(`in/${name}`, `text ${name}`);
  const config = working(dir.root) + flow(dir);
  const gate = deferred();
  const first = await runProbed(t, config, { home, onMessage: () => gate.promise });
  await first.saw(2);
  assert.deepEqual(dir.list('work'), ['busy', 'busy-1']);
  // What a crash would leave: the data folder and the work directory as they are now.
  const survivor = scratchFolder();
  fs.cpSync(path.join(home, 'data'), path.join(survivor, 'data'), { recursive: true });
  fs.cpSync(dir.at('work'), dir.at('saved'), { recursive: true });
  gate.resolve();
  await first.stop();
  fs.cpSync(dir.at('saved'), dir.at('work'), { recursive: true });

  const second = await runProbed(t, config, { home: survivor });
  await second.saw(2);
  await second.stop();
  assert.deepEqual(
    [second.names(), second.texts(), dir.list('work')],
    [['a', 'b'], ['text a', 'text b'], []],
  );
});

test('a move replaces an archived file, but not one that another endpoint has yet to read', async (t) => {
  const dir = folder();
  for (const name of ['next/a.csv', 'next/b.txt']) dir.put(name, 'earlier');
  for (const name of ['in/a.csv', 'in/b.txt']) dir.put(name, 'later');
  const next = `<flow name="next"><file:inbound-endpoint path="${dir.root}/next" fileAge="3600000">
    <file:filename-wildcard-filter pattern="*.csv"/></file:inbound-endpoint><logger/></flow>`;
  const app = await runProbed(t, flow(dir, `moveToDirectory="${dir.root}/next"`) + next);
  await dir.holds('in', []);
  await app.stop();
  assert.deepEqual(
    dir.list('next').map((name) => `${name} ${dir.read(`next/${name}`)}`),
    ['a-1.csv later', 'a.csv earlier', 'b.txt later'],
  );
  assert.match(app.log(), /replaced an earlier .*b\.txt/);
});

test('a moveToPattern that would leave its directory stops the file before the flow runs', async (t) => {
  const dir = folder();
  dir.put('in/a');
  const attributes = `moveToDirectory="${dir.root}/done" moveToPattern="#[string:..]/a"`;
  const app = await runProbed(t, flow(dir, attributes));
  await until(() => app.log().includes('would leave the configured directory'), 'the refusal');
  assert.deepEqual([app.seen, dir.list('in')], [[], ['a']]);
});

const MEMORY = '/dev/shm';
const hasSecondFileSystem =
  fs.existsSync(MEMORY) && fs.statSync(MEMORY).dev !== fs.statSync(scratchFolder()).dev;

test('files move to another file system and back', { skip: !hasSecondFileSystem }, async (t) => {
  const [dir, far] = [folder(), folder(fs.mkdtempSync(`${MEMORY}/esb-test-`))];
  t.after(() => fs.rmSync(far.root, { recursive: true }));
  dir.put('in/a', 'content');
  fs.utimesSync(dir.at('in/a'), 1000, 1000);
  let attempts = 0;
  const app = await runProbed(t, working(far.root) + flow(dir, `moveToDirectory="${dir.root}/done"`), {
    onMessage: () => ++attempts === 1 && fail(),
  });
  await app.saw(2);
  await app.stop();
  assert.deepEqual([dir.list('in'), far.list('work'), dir.list('done')], [[], [], ['a']]);
  assert.deepEqual([dir.read('done/a'), fs.statSync(dir.at('done/a')).mtimeMs], ['content', 1_000_000]);
});
