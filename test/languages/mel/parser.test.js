import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { ConfigError } from '#dist/base/config-error.js';
import { JavaException } from '#dist/base/java-exception.js';
import { javaRegExp } from '#dist/languages/jdk/index.js';
import { compileMel } from '#dist/languages/mel/index.js';
import { environment, evaluate, eventOf } from '../../support/mel.js';

const SEEDED = { seed: 39, numRuns: 3000 };

for (const [source, offset, message] of [
  ['payload +', 9, /Expected a value, and found the end/],
  ["a + 'open", 4, /string is never closed/],
  ["'\\d'", 1, /not an escape/],
  ['a b', 2, /Expected an operator/],
  ['f(1, 2', 6, /Expected "," or "\)"/],
  ['if (a) { b', 10, /Expected "}"/],
  ['1 = 2', 2, /can be assigned/],
  ['a @ b', 2, /no meaning/],
  ['1 + regex()', 4, /takes 1 to 3 arguments/],
]) {
  test(`${source} is refused at its fault`, async () => {
    await assert.rejects(compileMel(source, environment()), (error) => {
      assert.deepEqual([error.code, error.details.offset], ['invalid-expression', offset]);
      assert.match(error.message, message);
      return true;
    });
  });
}

test('deep nesting of any kind is refused at a stated limit', async () => {
  for (const piece of [
    '(',
    '[',
    '!',
    'f(',
    'a = ',
    'if (a) ',
    'a ? b : ',
    '1 + ',
    'def f() {',
    'a.{',
    'new int[] {',
  ]) {
    await assert.rejects(compileMel(`${piece.repeat(20_000)}1`, environment()), /limit of/, piece);
  }
});

test('long sources that stay within the limits run', async () => {
  assert.equal(await evaluate(`${'1 + '.repeat(999)}1`), 1000);
  assert.equal(await evaluate(`payload${'.trim()'.repeat(20_000)}`), 'hello');
  assert.equal(await evaluate(`n = 0; ${'n++; '.repeat(20_000)} n`), 20_000);
});

const PIECES =
  `( ) [ ] { } . .? , ; : ? = += ++ + - * / % ** == < && ! # ' " \\ // /* 0 1 2.5 1e999 7L 1e999999B 0x 'a' a $ payload
  message flowVars String int java.util.List size if else for in def return new null empty is or contains isdef import with throw`.split(
    /\s+/,
  );
const sources = fc.oneof(
  fc.string({ unit: 'binary' }),
  fc.array(fc.constantFrom(...PIECES), { maxLength: 12 }).map((pieces) => pieces.join(' ')),
  fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }).map((pieces) => pieces.join('')),
);

test('any source compiles or gives a located error, and what compiles gives a value or a Java exception', async () => {
  const property = fc.asyncProperty(sources, async (source) => {
    try {
      await evaluate(source, eventOf('hello', { a: [1] }));
    } catch (error) {
      if (error instanceof JavaException)
        return assert.notEqual(error.rootCause.javaClassName, 'java.lang.RuntimeException');
      assert.ok(error instanceof ConfigError, error);
      assert.ok(error.details.offset >= 0 && error.details.offset <= source.length);
    }
  });
  await fc.assert(property, SEEDED);
});

test('any Java pattern is translated or refused as a pattern', () => {
  const patterns = fc.string({ unit: fc.constantFrom(...'ab1-^$.*+?|&()[]{}\\pQEdi:<=,') });
  const property = fc.property(patterns, (pattern) => {
    try {
      javaRegExp(pattern, 'whole');
    } catch (error) {
      assert.equal(error.javaClassName, 'java.util.regex.PatternSyntaxException');
    }
  });
  fc.assert(property, SEEDED);
});
