import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { faultsOf, load, scratchFolder, until } from '../../support/application.js';
import { folder, PROBE, runProbed } from './support.js';

const poll = (dir, attributes = '', children = '') =>
  `<file:inbound-endpoint path="${dir.root}/in" pollingFrequency="10" ${attributes}>${children}</file:inbound-endpoint>`;
const flow = (source, name = 'main') => `<flow name="${name}">${source}${PROBE}</flow>`;
const inOrder = (source) => `<flow name="main" processingStrategy="synchronous">${source}${PROBE}</flow>`;

test('a message has the properties, variables and media type that Mule gives it', async (t) => {
  const dir = folder();
  dir.put('in/a b.csv', '12345');
  fs.utimesSync(dir.at('in/a b.csv'), 1000, 1000);
  const app = await runProbed(t, flow(poll(dir, 'encoding="ISO-8859-1"')));
  await dir.holds('in', []);
  const { message, variables } = app.seen[0].event;
  const own = { originalFilename: 'a b.csv', originalDirectory: dir.at('in') };
  const expected = { ...own, directory: dir.at('in'), fileSize: 5n, timestamp: 1_000_000n };
  assert.deepEqual(Object.fromEntries(message.inbound), expected);
  assert.deepEqual(Object.fromEntries(variables), own);
  assert.equal(message.outbound.get('filename'), 'a b.csv');
  assert.equal(String(message.mediaType), 'text/csv; charset=ISO-8859-1');
});

test('a generic endpoint takes its settings from the address, and streaming="false" gives bytes', async (t) => {
  const dir = folder();
  dir.put('my in/a.txt', 'one');
  const address = `file://${dir.root}/my%20in?pollingFrequency=10&amp;moveToDirectory=${dir.root}/done`;
  const app = await runProbed(
    t,
    `<file:connector name="c" streaming="false"/>${flow(`<inbound-endpoint address="${address}"/>`)}`,
  );
  await dir.holds('done', ['a.txt']);
  assert.deepEqual(app.seen[0].event.message.payload, Buffer.from('one'));
});

test('relative paths start at the working directory, or at a source project, and may have backslashes', async (t) => {
  const dir = folder();
  dir.put('data/in/a.txt');
  const source = (path) => `<file:inbound-endpoint path="${path}" pollingFrequency="10"/>`;
  const app = await runProbed(t, flow(source('data\\in')) + flow(source('src/test/in'), 'other'), {
    properties: { 'user.dir': dir.root },
    files: { 'src/test/in/b.txt': 'x' },
  });
  await app.saw(2);
  assert.deepEqual(app.names().sort(), ['a.txt', 'b.txt']);
});

test('a drive letter on another system is warned of', { skip: process.platform === 'win32' }, async () => {
  const { diagnostics } = await load(
    '<flow name="f"><inbound-endpoint address="file:///C:/in"/><logger/></flow>',
  );
  assert.match(diagnostics[0].message, /is a Windows path/);
});

for (const [attributes, expected] of [
  ['', 'abc'],
  ['reverseOrder="true"', 'cba'],
  ['comparator="org.mule.transport.file.comparator.OlderFirstComparator"', 'cab'],
  ['comparator="org.mule.transport.file.comparator.OlderFirstComparator" reverseOrder="true"', 'bac'],
  ['comparator="BySize"', 'bca'],
]) {
  test(`the order of files with [${attributes}]`, async (t) => {
    const dir = folder();
    for (const [name, content, time] of [
      ['a', '333', 20],
      ['b', '1', 30],
      ['c', '22', 10],
    ]) {
      dir.put(`in/${name}`, content);
      fs.utimesSync(dir.at(`in/${name}`), time, time);
    }
    const BySize = 'export default class { compare(a, b) { return a.length() - b.length(); } }';
    const app = await runProbed(t, inOrder(poll(dir, attributes)), {
      files: { 'classes/BySize.js': BySize },
    });
    await app.saw(3);
    assert.equal(app.names().join(''), expected);
  });
}

test('filters leave the files that they refuse, and unfinished writes are passed over', async (t) => {
  const dir = folder();
  const left = ['.esb-0123456789abcdef.part', 'a123.csv', 'b1.csv', 'xa1.csv'];
  for (const name of [...left, 'A12.CSV', 'z.txt'])
    dir.put(`in/${name}`, name === 'b1.csv' ? 'skip' : 'take');
  const filters = `<file:filename-regex-filter pattern="[ab]\\d{1,2}\\.csv, z.*, .*part" caseSensitive="false"/>
    <wildcard-filter pattern="take"/>`;
  const app = await runProbed(t, flow(poll(dir, '', filters)));
  await dir.holds('in', left);
  assert.deepEqual(app.names().sort(), ['A12.CSV', 'z.txt']);
});

test('a recursive poller does not read its own moveToDirectory', async (t) => {
  const dir = folder();
  dir.put('in/deep/a.txt');
  const source = poll(
    dir,
    `moveToDirectory="${dir.root}/in/done" moveToPattern="[header:originalFilename].ok"`,
  );
  const app = await runProbed(t, `<file:connector name="c" recursive="true"/>${flow(source)}`);
  await dir.holds('in/done', ['a.txt.ok']);
  dir.put('in/z.txt');
  await dir.holds('in/done', ['a.txt.ok', 'z.txt.ok']);
  assert.deepEqual(app.names(), ['a.txt', 'z.txt']);
});

test('two endpoints on one folder share its files, and each file is read once', async (t) => {
  const dir = folder();
  const names = Array.from({ length: 500 }, (_, index) => `${index}.txt`).sort();
  for (const name of names) dir.put(`in/${name}`);
  fs.symlinkSync(dir.at('in'), dir.at('alias'), 'junction');
  const alias = `<file:inbound-endpoint path="${dir.root}/alias" pollingFrequency="1"/>`;
  const app = await runProbed(t, flow(poll(dir)) + flow(alias, 'other'));
  await dir.holds('in', []);
  assert.deepEqual(app.names().sort(), names);
});

test('a folder that vanishes is logged once, and read again when it is back', async (t) => {
  const dir = folder();
  const app = await runProbed(t, flow(poll(dir, `moveToDirectory="${dir.root}/done"`)));
  for (const name of ['in', 'done']) fs.rmdirSync(dir.at(name));
  await until(() => app.log().includes('cannot be read'), 'the report');
  dir.put('in/a.txt');
  await dir.holds('done', ['a.txt']);
  assert.equal(app.log().match(/cannot be read/g).length, 1);
});

test('a folder that cannot be made fails the deployment', async (t) => {
  const dir = folder();
  dir.put('in');
  await assert.rejects(runProbed(t, flow(poll(dir))), /The folder .*in cannot be read and written/);
});

test('settings that cannot work are refused', async () => {
  const root = scratchFolder();
  for (const [attributes, expected] of [
    ['', /needs a path/],
    ['path="/in/#[payload]"', /cannot hold an expression/],
    [`path="${root}" moveToDirectory="${root}"`, /read for ever/],
    [`path="${root}" comparator="com.acme.Missing"`, /com\.acme\.Missing/],
    [`path="${root}" exchange-pattern="request-response"`, /cannot be request-response/],
  ]) {
    const [fault] = await faultsOf(`<flow name="f"><file:inbound-endpoint ${attributes}/><logger/></flow>`);
    assert.match(fault.message, expected);
  }
});
