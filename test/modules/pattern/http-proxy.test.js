import assert from 'node:assert/strict';
import { test } from 'node:test';
import { backendFor, connect, MULTIPART, multipart, serve } from '../http/support.js';

async function proxy(t, { from = '/public', to = '/internal', attributes = '' } = {}) {
  const backend = await backendFor(t);
  const app = await serve(
    t,
    (
      port,
    ) => `<ee:object-store-caching-strategy name="cache" xmlns:ee="http://www.mulesoft.org/schema/mule/ee/core"/>
    <pattern:http-proxy name="proxy" inboundAddress="http://127.0.0.1:${port}${from}"
      outboundAddress="http://127.0.0.1:${backend.port}${to}" ${attributes}/>`,
  );
  return { ...app, backend, urls: () => backend.requests.map(({ url }) => url) };
}

test('no path leads out of the outbound address', async (t) => {
  const { port, urls } = await proxy(t);
  const statusOf = async (target) => {
    const { socket, closed } = await connect(t, port);
    socket.write(`GET ${target} HTTP/1.1\r\nHost: test\r\nConnection: close\r\n\r\n`);
    return Number((await closed).split(' ')[1]);
  };
  for (const rest of [
    '/../admin',
    '/a/%2e%2E/%2e%2e/admin',
    '/..%2fadmin',
    '/..;/admin',
    '/..\\admin',
    '/..',
  ])
    assert.equal(await statusOf(`/public${rest}`), 400, rest);
  assert.equal(await statusOf('/public-admin'), 404);
  assert.deepEqual(urls(), []);
});

test('paths and queries are joined, and a parameter does not become a header', async (t) => {
  const { http, urls, backend } = await proxy(t, { from: '', to: '/shop?key=1' });
  await http('/items/a%20b?X-Role=admin&next=../x');
  await http('/');
  assert.deepEqual(urls(), ['/shop/items/a%20b?key=1&X-Role=admin&next=../x', '/shop?key=1']);
  assert.equal(backend.requests[0].headers['x-role'], undefined);
});

test('an upload and an error response pass unchanged', async (t) => {
  const { http, backend } = await proxy(t);
  backend.reply = () => ({ status: 409, body: 'taken' });
  const body = multipart(['name="a"', '1'], ['name="a"; filename="b.txt"', '2']);
  const reply = await http('/public', { method: 'POST', headers: MULTIPART, body });
  assert.deepEqual([reply.status, reply.body], [409, 'taken']);
  assert.deepEqual(
    [backend.requests[0].body, backend.requests[0].headers['content-type']],
    [body, MULTIPART['Content-Type']],
  );
});

test('the cache answers repeated GETs, and nothing that is personal', async (t) => {
  const { http, backend } = await proxy(t, { attributes: 'cachingStrategy-ref="cache"' });
  backend.reply = ({ url }) => ({
    body: `reply ${backend.requests.length}`,
    headers: url.endsWith('login') ? { 'Set-Cookie': 'id=1' } : { 'X-Stock': '4' },
  });
  const bodyOf = async (...parameters) => (await http(...parameters)).body;
  assert.equal(await bodyOf('/public/a'), 'reply 1');
  const repeat = await http('/public/a');
  assert.deepEqual([repeat.status, repeat.headers['x-stock'], repeat.body], [200, '4', 'reply 1']);
  assert.equal(await bodyOf('/public/a', { method: 'DELETE' }), 'reply 2');
  assert.equal(await bodyOf('/public/a', { headers: { Authorization: 'Bearer ann' } }), 'reply 3');
  assert.deepEqual([await bodyOf('/public/login'), await bodyOf('/public/login')], ['reply 4', 'reply 5']);
});
