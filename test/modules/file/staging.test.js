import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { run, scratchFolder, until } from '../../support/application.js';

/** Resolves to every name that showed in the folder while one file was written to it. */
async function namesSeen(t, folder) {
  const app = await run(
    t,
    `<flow name="main"><file:outbound-endpoint path="${folder}" outputPattern="a.txt"/></flow>`,
  );
  const names = new Set();
  const watcher = fs.watch(folder, (_, name) => names.add(name));
  t.after(() => watcher.close());
  await app.send('main', 'whole');
  await until(() => names.has('a.txt'), 'the file');
  assert.equal(fs.readFileSync(`${folder}/a.txt`, 'utf8'), 'whole');
  return Array.from(names);
}

test('no unfinished file shows in the folder', async (t) => {
  assert.deepEqual(await namesSeen(t, scratchFolder()), ['a.txt']);
});

test('in a folder that hands its group on, the file is made in place', async (t) => {
  const folder = scratchFolder();
  fs.chmodSync(folder, 0o2770);
  assert.match((await namesSeen(t, folder)).join(), /^\.esb-\w+\.part,a\.txt$/);
});
