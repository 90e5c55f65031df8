import assert from 'node:assert/strict';
import fs from 'node:fs';
import { buffer } from 'node:stream/consumers';
import { test } from 'node:test';
import { BodyTooLargeError, Spool } from '#dist/payload/spool.js';
import { scratchFolder } from '../support/application.js';

function setUp() {
  const folder = scratchFolder();
  const cleanUps = [];
  const spool = new Spool(folder, { bodyInMemory: 4, bodySize: 10 });
  return {
    folder,
    collect: (...chunks) =>
      spool.collect(
        chunks.map((chunk) => Buffer.from(chunk)),
        { onEnd: (cleanUp) => cleanUps.push(cleanUp) },
      ),
    end: () => Promise.all(cleanUps.map((cleanUp) => cleanUp())),
  };
}

test('a small body stays in memory', async () => {
  const { folder, collect } = setUp();
  assert.equal((await collect('ab', 'cd')).bytes().toString(), 'abcd');
  assert.deepEqual(fs.readdirSync(folder), []);
});

test('a larger one is a file that can be read again, until its owner ends', async () => {
  const { folder, collect, end } = setUp();
  const body = await collect('abc', 'def', 'g');
  assert.deepEqual(
    [body.size, String(await buffer(body.stream())), String(body.bytes())],
    [7, 'abcdefg', 'abcdefg'],
  );
  assert.equal(fs.readdirSync(folder).length, 1);
  await end();
  assert.deepEqual(fs.readdirSync(folder), []);
});

test('a body past the limit is refused', async () => {
  await assert.rejects(setUp().collect('abcdef', 'ghijk'), BodyTooLargeError);
});
