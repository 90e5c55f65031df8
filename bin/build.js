// Installs what is missing and compiles src/ into dist/, so that `npm start` and `npm test` work in a fresh clone.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const root = path.dirname(import.meta.dirname);
const at = (name) => path.join(root, name);
const modified = (name) => fs.statSync(at(name), { throwIfNoEntry: false })?.mtimeMs ?? 0;

function run(command, parameters, options) {
  const { status, error } = spawnSync(command, parameters, {
    cwd: root,
    stdio: ['ignore', 2, 2],
    ...options,
  });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}

const compiler = 'node_modules/typescript/bin/tsc';
const { dependencies } = JSON.parse(fs.readFileSync(at('package.json'), 'utf8'));
if (![compiler, ...Object.keys(dependencies).map((name) => `node_modules/${name}`)].every(modified)) {
  // npm would empty the folder that the link points to, which other checkouts use.
  if (fs.lstatSync(at('node_modules'), { throwIfNoEntry: false })?.isSymbolicLink()) {
    throw new Error('node_modules is a link, and lacks a dependency. Install where it points.');
  }
  // When npm installs this package globally from git, its own flags reach this script, and must not reach this install.
  const flags = [
    '--global=false',
    '--include=dev',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
    '--dry-run=false',
  ];
  run('npm', ['ci', '--prefix', '.', ...flags], { shell: process.platform === 'win32' });
}

const stamp = 'dist/.built';
const sources = fs.readdirSync(at('src'), { recursive: true }).map((file) => path.join('src', file));
if (['src', 'tsconfig.json', ...sources].some((file) => modified(file) >= modified(stamp))) {
  fs.rmSync(at('dist'), { recursive: true, force: true });
  run(process.execPath, [at(compiler)]);
  fs.writeFileSync(at(stamp), '');
}
