import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MediaType } from '#dist/base/media-type.js';
import { Body } from '#dist/payload/body.js';
import { decodeText } from '#dist/payload/charset.js';
import { readCsvRecords } from '#dist/payload/records.js';
import { readText } from '#dist/payload/text-stream.js';

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const streamed = async (bytes) => (await collect(readText(Body.ofBytes(bytes)))).join('');

test('UTF-8 and Windows-1252 read alike, wherever the first letter falls between two pieces', async () => {
  for (const padding of [0, 65_532, 65_533, 65_534, 65_535, 65_536]) {
    for (const ending of ['', ' and more é']) {
      const text = `${'a'.repeat(padding)}€${ending}`;
      for (const bytes of [
        Buffer.from(text),
        Buffer.from(`\ufeff${text}`),
        Buffer.from(text.replace('€', '\x80'), 'latin1'),
      ]) {
        assert.ok(
          (await streamed(bytes)) === text && decodeText(bytes, 'UTF-8') === text,
          `${padding}${ending}`,
        );
      }
    }
  }
});

test('a stream of damaged UTF-8 is refused', async () => {
  await assert.rejects(
    streamed(Buffer.concat([Buffer.from('Zoë '), Buffer.from('Zoë', 'latin1')])),
    /mixes UTF-8/,
  );
});

test('the first line shows the separator of a CSV', async () => {
  for (const text of ['"a;b",c\n"1,5",2', '"a;b";c\n1,5;2', '\r\n"a;b"\tc\r\n1,5\t2']) {
    const [record] = await collect(
      readCsvRecords(Body.ofBytes(Buffer.from(text)), MediaType.parse('text/csv')),
    );
    assert.deepEqual(Object.fromEntries(record), { 'a;b': '1,5', c: '2' });
  }
});
