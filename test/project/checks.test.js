// The project's own checks must be able to fail.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { scratchFolder, writeFiles } from '../support/application.js';
import { ROOT } from '../support/server.js';

const script = (name, ...parameters) =>
  spawnSync(process.execPath, [path.join(ROOT, name), ...parameters], { encoding: 'utf8' });

function checkLayers(files) {
  const folder = scratchFolder();
  writeFiles(folder, files);
  return script('.ci/check-layers.js', folder);
}

test('the layer check passes imports that point down', () => {
  assert.equal(
    checkLayers({ 'modules/a/x.ts': "import '../b/index.js'; import { y } from '../../base/y.js';" }).status,
    0,
  );
});

test('the layer check fails an import that points up, or into another module', () => {
  const { status, stderr } = checkLayers({
    'base/x.ts': "export type { Y } from '../engine/y.js';",
    'modules/a/x.ts': "await import('../b/inner.js');",
  });
  assert.equal(status, 1);
  assert.match(stderr, /base may not import from engine[^]*the module b is reached only through its index/);
});

test('the check of generated files fails on one that is stale', () => {
  const folder = scratchFolder();
  script('bin/generate.js', folder);
  assert.equal(script('bin/generate.js', '--check', folder).status, 0);
  fs.appendFileSync(path.join(folder, 'schemas/vm.xsd'), ' ');
  const { status, stderr } = script('bin/generate.js', '--check', folder);
  assert.deepEqual([status, stderr], [1, 'schemas/vm.xsd is stale. Run "npm run generate".\n']);
});
