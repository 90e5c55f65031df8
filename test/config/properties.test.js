import assert from 'node:assert/strict';
import { test } from 'node:test';
import { readLogLevels } from '#dist/config/log-config.js';
import { expandPlaceholders } from '#dist/config/placeholders.js';
import { readProperties } from '#dist/config/properties.js';

const read = (content) =>
  Object.fromEntries(
    readProperties(Buffer.from(content), 'a.properties').map(({ key, value }) => [key, value]),
  );
const expand = (text, values, defaults = true) => expandPlaceholders(text, (name) => values[name], defaults);

test('properties follow the rules of java.util.Properties', () => {
  const text = 'a\\ b\\:c = 1 \nempty\n# c \\\nd==\ne : \\\n  f\\\\\ng=\\u00e9\\t\\q\rlast=x\\';
  assert.deepEqual(read(text), { 'a b:c': '1 ', empty: '', d: '=', e: 'f\\', g: 'é\tq', last: 'x' });
});

test('properties read the same however the file was saved', () => {
  const text = 'dish=crêpe\r\n';
  for (const bytes of [
    text,
    `\ufeff${text}`,
    Buffer.from(text, 'latin1'),
    Buffer.from(`\ufeff${text}`, 'utf16le'),
  ]) {
    assert.deepEqual(read(bytes), { dish: 'crêpe' });
  }
});

test('a Windows path that reads as a broken escape is reported with its line', () => {
  assert.throws(
    () => read('\ndir=C:\\users'),
    (error) => error.code === 'invalid-file' && error.details.location.line === 2,
  );
});

test('placeholders nest in names, values and defaults', () => {
  const values = { env: 'qa', 'qa.host': '${name}.example', name: 'db' };
  assert.equal(expand('${${env}.host} ${none:${name}:1} ${', values).text, 'db.example db:1 ${');
  assert.deepEqual(expand('${none:1}', values, false), { text: '${none:1}', missing: ['none:1'] });
});

test('placeholders that never end are refused', () => {
  assert.throws(() => expand('${a}', { a: '${b}', b: '${a}' }), { code: 'circular-reference' });
  const doubling = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`p${n}`, `\${p${n + 1}}\${p${n + 1}}`]),
  );
  assert.throws(() => expand('${p0}', doubling), { code: 'limit-exceeded' });
});

for (const [file, content] of Object.entries({
  'log4j.properties':
    'log4j.rootCategory=warn, console\nlog4j.logger.com.acme = DEBUG\nlog4j.appender.console=x',
  'log4j.xml': `<!DOCTYPE log4j:configuration SYSTEM "log4j.dtd"><log4j:configuration xmlns:log4j="urn:l">
    <category name="com.acme"><priority value="debug"/></category><root><level value="WARN"/></root></log4j:configuration>`,
  'log4j2.xml': `<Configuration><Loggers><AsyncLogger name="com.acme" level="\${sys:acme:-DEBUG}"/><Logger name="quiet"/>
    <AsyncRoot level="WARN"><AppenderRef ref="file"/></AsyncRoot></Loggers></Configuration>`,
})) {
  test(`levels are read from ${file}`, () => {
    const levels = readLogLevels(
      { file, bytes: Buffer.from(content) },
      (text) => expand(text, {}).text,
      assert.fail,
    );
    assert.deepEqual(levels, { '': 'WARN', 'com.acme': 'DEBUG' });
  });
}
