import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { Leases } from '#dist/server/leases.js';
import { RotatingFile } from '#dist/server/rotating-file.js';
import { readServerConfig } from '#dist/server/server-config.js';
import { settingsTemplate } from '#dist/server/settings.js';
import { scratchFolder, sleep, writeFiles } from '../support/application.js';

function configOf(files, options) {
  const home = scratchFolder();
  writeFiles(home, files);
  return readServerConfig({ home, properties: {}, wrapperLines: [], ...options });
}

test('the defaults that the settings file shows are the real ones', () => {
  const uncommented = settingsTemplate().replace(/^#(?=\w)/gm, '');
  assert.deepEqual(configOf({ 'conf/esb.properties': uncommented }).settings, configOf({}).settings);
});

test('the environment outranks the settings file, and that outranks wrapper.conf', (t) => {
  const files = {
    'conf/wrapper.conf': 'wrapper.logfile.maxsize=2m\nwrapper.logfile.maxfiles=3',
    'conf/esb.properties': 'log.maxFiles=4\nlog.format=text',
  };
  process.env.ESB_LOG_FORMAT = 'json';
  t.after(() => delete process.env.ESB_LOG_FORMAT);
  const { settings } = configOf(files);
  assert.deepEqual(
    [settings['log.maxSize'], settings['log.maxFiles'], settings['log.format']],
    [2 * 1024 * 1024, 4, 'json'],
  );
});

test('a wrong setting is refused with its line', () => {
  assert.throws(
    () => configOf({ 'conf/esb.properties': '\nlog.maxSise=1' }),
    /esb.properties:2: .*Did you mean "log.maxSize"/,
  );
  assert.throws(
    () => configOf({ 'conf/esb.properties': 'log.maxSize=big' }),
    /esb.properties:1: .*must be a size/,
  );
});

test("wrapper.conf gives its -D properties, under the command line's", () => {
  const { home, properties, logFile } = configOf(
    {
      'conf/wrapper.conf': [
        'set.default.STAGE=qa',
        'wrapper.java.additional.1=-Ddata="%MULE_HOME%/my data"',
        'wrapper.java.additional.1.stripquotes=TRUE',
        'wrapper.java.additional.2=-XX:PermSize=256m',
        'wrapper.java.additional.3=-Denv=%STAGE%  # the stage',
        '#wrapper.java.additional.4=-Dunused=1',
        'wrapper.java.additional.5=-Dport=1',
        'wrapper.logfile=%MULE_BASE%/logs/%MULE_APP%.log',
        '#include ../conf/more.conf',
      ].join('\r\n'),
      'conf/more.conf': 'wrapper.java.additional.6=-Dcolour=##fff',
    },
    { properties: { port: '2' }, wrapperLines: ['wrapper.java.additional.7=-Dflag'] },
  );
  assert.deepEqual(properties, {
    data: `${home.root}/my data`,
    env: 'qa',
    port: '2',
    colour: '#fff',
    flag: '',
  });
  assert.equal(logFile, home.at('logs/mule.log'));
});

test('levels come from a log4j file in conf/, under the settings', () => {
  const files = {
    'conf/log4j.properties': 'log4j.rootLogger=WARN\nlog4j.logger.a=ERROR\nlog4j.logger.b=ERROR',
    'conf/esb.properties': 'log.levels=b=debug',
  };
  assert.deepEqual(configOf(files).logLevels, { '': 'WARN', a: 'ERROR', b: 'DEBUG' });
});

test('a log rotates between entries, and keeps only so many files', () => {
  const folder = scratchFolder();
  const file = new RotatingFile(path.join(folder, 'a.log'), { maxSize: 5, maxFiles: 2 });
  file.write(['1\n', '2\n', '3\n', '4\n', '5\n']);
  file.write(['6\n', '7\n']);
  file.close();
  const contents = fs
    .readdirSync(folder)
    .sort()
    .map((name) => [name, fs.readFileSync(path.join(folder, name), 'utf8')]);
  assert.deepEqual(contents, [
    ['a.log', '7\n'],
    ['a.log.1', '5\n6\n'],
    ['a.log.2', '3\n4\n'],
  ]);
});

test('a resource passes on only when its holder has released every share of it', async () => {
  const leases = new Leases();
  const [old, dead, next] = [{}, {}, {}];
  const granted = [];
  await Promise.all([leases.acquire(old, 'in'), leases.acquire(old, 'in')]);
  void leases.acquire(dead, 'in').then(() => granted.push('dead'));
  void leases.acquire(next, 'in').then(() => granted.push('next'));
  leases.releaseAll(dead);
  leases.release(old, 'in');
  await sleep(0);
  assert.deepEqual(granted, []);
  leases.release(old, 'in');
  await sleep(0);
  assert.deepEqual(granted, ['next']);
});

test('a log that is deleted starts afresh', () => {
  const file = path.join(scratchFolder(), 'shop.log');
  const log = new RotatingFile(file, { maxSize: 0, maxFiles: 0 });
  log.write(['one\n']);
  fs.rmSync(file);
  log.write(['two\n']);
  log.close();
  assert.equal(fs.readFileSync(file, 'utf8'), 'two\n');
});
