import assert from 'node:assert/strict';
import { test } from 'node:test';
import { BUILT_IN_MODULES } from '#dist/application/built-in-modules.js';
import { declaredElements } from '#dist/application/catalog.js';
import { faultsOf } from '../support/application.js';

test('an element that is declared is not listed as unsupported', async () => {
  const loaded = await Promise.all(BUILT_IN_MODULES.map(({ load }) => load()));
  const modules = loaded.flatMap((entry) => entry.modules);
  const declared = new Set(
    modules.flatMap((module) =>
      declaredElements(module).map(({ namespace = module.namespace, name }) => `${namespace} ${name}`),
    ),
  );
  const listed = modules.flatMap(({ namespace, notYet = [] }) =>
    notYet.map((name) => `${namespace} ${name}`),
  );
  assert.deepEqual(
    listed.filter((name) => declared.has(name)),
    // Mule takes it in connectors and other built-in elements too, where it is not supported.
    ['http://www.springframework.org/schema/beans property'],
  );
});

test('a supported element in the wrong place is a mistake, and a missing one is not', async () => {
  const faults = await faultsOf('<foreach><logger/></foreach><security-manager/>');
  assert.deepEqual(
    faults.map(({ code }) => code),
    ['misplaced-element', 'unsupported-element'],
  );
});
