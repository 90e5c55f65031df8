import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { MediaType } from '#dist/base/media-type.js';
import { Body } from '#dist/payload/body.js';
import { itemsOfBody } from '#dist/payload/item-readers.js';
import { MAX_RECORD_LENGTH } from '#dist/payload/records.js';

async function read(content, type = 'text/csv', items = []) {
  for await (const item of itemsOfBody(Body.ofBytes(Buffer.from(content)), MediaType.parse(type))) {
    items.push(item instanceof Map ? Object.fromEntries(item) : item);
  }
  return items;
}

test('CSV records are maps by the header, with quotes, mixed line ends and no final one', async () => {
  assert.deepEqual(await read('id,text\r\n1,"a,""b""\nc"\n\n2,5" nail'), [
    { id: '1', text: 'a,"b"\nc' },
    { id: '2', text: '5" nail' },
  ]);
});

test("the media type's parameters choose the separator, and whether there is a header", async () => {
  assert.deepEqual(await read('a;b\nc;d\n', 'text/csv; header=absent; separator=";"'), [
    ['a', 'b'],
    ['c', 'd'],
  ]);
});

test('a BOM, UTF-16 and Windows-1252 read like a clean file', async () => {
  const expected = [{ name: 'Åse' }];
  assert.deepEqual(await read('\ufeffname\nÅse'), expected);
  assert.deepEqual(await read(Buffer.from('\ufeffname\r\nÅse', 'utf16le')), expected);
  assert.deepEqual(await read(Buffer.from('name\nÅse', 'latin1'), 'text/csv; charset=Cp1252'), expected);
});

test('an empty body has no items, and an unknown type cannot be split', async () => {
  assert.deepEqual([await read(''), await read('', 'text/plain')], [[], []]);
  assert.equal(itemsOfBody(Body.ofBytes(Buffer.alloc(0)), MediaType.parse('image/png')), undefined);
});

test('a malformed record is an error with its line, after all the records before it', async () => {
  const before = [];
  await assert.rejects(read('a,b\n1,2\n3\n4,5\n', 'text/csv', before), /CSV cannot be read.*line 3/);
  assert.deepEqual(before, [{ a: '1', b: '2' }]);
  await assert.rejects(read('a\n"open'), /Quote Not Closed/);
  await assert.rejects(read('a,a\n1,2'), /two columns have one name/);
});

test('a line or a record past the limit is refused', async () => {
  const endless = `"${'x'.repeat(MAX_RECORD_LENGTH + 100_000)}`;
  await assert.rejects(read(endless, 'text/plain'), /line 1 is longer than the limit/);
  await assert.rejects(read(endless), /Max Record Size/);
});

test('lines and characters are whole where the pieces of a body meet', async () => {
  const lines = Array.from({ length: 30_000 }, (_, index) => `€${index}`);
  assert.deepEqual(await read(lines.join('\r\n'), 'text/plain'), lines);
  assert.deepEqual((await read(lines.join('\r\n'), 'text/csv; header=absent')).flat(), lines);
});

test('any text gives records or a CSV error', async () => {
  const texts = fc.string({ unit: fc.constantFrom('a', ',', '"', '\n', '\r', ' ', '\0') });
  const readsOrRefuses = (text) =>
    read(text).then(Array.isArray, ({ message }) => message.startsWith('The CSV cannot be read'));
  await fc.assert(fc.asyncProperty(texts, readsOrRefuses), { seed: 1, numRuns: 300 });
});
