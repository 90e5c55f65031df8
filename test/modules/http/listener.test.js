import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf } from '../../support/application.js';
import { connect, inbound, listenerConfig, MULTIPART, multipart, serve, service } from './support.js';

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };

const route = (name, attributes, flowAttributes = '') =>
  `<flow name="${name}" ${flowAttributes}><http:listener config-ref="in" ${attributes}/><set-payload value="${name}"/></flow>`;

test('the most specific path wins, whatever the order of the flows', async (t) => {
  const app = await serve(
    t,
    (port) => `${listenerConfig(port)}${route('rest', 'path="/a/*"')}${route('middle', 'path="/a/*/c"')}
      ${route('named', 'path="/a/{x}"')}${route('fixed', 'path="/a/b/"')}${route('spaced', 'path="/a b"')}
      ${route('put', 'path="/a/b" allowedMethods="PUT"')}${route('off', 'path="/off"', 'initialState="stopped"')}`,
  );
  const expected = {
    '/a': 'rest',
    '/a/b': 'fixed',
    '/a/z/': 'named',
    '/a/b/c': 'middle',
    '/a/b/d': 'rest',
    '/a%20b': 'spaced',
  };
  for (const [path, flow] of Object.entries(expected)) assert.equal((await app.http(path)).body, flow, path);
  for (const path of ['/a/b', '/a/b/']) assert.equal((await app.http(path, { method: 'PUT' })).body, 'put');
  assert.equal((await app.http('/off')).status, 503);
  assert.equal((await app.http('/<b>')).body, 'No listener for endpoint: /&lt;b&gt;');
});

test('clashing routes and malformed settings are refused where they stand', async () => {
  const cases = [
    [route('a', 'path="/x/{a}"') + route('b', 'path="x/{b}/"'), 'duplicate-name', /mule-config\.xml:\d+/],
    [
      route('a', 'path="x" allowedMethods="GET,PUT"') + route('b', 'path="x" allowedMethods="put"'),
      'duplicate-name',
      /already/,
    ],
    [route('a', 'path="/x*"'), 'invalid-value', /whole segment/],
    [route('a', 'path="/{a}/{a}"'), 'invalid-value', /twice/],
    [listenerConfig(8081).replace('"in"', '"again"'), 'duplicate-name', /already listens/],
    [listenerConfig(8082, 'protocol="HTTPS"').replace('"in"', '"tls"'), 'unsupported-attribute', /HTTPS/],
    ['<http:polling-connector name="p"/>', 'unsupported-element', /not supported yet/],
  ];
  for (const [source, code, message] of cases) {
    const faults = await faultsOf(listenerConfig(8081) + source);
    assert.deepEqual(
      faults.map((fault) => fault.code),
      [code],
      source,
    );
    assert.match(faults[0].message, message);
  }
});

test('a repeated parameter gives its last value, and all of them on request', async (t) => {
  const query = "message.inboundProperties['http.query.params']";
  const app = await service(
    t,
    `<set-payload value="#[${query}.a]|#[${query}.getAll('a')]|#[${query}.flag]|${inbound('x-n')}"/>`,
  );
  assert.equal(
    (await app.http('/?a=1&flag&a=2', { headers: { 'X-N': ['p', 'q'] } })).body,
    '2|[1, 2]|null|[p, q]',
  );
});

test('a form is read in its charset and is echoed as a form, unless parseRequest is off', async (t) => {
  const headers = { 'Content-Type': `${FORM['Content-Type']}; charset=ISO-8859-1` };
  const parsing = await service(t, '<set-property propertyName="X-Name" value="#[payload.n]"/>');
  const reply = await parsing.http('/', { body: 'n=Zo%EB&m=1&m=a+b', headers });
  assert.deepEqual([reply.headers['x-name'], reply.body], ['Zoë', 'n=Zo%EB&m=1&m=a+b']);
  const raw = await service(t, '<logger/>', { listener: 'parseRequest="false"' });
  assert.equal((await raw.http('/', { body: 'n=%zz', headers: FORM })).body, 'n=%zz');
});

test('a request that cannot be read gets a 4xx, and the flow does not run', async (t) => {
  const app = await service(t, '<logger level="INFO" message="ran"/>', {
    limits: { bodyInMemory: 100, bodySize: 100_000 },
  });
  const cases = [
    [400, '/%zz', {}],
    [400, '/?a=%', {}],
    [400, '/', { body: 'a=%G1', headers: FORM }],
    [415, '/', { body: 'x', headers: { 'Content-Type': 'text/plain; charset=klingon' } }],
    [400, '/', { body: 'x', headers: { 'Content-Type': 'multipart/form-data' } }],
    [400, '/', { body: 'no parts here', headers: MULTIPART }],
    [
      413,
      '/',
      { body: multipart(...Array.from({ length: 1001 }, () => ['name="a"', ''])), headers: MULTIPART },
    ],
  ];
  for (const [status, target, options] of cases)
    assert.equal((await app.http(target, options)).status, status, target);
  assert.doesNotMatch(app.log(), /ran/);
});

test('a multipart body that is cut off anywhere is refused', async (t) => {
  const app = await service(t, '<set-payload value="whole"/>', { limits: { bodyInMemory: 60 } });
  const body = multipart(['name="a"', 'one'], ['name="b"', 'x'.repeat(70)]).trimEnd();
  for (let length = 1; length < body.length; length++) {
    assert.equal(
      (await app.http('/', { body: body.slice(0, length), headers: MULTIPART })).status,
      400,
      `${length}`,
    );
  }
  assert.equal((await app.http('/', { body, headers: MULTIPART })).body, 'whole');
});

test('large, repeated and empty parts all survive, and go back out as multipart', async (t) => {
  const app = await service(t, '<copy-attachments attachmentName="*"/>', { limits: { bodyInMemory: 1000 } });
  const large = '0123456789'.repeat(50_000);
  const body = multipart(['name="f"; filename="é.txt"', large], ['name="f"', 'second'], ['name="none"', '']);
  const reply = await app.http('/', { body, headers: MULTIPART });
  const form = await new Response(reply.bytes, {
    headers: { 'Content-Type': reply.headers['content-type'] },
  }).formData();
  assert.deepEqual([form.get('f').name, form.get('f_1'), form.get('none')], ['é.txt', 'second', '']);
  assert.ok((await form.get('f').text()) === large);
});

test('text from a message cannot add a header or break the status line', async (t) => {
  const value = "#[message.inboundProperties['http.query.params'].v]";
  const app = await service(
    t,
    `<set-property propertyName="X-Echo" value="${value}"/><set-property propertyName="http.reason" value="${value}"/>
     <set-property propertyName="${value}" value="named"/><set-payload value="é"/>`,
  );
  const reply = await app.http(`/?v=${encodeURIComponent('a\r\nX-Evil: 1 €')}`);
  assert.deepEqual([reply.status, reply.headers['x-evil'], reply.body], [200, undefined, 'é']);
  assert.equal(Buffer.from(reply.headers['x-echo'], 'latin1').toString(), 'a  X-Evil: 1 €');
});

test('a status that is not one fails the message, and the exception strategy may mend it', async (t) => {
  const status = `<set-property propertyName="http.status" value="${inbound('x-status')}"/>`;
  const plain = await service(t, status);
  for (const value of ['teapot', '100', '1000']) {
    assert.equal((await plain.http('/', { headers: { 'X-Status': value } })).status, 500);
  }
  assert.match(plain.log(), /"teapot" is not an HTTP status/);
  const mended = await service(
    t,
    `${status}<catch-exception-strategy><set-property propertyName="http.status" value="422"/></catch-exception-strategy>`,
  );
  assert.equal((await mended.http('/', { headers: { 'X-Status': 'teapot' } })).status, 422);
});

test('copied request headers do not corrupt the response', async (t) => {
  const app = await service(t, '<copy-properties propertyName="*"/><set-payload value="a longer body"/>');
  const { headers, body } = await app.http('/', {
    body: 'x',
    headers: { 'X-Kept': '1', Upgrade: 'h2c', MULE_SESSION: 's' },
  });
  assert.deepEqual(
    [body, headers['content-length'], headers['x-kept'], headers.upgrade, headers.host, headers.mule_session],
    ['a longer body', '13', '1', undefined, undefined, undefined],
  );
});

test('responseStreamingMode decides between chunks and a length', async (t) => {
  const cases = [
    ['AUTO', '<logger/>', 'chunked'],
    ['AUTO', '<set-payload value="abc"/>', undefined],
    ['NEVER', '<logger/>', undefined],
    ['ALWAYS', '<set-payload value="abc"/>', 'chunked'],
  ];
  for (const [mode, steps, encoding] of cases) {
    const app = await service(t, steps, { listener: `responseStreamingMode="${mode}"` });
    const { headers, body } = await app.http('/', { body: 'abc' });
    assert.deepEqual([headers['transfer-encoding'], body], [encoding, 'abc'], mode);
  }
});

test('an HTTP/1.0 client that closes its side gets a whole answer with a length', async (t) => {
  const app = await service(t, '<logger/>', { limits: { bodyInMemory: 1 } });
  const { socket, closed } = await connect(t, app.port);
  socket.end('POST / HTTP/1.0\r\nContent-Length: 3\r\n\r\nabc');
  assert.match(await closed, /Content-Length: 3\r\n[^]*\r\n\r\nabc$/);
});

test('HEAD and 204 send no body, and text follows the charset of its Content-Type', async (t) => {
  const app = await service(
    t,
    `<set-property propertyName="http.status" value="${inbound('x-status')}"/><set-payload value="é"/>
     <set-property propertyName="Content-Type" value="text/plain; charset=ISO-8859-1"/>`,
  );
  assert.deepEqual([...(await app.http()).bytes], [0xe9]);
  const head = await app.http('/', { method: 'HEAD' });
  assert.deepEqual([head.headers['content-length'], head.body], ['1', '']);
  const none = await app.http('/', { headers: { 'X-Status': '204' } });
  assert.deepEqual([none.status, none.headers['content-length']], [204, undefined]);
});

test('a builder takes in a global one, and can keep properties out', async (t) => {
  const app = await serve(
    t,
    (port) => `${listenerConfig(port)}
      <http:response-builder name="common"><http:header headerName="X-A" value="1"/></http:response-builder>
      <flow name="main">
        <http:listener config-ref="in" path="/">
          <http:response-builder disablePropertiesAsHeaders="true">
            <http:builder ref="common"/><http:header headerName="X-A" value="2"/>
          </http:response-builder>
        </http:listener>
        <set-property propertyName="X-Hidden" value="1"/>
      </flow>`,
  );
  const { headers } = await app.http();
  assert.deepEqual([headers['x-a'], headers['x-hidden']], ['1, 2', undefined]);
});

test('a filter on a missing query parameter gives an empty 200', async (t) => {
  const app = await service(
    t,
    `<expression-filter expression="#[message.inboundProperties.'http.query.params'.lang != null]"/><set-payload value="in"/>`,
  );
  const reply = await app.http();
  assert.deepEqual([reply.status, reply.body, (await app.http('/?lang=sv')).body], [200, '', 'in']);
});

test("an expression reaches a part's file name and headers", async (t) => {
  const source = "message.inboundAttachments['f'].dataSource";
  const app = await service(
    t,
    `<set-payload value="#[${source}.part.fileName]|#[${source}.getHeader('Content-Disposition')]"/>`,
  );
  const reply = await app.http('/', {
    body: multipart(['name="f"; filename="x.txt"', 'hi']),
    headers: MULTIPART,
  });
  assert.equal(reply.body, 'x.txt|form-data; name="f"; filename="x.txt"');
});
