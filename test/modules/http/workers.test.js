import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deferred } from '#dist/base/maybe-promise.js';
import { until } from '../../support/application.js';
import { backendFor, serve } from './support.js';

/** A listener with one worker, whose first request is held up at the backend until `release` is called. */
async function busy(t, profile) {
  const backend = await backendFor(t);
  const gate = deferred();
  backend.reply = () => gate.promise.then(() => ({ body: 'done' }));
  const app = await serve(
    t,
    (port) => `<http:listener-config name="in" host="127.0.0.1" port="${port}">
      <http:worker-threading-profile maxThreadsActive="1" ${profile}/></http:listener-config>
    <flow name="main"><http:listener config-ref="in" path="/"/>
      <http:outbound-endpoint address="http://127.0.0.1:${backend.port}" method="GET"/></flow>`,
  );
  const first = app.http();
  await until(() => backend.requests.length === 1, 'the first request');
  return { app, backend, first, release: gate.resolve };
}

test('a request beyond the workers and their buffer is turned away, and the buffered one is served', async (t) => {
  const { app, backend, first, release } = await busy(t, 'maxBufferSize="1" poolExhaustedAction="ABORT"');
  const others = [app.http(), app.http()];
  assert.equal((await Promise.race(others)).status, 503);
  assert.equal(backend.requests.length, 1);
  release();
  assert.deepEqual(
    (await Promise.all([first, ...others])).map(({ status }) => status).sort(),
    [200, 200, 503],
  );
});

test('a request that gives up waiting leaves the worker free for later ones', async (t) => {
  const { app, first, release } = await busy(t, 'threadWaitTimeout="20"');
  assert.equal((await app.http()).status, 503);
  release();
  await first;
  assert.equal((await app.http()).body, 'done');
});
