import assert from 'node:assert/strict';
import { test } from 'node:test';
import { deferred } from '#dist/base/maybe-promise.js';
import { Body } from '#dist/payload/body.js';
import { run } from '../../support/application.js';
import { flow, notes, withClasses } from '../../support/classes.js';

const A = '<component class="com.acme.A"/>';
const start = (t, steps, body, more = '') => run(t, withClasses(more + flow(steps), { A: body }));
const inside = (children) => `<component class="com.acme.A">${children}</component>`;

for (const [scope, steps, expected] of [
  ['class', A, [1, 1]],
  [
    'prototype-object',
    '<component><prototype-object class="com.acme.A"><property key="count" value="5"/></prototype-object></component>',
    [6, 6],
  ],
  [
    'singleton-object',
    '<component><singleton-object class="com.acme.A"><properties><spring:entry key="count" value="5"/></properties></singleton-object></component>',
    [6, 7],
  ],
  ['spring-object', '<component><spring-object bean="a"/></component>', [1, 2]],
  ['a pool', '<pooled-component class="com.acme.A"/>', [1, 2]],
]) {
  test(`with ${scope}, two messages count ${expected}`, async (t) => {
    const app = await start(
      t,
      steps,
      'count = 0; next(_x) { return ++this.count; }',
      '<spring:bean id="a" class="com.acme.A"/>',
    );
    assert.deepEqual([await app.send('main', 'x'), await app.send('main', 'x')], expected);
  });
}

test('a prototype lives through its lifecycle, even when it fails', async (t) => {
  const heard = notes(t);
  const phases = ['initialise', 'start', 'stop', 'dispose'];
  const app = await start(
    t,
    A,
    `${phases.map((phase) => `${phase}() { note('${phase}'); }`).join('')} work(_x) { throw new Error('no'); }`,
  );
  await assert.rejects(app.send('main', 'x'), { javaClassName: 'org.mule.component.ComponentException' });
  assert.deepEqual(heard, phases);
});

for (const [action, maxWait, expected] of [
  ['WAIT', -1, [1, 1, 1]],
  ['GROW', -1, [1, 2, 3]],
  ['FAIL', -1, [1, 'failed', 'failed']],
  ['WAIT', 1, [1, 'failed', 'failed']],
]) {
  test(`an empty pool with ${action} and maxWait ${maxWait}`, async (t) => {
    const { promise, resolve } = deferred();
    const app = await start(
      t,
      `<pooled-component class="com.acme.A"><pooling-profile maxActive="1" exhaustedAction="WHEN_EXHAUSTED_${action}" maxWait="${maxWait}"/></pooled-component>`,
      'static made = 0; id = ++A.made; async work({ gate }) { await gate; return this.id; }',
    );
    const calls = expected.map(() => app.send('main', { gate: promise }).catch(() => 'failed'));
    await Promise.all(calls.filter((_, index) => expected[index] === 'failed'));
    resolve();
    assert.deepEqual((await Promise.all(calls)).sort(), expected);
  });
}

test("onCall is given the event under Mule's method names, and no engine internals", async (t) => {
  const app = await start(
    t,
    A,
    `onCall(event) {
      const message = event.getMessage();
      message.setOutboundProperty('seen', message.getInboundProperty('who') + message.getInvocationProperty('n'));
      event.setSessionVariable('flow', event.getFlowConstruct().getName());
      return [message.getPayloadAsString(), message.getInboundProperty('none', 'fallback'), Object.keys(event), Object.keys(message)];
    }`,
  );
  const event = await app.call('main', Buffer.from('hé'), { inbound: { who: 'me' }, variables: { n: 1 } });
  assert.deepEqual(event.message.payload, ['hé', 'fallback', [], []]);
  assert.deepEqual([event.message.outbound.get('seen'), event.session.get('flow')], ['me1', 'main']);
});

test('no result keeps the message, null empties it, and a component may end the flow', async (t) => {
  const app = await start(
    t,
    A,
    `onCall(event) {
      const word = event.getMessageAsString();
      event.setStopFurtherProcessing(word === 'stop');
      if (word === 'null') return null;
    }`,
  );
  assert.deepEqual(
    [await app.send('main', 'x'), await app.send('main', 'null'), await app.call('main', 'stop')],
    ['x', null, undefined],
  );
});

test('signatures choose a method by type, convert its input, and fetch from the message', async (t) => {
  const app = await start(
    t,
    A,
    `static signatures = {
      text: { parameters: ['String', '#[flowVars.n]'] }, list: { parameters: ['List', 'MuleMessage'] }, none: { parameters: [] } };
    text(text, n) { return text + n; } list(items, message) { return items.length + message.getEncoding(); }
    none() { return 'none'; } helper(_x) {}`,
  );
  const variables = { n: 1 };
  assert.equal(await app.send('main', Body.ofBytes(Buffer.from('a')), { variables }), 'a1');
  assert.equal(await app.send('main', [1, 2]), '2UTF-8');
  assert.equal(await app.send('main', null), 'none');
  await assert.rejects(
    app.send('main', new Map()),
    /No single method of com.acme.A takes a java.util.HashMap/,
  );
});

test('the method property reaches entry points only', async (t) => {
  const app = await start(
    t,
    A,
    'a(_x) { return "a"; } b(_x) { return "b"; } _c(_x) {} setKey(_x) {} getKey() { return "secret"; } dispose() {}',
  );
  assert.equal(await app.send('main', 'x', { inbound: { method: 'b' } }), 'b');
  assert.equal(await app.send('main', 'x', { inbound: { method: 'b' }, variables: { method: 'a' } }), 'a');
  for (const method of ['_c', 'setKey', 'getKey', 'dispose', 'constructor', '__defineGetter__']) {
    await assert.rejects(app.send('main', 'x', { inbound: { method } }), /No single method/);
  }
});

for (const [resolver, expected] of [
  ['<method-entry-point-resolver><include-entry-point method="b"/></method-entry-point-resolver>', 'b'],
  [
    '<reflection-entry-point-resolver><exclude-entry-point method="b"/></reflection-entry-point-resolver>',
    ['x'],
  ],
  ['<array-entry-point-resolver><include-entry-point method="a"/></array-entry-point-resolver>', [['x']]],
  ['<no-arguments-entry-point-resolver/>', 'c'],
  [
    '<entry-point-resolver-set><property-entry-point-resolver property="op"/><callable-entry-point-resolver/></entry-point-resolver-set>',
    'called',
  ],
  ['<custom-entry-point-resolver class="com.acme.R"/>', 'bc'],
]) {
  test(resolver, async (t) => {
    const classes = {
      A: 'a(x) { return [x]; } b(_x) { return "b"; } c() { return "c"; } onCall(_event) { return "called"; }',
      R: 'invoke(component, _event) { return { result: component.b() + component.c() }; }',
    };
    assert.deepEqual(
      await (await run(t, withClasses(flow(inside(resolver)), classes))).send('main', 'x'),
      expected,
    );
  });
}

test('interceptors wrap a component, the first outermost', async (t) => {
  const app = await run(
    t,
    withClasses(
      `<interceptor-stack name="stack"><timer-interceptor/><custom-interceptor class="com.acme.Envelope"/></interceptor-stack>
     ${flow(`${inside('<custom-interceptor class="com.acme.Around"/><interceptor-stack ref="stack"/>')}<append-string-transformer message="."/>`)}`,
      {
        A: 'work(text) { return text + "A"; }',
        Around:
          'async process(event, next) { return (await next.process(event)).getMessageAsString() + ")"; }',
        Envelope:
          'before(event) { return event.getMessageAsString() + "<"; } after(event) { return event.getMessageAsString() + ">"; }',
      },
    ),
  );
  assert.equal(await app.send('main', 'x'), 'x<A>).');
  assert.match(app.log(), /main took \d+ms/);
});

test('a binding and the client call endpoints', async (t) => {
  const app = await start(
    t,
    inside(
      '<binding interface="com.acme.Rates"><vm:outbound-endpoint path="rates" exchange-pattern="request-response"/></binding>',
    ),
    `rates; context; setMuleContext(context) { this.context = context; }
     async work(text) {
       const reply = await this.context.getClient().send('vm://rates', 'c', { method: 'client' });
       return [await this.rates.quote(text), await this.rates.pair(1, 2), reply.getPayload()];
     }`,
    flow(
      '<vm:inbound-endpoint path="rates" exchange-pattern="request-response"/><set-payload value="#[message.inboundProperties.method] #[payload]"/>',
      'rates',
    ),
  );
  assert.deepEqual(await app.send('main', 'x'), ['quote x', 'pair [1, 2]', 'client c']);
});

test('invoke evaluates and converts its arguments', async (t) => {
  const beans = '<spring:bean id="a" class="com.acme.A"/>';
  const body = 'join(...all) { return all; }';
  const invoke = (method) =>
    `<invoke object-ref="a" method="${method}" methodArguments="#[payload.substring(0, 1)], 2, #[[1, 2]]" methodArgumentTypes="java.lang.String, int, java.util.List"/>`;
  assert.deepEqual(await (await start(t, invoke('join'), body, beans)).send('main', 'xy'), ['x', 2, [1, 2]]);
  await assert.rejects(start(t, invoke('joint'), body, beans), /has no method joint/);
});

test("a bean's conversions serve auto-transformer, payloadAs and typed entry points", async (t) => {
  const app = await run(
    t,
    withClasses(
      `<spring:bean class="com.acme.Conversions"/>
     ${flow('<auto-transformer returnClass="com.acme.Order"/><set-payload value="#[payload.class.name] #[payload.item]"/>')}
     ${flow('<set-payload value="#[message.payloadAs(com.acme.Order).item]"/>', 'mel')}${flow(A, 'typed')}`,
      {
        Order: 'constructor(public item: string) {}',
        A: 'static signatures = { take: { parameters: ["com.acme.Order"] } }; take(order) { return order.item; }',
        Conversions: `import Order from './Order.js'; export default class {
        static signatures = { toOrder: { parameters: ['String'], convertsTo: 'com.acme.Order' } };
        toOrder(text: string) { return new Order(text.toUpperCase()); } }`,
      },
    ),
  );
  assert.equal(await app.send('main', Buffer.from('tea')), 'com.acme.Order TEA');
  assert.deepEqual([await app.send('mel', 'tea'), await app.send('typed', 'tea')], ['TEA', 'TEA']);
});

for (const [base, superclass, parent] of [
  ['class Base extends Error {}', 'java.lang.RuntimeException', 'Error'],
  [
    "class Base extends JavaException { constructor(m) { super('java.io.IOException', m); } }",
    'java.io.IOException',
    'JavaException',
  ],
]) {
  test(`an exception that extends ${parent} matches by its name and superclasses`, async (t) => {
    const [own, above] = [`No${parent}`, `Base${parent}`];
    const names = [`com.acme.${own}`, `com.acme.${above}`, superclass, 'java.sql.SQLException'];
    const handler = `<catch-exception-strategy><set-payload value="#[[${names.map((name) => `exception.causedBy(${name})`)}, exception.cause.code]]"/></catch-exception-strategy>`;
    const app = await run(
      t,
      withClasses(flow(A + handler), {
        [above]: `import { JavaException } from 'hinny'; export default ${base}`,
        [own]: `import Base from './${above}.js'; export default class extends Base { code = 7; }`,
        A: `import No from './${own}.js'; export default class { work(_x) { throw new No('none'); } }`,
      }),
    );
    assert.deepEqual(await app.send('main', 'x'), [true, true, true, false, 7]);
    assert.match(app.log(), new RegExp(`caused by com.acme.${own}: none[^]*A\\.ts:1:`));
  });
}

test("Mule's simple components need no port", async (t) => {
  const app = await start(
    t,
    '<component class="org.mule.component.simple.EchoComponent"/><static-component><return-data>ok</return-data></static-component>',
    '',
  );
  assert.equal(await app.send('main', 'x'.repeat(200)), 'ok');
  assert.match(app.log(), /Content is: 'x{100}\.\.\./);
});
