import assert from 'node:assert/strict';
import net from 'node:net';
import { test } from 'node:test';
import { faultsOf, freePorts, run } from '../../support/application.js';
import { backendFor, MULTIPART, multipart } from './support.js';

const GET = '<http:request config-ref="out" path="/"/>';
const POST = '<http:request config-ref="out" path="/" method="POST"/>';

function clientOf(t, port, steps, { config = '', children = '', ...options } = {}) {
  const source = `<http:request-config name="out" host="127.0.0.1" port="${port}" ${config}>${children}</http:request-config>
    <flow name="main">${steps}</flow>`;
  return run(t, source, options);
}

async function client(t, steps, options) {
  const backend = await backendFor(t);
  return { backend, app: await clientOf(t, backend.port, steps, options) };
}

/** A server that hands each request's socket, and the request's number, to `answer`. */
async function rawServer(t, answer) {
  let count = 0;
  const server = net.createServer((socket) =>
    socket.on('error', () => {}).on('data', () => answer(socket, ++count)),
  );
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close());
  return { port: server.address().port, count: () => count };
}

const causedBy = (className, errorType) => (failure) => {
  assert.deepEqual([failure.rootCause.javaClassName, failure.errorType], [className, errorType]);
  return true;
};

test('values from a message stay text in the path, a URI parameter and the query', async (t) => {
  const { app, backend } = await client(
    t,
    `<http:request config-ref="out" path="/a/#[payload]/{id}?v=#[payload]">
       <http:request-builder>
         <http:uri-param paramName="id" value="#[payload]"/><http:query-param paramName="q" value="#[payload]"/>
       </http:request-builder>
     </http:request>`,
  );
  await app.send('main', 'é ?x&y#100%');
  const url = new URL(backend.requests[0].url, 'http://127.0.0.1');
  assert.deepEqual(url.pathname.split('/').map(decodeURIComponent), ['', 'a', 'é ?x&y#100%', 'é ?x&y#100%']);
  assert.deepEqual(
    [...url.searchParams],
    [
      ['v', 'é ?x&y#100%'],
      ['q', 'é ?x&y#100%'],
    ],
  );
  for (const climbing of ['..', 'x/../../admin', '%2e%2E/admin'])
    await assert.rejects(app.send('main', climbing), /"\.\."/);
  assert.equal(backend.requests.length, 1);
});

test('an expression may give the whole path and query, the method and the port', async (t) => {
  const { app, backend } = await client(
    t,
    '<http:request config-ref="out" path="#[payload]" method="#[flowVars.verb]" port="#[flowVars.port]"/>',
    { config: 'basePath="api/"' },
  );
  await app.send('main', '/a/b%20c?x=1&y=2', { variables: { verb: 'delete', port: backend.port } });
  assert.deepEqual(
    backend.requests.map(({ method, url }) => [method, url]),
    [['DELETE', '/api/a/b%20c?x=1&y=2']],
  );
  await assert.rejects(
    app.send('main', '/', { variables: { verb: 'GET /x', port: backend.port } }),
    /not a method/,
  );
});

test('copied inbound properties do not corrupt a request, and the session stays behind', async (t) => {
  const { app, backend } = await client(
    t,
    `<set-session-variable variableName="s" value="secret"/><copy-properties propertyName="*"/>${POST}`,
  );
  const inbound = {
    'Content-Length': '999',
    Host: 'other',
    'Transfer-Encoding': 'gzip',
    Expect: '100-continue',
    'X-A': 'a\r\nb',
    'http.method': 'PUT',
  };
  await app.send('main', 'abc', { inbound });
  const [{ headers, body }] = backend.requests;
  assert.deepEqual(headers, {
    host: `127.0.0.1:${backend.port}`,
    connection: 'keep-alive',
    'x-a': 'a  b',
    'content-length': '3',
  });
  assert.equal(body, 'abc');
});

test('requestStreamingMode decides between chunks and a length, for a large reply that is sent on', async (t) => {
  const large = Buffer.alloc(1_500_000, 'abcdefg');
  const { app, backend } = await client(
    t,
    `${POST.replace('/>', ' requestStreamingMode="ALWAYS"/>')}${POST}${POST.replace('/>', ' requestStreamingMode="NEVER"/>')}`,
  );
  backend.reply = () => ({ body: large });
  await app.call('main', 'small');
  assert.deepEqual(
    backend.requests.map(({ headers }) => headers['content-length']),
    [undefined, undefined, '1500000'],
  );
  assert.deepEqual(
    backend.requests.map(({ bytes }) => bytes.equals(large)),
    [false, true, true],
  );
});

test('a reply past the size limit fails the message', async (t) => {
  const { app, backend } = await client(t, GET, { limits: { bodyInMemory: 1000, bodySize: 200_000 } });
  backend.reply = () => ({ body: Buffer.alloc(2_000_000) });
  await assert.rejects(app.send('main'), (failure) => /limit of 200000/.test(failure.rootCause.message));
});

test('a multipart reply becomes attachments, unless parseResponse is off', async (t) => {
  for (const [config, names] of [
    ['', ['a']],
    ['parseResponse="false"', []],
  ]) {
    const { app, backend } = await client(t, GET, { config });
    backend.reply = () => ({ headers: MULTIPART, body: multipart(['name="a"', 'one']) });
    assert.deepEqual([...(await app.call('main')).message.inboundAttachments.keys()], names);
  }
});

test('credentials follow a redirect on the same server only', async (t) => {
  const elsewhere = await backendFor(t);
  const { app, backend } = await client(t, `<set-property propertyName="Cookie" value="id=1"/>${POST}`, {
    children: '<http:basic-authentication username="u" password="pass" preemptive="true"/>',
  });
  const next = { '/': [307, '/second'], '/second': [303, `http://127.0.0.1:${elsewhere.port}/third`] };
  backend.reply = ({ url }) => ({ status: next[url][0], headers: { Location: next[url][1] } });
  await app.send('main', 'data');
  const seen = [...backend.requests, ...elsewhere.requests];
  const home = ['POST', 'data', `Basic ${btoa('u:pass')}`, 'id=1'];
  assert.deepEqual(
    seen.map(({ method, body, headers }) => [method, body, headers.authorization, headers.cookie]),
    [home, home, ['GET', '', undefined, undefined]],
  );
});

test('a loop of redirects or of challenges ends', async (t) => {
  const { app, backend } = await client(t, GET, {
    children: '<http:basic-authentication username="u" password="pass"/>',
  });
  backend.reply = () => ({ status: 302, headers: { Location: '/' } });
  await assert.rejects(app.send('main'), causedBy('java.io.IOException', 'HTTP:CONNECTIVITY'));
  assert.equal(backend.requests.splice(0).length, 6);
  backend.reply = () => ({ status: 401, headers: { 'WWW-Authenticate': 'Basic realm="x"' } });
  await assert.rejects(
    app.send('main'),
    causedBy('org.mule.module.http.internal.request.ResponseValidatorException', 'HTTP:UNAUTHORIZED'),
  );
  assert.equal(backend.requests.length, 2);
});

test('enableCookies sends back the cookies that apply', async (t) => {
  const { app, backend } = await client(t, GET, { config: 'enableCookies="true"' });
  const cookies = ['a=1', 'b=2; Path=/other', 'c=3; Secure', 'd=4; Max-Age=0', 'e=5; Domain=example.com'];
  backend.reply = () => ({ headers: { 'Set-Cookie': cookies } });
  await app.send('main');
  await app.send('main');
  assert.deepEqual(
    backend.requests.map(({ headers }) => headers.cookie),
    [undefined, 'a=1'],
  );
});

test('failures have their Java names, and the log leaves out the query', async (t) => {
  const [closed] = await freePorts(1);
  const refused = await clientOf(t, closed, '<http:request config-ref="out" path="/x?key=hush"/>');
  await assert.rejects(refused.send('main'), causedBy('java.net.ConnectException', 'HTTP:CONNECTIVITY'));
  assert.doesNotMatch(refused.log(), /hush/);

  const stalling = await rawServer(t, (socket) =>
    socket.write('HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf'),
  );
  const impatient = await clientOf(t, stalling.port, GET, { config: 'responseTimeout="100"' });
  await assert.rejects(
    impatient.send('main'),
    causedBy('java.util.concurrent.TimeoutException', 'HTTP:TIMEOUT'),
  );

  const cutting = await rawServer(t, (socket) =>
    socket.end(`HTTP/1.1 200 OK\r\nContent-Length: 9000\r\n\r\n${'x'.repeat(5000)}`),
  );
  const cut = await clientOf(t, cutting.port, GET, { limits: { bodyInMemory: 100 } });
  await assert.rejects(cut.send('main'), causedBy('java.io.IOException', 'HTTP:CONNECTIVITY'));

  const { app } = await client(t, GET, { config: 'protocol="HTTPS"' });
  await assert.rejects(
    app.send('main'),
    causedBy('javax.net.ssl.SSLHandshakeException', 'HTTP:CONNECTIVITY'),
  );
});

test('a connection that is closed without an answer is retried for GET, and never for POST', async (t) => {
  const dropsFirst = (socket, number) =>
    number === 1 ? socket.destroy() : socket.end('HTTP/1.1 204 No Content\r\n\r\n');
  const forGet = await rawServer(t, dropsFirst);
  await (await clientOf(t, forGet.port, GET)).send('main');
  const forPost = await rawServer(t, dropsFirst);
  await assert.rejects((await clientOf(t, forPost.port, POST)).send('main'));
  assert.deepEqual([forGet.count(), forPost.count()], [2, 1]);
});

test('maxConnections makes requests take turns', async (t) => {
  const sockets = new Set();
  const server = await rawServer(t, (socket) => {
    sockets.add(socket);
    socket.write('HTTP/1.1 204 No Content\r\n\r\n');
  });
  const app = await clientOf(t, server.port, GET, { config: 'maxConnections="2"' });
  await Promise.all(Array.from({ length: 8 }, () => app.send('main')));
  assert.deepEqual([server.count(), sockets.size], [8, 2]);
});

test('a failure validator, and a target in the older syntax', async (t) => {
  const { app, backend } = await client(
    t,
    '<http:request config-ref="out" path="/" target="#[variable:reply]"><http:failure-status-code-validator values="500..599"/></http:request>',
  );
  backend.reply = () => ({ status: 404, body: 'none' });
  const { message, variables } = await app.call('main', 'kept');
  assert.deepEqual([message.payload, variables.get('reply').bytes().toString()], ['kept', 'none']);
  backend.reply = () => ({ status: 503 });
  await assert.rejects(app.send('main'), /Response code 503 mapped as failure/);
});

test('what cannot work is refused at deployment', async () => {
  const config = (inside = '', attributes = 'host="127.0.0.1"') =>
    `<http:request-config name="out" ${attributes}>${inside}</http:request-config>`;
  const cases = [
    [`${config('', '')}<flow name="a">${GET}</flow>`, 'missing-attribute'],
    [`${config()}<flow name="a">${GET.replace('/>', ' sendBodyMode="MAYBE"/>')}</flow>`, 'invalid-value'],
    [config('<http:digest-authentication username="u" password="p"/>'), 'unsupported-element'],
    [config('', 'proxy-ref="p"'), 'unsupported-attribute'],
  ];
  for (const [source, code] of cases)
    assert.deepEqual(
      (await faultsOf(source)).map((fault) => fault.code),
      [code],
    );
});
