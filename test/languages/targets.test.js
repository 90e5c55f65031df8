import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../support/application.js';

test('a target may name its value as $, and a $ in a string is text', async (t) => {
  const enrich = (target) => `<enricher target="#[${target}]"><set-payload value="new"/></enricher>`;
  const app = await run(t, `<flow name="main">${enrich('payload.add($)')}${enrich("flowVars['$']")}</flow>`);
  const event = await app.call('main', ['old']);
  assert.deepEqual([event.message.payload, event.variables.get('$')], [['old', 'new'], 'new']);
});
