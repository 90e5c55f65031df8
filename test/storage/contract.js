// What every implementation of the storage interfaces promises. An implementation's test calls these with a way to open it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BigDecimal } from '#dist/base/big-decimal.js';
import { MediaType } from '#dist/base/media-type.js';
import { WholeDouble } from '#dist/base/numbers.js';
import { Message } from '#dist/payload/message.js';
import { StoreFullError } from '#dist/storage/store-errors.js';
import { until } from '../support/application.js';

/** `open(t, options)` gives an empty object store. */
export function objectStoreContract(label, open) {
  test(`${label}: an entry is read, replaced and removed`, async (t) => {
    const store = open(t);
    assert.equal(await store.get('a'), undefined);
    await store.put('a', 1);
    await store.put('a', 2);
    assert.deepEqual([await store.get('a'), await store.has('a'), await store.size()], [2, true, 1]);
    assert.deepEqual(
      [await store.remove('a'), await store.remove('a'), await store.has('a')],
      [true, false, false],
    );
  });

  test(`${label}: null is a value, and keys are exact`, async (t) => {
    const store = open(t);
    await store.put("é'; --", null);
    assert.deepEqual([await store.get("é'; --"), await store.get("É'; --")], [null, undefined]);
  });

  test(`${label}: of many that put one key if absent, one wins`, async (t) => {
    const store = open(t);
    const won = await Promise.all([0, 1, 2, 3].map((value) => store.putIfAbsent('key', value)));
    assert.equal(won.filter(Boolean).length, 1);
    assert.equal(await store.get('key'), won.indexOf(true));
  });

  test(`${label}: keys come in the order of their last write, and several go at once`, async (t) => {
    const store = open(t);
    for (const key of ['c', 'a', 'b', 'c']) await store.put(key, key);
    assert.deepEqual(await store.keys(), ['a', 'b', 'c']);
    await store.removeAll(['a', 'c', 'missing']);
    assert.deepEqual(await store.keys(), ['b']);
  });

  test(`${label}: a full store refuses a new key, but lets one be replaced`, async (t) => {
    const store = open(t, { maxEntries: 1 });
    await store.put('a', 1);
    await assert.rejects(store.put('b', 1), StoreFullError);
    await store.put('a', 2);
    assert.deepEqual([await store.keys(), await store.get('a')], [['a'], 2]);
  });

  test(`${label}: a full store may drop its oldest entry instead`, async (t) => {
    const store = open(t, { maxEntries: 2, whenFull: 'evict' });
    for (const key of ['a', 'b', 'c']) await store.put(key, key);
    assert.deepEqual(await store.keys(), ['b', 'c']);
  });

  test(`${label}: an expired entry is gone, and makes room`, async (t) => {
    const store = open(t, { timeToLive: 20, maxEntries: 1 });
    await store.put('a', 1);
    await until(async () => !(await store.has('a')));
    assert.deepEqual([await store.keys(), await store.putIfAbsent('b', 2)], [[], true]);
  });

  test(`${label}: values keep their types`, async (t) => {
    const store = open(t);
    const value = new Map([
      [2, [2n ** 62n, new WholeDouble(1), new BigDecimal(150n, 2), Number.NaN]],
      ['rest', [new Date(5), Buffer.from([0, 255]), new Set(['x']), { plain: true }, ['list']]],
    ]);
    await store.put('value', value);
    assert.deepEqual(await store.get('value'), value);
  });
}

/** `place(t)` gives a function that opens one and the same storage, each time as another user of it would. */
export function storageContract(label, place) {
  objectStoreContract(label, (t, options) => place(t)().objectStore('things', options));

  test(`${label}: a message outlasts a restart, and stores are apart by name`, async (t) => {
    const open = place(t);
    const message = new Message('text', MediaType.parse('text/csv; charset=UTF-16'));
    message.inbound.set('In', 1);
    const first = open();
    await first.objectStore('one').put('key', message);
    await first.close();
    const read = await open().objectStore('one').get('key');
    assert.deepEqual(
      [read.id, read.payload, read.inbound.get('in'), String(read.mediaType)],
      [message.id, 'text', 1, 'text/csv; charset=UTF-16'],
    );
    assert.equal(await open().objectStore('two').has('key'), false);
  });

  test(`${label}: what cannot be stored is refused, and changes nothing`, async (t) => {
    const store = place(t)().objectStore('things');
    const circular = [];
    circular.push(circular);
    await store.put('key', 'kept');
    for (const value of [circular, [1].values(), () => 1]) {
      await assert.rejects(store.put('key', value), { javaClassName: 'java.io.NotSerializableException' });
    }
    assert.equal(await store.get('key'), 'kept');
  });

  test(`${label}: a queue gives each item to one taker, in order, until it is acknowledged`, async (t) => {
    const open = place(t);
    const [mine, theirs] = [open().queue('jobs'), open().queue('jobs')];
    for (const job of ['a', 'b']) await mine.push(job);
    const [first, second] = [await mine.take(), await theirs.take()];
    assert.deepEqual(
      [first.value, second.value, await mine.take(), await mine.size()],
      ['a', 'b', undefined, 2],
    );
    await second.acknowledge();
    await mine.push('c');
    await first.release();
    const again = await theirs.take();
    assert.deepEqual([again.value, again.deliveries, await mine.size()], ['a', 2, 2]);
  });

  test(`${label}: a full queue refuses`, async (t) => {
    const queue = place(t)().queue('jobs', { maxEntries: 1 });
    await queue.push('a');
    await assert.rejects(queue.push('b'), StoreFullError);
  });

  test(`${label}: a lock has one holder, and only that holder's first release frees it`, async (t) => {
    const open = place(t);
    const [mine, theirs] = [open(), open()];
    const lock = await mine.tryLock('door');
    assert.equal(await theirs.tryLock('door'), undefined);
    assert.ok(await theirs.tryLock('window'));
    await lock.release();
    assert.ok(await theirs.tryLock('door'));
    await lock.release();
    assert.equal(await mine.tryLock('door'), undefined);
  });
}
