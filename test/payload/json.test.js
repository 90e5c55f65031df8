import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { BigDecimal } from '#dist/base/big-decimal.js';
import { JsonSyntaxError, readJson } from '#dist/payload/json/reader.js';
import { writeJson } from '#dist/payload/json/writer.js';

test('keys keep their order, and numbers their digits', () => {
  const text = '{"b":1,"2":[12345678901234567890,1.50],"1":null}';
  assert.equal(writeJson(readJson(text, { decimal: (digits) => BigDecimal.parse(digits) })), text);
});

test('a fault is located, and nesting has a limit', () => {
  assert.throws(() => readJson('{\n "a": oops}'), { line: 2, column: 7 });
  assert.throws(() => readJson('['.repeat(5000)), /limit of 1000/);
});

test('the writer refuses a cycle', () => {
  const list = [];
  list.push(list);
  assert.throws(() => writeJson(list), /contains itself/);
});

test('any text is read as JSON.parse reads it, or gives a located error', () => {
  const damaged = fc
    .tuple(fc.json(), fc.nat(30), fc.string({ maxLength: 1 }))
    .map(([text, at, piece]) => text.slice(0, at) + piece + text.slice(at));
  const property = fc.property(damaged, (text) => {
    try {
      JSON.parse(text);
    } catch {
      return assert.throws(() => readJson(text), JsonSyntaxError);
    }
    const written = writeJson(readJson(text), { indent: ' ', asciiOnly: true });
    if (!written.includes('Infinity'))
      assert.equal(JSON.stringify(JSON.parse(written)), JSON.stringify(JSON.parse(text)));
  });
  fc.assert(property, { seed: 1, numRuns: 2000 });
});
