import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { faultsOf, run, scratchFolder, until, writeFiles } from '../../support/application.js';
import { backendFor, inbound, MULTIPART, multipart, serve, service } from './support.js';

const endpoint = (t, steps, { target = '', globals = '' } = {}) =>
  serve(
    t,
    (port) =>
      `${globals}<flow name="main"><inbound-endpoint address="http://127.0.0.1:${port}${target}"/>${steps}</flow>`,
  );

test('two endpoints for one address are refused', async () => {
  const flow = (name, target) =>
    `<flow name="${name}"><http:inbound-endpoint host="127.0.0.1" port="8081" path="${target}"/><logger/></flow>`;
  assert.deepEqual(
    (await faultsOf(flow('a', 'x') + flow('b', '/x/'))).map(({ code }) => code),
    ['duplicate-name'],
  );
});

test('cookies, forwarded addresses and Mule headers become properties, and a session header does not', async (t) => {
  const names = [
    'cookies',
    'MULE_REMOTE_CLIENT_ADDRESS',
    'MULE_CORRELATION_ID',
    'MULE_SESSION',
    'http.method',
  ];
  const app = await endpoint(t, `<set-payload value="${names.map(inbound).join('|')}"/>`, {
    globals: '<http:connector name="c" enableCookies="true"/>',
  });
  const headers = {
    Cookie: 'a=1; b=2',
    'X-Forwarded-For': 'first, second',
    'X-MULE_CORRELATION_ID': 'c7',
    'X-MULE_SESSION': 's',
  };
  assert.equal((await app.http('/?http.method=PUT', { headers })).body, '[a=1, b=2]|first|c7|null|GET');
});

test('the part named payload is the payload of a multipart form', async (t) => {
  const app = await endpoint(
    t,
    '<set-property propertyName="X-Parts" value="#[message.inboundAttachments.size()]"/>',
  );
  const { headers, body } = await app.http('/', {
    body: multipart(['name="a"', '1'], ['name="payload"', 'main']),
    headers: MULTIPART,
  });
  assert.deepEqual([body, headers['x-parts'], headers['content-type']], ['main', '1', 'text/plain']);
});

test('response-builder writes cookies, cache control and a transformed body', async (t) => {
  const app = await endpoint(
    t,
    `<http:response-builder>
       <http:set-cookie name="a" value="#[payload]" maxAge="60" secure="true"/><http:set-cookie name="b" value="2"/>
       <http:cache-control directive="private" noCache="true" maxAge="#[2 + 3]"/>
       <set-payload value="built"/>
     </http:response-builder>`,
  );
  const { headers, body } = await app.http('/x;Domain=y');
  assert.deepEqual(
    [headers['set-cookie'], headers['cache-control'], headers['content-type'], body],
    [['a=/x%3BDomain=y; Max-Age=60; Secure', 'b=2'], 'private,no-cache,max-age=5', 'text/plain', 'built'],
  );
});

test('request-wildcard-filter and body-to-parameter-map-transformer read the request', async (t) => {
  const app = await endpoint(
    t,
    '<http:request-wildcard-filter pattern="/in*"/><http:body-to-parameter-map-transformer/><set-payload value="#[payload.a]"/>',
  );
  assert.equal((await app.http('/in?a=1&a=2')).body, '[1, 2]');
  assert.equal((await app.http('/out?a=1')).body, '');
  assert.equal((await app.http('/in', { body: 'not a form' })).status, 500);
});

test('http-response-to-string-transformer writes out the response', async (t) => {
  const app = await run(
    t,
    '<flow name="main"><http:response-builder status="201"/><http:http-response-to-string-transformer/></flow>',
  );
  assert.equal(
    await app.send('main', 'made'),
    'HTTP/1.1 201 Created\r\nContent-Type: text/plain\r\n\r\nmade',
  );
});

test('static-resource-handler never leaves its folder', async (t) => {
  const root = scratchFolder();
  writeFiles(root, {
    'secret.txt': 'secret',
    'site/a b.txt': 'spaced',
    'site/sub/index.html': 'sub',
    'site-2/x.txt': 'secret',
  });
  fs.symlinkSync(path.join(root, 'secret.txt'), path.join(root, 'site/link.txt'));
  const handler = `<http:static-resource-handler resourceBase="${root}/site"/>`;
  for (const [app, base] of [
    [await service(t, handler), ''],
    [await endpoint(t, handler, { target: '/web' }), '/web'],
  ]) {
    assert.equal((await app.http(`${base}/a%20b.txt`)).body, 'spaced');
    assert.equal((await app.http(`${base}/sub/`)).body, 'sub');
    assert.equal((await app.http(`${base}/sub`)).headers.location, `${base}/sub/`);
    for (const target of [
      '/../secret.txt',
      '/%2e%2e%2fsecret.txt',
      '/../site-2/x.txt',
      '/link.txt',
      '/a%00',
      '/',
    ]) {
      assert.equal((await app.http(base + target)).status, 404, target);
    }
  }
});

test('an outbound address may come from the message, whole or in part', async (t) => {
  const backend = await backendFor(t);
  const here = `127.0.0.1:${backend.port}`;
  const cases = [
    ['http://#[payload]', `${here}/a?b=c`, '/a?b=c'],
    [`http://${here}#[payload]`, '/a?b=c', '/a?b=c'],
    [`http://${here}/#[payload]`, '/a?b=c', '/a?b=c'],
    [`http://${here}/find?q=#[payload]`, 'a b&admin=1', '/find?q=a%20b%26admin=1'],
    [`http://${here}/find?#[payload]`, 'a=1&b=2', '/find?a=1&b=2'],
    [`http://${here}/rooms/#[payload]`, '1?admin', '/rooms/1%3Fadmin'],
  ];
  const flows = cases.map(
    ([address], index) => `<flow name="f${index}"><outbound-endpoint address="${address}"/></flow>`,
  );
  const app = await run(t, flows.join(''));
  for (const [index, [, payload]] of cases.entries()) await app.send(`f${index}`, payload);
  assert.deepEqual(
    backend.requests.map(({ url }) => url),
    cases.map(([, , url]) => url),
  );
  await assert.rejects(app.send('f0', `user@${here}`), /not a host and port/);
});

test('an outbound endpoint takes credentials from its address, and its method from a property', async (t) => {
  const backend = await backendFor(t);
  const app = await run(
    t,
    `<flow name="main">
       <set-property propertyName="http.method" value="PUT"/><set-property propertyName="MULE_CORRELATION_ID" value="c7"/>
       <http:outbound-endpoint address="http://me:p%40ss@127.0.0.1:${backend.port}/x"/>
     </flow>`,
  );
  await app.send('main', new Map([['a', 'b c']]));
  const [{ method, headers, body }] = backend.requests;
  assert.deepEqual(
    [method, headers.authorization, headers['x-mule_correlation_id'], headers['content-type'], body],
    ['PUT', `Basic ${btoa('me:p@ss')}`, 'c7', 'application/x-www-form-urlencoded', 'a=b+c'],
  );
});

test('a one-way message that the next server refuses is kept as failed', async (t) => {
  const backend = await backendFor(t);
  backend.reply = () => ({ status: 500 });
  const app = await serve(
    t,
    (port) => `<flow name="main">
      <http:inbound-endpoint host="127.0.0.1" port="${port}" exchange-pattern="one-way"/>
      <http:outbound-endpoint host="127.0.0.1" port="${backend.port}" exchange-pattern="one-way"/>
    </flow>`,
  );
  assert.equal((await app.http('/', { body: 'memo' })).status, 200);
  await until(() => /failed-message store/.test(app.log()), 'the message to be kept');
  assert.equal((await app.failedMessages()).length, 1);
});

test('a silent server is a socket timeout for an outbound endpoint', async (t) => {
  const backend = await backendFor(t);
  backend.reply = () => new Promise(() => {});
  const app = await run(
    t,
    `<flow name="main"><http:outbound-endpoint host="127.0.0.1" port="${backend.port}" responseTimeout="50"/></flow>`,
  );
  await assert.rejects(app.send('main', 'x'), (failure) =>
    failure.causedBy('java.net.SocketTimeoutException'),
  );
});
