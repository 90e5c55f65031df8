// The configuration patterns: bridge, validator, simple-service and http-proxy. The expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, scenario } from './harness.mjs';

const here = (app) => `http://127.0.0.1:${app.port}`;

const backend = (app, path) => `http://127.0.0.1:${app.backend.port}/${path}`;

/** Passes the request body, as text, to a request-response VM path. */
const relay = (app, path) => `
  <flow name="relay">
    <http:inbound-endpoint address="${here(app)}" exchange-pattern="request-response"/>
    <object-to-string-transformer/>
    <vm:outbound-endpoint path="${path}" exchange-pattern="request-response"/>
  </flow>`;

const send = (app, body = 'in') => app.http('/', { body });

const answer = async (app, body) => (await send(app, body)).body;

/** The first `count` backend calls, each as its path and body. */
const seen = async (app, count) =>
  (await app.calls(count)).slice(0, count).map(({ url, body }) => `${url} ${body}`);

scenario(
  'a bridge is request-response by default and returns the reply of its outbound address',
  (app) =>
    mule3(`
  <pattern:bridge name="across" inboundAddress="${here(app)}" outboundAddress="vm://far"/>
  <flow name="far">
    <vm:inbound-endpoint path="far" exchange-pattern="request-response"/>
    <object-to-string-transformer/><set-payload value="far saw #[payload]"/>
  </flow>`),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'far saw x');
  },
);

scenario(
  'a one-way bridge moves messages from one queue to another through its transformers',
  (app) =>
    mule3(`
  <append-string-transformer name="mark" message=" bridged"/>
  <flow name="api">
    <http:inbound-endpoint address="${here(app)}" exchange-pattern="request-response"/>
    <object-to-string-transformer/><vm:outbound-endpoint path="near"/>
  </flow>
  <pattern:bridge name="across" exchange-pattern="one-way" inboundAddress="vm://near" outboundAddress="vm://far" transformer-refs="mark"/>
  <flow name="far"><vm:inbound-endpoint path="far"/><http:outbound-endpoint address="${backend(app, 'far')}" method="POST"/></flow>`),
  async (app) => {
    await send(app, 'x');
    assert.deepEqual(await seen(app, 1), ['/far x bridged']);
  },
);

scenario(
  'a validator acknowledges and forwards valid messages, and turns the others away',
  (app) =>
    mule3(`
  ${relay(app, 'check')}
  <regex-filter name="digits" pattern="^[0-9]+$"/>
  <pattern:validator name="numbers" inboundAddress="vm://check" outboundAddress="vm://valid" validationFilter-ref="digits"
                     ackExpression="#['took ' + payload]" nackExpression="#['refused ' + payload]"/>
  <flow name="valid"><vm:inbound-endpoint path="valid"/><http:outbound-endpoint address="${backend(app, 'valid')}" method="POST"/></flow>`),
  async (app) => {
    assert.equal(await answer(app, 'abc'), 'refused abc');
    assert.equal(await answer(app, '123'), 'took 123');
    assert.deepEqual(await seen(app, 1), ['/valid 123']);
  },
);

scenario(
  'a validator with errorExpression waits for the delivery and says when it failed',
  (app) =>
    mule3(`
  ${relay(app, 'check')}
  <wildcard-filter name="isOrder" pattern="order*"/>
  <pattern:validator name="orders" validationFilter-ref="isOrder"
                     ackExpression="#[string:ack]" nackExpression="#[string:nack]" errorExpression="#[string:error]">
    <vm:inbound-endpoint path="check" exchange-pattern="request-response"/>
    <vm:outbound-endpoint path="store" exchange-pattern="request-response"/>
  </pattern:validator>
  <flow name="store">
    <vm:inbound-endpoint path="store" exchange-pattern="request-response"/>
    <set-payload value="#[Integer.parseInt(payload.substring(6))]"/>
  </flow>`),
  async (app) => {
    assert.equal(await answer(app, 'order 7'), 'ack');
    assert.equal(await answer(app, 'postcard'), 'nack');
    assert.equal(await answer(app, 'order seven'), 'error');
  },
);

scenario(
  'a simple-service exposes a built-in component class at an address',
  (app) =>
    mule3(`
  ${relay(app, 'echo')}
  <pattern:simple-service name="echo" address="vm://echo" component-class="org.mule.component.simple.EchoComponent"/>`),
  async (app) => {
    assert.equal(await answer(app, 'hello'), 'hello');
  },
);

scenario(
  'a pattern inherits from an abstract parent',
  (app) =>
    mule3(`
  <object-to-string-transformer name="text"/>
  <append-string-transformer name="sign" message=", regards"/>
  <pattern:simple-service name="polite" abstract="true" transformer-refs="text" responseTransformer-refs="sign"/>
  <pattern:simple-service name="echo" parent="polite" address="${here(app)}"><echo-component/></pattern:simple-service>`),
  async (app) => {
    assert.equal(await answer(app, 'hello'), 'hello, regards');
  },
);

scenario(
  'an http-proxy passes on the method, headers and body, and returns the status, headers and body',
  (app) =>
    mule3(`
  <pattern:http-proxy name="proxy" inboundAddress="${here(app)}" outboundAddress="${backend(app, 'shop')}"/>`),
  async (app) => {
    app.backend.reply = () => ({
      status: 201,
      headers: { 'Content-Type': 'text/plain', 'X-Stock': '4' },
      body: 'stored',
    });
    const reply = await app.http('/', { method: 'PUT', body: 'teapot', headers: { 'X-Caller': 'ann' } });
    assert.deepEqual([reply.status, reply.headers['x-stock'], reply.body], [201, '4', 'stored']);
    const [{ method, headers, body }] = await app.calls(1);
    assert.deepEqual([method, headers['x-caller'], body], ['PUT', 'ann', 'teapot']);
  },
);

scenario(
  'an http-proxy adds the rest of the path and the query to its outbound address',
  (app) =>
    mule3(`
  <pattern:http-proxy name="proxy" inboundAddress="${here(app)}/public" outboundAddress="${backend(app, 'internal')}"/>`),
  async (app) => {
    assert.equal((await app.http('/public/items/7?colour=red')).body, 'ok');
    const [{ method, url }] = await app.calls(1);
    assert.equal(`${method} ${url}`, 'GET /internal/items/7?colour=red');
  },
);
