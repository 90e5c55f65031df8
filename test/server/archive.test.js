import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { IncompleteArchiveError, unpack } from '#dist/server/archive.js';
import { scratchFolder } from '../support/application.js';
import { zip } from '../support/server.js';

async function unpacked(bytes) {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, 'a.zip'), bytes);
  await unpack(path.join(folder, 'a.zip'), path.join(folder, 'out'), {
    'archive.maxSize': 1000,
    'archive.maxEntries': 3,
  });
  return fs.readdirSync(path.join(folder, 'out'), { recursive: true }).sort();
}

test('names keep their letters, and backslashes are folders', async () => {
  assert.deepEqual(await unpacked(zip({ 'å.xml': '', 'classes\\b.txt': '' })), [
    'classes',
    'classes/b.txt',
    'å.xml',
  ]);
});

test('a zip of the folder itself is unwrapped', async () => {
  assert.deepEqual(
    await unpacked(zip({ 'shop/': '', 'shop/mule-config.xml': '', '__MACOSX/shop/._x': '' })),
    ['mule-config.xml'],
  );
});

test('a cut-off zip counts as unfinished', async () => {
  await assert.rejects(unpacked(zip({ 'a.xml': 'a' }).subarray(0, 50)), IncompleteArchiveError);
});

for (const [what, files, reason] of [
  ['an entry that climbs out', { 'a/../../b': '' }, /would leave its folder/],
  ['an entry that climbs out with backslashes', { '..\\b': '' }, /would leave its folder/],
  ['an absolute entry', { '/b': '' }, /would leave its folder/],
  ['a symbolic link', { link: { content: '..', mode: 0o120777 } }, /symbolic link/],
  ['too much content', { a: 'x'.repeat(600), b: 'x'.repeat(600) }, /archive\.maxSize/],
  [
    'an entry that lies about its size',
    { a: { content: 'x'.repeat(100_000), size: 10 } },
    /"a" cannot be unpacked/,
  ],
  ['too many entries', { a: '', b: '', c: '', d: '' }, /archive\.maxEntries/],
  ['damaged content', { a: { content: 'x', checksum: 1 } }, /checksum/],
]) {
  test(`${what} is refused`, () => assert.rejects(unpacked(zip(files)), reason));
}
