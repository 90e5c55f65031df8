// The model and service style of configuration that Mule 3 kept from Mule 2. The expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, scenario } from './harness.mjs';

/** An application whose service "front" takes the request body as text; `flows` holds whatever stands beside the model. */
const front = (app, { response = '', routers = '', body = '', services = '', flows = '' }) =>
  mule3(`
  <model name="main">
    <service name="front">
      <inbound>
        <http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response">
          <object-to-string-transformer/>${response && `<response>${response}</response>`}
        </http:inbound-endpoint>${routers}
      </inbound>${body}
    </service>${services}
  </model>${flows}`);

/** Posts the payload to the backend; the backend's answer becomes the payload. */
const call = (app, path, children = '') =>
  `<http:outbound-endpoint host="127.0.0.1" port="${app.backend.port}" path="${path}" method="POST" exchange-pattern="request-response">${children}</http:outbound-endpoint>`;

const ask = (path, children = '') =>
  `<vm:outbound-endpoint path="${path}" exchange-pattern="request-response">${children}</vm:outbound-endpoint>`;

/** A request-response service that adds its own name to the payload. */
const signer = (name) => `
  <service name="${name}">
    <inbound>
      <vm:inbound-endpoint path="${name}" exchange-pattern="request-response"><append-string-transformer message="+${name}"/></vm:inbound-endpoint>
    </inbound>
    <echo-component/>
  </service>`;

/** A one-way service that posts what it receives to the backend, under its own name. */
const sink = (app, name) => `
  <service name="${name}">
    <inbound><vm:inbound-endpoint path="${name}"/></inbound>
    <outbound><pass-through-router>${call(app, name)}</pass-through-router></outbound>
  </service>`;

const send = (app, body = 'in', headers = {}) => app.http('/', { body, headers });

const answer = async (app, body, headers) => (await send(app, body, headers)).body;

/** The first `count` backend calls, each as its path and body. */
const seen = async (app, count) =>
  (await app.calls(count)).slice(0, count).map(({ url, body }) => `${url} ${body}`);

scenario(
  'echo-component answers with the request',
  (app) => front(app, { body: '<echo-component/>' }),
  async (app) => {
    const { status, body } = await send(app, 'hello');
    assert.deepEqual([status, body], [200, 'hello']);
  },
);

scenario(
  'log-component logs the payload and passes it on',
  (app) =>
    front(app, {
      body: `<log-component/><outbound><pass-through-router>${call(app, 'next')}</pass-through-router></outbound>`,
    }),
  async (app) => {
    await send(app, 'a parcel for Tove');
    await app.logged(/a parcel for Tove/);
    assert.deepEqual(await seen(app, 1), ['/next a parcel for Tove']);
  },
);

scenario(
  'null-component fails every message it is given',
  (app) => front(app, { body: '<null-component/>' }),
  async (app) => {
    assert.equal((await send(app)).status, 500);
  },
);

scenario(
  'a service without a component bridges to its outbound endpoint and returns the reply',
  (app) =>
    front(app, {
      body: `<outbound><pass-through-router>${call(app, 'next')}</pass-through-router></outbound>`,
    }),
  async (app) => {
    app.backend.reply = ({ body }) => ({ body: `reply to ${body}` });
    assert.equal(await answer(app, 'x'), 'reply to x');
  },
);

scenario(
  'with a one-way outbound endpoint, the caller gets the result of the component',
  (app) =>
    front(app, {
      body: `<static-component><return-data>receipt</return-data></static-component>
    <outbound><pass-through-router><vm:outbound-endpoint path="archive"/></pass-through-router></outbound>`,
      services: sink(app, 'archive'),
    }),
  async (app) => {
    assert.equal(await answer(app), 'receipt');
    assert.deepEqual(await seen(app, 1), ['/archive receipt']);
  },
);

scenario(
  'transformers run on the way in, on the way out, on the reply and on the response, in that order',
  (app) =>
    mule3(`
  <object-to-string-transformer name="text"/>
  ${['in', 'out', 'reply', 'response'].map((name) => `<append-string-transformer name="${name}" message="+${name}"/>`).join('')}
  <model name="main">
    <service name="front">
      <inbound>
        <http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response"
                               transformer-refs="text in" responseTransformer-refs="response"/>
      </inbound>
      <outbound>
        <pass-through-router>
          <vm:outbound-endpoint path="far" exchange-pattern="request-response" transformer-refs="out" responseTransformer-refs="reply"/>
        </pass-through-router>
      </outbound>
    </service>${signer('far')}
  </model>`),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'x+in+out+far+reply+response');
  },
);

scenario(
  'only the first filtering-router that matches is used',
  (app) =>
    front(app, {
      body: `<outbound>
    <filtering-router>${ask('a')}<wildcard-filter pattern="red*"/></filtering-router>
    <filtering-router>${ask('b')}<regex-filter pattern="apple"/></filtering-router>
    <filtering-router>${ask('c')}</filtering-router>
  </outbound>`,
      services: signer('a') + signer('b') + signer('c'),
    }),
  async (app) => {
    assert.equal(await answer(app, 'red apple'), 'red apple+a');
    assert.equal(await answer(app, 'green apple'), 'green apple+b');
    assert.equal(await answer(app, 'plum'), 'plum+c');
  },
);

scenario(
  'with matchAll, every router that matches is used',
  (app) =>
    front(app, {
      body: `<outbound matchAll="true">
    <filtering-router><vm:outbound-endpoint path="pears"/><wildcard-filter pattern="*pear"/></filtering-router>
    <filtering-router><vm:outbound-endpoint path="red"/><wildcard-filter pattern="red*"/></filtering-router>
    <filtering-router><vm:outbound-endpoint path="apples"/><expression-filter expression="#[payload.endsWith('apple')]"/></filtering-router>
  </outbound>`,
      services: sink(app, 'pears') + sink(app, 'red') + sink(app, 'apples'),
    }),
  async (app) => {
    await send(app, 'red apple');
    assert.deepEqual((await seen(app, 2)).sort(), ['/apples red apple', '/red red apple']);
  },
);

scenario(
  'forwarding-catch-all-strategy takes the messages that no router matches',
  (app) =>
    front(app, {
      body: `<outbound>
    <filtering-router>${call(app, 'orders')}<wildcard-filter pattern="order*"/></filtering-router>
    <forwarding-catch-all-strategy>${call(app, 'strays')}</forwarding-catch-all-strategy>
  </outbound>`,
    }),
  async (app) => {
    await send(app, 'order 1');
    await send(app, 'postcard');
    assert.deepEqual(await seen(app, 2), ['/orders order 1', '/strays postcard']);
  },
);

scenario(
  'multicasting-router sends the same message to every endpoint and collects the replies',
  (app) =>
    front(app, {
      body: `<outbound><multicasting-router>${ask('a')}${ask('b')}</multicasting-router></outbound>`,
      services: signer('a') + signer('b'),
      response: '<expression-transformer expression="#[payload.toString()]"/>',
    }),
  async (app) => {
    assert.equal(await answer(app, 'x'), '[x+a, x+b]');
  },
);

scenario(
  'chaining-router feeds the reply of each endpoint to the next',
  (app) =>
    front(app, {
      body: `<outbound><chaining-router>${ask('a')}${ask('b')}${ask('a')}</chaining-router></outbound>`,
      services: signer('a') + signer('b'),
    }),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'x+a+b+a');
  },
);

scenario(
  'exception-based-router moves to the next endpoint when one fails, and stops at the first that works',
  (app) =>
    front(app, {
      body: `<outbound><exception-based-router>${ask('broken')}${ask('a')}${call(app, 'never')}</exception-based-router></outbound>`,
      services: `${signer('a')}
    <service name="broken"><inbound><vm:inbound-endpoint path="broken" exchange-pattern="request-response"/></inbound><null-component/></service>`,
    }),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'x+a');
    assert.equal(app.backend.requests.length, 0);
  },
);

scenario(
  'static-recipient-list-router sends to every listed address',
  (app) =>
    front(app, {
      body: `<outbound><static-recipient-list-router>
    <recipients><spring:value>vm://billing</spring:value><spring:value>vm://packing</spring:value></recipients>
  </static-recipient-list-router></outbound>`,
      services: sink(app, 'billing') + sink(app, 'packing'),
    }),
  async (app) => {
    await send(app, 'x');
    assert.deepEqual((await seen(app, 2)).sort(), ['/billing x', '/packing x']);
  },
);

scenario(
  'expression-recipient-list-router takes the names of its endpoints from the message',
  (app) =>
    front(app, {
      body: '<outbound><expression-recipient-list-router evaluator="header" expression="INBOUND:X-To"/></outbound>',
      services: sink(app, 'billing') + sink(app, 'packing'),
      flows: '<vm:endpoint name="toBilling" path="billing"/><vm:endpoint name="toPacking" path="packing"/>',
    }),
  async (app) => {
    await send(app, 'x', { 'X-To': 'toPacking' });
    assert.deepEqual(await seen(app, 1), ['/packing x']);
    await send(app, 'y', { 'X-To': 'toBilling,toPacking' });
    assert.deepEqual((await seen(app, 3)).slice(1).sort(), ['/billing y', '/packing y']);
  },
);

scenario(
  'endpoint-selector-router picks the endpoint whose name the message gives',
  (app) =>
    front(app, {
      body: `<outbound><endpoint-selector-router evaluator="header" expression="INBOUND:X-Desk">
    <vm:outbound-endpoint name="first" path="a" exchange-pattern="request-response"/>
    <vm:outbound-endpoint name="second" path="b" exchange-pattern="request-response"/>
  </endpoint-selector-router></outbound>`,
      services: signer('a') + signer('b'),
    }),
  async (app) => {
    assert.equal(await answer(app, 'x', { 'X-Desk': 'second' }), 'x+b');
    assert.equal(await answer(app, 'x', { 'X-Desk': 'first' }), 'x+a');
  },
);

scenario(
  'list-message-splitter-router gives each item to the first endpoint whose filter accepts it',
  (app) =>
    front(app, {
      routers: `<expression-transformer expression="#[['bolt', 'nut', 'nail', 'bar']]"/>`,
      body: `<outbound><list-message-splitter-router>
    ${call(app, 'n', '<wildcard-filter pattern="n*"/>')}${call(app, 'rest')}
  </list-message-splitter-router></outbound>`,
    }),
  async (app) => {
    await send(app);
    assert.deepEqual(await seen(app, 4), ['/rest bolt', '/n nut', '/n nail', '/rest bar']);
  },
);

scenario(
  'collection-aggregator-router joins what list-message-splitter-router split',
  (app) =>
    front(app, {
      routers: `<expression-transformer expression="#[['1', '2', '3']]"/>`,
      body: '<outbound><list-message-splitter-router><vm:outbound-endpoint path="join"/></list-message-splitter-router></outbound>',
      services: `<service name="join">
    <inbound><vm:inbound-endpoint path="join"/><collection-aggregator-router/></inbound>
    <outbound><pass-through-router>${call(app, 'whole', '<expression-transformer expression="#[payload.toString()]"/>')}</pass-through-router></outbound>
  </service>`,
    }),
  async (app) => {
    await send(app);
    const [whole] = await app.calls(1);
    assert.deepEqual(whole.body.match(/\d/g).sort(), ['1', '2', '3']);
  },
);

scenario(
  'message-chunking-aggregator-router restores what message-chunking-router cut up',
  (app) =>
    front(app, {
      body: '<outbound><message-chunking-router messageSize="4"><vm:outbound-endpoint path="join"/></message-chunking-router></outbound>',
      services: `<service name="join">
    <inbound><vm:inbound-endpoint path="join"/><message-chunking-aggregator-router/></inbound>
    <outbound><pass-through-router>${call(app, 'whole')}</pass-through-router></outbound>
  </service>`,
    }),
  async (app) => {
    await send(app, 'a rather long message');
    assert.deepEqual(await seen(app, 1), ['/whole a rather long message']);
  },
);

scenario(
  'selective-consumer-router lets matching messages in and gives the rest to the inbound catch-all',
  (app) =>
    front(app, {
      routers: `<selective-consumer-router><wildcard-filter pattern="order*"/></selective-consumer-router>
    <forwarding-catch-all-strategy>${call(app, 'strays')}</forwarding-catch-all-strategy>`,
      body: `<outbound><pass-through-router>${call(app, 'orders')}</pass-through-router></outbound>`,
    }),
  async (app) => {
    await send(app, 'postcard');
    await send(app, 'order 1');
    assert.deepEqual(await seen(app, 2), ['/strays postcard', '/orders order 1']);
  },
);

scenario(
  'idempotent-receiver-router lets each id in once',
  (app) =>
    front(app, {
      routers: `<idempotent-receiver-router idExpression="#[message.inboundProperties['X-Id']]"/>`,
      body: `<outbound><pass-through-router>${call(app, 'next')}</pass-through-router></outbound>`,
    }),
  async (app) => {
    await send(app, 'first', { 'X-Id': '1' });
    assert.equal((await send(app, 'repeat', { 'X-Id': '1' })).status, 200);
    await send(app, 'second', { 'X-Id': '2' });
    assert.deepEqual(await seen(app, 2), ['/next first', '/next second']);
  },
);

scenario(
  'wire-tap-router copies incoming messages aside',
  (app) =>
    front(app, {
      routers: '<wire-tap-router><vm:outbound-endpoint path="audit"/></wire-tap-router>',
      body: `<outbound><pass-through-router>${ask('a')}</pass-through-router></outbound>`,
      services: signer('a') + sink(app, 'audit'),
    }),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'x+a');
    assert.deepEqual(await seen(app, 1), ['/audit x']);
  },
);

scenario(
  'async-reply with single-async-reply-router answers with what arrives at the reply-to address',
  (app) =>
    front(app, {
      body: `<outbound><pass-through-router><vm:outbound-endpoint path="quote"/><reply-to address="vm://quotes"/></pass-through-router></outbound>
    <async-reply timeout="5000"><vm:inbound-endpoint path="quotes"/><single-async-reply-router/></async-reply>`,
      services: `<service name="quote">
    <inbound><vm:inbound-endpoint path="quote"><append-string-transformer message=" costs 9"/></vm:inbound-endpoint></inbound>
    <echo-component/>
  </service>`,
    }),
  async (app) => {
    assert.equal(await answer(app, 'tea'), 'tea costs 9');
    assert.equal(await answer(app, 'jam'), 'jam costs 9');
  },
);

scenario(
  'async-reply with collection-async-reply-router waits for a reply from every multicast endpoint',
  (app) =>
    front(app, {
      body: `<outbound><multicasting-router>
      <vm:outbound-endpoint path="bank1"/><vm:outbound-endpoint path="bank2"/><reply-to address="vm://quotes"/>
    </multicasting-router></outbound>
    <async-reply timeout="5000"><vm:inbound-endpoint path="quotes"/><collection-async-reply-router/></async-reply>`,
      services: [1, 2]
        .map(
          (n) => `<service name="bank${n}">
    <inbound><vm:inbound-endpoint path="bank${n}"><append-string-transformer message="${n}"/></vm:inbound-endpoint></inbound>
    <echo-component/>
  </service>`,
        )
        .join(''),
      response: '<expression-transformer expression="#[payload.toString()]"/>',
    }),
  async (app) => {
    assert.match(await answer(app, 'loan'), /^\[(loan1, loan2|loan2, loan1)\]$/);
  },
);

scenario(
  'default-service-exception-strategy sends an exception message to its endpoint, and the caller gets status 500',
  (app) =>
    front(app, {
      body: '<null-component/><default-service-exception-strategy><vm:outbound-endpoint path="errors"/></default-service-exception-strategy>',
      flows: `<flow name="errors">
    <vm:inbound-endpoint path="errors"/><set-payload value="#[payload.componentName] #[payload.payload]"/>${call(app, 'report')}
  </flow>`,
    }),
  async (app) => {
    assert.equal((await send(app, 'x')).status, 500);
    assert.deepEqual(await seen(app, 1), ['/report front x']);
  },
);

scenario(
  'services and flows call each other over VM, and outbound properties arrive as inbound ones',
  (app) =>
    front(app, {
      body: `<outbound><pass-through-router>
    ${ask('middle', '<message-properties-transformer scope="outbound"><add-message-property key="desk" value="7"/></message-properties-transformer>')}
  </pass-through-router></outbound>`,
      services: signer('last'),
      flows: `<flow name="middle">
    <vm:inbound-endpoint path="middle" exchange-pattern="request-response"/>
    <set-payload value="#[payload]+desk#[message.inboundProperties.desk]"/>${ask('last')}
  </flow>`,
    }),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'x+desk7+last');
  },
);
