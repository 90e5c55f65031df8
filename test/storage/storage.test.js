import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { DEFAULT_LIMITS } from '#dist/base/limits.js';
import { Body } from '#dist/payload/body.js';
import { Spool } from '#dist/payload/spool.js';
import { digestOf } from '#dist/storage/digest.js';
import { EmbeddedStorage } from '#dist/storage/embedded/index.js';
import { MemoryObjectStore } from '#dist/storage/memory-object-store.js';
import { scratchFolder } from '../support/application.js';
import { objectStoreContract, storageContract } from './contract.js';

function embedded(t, folder = scratchFolder()) {
  return () => {
    const storage = new EmbeddedStorage(folder, new Spool(path.join(folder, 'tmp'), DEFAULT_LIMITS));
    t.after(() => storage.close());
    return storage;
  };
}

storageContract('embedded', embedded);
objectStoreContract('memory', (_t, options) => new MemoryObjectStore('things', options));

test('what a live process has taken stays its own, and is taken over once it is killed', async (t) => {
  const folder = scratchFolder();
  const storage = embedded(t, folder)();
  await storage.queue('jobs').push('job');
  const script = `
    import { EmbeddedStorage } from ${JSON.stringify(import.meta.resolve('#dist/storage/embedded/index.js'))};
    const storage = new EmbeddedStorage(${JSON.stringify(folder)});
    await storage.queue('jobs').take();
    await storage.tryLock('door');
    console.log('taken');
    process.stdin.resume();`;
  const other = spawn(process.execPath, ['--input-type=module', '-e', script]);
  t.after(() => other.kill());
  await once(other.stdout, 'data');
  assert.deepEqual(
    [await storage.queue('jobs').take(), await storage.tryLock('door')],
    [undefined, undefined],
  );
  other.kill('SIGKILL');
  await once(other, 'exit');
  assert.equal((await storage.queue('jobs').take()).deliveries, 2);
  assert.ok(await storage.tryLock('door'));
});

test("a body on disk is stored as a file, and a reader's copy outlasts the entry", async (t) => {
  const folder = scratchFolder();
  const store = embedded(t, folder)().objectStore('things');
  const source = path.join(folder, 'source');
  fs.writeFileSync(source, 'large');
  await store.put('key', Body.ofFile(source, 5));
  fs.rmSync(source);
  const body = await store.get('key', { onEnd() {} });
  await store.removeAll(['key']);
  assert.equal(body.bytes().toString(), 'large');
  assert.deepEqual(fs.readdirSync(path.join(folder, 'bodies')), []);
});

test('a queue item that cannot be read does not block those behind it', async (t) => {
  const folder = scratchFolder();
  const queue = embedded(t, folder)().queue('jobs');
  await queue.push(Body.ofFile(import.meta.filename, 1));
  await queue.push('next');
  fs.rmSync(path.join(folder, 'bodies'), { recursive: true });
  await assert.rejects(queue.take());
  assert.equal((await queue.take()).value, 'next');
});

test('a damaged database is an error that names the file', async (t) => {
  const folder = scratchFolder();
  fs.writeFileSync(path.join(folder, 'store.db'), 'not a database'.repeat(100));
  await assert.rejects(embedded(t, folder)().objectStore('things').get('key'), /store\.db cannot be used/);
});

test('a digest follows the content, and is refused for an object that shows none', async () => {
  assert.equal(await digestOf('abc'), await digestOf(Body.ofBytes(Buffer.from('abc'))));
  assert.equal(await digestOf(new Map([['a', 1]])), await digestOf(new Map([['a', 1]])));
  assert.notEqual(await digestOf([Buffer.from('a')]), await digestOf([Buffer.from('b')]));
  await assert.rejects(digestOf([1].values()), { javaClassName: 'java.io.NotSerializableException' });
});
