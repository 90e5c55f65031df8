import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import fc from 'fast-check';
import { ConfigError } from '#dist/base/config-error.js';
import { LineIndex } from '#dist/base/location.js';
import { compileGroovy } from '#dist/languages/groovy/index.js';
import { display } from '#dist/languages/groovy/runtime/values.js';

// Each script, with what Groovy 2.4 prints for its result.
const CASES = JSON.parse(fs.readFileSync(new URL('cases.json', import.meta.url), 'utf8'));
const environment = { hasClass: () => false, systemProperties: new Map(), logger: () => ({ info() {} }) };

function compile(text) {
  const lines = new LineIndex('a.groovy', text);
  return compileGroovy({ text, locate: (offset) => lines.locate(offset), warn() {} }, environment);
}

async function evaluate(text) {
  const values = new Map();
  const get = (name) => values.get(name);
  return display(
    await compile(text)({
      get,
      assigned: get,
      set: (name, value) => values.set(name, value),
      all: () => values,
    }),
  );
}

for (const [source, expected] of CASES) {
  test(source.slice(0, 90), async () => assert.equal(await evaluate(source), expected));
}

test('waiting keeps the order of loops, closures, sorting and finally', async () => {
  const source = `
    def slow(n) { Thread.sleep(1); n }
    def out = []
    for (i in 1..2) out << slow(i)
    try { out += [4, 3].sort { a, b -> slow(a) <=> b }.collect { slow(it) }; slow(1) / 0 }
    catch (ArithmeticException e) { out << slow('c') }
    finally { out << "\${slow('f')}" }
    out`;
  assert.equal(await evaluate(source), '[1, 2, 3, 4, c, f]');
});

test('line breaks end statements only where Groovy ends them', async () => {
  const source =
    'def a = [1,\r\n 2]\r\n  .collect { it }\r\ndef b = a\n ? 1 +\n 2\n : 0\nif (b)\n b++\nelse\n b--\n[a, b]';
  assert.equal(await evaluate(source), '[[1, 2], 4]');
});

test('println inside a builder builds nothing', async () => {
  assert.equal(await evaluate("new groovy.xml.StreamingMarkupBuilder().bind { a { println 'x' } }"), '<a/>');
});

test('a failure names the line at which it arose', async () => {
  await assert.rejects(
    evaluate('def f(x) {\n  x.size()\n}\nf(null)'),
    /size\(\) on null object \(a.groovy, line 2\)/,
  );
});

test('runaway code stops at a limit that it cannot catch, and lets timers run', async () => {
  let ticks = 0;
  const timer = setInterval(() => ticks++, 1);
  await assert.rejects(evaluate('try { while (true) {} } catch (Throwable e) { 1 }'), /limit of 20000000/);
  clearInterval(timer);
  assert.ok(ticks > 0);
  await assert.rejects(evaluate('def f() { f() }; f()'), /StackOverflowError/);
});

test("JavaScript's own members are out of reach", async () => {
  const targets = [
    "''",
    '1',
    '({ 1 })',
    'this',
    'new A()',
    'A',
    'new Exception()',
    '(1..2)',
    'new Date()',
    'new Object()',
  ];
  for (const target of targets) {
    for (const member of [
      'constructor',
      '__proto__',
      'prototype',
      'constructor()',
      'budget',
      'declaration',
    ]) {
      const outcome = await evaluate(`class A {}; ${target}.${member}`).catch((error) => error.message);
      assert.match(outcome, /^null$|Missing(?:Property|Method)Exception/, `${target}.${member}`);
    }
  }
  await assert.rejects(evaluate('process'), /No such property: process/);
  assert.equal(await evaluate('def m = [:]; m.__proto__ = [x: 1]; m'), '[__proto__:[x:1]]');
});

test('a name from a message cannot add markup', async () => {
  await assert.rejects(
    evaluate("new groovy.xml.StreamingMarkupBuilder().bind { 'a><b'(1) }"),
    /not a valid XML name/,
  );
});

test('nesting and chains have limits', () => {
  for (const source of [
    '('.repeat(5000) + ')'.repeat(5000),
    `${'!'.repeat(5000)}a`,
    '"${'.repeat(5000),
    `a${'.b'.repeat(5000)}`,
    `1${'+1'.repeat(5000)}`,
  ]) {
    assert.throws(() => compile(source), { code: 'limit-exceeded' });
  }
});

test('any text compiles, or gives a located error', () => {
  const pieces = [
    ...new Set(CASES.flatMap(([source]) => source.match(/\w+|\S/g))),
    '\n',
    '${',
    '->',
    '/*',
    '"""',
    '\\',
  ];
  const damaged = fc
    .tuple(
      fc.constantFrom(...CASES.map(([source]) => source)),
      fc.nat(300),
      fc.nat(8),
      fc.constantFrom(...pieces),
    )
    .map(([source, at, length, piece]) => source.slice(0, at) + piece + source.slice(at + length));
  const jumbled = fc.array(fc.constantFrom(...pieces)).map((chosen) => chosen.join(' '));
  const property = fc.property(fc.oneof(fc.string({ unit: 'binary' }), damaged, jumbled), (source) => {
    try {
      assert.equal(typeof compile(source), 'function');
    } catch (error) {
      assert.ok(error instanceof ConfigError, error);
      assert.ok(error.details.offset >= 0 && error.details.offset <= source.length);
    }
  });
  fc.assert(property, { seed: 1, numRuns: 6000 });
});
