import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { Body } from '#dist/payload/body.js';
import { run } from '../../support/application.js';
import { folder, PROBE, runProbed } from './support.js';

const writing = (attributes, before = '') =>
  `<flow name="write">${before}<file:outbound-endpoint ${attributes}/></flow>`;
const property = (name) => `<set-property propertyName="${name}" value="#[variable:v]"/>`;
const withValue = (v) => ({ variables: { v } });

test('with no pattern the name is the filename property, or else a UUID', async (t) => {
  const dir = folder();
  const named = '<set-property propertyName="filename" value="#[variable:v?]"/>';
  const app = await run(t, writing(`path="${dir.root}"`, named));
  await app.send('write', 'one');
  await app.send('write', 'two', withValue('z#[function:uuid]'));
  assert.match(dir.list('.').join(), /^[0-9a-f-]{36}\.dat,z#\[function:uuid\]$/);
});

test("the connector's writeToDirectory outranks the path, and the endpoint's pattern the connector's", async (t) => {
  const dir = folder();
  const connector = `<file:connector name="c" writeToDirectory="${dir.root}/real" outputPattern="no"/>`;
  const app = await run(t, connector + writing(`path="${dir.root}/unused" outputPattern="sub/yes"`));
  await app.send('write', 'text');
  assert.deepEqual([dir.list('.'), dir.read('real/sub/yes')], [['real'], 'text']);
});

for (const [place, attributes, before] of [
  ['outputPattern', (out) => `path="${out}" outputPattern="#[variable:v]"`],
  ['path', (out) => `path="${out}/#[variable:v]" outputPattern="a"`],
  ['the filename property', (out) => `path="${out}"`, property('filename')],
  ['the outputPattern property', (out) => `path="${out}"`, property('outputPattern')],
  ['the writeToDirectoryName property', (out) => `path="${out}"`, property('writeToDirectoryName')],
]) {
  test(`a message cannot leave the directory through ${place}`, async (t) => {
    const dir = folder();
    const app = await run(t, writing(attributes(dir.at('top/out')), before));
    for (const name of ['../a', 'x/../../a', '..\\a', '..', 'a\0b']) {
      await assert.rejects(app.send('write', 'x', withValue(name)), /would leave|NUL/);
    }
    await app
      .send('write', 'x', withValue(dir.at('absolute')))
      .catch((error) => assert.match(error.message, /would leave/));
    await app.send('write', 'x', withValue('fine..name'));
    assert.deepEqual([dir.list('.'), dir.list('top')], [['top'], ['out']]);
    assert.ok(dir.list('top/out').includes('fine..name'));
  });
}

test('dots that two parts make between them are refused, and those of the configuration are not', async (t) => {
  const dir = folder();
  const app = await run(t, writing(`path="${dir.root}/a/../out/.#[variable:v]" outputPattern="f"`));
  await assert.rejects(app.send('write', 'x', withValue('.')), /would leave/);
  await app.send('write', 'x', withValue('b'));
  assert.equal(dir.read('out/.b/f'), 'x');
});

for (const outputAppend of [false, true]) {
  test(`a write that fails leaves the file as it was, with outputAppend="${outputAppend}"`, async (t) => {
    const dir = folder();
    dir.put('out/a', 'before');
    const connector = `<file:connector name="c" outputAppend="${outputAppend}"/>`;
    const app = await run(t, connector + writing(`path="${dir.root}/out" outputPattern="a"`));
    await assert.rejects(app.send('write', Body.ofFile(dir.at('missing'), 10)), /could not be written/);
    assert.deepEqual([dir.list('out'), dir.read('out/a')], [['a'], 'before']);
  });
}

test('a replaced file keeps its permissions', { skip: process.platform === 'win32' }, async (t) => {
  const dir = folder();
  dir.put('a');
  fs.chmodSync(dir.at('a'), 0o600);
  const app = await run(t, writing(`path="${dir.root}" outputPattern="a"`));
  await app.send('write', 'secret');
  assert.deepEqual([dir.read('a'), fs.statSync(dir.at('a')).mode & 0o777], ['secret', 0o600]);
});

test('appends from many messages are never interleaved', async (t) => {
  const dir = folder();
  const letters = Array.from('abcdefgh');
  const size = 200_000;
  for (const letter of letters) dir.put(`parts/${letter}`, letter.repeat(size));
  const connector = '<file:connector name="c" outputAppend="true"/>';
  const app = await run(t, connector + writing(`path="${dir.root}" outputPattern="log"`));
  await Promise.all(letters.map((letter) => app.send('write', Body.ofFile(dir.at(`parts/${letter}`), size))));
  assert.ok(dir.read('log') === letters.map((letter) => letter.repeat(size)).join(''));
});

test('serialiseObjects carries an object through a file', async (t) => {
  const dir = folder();
  const reading = `<flow name="read"><file:inbound-endpoint path="${dir.root}" pollingFrequency="10"/>${PROBE}</flow>`;
  const connector = '<file:connector name="c" serialiseObjects="true"/>';
  const app = await runProbed(t, connector + reading + writing(`path="${dir.root}"`));
  const order = new Map([['lines', [1, 2n]]]);
  await app.send('write', order);
  await app.saw(1);
  assert.deepEqual(app.seen[0].event.message.payload, order);
});

test('a folder that cannot be made fails the deployment', async (t) => {
  const dir = folder();
  dir.put('out');
  await assert.rejects(run(t, writing(`path="${dir.root}/out"`)), /The folder .*out cannot be written/);
});
