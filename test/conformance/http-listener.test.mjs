// Expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, scenario } from './harness.mjs';

const listenerConfig = (app, attributes = '') =>
  `<http:listener-config name="in" host="127.0.0.1" port="${app.port}" ${attributes}/>`;

const requestConfig = (app, attributes = '', children = '') =>
  `<http:request-config name="out" host="127.0.0.1" port="${app.backend.port}" ${attributes}>${children}</http:request-config>`;

/** A flow that answers one path with a text. */
const route = (name, attributes, text = name) =>
  `<flow name="${name}"><http:listener config-ref="in" ${attributes}/><set-payload value="${text}"/></flow>`;

/** An application whose one flow answers every path. */
const service = (app, steps, builders = '') =>
  mule3(`${listenerConfig(app)}
  <flow name="main"><http:listener config-ref="in" path="/*">${builders}</http:listener>${steps}</flow>`);

/** The same, with a request configuration that points at the backend. */
const client = (app, steps, config = requestConfig(app)) =>
  mule3(`${listenerConfig(app)}${config}
  <flow name="main"><http:listener config-ref="in" path="/*"/>${steps}</flow>`);

const inbound = (name) => `#[message.inboundProperties['${name}']]`;

const TEXT = '#[message.payloadAs(java.lang.String)]';

const FAIL = `<expression-component>throw new java.lang.IllegalStateException('fuse blown')</expression-component>`;

const FORM = { 'Content-Type': 'application/x-www-form-urlencoded' };

// Choosing a listener

scenario(
  'a listener path matches exactly, and other paths get 404',
  (app) =>
    mule3(`${listenerConfig(app)}
  ${route('menu', 'path="cafe/menu"')}`),
  async (app) => {
    assert.equal((await app.http('/cafe/menu')).body, 'menu');
    assert.equal((await app.http('/cafe/menu?day=mon')).body, 'menu');
    for (const path of ['/cafe', '/cafe/menu/soup', '/cafe/Menu'])
      assert.equal((await app.http(path)).status, 404, path);
    const reply = await app.http('/bar');
    assert.deepEqual([reply.status, reply.body], [404, 'No listener for endpoint: /bar']);
  },
);

scenario(
  'a trailing wildcard matches its parent and everything below, and the most specific path wins',
  (app) =>
    mule3(`${listenerConfig(app)}
  ${route('any', 'path="/*"')}${route('zoo', 'path="/zoo/*"')}${route('owl', 'path="/zoo/birds/owl"')}`),
  async (app) => {
    const expected = {
      '/': 'any',
      '/park/gate': 'any',
      '/zoo': 'zoo',
      '/zoo/cats/lynx': 'zoo',
      '/zoo/birds/owl': 'owl',
    };
    for (const [path, flow] of Object.entries(expected))
      assert.equal((await app.http(path)).body, flow, path);
  },
);

scenario(
  'path placeholders are decoded into http.uri.params, and a literal segment outranks them',
  (app) =>
    mule3(`${listenerConfig(app)}
  ${route('track', 'path="/bands/{band}/tracks/{number}"', `#[message.inboundProperties.'http.uri.params'.band]|#[message.inboundProperties.'http.uri.params'.number]`)}
  ${route('latest', 'path="/bands/{band}/tracks/latest"')}`),
  async (app) => {
    assert.equal((await app.http('/bands/The%20Oars/tracks/4')).body, 'The Oars|4');
    assert.equal((await app.http('/bands/Kelp/tracks/latest')).body, 'latest');
  },
);

scenario(
  'basePath comes before every listener path, and is left out of http.relative.path',
  (app) =>
    mule3(`
  ${listenerConfig(app, 'basePath="api/v2"')}
  ${route('boats', 'path="boats/{id}"', ['http.listener.path', 'http.request.path', 'http.relative.path'].map(inbound).join('|'))}`),
  async (app) => {
    assert.equal((await app.http('/api/v2/boats/6')).body, '/api/v2/boats/{id}|/api/v2/boats/6|/boats/6');
    assert.equal((await app.http('/boats/6')).status, 404);
  },
);

scenario(
  'allowedMethods shares a path between flows, and any other method gets 405',
  (app) =>
    mule3(`${listenerConfig(app)}
  ${route('show', 'path="/list" allowedMethods="GET"')}${route('change', 'path="/list" allowedMethods="post, PUT"')}`),
  async (app) => {
    assert.equal((await app.http('/list')).body, 'show');
    assert.equal((await app.http('/list', { body: 'x' })).body, 'change');
    assert.equal((await app.http('/list', { method: 'PUT', body: 'x' })).body, 'change');
    assert.equal((await app.http('/list', { method: 'DELETE' })).status, 405);
  },
);

// What the flow receives

scenario(
  'the request line and headers are inbound properties, and a GET has a null payload',
  (app) =>
    service(
      app,
      `<set-payload value="${['http.method', 'http.scheme', 'http.version', 'http.request.uri', 'http.request.path', 'http.query.string', 'X-Lane'].map(inbound).join('|')}|#[payload == null]"/>`,
    ),
  async (app) => {
    const reply = await app.http('/pool/times?day=fri', { headers: { 'x-lane': '2' } });
    assert.deepEqual(reply.body.split('|'), [
      'GET',
      'http',
      'HTTP/1.1',
      '/pool/times?day=fri',
      '/pool/times',
      'day=fri',
      '2',
      'true',
    ]);
    assert.equal(reply.headers['x-lane'], undefined);
  },
);

scenario(
  'query parameters are decoded into http.query.params only, not into properties of their own',
  (app) =>
    service(
      app,
      `<set-payload value="#[message.inboundProperties.'http.query.params'.q]|#[message.inboundProperties.'http.query.params'.get('none')]|${inbound('q')}"/>`,
    ),
  async (app) => {
    assert.equal((await app.http('/?q=caf%C3%A9+au%26lait')).body, 'café au&lait|null|null');
  },
);

scenario(
  'a form body is parsed into a map payload',
  (app) => service(app, `<set-payload value="#[payload.name]|#[payload['wish']]|#[payload.size()]"/>`),
  async (app) => {
    assert.equal(
      (await app.http('/', { body: 'name=Zo%C3%AB&wish=a+red+kite', headers: FORM })).body,
      'Zoë|a red kite|2',
    );
  },
);

scenario(
  'the parts of a multipart body become inbound attachments, and the payload is null',
  (app) =>
    service(
      app,
      `
  <set-variable variableName="summary" value="#[payload == null]|#[message.inboundAttachments.size()]|#[message.inboundAttachments['scan'].contentType]"/>
  <set-payload value="#[message.inboundAttachments['scan'].getInputStream()]"/>
  <set-payload value="#[flowVars.summary]|${TEXT}"/>`,
    ),
  async (app) => {
    const body = [
      '--cut',
      'Content-Disposition: form-data; name="title"',
      '',
      'Lease',
      '--cut',
      'Content-Disposition: form-data; name="scan"; filename="lease.csv"',
      'Content-Type: text/csv',
      '',
      'rent,900',
      '--cut--',
      '',
    ].join('\r\n');
    const reply = await app.http('/', {
      body,
      headers: { 'Content-Type': 'multipart/form-data; boundary=cut' },
    });
    assert.equal(reply.body, 'true|2|text/csv|rent,900');
  },
);

// The response

scenario(
  'outbound properties become response headers, and http.status and http.reason the status line',
  (app) =>
    service(
      app,
      `
  <set-property propertyName="http.status" value="#[418]"/>
  <set-property propertyName="http.reason" value="Only Tea"/>
  <set-property propertyName="X-Pot" value="brown"/>
  <set-property propertyName="Content-Type" value="text/x-brew"/>
  <set-payload value="steeping"/>`,
    ),
  async (app) => {
    const { status, reason, headers, body } = await app.http('/');
    assert.deepEqual(
      [status, reason, headers['x-pot'], headers['content-length'], body],
      [418, 'Only Tea', 'brown', '8', 'steeping'],
    );
    assert.match(headers['content-type'], /^text\/x-brew/);
    assert.equal(headers['http.status'], undefined);
  },
);

scenario(
  'response-builder evaluates its status and headers at the end of the flow, and outranks http.status',
  (app) =>
    service(
      app,
      `
  <set-variable variableName="code" value="#[201]"/>
  <set-variable variableName="id" value="k9"/>
  <set-property propertyName="http.status" value="202"/>
  <set-property propertyName="X-Plain" value="also sent"/>
  <set-payload value="made"/>`,
      `
  <http:response-builder statusCode="#[flowVars.code]" reasonPhrase="Kennel Built">
    <http:header headerName="Location" value="/kennels/#[flowVars.id]"/>
    <http:headers expression="#[['X-Size': 'large']]"/>
  </http:response-builder>`,
    ),
  async (app) => {
    const { status, reason, headers } = await app.http('/');
    assert.deepEqual(
      [status, reason, headers.location, headers['x-size'], headers['x-plain']],
      [201, 'Kennel Built', '/kennels/k9', 'large', 'also sent'],
    );
  },
);

scenario(
  'an unhandled exception is answered with 500 and its message',
  (app) => service(app, FAIL),
  async (app) => {
    const reply = await app.http('/');
    assert.equal(reply.status, 500);
    assert.match(reply.body, /fuse blown/);
  },
);

scenario(
  'error-response-builder answers unhandled exceptions, and response-builder the caught ones',
  (app) =>
    service(
      app,
      `
  <set-variable variableName="stage" value="wiring"/>
  ${FAIL}
  <choice-exception-strategy>
    <catch-exception-strategy when="#[message.inboundProperties['http.request.path'] == '/caught']"><set-payload value="mended"/></catch-exception-strategy>
    <rollback-exception-strategy><logger message="giving up"/></rollback-exception-strategy>
  </choice-exception-strategy>`,
      `
  <http:response-builder statusCode="202"/>
  <http:error-response-builder statusCode="503" reasonPhrase="Lights Out">
    <http:header headerName="X-Stage" value="#[flowVars.stage]"/>
  </http:error-response-builder>`,
    ),
  async (app) => {
    const failed = await app.http('/');
    assert.deepEqual(
      [failed.status, failed.reason, failed.headers['x-stage']],
      [503, 'Lights Out', 'wiring'],
    );
    const caught = await app.http('/caught');
    assert.deepEqual([caught.status, caught.body], [202, 'mended']);
  },
);

scenario(
  'the mimeType of the payload becomes the Content-Type of the response',
  (app) => service(app, '<set-payload value="[1]" mimeType="application/json"/>'),
  async (app) => {
    assert.match((await app.http('/')).headers['content-type'], /^application\/json/);
  },
);

// Requests

scenario(
  'request-builder fills in URI parameters, query parameters and headers under basePath',
  (app) =>
    client(
      app,
      `
  <set-variable variableName="pier" value="P3"/>
  <http:request config-ref="out" method="GET" path="/piers/{pier}/boats">
    <http:request-builder>
      <http:query-param paramName="name" value="Sea &amp; Sky"/>
      <http:uri-param paramName="pier" value="#[flowVars.pier]"/>
      <http:header headerName="X-Tide" value="#[1 + 1]"/>
    </http:request-builder>
  </http:request>`,
      requestConfig(app, 'basePath="/harbour"'),
    ),
  async (app) => {
    assert.equal((await app.http('/')).body, 'ok');
    const [{ method, url, headers }] = app.backend.requests;
    const { pathname, searchParams } = new URL(url, 'http://127.0.0.1');
    assert.deepEqual(
      [method, pathname, [...searchParams], headers['x-tide']],
      ['GET', '/harbour/piers/P3/boats', [['name', 'Sea & Sky']], '2'],
    );
  },
);

scenario(
  'POST sends the payload and GET does not, unless sendBodyMode says otherwise',
  (app) =>
    client(
      app,
      `
  <set-payload value="cargo"/>
  <http:request config-ref="out" method="POST" path="/" target="#[flowVars.reply]"/>
  <http:request config-ref="out" method="GET" path="/" target="#[flowVars.reply]"/>
  <http:request config-ref="out" method="POST" path="/" sendBodyMode="NEVER" target="#[flowVars.reply]"/>`,
    ),
  async (app) => {
    await app.http('/');
    assert.deepEqual(
      app.backend.requests.map(({ method, body }) => [method, body]),
      [
        ['POST', 'cargo'],
        ['GET', ''],
        ['POST', ''],
      ],
    );
  },
);

scenario(
  'outbound properties become request headers and are used up; inbound ones are not sent',
  (app) =>
    client(
      app,
      `
  <set-property propertyName="X-Pass" value="gold"/>
  <http:request config-ref="out" method="GET" path="/first"/>
  <http:request config-ref="out" method="GET" path="/second"/>`,
    ),
  async (app) => {
    const reply = await app.http('/', { headers: { 'X-Caller': 'me' } });
    const [first, second] = app.backend.requests;
    assert.deepEqual([first.headers['x-pass'], first.headers['x-caller']], ['gold', undefined]);
    assert.deepEqual([second.headers['x-pass'], reply.headers['x-pass']], [undefined, undefined]);
  },
);

scenario(
  'the reply replaces the payload and the inbound properties, and its status is not passed on',
  (app) =>
    client(
      app,
      `
  <set-variable variableName="kept" value="still here"/>
  <http:request config-ref="out" method="GET" path="/"/>
  <set-payload value="${TEXT}|${['http.status', 'http.reason', 'X-Stock', 'http.method'].map(inbound).join('|')}|#[flowVars.kept]"/>`,
    ),
  async (app) => {
    app.backend.reply = () => ({
      status: 201,
      headers: { 'Content-Type': 'text/plain', 'X-Stock': '9' },
      body: 'made',
    });
    const reply = await app.http('/');
    assert.deepEqual(
      [reply.status, reply.headers['x-stock'], reply.body],
      [200, undefined, 'made|201|Created|9|null|still here'],
    );
  },
);

scenario(
  'source chooses what is sent, and target where the reply goes, leaving the payload alone',
  (app) =>
    client(
      app,
      `
  <set-payload value="original"/>
  <set-variable variableName="question" value="how deep"/>
  <http:request config-ref="out" method="POST" path="/" source="#[flowVars.question]" target="#[flowVars.answer]"/>
  <set-variable variableName="before" value="#[payload]"/>
  <set-payload value="#[flowVars.answer]"/>
  <set-payload value="#[flowVars.before]|${TEXT}"/>`,
    ),
  async (app) => {
    app.backend.reply = ({ body }) => ({ body: `${body}? very` });
    assert.equal((await app.http('/')).body, 'original|how deep? very');
  },
);

scenario(
  'a map payload is posted as a form, and a form reply is parsed into a map',
  (app) =>
    client(
      app,
      `
  <set-payload value="#[['grant': 'one two']]"/>
  <http:request config-ref="out" method="POST" path="/"/>
  <set-payload value="#[payload.token]"/>`,
    ),
  async (app) => {
    app.backend.reply = () => ({ headers: FORM, body: 'token=a%2Fb&life=60' });
    assert.equal((await app.http('/')).body, 'a/b');
    const [{ headers, body }] = app.backend.requests;
    assert.equal(body, 'grant=one+two');
    assert.match(headers['content-type'], /^application\/x-www-form-urlencoded/);
  },
);

scenario(
  'outbound attachments are posted as multipart/form-data',
  (app) =>
    client(
      app,
      `
  <set-attachment attachmentName="poem" value="rain again" contentType="text/plain"/>
  <http:request config-ref="out" method="POST" path="/"/>`,
    ),
  async (app) => {
    await app.http('/');
    const [{ headers, body }] = app.backend.requests;
    assert.match(headers['content-type'], /^multipart\/form-data;.*boundary=/);
    assert.match(body, /name="poem"[^]*\r\n\r\nrain again\r\n--/);
  },
);

scenario(
  'a status of 400 or more raises an exception, and the handler sees the reply',
  (app) =>
    client(
      app,
      `
  <http:request config-ref="out" method="GET" path="/"/>
  <set-payload value="passed ${inbound('http.status')}"/>
  <catch-exception-strategy><set-payload value="caught ${inbound('http.status')} ${TEXT}"/></catch-exception-strategy>`,
    ),
  async (app) => {
    for (const [status, outcome] of [
      [202, 'passed 202'],
      [400, 'caught 400 why'],
      [502, 'caught 502 why'],
    ]) {
      app.backend.reply = () => ({ status, body: 'why' });
      assert.equal((await app.http('/')).body, outcome);
    }
  },
);

scenario(
  'success-status-code-validator accepts the listed codes and ranges and nothing else',
  (app) =>
    client(
      app,
      `
  <http:request config-ref="out" method="GET" path="/"><http:success-status-code-validator values="200,404..410"/></http:request>
  <set-payload value="passed"/>
  <catch-exception-strategy><set-payload value="#[exception.message]"/></catch-exception-strategy>`,
    ),
  async (app) => {
    for (const [status, outcome] of [
      [200, /^passed$/],
      [409, /^passed$/],
      [201, /Response code 201 mapped as failure/],
    ]) {
      app.backend.reply = () => ({ status });
      assert.match((await app.http('/')).body, outcome);
    }
  },
);

scenario(
  'redirects are followed by default, and handed to the flow when followRedirects is false',
  (app) =>
    client(
      app,
      `
  <http:request config-ref="out" method="GET" path="/old"/>
  <set-variable variableName="followed" value="${TEXT}"/>
  <http:request config-ref="out" method="GET" path="/old" followRedirects="false"/>
  <set-payload value="#[flowVars.followed]|${inbound('http.status')}|${inbound('location')}"/>`,
    ),
  async (app) => {
    app.backend.reply = ({ url }) =>
      url === '/old' ? { status: 302, headers: { Location: '/new' } } : { body: 'arrived' };
    assert.equal((await app.http('/')).body, 'arrived|302|/new');
  },
);

scenario(
  'basic authentication is sent only after a challenge by default',
  (app) =>
    client(
      app,
      '<http:request config-ref="out" method="GET" path="/"/>',
      requestConfig(app, '', '<http:basic-authentication username="clerk" password="stamp"/>'),
    ),
  async (app) => {
    app.backend.reply = ({ headers }) =>
      headers.authorization
        ? { body: 'let in' }
        : { status: 401, headers: { 'WWW-Authenticate': 'Basic realm="office"' } };
    assert.equal((await app.http('/')).body, 'let in');
    assert.deepEqual(
      app.backend.requests.map(({ headers }) => headers.authorization),
      [undefined, `Basic ${btoa('clerk:stamp')}`],
    );
  },
);

scenario(
  'a request that hears nothing within responseTimeout raises an exception',
  (app) =>
    client(
      app,
      `
  <http:request config-ref="out" method="POST" path="/" responseTimeout="300"/>
  <catch-exception-strategy><set-payload value="gave up"/></catch-exception-strategy>`,
    ),
  async (app) => {
    app.backend.reply = () => new Promise(() => {});
    assert.equal((await app.http('/')).body, 'gave up');
  },
);
