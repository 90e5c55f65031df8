import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { MediaType } from '#dist/base/media-type.js';
import { isNumber } from '#dist/base/numbers.js';
import { Body } from '#dist/payload/body.js';
import { readJsonItems, splitJsonArray } from '#dist/payload/json/items.js';
import { JsonSyntaxError, readJson } from '#dist/payload/json/reader.js';
import { writeJson } from '#dist/payload/json/writer.js';

const RUNS = { seed: 2026, numRuns: 1500 };

/** What JSON.parse would give. Java has no whole number -0. */
function plain(value) {
  if (value instanceof Map)
    return Object.fromEntries(Array.from(value, ([key, member]) => [key, plain(member)]));
  if (Array.isArray(value)) return value.map(plain);
  return isNumber(value) ? Number(value) + 0 : value;
}

function parsed(text) {
  try {
    return { value: JSON.parse(text, (_, value) => (value === 0 ? 0 : value)) };
  } catch {
    return undefined;
  }
}

async function outcome(read) {
  try {
    return { value: plain(await read()) };
  } catch (error) {
    assert.ok(error instanceof JsonSyntaxError, error);
    return { line: error.line, column: error.column };
  }
}

async function all(items, into = []) {
  for await (const item of items) into.push(item);
  return into;
}

const TOKENS = [...'[]{},:"\\ \n\r-+.eE019u', 'true', 'null', '"a"', '\\"', '\r\n', '\uFEFF'];
const token = fc.constantFrom(...TOKENS);
const layouts = (values) =>
  fc
    .tuple(values, fc.constantFrom('', ' ', '\r\n'))
    .map(([value, indent]) => JSON.stringify(value, null, indent));
const damaged = (texts) =>
  fc.tuple(texts, fc.nat(), fc.nat(2), token).map(([text, place, cut, added]) => {
    const at = place % (text.length + 1);
    return text.slice(0, at) + added + text.slice(at + cut);
  });
const soup = fc.array(token).map((tokens) => tokens.join(''));
const documents = layouts(fc.jsonValue({ stringUnit: 'binary' }));
const arrays = layouts(fc.array(fc.jsonValue()));
const decimals = fc.stringMatching(/^-?\d{1,7}(\.\d{0,7})?$/);

test('the reader agrees with JSON.parse, or says where the text is malformed', () =>
  fc.assert(
    fc.asyncProperty(fc.oneof(documents, damaged(documents), soup, decimals), async (text) => {
      const result = await outcome(() => readJson(text));
      const expected = parsed(text.replace(/^\uFEFF/, ''));
      if (expected) assert.deepEqual(result, expected);
      else assert.ok(result.line >= 1 && result.column >= 1);
    }),
    RUNS,
  ));

test('what is written reads back the same', () =>
  fc.assert(
    fc.property(documents, (text) => assert.deepEqual(parsed(writeJson(readJson(text))), parsed(text))),
    RUNS,
  ));

test('cut anywhere, a stream gives the items of the reader, or its fault at the same place', () =>
  fc.assert(
    fc.asyncProperty(
      fc.oneof(
        arrays,
        damaged(arrays),
        soup,
        soup.map((text) => `[${text}`),
      ),
      fc.integer({ min: 1, max: 9 }),
      async (text, size) => {
        const pieces = text.match(new RegExp(`.{1,${size}}`, 'gs')) ?? [];
        const result = await outcome(() => all(splitJsonArray(pieces)));
        if (/^[ \r\n]*\[/.test(text)) assert.deepEqual(result, await outcome(() => readJson(text)));
        else assert.ok(result.line >= 1 && result.column >= 1);
      },
    ),
    RUNS,
  ));

test('the items before a fault are given', async () => {
  const items = [];
  await assert.rejects(all(splitJsonArray(['[1, 2,\n  x]']), items), /line 2, column 3: expected a value/);
  assert.deepEqual(items, [1, 2]);
});

test('a body may have a byte-order mark, in UTF-8 or UTF-16', async () => {
  for (const encoding of ['utf8', 'utf16le']) {
    const body = Body.ofBytes(Buffer.from('\uFEFF["é"]\r\n', encoding));
    assert.deepEqual(await all(readJsonItems(body, MediaType.parse('application/json'))), ['é']);
  }
});

test('nesting and the length of an item are limited', async () => {
  assert.throws(() => readJson('['.repeat(5000)), /limit of 1000 levels/);
  function* endless() {
    yield '["';
    for (;;) yield 'a'.repeat(65536);
  }
  await assert.rejects(all(splitJsonArray(endless())), /line 1, column 2: an item is longer than the limit/);
});
