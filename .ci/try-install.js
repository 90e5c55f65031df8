// Installs the package outside the checkout, from a tarball and from a git URL, and runs its main job with each.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { freePorts, request, until } from '../test/conformance/server.mjs';

const checkout = path.dirname(import.meta.dirname);
const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'esb-install-'));
const run = (command, parameters, cwd) =>
  execFileSync(command, parameters, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

async function tryInstall(label, specifier) {
  const project = path.join(scratch, label);
  fs.mkdirSync(project);
  fs.writeFileSync(path.join(project, 'package.json'), '{ "private": true }');
  run('npm', ['install', '--no-audit', '--no-fund', '--loglevel=error', specifier], project);
  const esb = (...parameters) => run(path.join(project, 'node_modules/.bin/esb'), parameters, project);
  const app = path.join(project, 'home/apps/hello');
  const [port] = await freePorts(1);
  const greeting = async () => (await request(port, '/hello?name=Ada')).body;

  esb('init', 'home');
  fs.cpSync(path.join(project, 'node_modules/hinny/apps/hello'), app, { recursive: true });
  assert.match(esb('check', app), /OK/);
  try {
    assert.match(esb('start', '--home', 'home', `-M-Dhttp.port=${port}`), /hello: running/);
    assert.equal(await greeting(), 'Hello, Ada!');
    const config = path.join(app, 'mule-config.xml');
    fs.writeFileSync(config, fs.readFileSync(config, 'utf8').replace('Hello,', 'Welcome,'));
    await until(async () => (await greeting()) === 'Welcome, Ada!', 'the edit to go live');
  } finally {
    esb('stop', '--home', 'home');
  }
  console.log(`Installed from ${label}: it serves, and redeploys an edit`);
}

try {
  const tarball = run('npm', ['pack', '--loglevel=error', '--pack-destination', scratch], checkout)
    .trim()
    .split('\n')
    .at(-1);
  await tryInstall('tarball', path.join(scratch, tarball));
  await tryInstall('git', `git+file://${checkout}#${run('git', ['rev-parse', 'HEAD'], checkout).trim()}`);
} finally {
  fs.rmSync(scratch, { recursive: true, force: true });
}
