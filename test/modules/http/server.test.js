import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { run, until } from '../../support/application.js';
import { backendFor, connect, get, listenerConfig, service } from './support.js';

const LIMITS = { bodyInMemory: 1000, bodySize: 3_000_000 };

const spooledFiles = ({ home }) =>
  fs.readdirSync(home, { recursive: true }).filter((name) => /^tmp-[^/]*\/./.test(name));

const post = (length) => `POST / HTTP/1.1\r\nHost: test\r\nContent-Length: ${length}\r\n\r\n`;

test('a large body passes through a file, which is gone after the response', async (t) => {
  const app = await service(t, '<logger/>', { limits: LIMITS });
  const body = Buffer.alloc(2_000_000, 'abcdefg');
  assert.ok((await app.http('/', { body })).bytes.equals(body));
  await app.runtime.whenIdle();
  assert.deepEqual(spooledFiles(app), []);
});

test('a body past the limit gets 413, whether or not its length is announced', async (t) => {
  const app = await service(t, '<logger/>', { limits: { bodyInMemory: 10, bodySize: 100 } });
  const chunked = `POST / HTTP/1.1\r\nHost: test\r\nTransfer-Encoding: chunked\r\n\r\nc8\r\n${'x'.repeat(200)}\r\n`;
  for (const text of [post(101), chunked]) {
    const { socket, closed } = await connect(t, app.port);
    socket.write(text);
    assert.match(await closed, /^HTTP\/1.1 413 [^]*limit of 100 bytes/);
  }
  await app.runtime.whenIdle();
});

test('an upload that breaks off runs nothing and leaves nothing', async (t) => {
  const app = await service(t, '<logger level="INFO" message="ran"/>', { limits: LIMITS });
  for (const length of [900, 9000]) {
    for (const ending of ['destroy', 'end']) {
      const { socket } = await connect(t, app.port);
      socket.write(post(length) + 'x'.repeat(length / 2));
      await until(() => app.runtime.inFlight === 1, 'the upload to begin');
      socket[ending]();
      await app.runtime.whenIdle();
    }
  }
  assert.deepEqual([app.log(), spooledFiles(app)], ['', []]);
});

test('a client that leaves during a large response frees its file', async (t) => {
  const app = await service(t, '<logger/>', { limits: { bodyInMemory: 1000 } });
  const { socket } = await connect(t, app.port);
  socket.write(post(20_000_000));
  socket.write(Buffer.alloc(20_000_000));
  await new Promise((resolve) => socket.once('data', resolve));
  socket.destroy();
  await app.runtime.whenIdle();
  assert.deepEqual(spooledFiles(app), []);
});

test('a drain answers what is in flight and what still arrives, and closes idle connections', async (t) => {
  const backend = await backendFor(t);
  let release;
  const released = new Promise((resolve) => {
    release = resolve;
  });
  backend.reply = ({ url }) => (url === '/slow' ? released : { body: 'quick' });
  const app = await service(
    t,
    `<http:outbound-endpoint method="GET" address="http://127.0.0.1:${backend.port}#[message.inboundProperties['http.request.path']]"/>`,
    { listener: 'responseStreamingMode="NEVER"' },
  );
  const [busy, halfSent, fresh, idle, unused] = await Promise.all(
    [1, 2, 3, 4, 5].map(() => connect(t, app.port)),
  );
  busy.socket.write(get('/slow'));
  halfSent.socket.write(get('/').slice(0, 10));
  idle.socket.write(get('/'));
  await until(() => idle.received.endsWith('quick') && backend.requests.length === 2, 'the first requests');

  const stopped = app.stop(15_000);
  await assert.rejects(async () => {
    for (;;) await app.http();
  });
  fresh.socket.write(get('/'));
  assert.match(await fresh.closed, /Connection: close[^]*quick$/);
  await idle.closed;
  halfSent.socket.write(get('/').slice(10));
  release({ body: 'late' });
  assert.match(await halfSent.closed, /Connection: close[^]*quick$/);
  assert.match(await busy.closed, /Connection: close[^]*late$/);
  assert.equal(await unused.closed, '');
  await stopped;
  assert.doesNotMatch(app.log(), /unfinished/);
});

test('a drain does not cut off a client that reads slowly', async (t) => {
  const size = 30_000_000;
  const app = await service(t, '<logger/>', {
    listener: 'responseStreamingMode="NEVER"',
    limits: { bodyInMemory: size },
  });
  const [slow, unused] = await Promise.all([connect(t, app.port), connect(t, app.port)]);
  slow.socket.write(post(size));
  slow.socket.write(Buffer.alloc(size, 'x'));
  await new Promise((resolve) => slow.socket.once('data', resolve));
  slow.socket.pause();
  const stopped = app.stop(15_000);
  await unused.closed;
  slow.socket.resume();
  assert.equal((await slow.closed).split('\r\n\r\n')[1].length, size);
  await stopped;
});

test('usePersistentConnections="false" closes each connection', async (t) => {
  const app = await service(t, '<set-payload value="bye"/>', { config: 'usePersistentConnections="false"' });
  const { socket, closed } = await connect(t, app.port);
  socket.write(get('/'));
  assert.match(await closed, /Connection: close[^]*bye$/);
});

test('a port in use fails the start once, at the configuration', async (t) => {
  const { port } = await backendFor(t);
  const source = `${listenerConfig(port)}\n<flow name="a"><http:listener config-ref="in" path="/"/><logger/></flow>`;
  await assert.rejects(run(t, source), ({ diagnostics, message }) => {
    assert.deepEqual(
      diagnostics.map(({ code }) => code),
      ['start-failed'],
    );
    return /listener-config/.test(message);
  });
});
