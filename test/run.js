// Runs every test file, or those whose path holds one of the arguments: `npm test -- modules/file`.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const wanted = process.argv.slice(2);
const files = fs
  .readdirSync(import.meta.dirname, { recursive: true })
  .filter((file) => /\.test\.m?js$/.test(file))
  .map((file) => path.join('test', file))
  .filter((file) => wanted.length === 0 || wanted.some((part) => file.includes(part)))
  .sort();
if (files.length === 0) throw new Error(`No test file matches ${wanted.join(' or ')}`);

// One file at a time, because tests choose their ports before they bind them.
const { status } = spawnSync(
  process.execPath,
  ['--test', '--test-concurrency=1', '--test-reporter=spec', ...files],
  {
    cwd: path.dirname(import.meta.dirname),
    stdio: 'inherit',
  },
);
process.exitCode = status ?? 1;
