// Expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, scenario } from './harness.mjs';

const inbound = (app, attributes = '') =>
  `<http:inbound-endpoint host="127.0.0.1" port="${app.port}" ${attributes}/>`;

const outbound = (app, attributes = '') =>
  `<http:outbound-endpoint host="127.0.0.1" port="${app.backend.port}" ${attributes}/>`;

const service = (app, steps, attributes = '') =>
  mule3(`<flow name="main">${inbound(app, attributes)}${steps}</flow>`);

/** Answers with the named inbound properties, separated by bars. */
const showInbound = (...names) =>
  `<set-payload value="${names.map((name) => `#[message.inboundProperties['${name}']]`).join('|')}"/>`;

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };

// Inbound endpoints

scenario(
  'the payload of a GET is the request path with its query string',
  (app) => service(app, '<set-payload value="got #[payload]"/>', 'path="maps"'),
  async (app) => {
    const reply = await app.http('/maps/north?zoom=3');
    assert.deepEqual([reply.status, reply.body], [200, 'got /maps/north?zoom=3']);
  },
);

scenario(
  'the body of a POST is the payload, and comes back byte for byte when nothing changes it',
  (app) => service(app, '<logger message="passing through"/>'),
  async (app) => {
    const body = Buffer.from(Array.from({ length: 70_000 }, (_, index) => index % 256));
    const reply = await app.http('/', { body, headers: { 'Content-Type': 'application/octet-stream' } });
    assert.equal(reply.status, 200);
    assert.ok(reply.bytes.equals(body));
  },
);

scenario(
  'the request line is described by http.* inbound properties',
  (app) =>
    service(
      app,
      showInbound(
        'http.method',
        'http.version',
        'http.request',
        'http.request.path',
        'http.query.string',
        'http.context.path',
        'http.relative.path',
      ),
      'path="library"',
    ),
  async (app) => {
    const reply = await app.http('/library/books/12?lang=sv', { method: 'PUT', body: 'x' });
    assert.deepEqual(reply.body.split('|'), [
      'PUT',
      'HTTP/1.1',
      '/library/books/12?lang=sv',
      '/library/books/12',
      'lang=sv',
      '/library',
      'books/12',
    ]);
  },
);

scenario(
  'query parameters are inbound properties of their own, and are decoded into http.query.params',
  (app) =>
    service(
      app,
      `<set-payload value="#[message.inboundProperties['town']]|#[message.inboundProperties['http.query.params']['note']]"/>`,
    ),
  async (app) => {
    assert.equal((await app.http('/?town=Lund&note=s%C3%B6t+%26+sur')).body, 'Lund|söt & sur');
  },
);

scenario(
  'outbound properties become response headers, and http.status sets the status',
  (app) =>
    service(
      app,
      `
  <set-property propertyName="http.status" value="202"/>
  <set-property propertyName="Content-Type" value="text/csv"/>
  <set-property propertyName="X-Queue" value="7"/>
  <set-variable variableName="X-Private" value="no"/>
  <set-payload value="a,b"/>`,
    ),
  async (app) => {
    const { status, headers, body } = await app.http('/');
    assert.deepEqual([status, headers['x-queue'], headers['x-private'], body], [202, '7', undefined, 'a,b']);
    assert.match(headers['content-type'], /^text\/csv/);
  },
);

scenario(
  'a request goes to the endpoint with the longest matching path, and gets 404 when none matches',
  (app) =>
    mule3(`
  <flow name="farm">${inbound(app, 'path="farm"')}<set-payload value="farm"/></flow>
  <flow name="barn">${inbound(app, 'path="farm/barn"')}<set-payload value="barn"/></flow>`),
  async (app) => {
    assert.equal((await app.http('/farm')).body, 'farm');
    assert.equal((await app.http('/farm/field/3')).body, 'farm');
    assert.equal((await app.http('/farm/barn/loft')).body, 'barn');
    assert.equal((await app.http('/town')).status, 404);
  },
);

scenario(
  'a one-way inbound endpoint answers 200 with no body and runs the flow afterwards',
  (app) =>
    service(
      app,
      `<set-payload value="seen #[message.payloadAs(java.lang.String)]"/>${outbound(app)}`,
      'exchange-pattern="one-way"',
    ),
  async (app) => {
    const reply = await app.http('/', { body: 'memo' });
    assert.deepEqual([reply.status, reply.body], [200, '']);
    assert.equal((await app.calls(1))[0].body, 'seen memo');
  },
);

scenario(
  'an unhandled exception is answered with 500 and its message',
  (app) =>
    service(
      app,
      `<expression-component>throw new java.lang.IllegalStateException('boiler is cold')</expression-component>`,
    ),
  async (app) => {
    const reply = await app.http('/');
    assert.equal(reply.status, 500);
    assert.match(reply.body, /boiler is cold/);
  },
);

scenario(
  'http:response-builder sets the status, content type, location, headers and cookies',
  (app) =>
    service(
      app,
      `
  <set-payload value="moved"/>
  <http:response-builder status="303" contentType="text/html">
    <http:location value="/new/#[message.inboundProperties['id']]"/>
    <http:header name="X-Desk" value="front"/>
    <http:set-cookie name="visit" value="v1" path="/"/>
  </http:response-builder>`,
    ),
  async (app) => {
    const { status, headers, body } = await app.http('/?id=5');
    assert.deepEqual([status, headers.location, headers['x-desk'], body], [303, '/new/5', 'front', 'moved']);
    assert.match(headers['content-type'], /^text\/html/);
    assert.match(headers['set-cookie'][0], /^visit=v1\b/);
  },
);

scenario(
  'static-resource-handler serves files with their media type, the default file, and 404',
  (app) => {
    app.put('site/start.html', '<p>start</p>');
    app.put('site/css/main.css', 'p { margin: 0 }');
    return service(
      app,
      `<http:static-resource-handler resourceBase="${app.dir}/site" defaultFile="start.html"/>`,
      'path="site"',
    );
  },
  async (app) => {
    const style = await app.http('/site/css/main.css');
    assert.equal(style.body, 'p { margin: 0 }');
    assert.match(style.headers['content-type'], /^text\/css/);
    const start = await app.http('/site/');
    assert.equal(start.body, '<p>start</p>');
    assert.match(start.headers['content-type'], /^text\/html/);
    assert.equal((await app.http('/site/gone.html')).status, 404);
  },
);

scenario(
  'body-to-parameter-map-transformer reads the query of a GET and the form of a POST',
  (app) =>
    service(
      app,
      `
  <http:body-to-parameter-map-transformer/>
  <set-payload value="#[payload['dish']] for #[payload['guests']]"/>`,
    ),
  async (app) => {
    assert.equal((await app.http('/?dish=pea+soup&guests=4')).body, 'pea soup for 4');
    assert.equal(
      (await app.http('/', { body: 'dish=fish%26chips&guests=2', headers: FORM })).body,
      'fish&chips for 2',
    );
  },
);

scenario(
  'the charset of the request decides how its body is read as text',
  (app) =>
    service(
      app,
      `
  <object-to-string-transformer/>
  <set-payload value="#[payload.length()] #[payload == 'crème']"/>`,
    ),
  async (app) => {
    for (const [charset, encoding] of [
      ['ISO-8859-1', 'latin1'],
      ['UTF-8', 'utf8'],
    ]) {
      const headers = { 'Content-Type': `text/plain; charset=${charset}` };
      assert.equal((await app.http('/', { body: Buffer.from('crème', encoding), headers })).body, '5 true');
    }
  },
);

// Outbound endpoints

scenario(
  'an outbound endpoint posts the payload, with outbound properties but not inbound ones as headers',
  (app) =>
    service(
      app,
      `
  <set-payload value="two crates"/>
  <set-property propertyName="X-Dock" value="4"/>
  ${outbound(app, 'path="cargo/new" contentType="text/x-manifest"')}`,
    ),
  async (app) => {
    assert.equal((await app.http('/', { headers: { 'X-Caller': 'me' } })).body, 'ok');
    const [{ method, url, headers, body }] = app.backend.requests;
    assert.deepEqual(
      [method, url, headers['x-dock'], headers['x-caller'], body],
      ['POST', '/cargo/new', '4', undefined, 'two crates'],
    );
    assert.match(headers['content-type'], /^text\/x-manifest/);
  },
);

scenario(
  'the reply to an outbound endpoint replaces the payload and the inbound properties',
  (app) =>
    service(
      app,
      `
  <set-variable variableName="kept" value="still here"/>
  ${outbound(app, 'method="GET"')}
  <set-payload value="#[message.payloadAs(java.lang.String)]|#[message.inboundProperties['http.status']]|#[message.inboundProperties['X-Stock']]|#[message.inboundProperties['X-Caller']]|#[flowVars.kept]"/>`,
    ),
  async (app) => {
    app.backend.reply = () => ({
      status: 201,
      headers: { 'Content-Type': 'text/plain', 'X-Stock': '9' },
      body: 'made',
    });
    const reply = await app.http('/', { headers: { 'X-Caller': 'me' } });
    assert.deepEqual([reply.body, reply.headers['x-stock']], ['made|201|9|null|still here', undefined]);
  },
);

scenario(
  'expressions in the address of an outbound endpoint are evaluated for each message',
  (app) =>
    service(
      app,
      `
  <set-variable variableName="port" value="${app.backend.port}"/>
  <http:outbound-endpoint method="GET" exchange-pattern="request-response"
      address="http://127.0.0.1:#[flowVars.port]/rooms/#[message.inboundProperties['room']]?floor=#[message.inboundProperties['floor']]"/>`,
    ),
  async (app) => {
    await app.http('/?room=12&floor=1');
    await app.http('/?room=30&floor=3');
    assert.deepEqual(
      app.backend.requests.map(({ method, url, body }) => [method, url, body]),
      [
        ['GET', '/rooms/12?floor=1', ''],
        ['GET', '/rooms/30?floor=3', ''],
      ],
    );
  },
);

scenario(
  'an error status from an outbound endpoint does not stop the flow, but the caller gets 500',
  (app) =>
    service(
      app,
      `
  ${outbound(app, 'method="GET"')}
  <set-payload value="#[message.inboundProperties['http.status']] #[message.payloadAs(java.lang.String)]"/>
  <catch-exception-strategy><set-payload value="caught"/></catch-exception-strategy>`,
    ),
  async (app) => {
    app.backend.reply = () => ({ status: 404, body: 'not stocked' });
    const reply = await app.http('/');
    assert.deepEqual([reply.status, reply.body], [500, '404 not stocked']);
  },
);

scenario(
  'with the status code check disabled, a flow can pass on an error status and its body',
  (app) =>
    service(
      app,
      `
  <set-variable variableName="http.disable.status.code.exception.check" value="true"/>
  ${outbound(app, 'method="GET"')}
  <copy-properties propertyName="http.status"/>`,
    ),
  async (app) => {
    app.backend.reply = () => ({ status: 503, body: 'closed today' });
    const reply = await app.http('/');
    assert.deepEqual([reply.status, reply.body], [503, 'closed today']);
  },
);

scenario(
  'user and password on an outbound endpoint are sent as basic authentication',
  (app) => service(app, outbound(app, 'method="GET" user="clerk" password="stamp"')),
  async (app) => {
    const expected = `Basic ${btoa('clerk:stamp')}`;
    app.backend.reply = ({ headers }) =>
      headers.authorization === expected
        ? { body: 'let in' }
        : { status: 401, headers: { 'WWW-Authenticate': 'Basic realm="office"' } };
    assert.equal((await app.http('/')).body, 'let in');
  },
);

scenario(
  'followRedirects decides whether an outbound GET follows a redirect or hands it to the flow',
  (app) =>
    mule3(`
  <flow name="follow">${inbound(app, 'path="follow"')}${outbound(app, 'method="GET" path="old" followRedirects="true"')}</flow>
  <flow name="stay">
    ${inbound(app, 'path="stay"')}${outbound(app, 'method="GET" path="old" followRedirects="false"')}${showInbound('http.status', 'Location')}
  </flow>`),
  async (app) => {
    const target = `http://127.0.0.1:${app.backend.port}/new`;
    app.backend.reply = ({ url }) =>
      url === '/old' ? { status: 302, headers: { Location: target } } : { body: 'arrived' };
    assert.equal((await app.http('/follow')).body, 'arrived');
    assert.equal((await app.http('/stay')).body, `302|${target}`);
  },
);
