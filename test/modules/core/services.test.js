import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run, until } from '../../support/application.js';
import {
  ask,
  assertRefused,
  Barrier,
  failed,
  flow,
  note,
  noted,
  notes,
  PASS,
  responder,
  settle,
  tell,
  worker,
} from '../../support/flows.js';
import { asked, BROKEN, front, model, routing, signers } from '../../support/services.js';

const passing = (endpoint) => `<outbound><pass-through-router>${endpoint}</pass-through-router></outbound>`;
const filtered = (path, pattern) => tell(path, `<wildcard-filter pattern="${pattern}"/>`);
const sinks = (...paths) => paths.map((path) => worker(path, note(`${path} #[payload]`))).join('');
const setting = (name, value) =>
  `<message-properties-transformer><add-message-property key="${name}" value="${value}"/></message-properties-transformer>`;

test('with no component and no reply, the caller gets a null payload', async (t) => {
  const app = await run(t, front(passing(tell('a'))) + sinks('a'));
  assert.equal(await app.send('main', 'x'), null);
  assert.deepEqual(await noted(app, 1), ['a x']);
});

test('a null result is not routed while a caller waits', async (t) => {
  const app = await run(t, front(passing(ask('a'))) + signers('a'));
  assert.equal(await app.send('main', null), null);
});

test('a message that matches no router is logged, and returned', async (t) => {
  const app = await run(
    t,
    routing(`<filtering-router>${ask('a')}<wildcard-filter pattern="y"/></filtering-router>`) + signers('a'),
  );
  assert.equal(await app.send('main', 'x'), 'x');
  assert.match(app.log(), /WARN .*matches no router of "front"/);
});

test("a router's transformers change only what its filter sees, unless it is the last", async (t) => {
  const router = (pattern) =>
    `<filtering-router>${ask('a')}<wildcard-filter pattern="${pattern}"/><append-string-transformer message="!"/></filtering-router>`;
  const app = await run(t, routing(router('x!') + router('y!')) + signers('a'));
  assert.deepEqual([await app.send('main', 'x'), await app.send('main', 'y')], ['x+a', 'y!+a']);
});

test('a template in an address takes an outbound property', async (t) => {
  const app = await run(t, front(passing(ask('[desk]')), setting('desk', '#[payload]')) + signers('a', 'b'));
  assert.deepEqual([await app.send('main', 'a'), await app.send('main', 'b')], ['a+a', 'b+b']);
});

test('enableCorrelation decides whether a message is given an id', async (t) => {
  const reader = responder('a', '<set-payload value="#[message.inboundProperties.MULE_CORRELATION_ID]"/>');
  const source = (mode) =>
    flow('main', ask('front')) +
    model(`<service name="front"><inbound>${asked('front')}</inbound>
      <outbound><pass-through-router enableCorrelation="${mode}">${ask('a')}</pass-through-router></outbound>
      <expression-message-info-mapping correlationIdExpression="#[payload]" messageIdExpression="#[message.id]"/></service>`) +
    reader;
  assert.equal(await (await run(t, source('IF_NOT_SET'))).send('main', 'order-7'), 'order-7');
  assert.equal(await (await run(t, source('NEVER'))).send('main', 'order-7'), null);
});

test('sequence-router stops after a reply that carries an error', async (t) => {
  const app = await run(
    t,
    routing(`<sequence-router>${ask('a')}${ask('broken')}${ask('b')}</sequence-router>`) +
      signers('a', 'b') +
      BROKEN,
  );
  assert.deepEqual(await app.send('main', 'x'), ['x+a', null]);
});

test('chaining-router stops at an endpoint that gives no reply', async (t) => {
  const app = await run(
    t,
    routing(`<chaining-router>${ask('broken')}${tell('a')}</chaining-router>`) + BROKEN + sinks('a'),
  );
  assert.ok((await app.call('main', 'x')).message.exception);
  await settle();
  assert.deepEqual(notes(app), []);
});

test('recipient-list-exception-based-router waits for each recipient when it is synchronous', async (t) => {
  const router = `<recipient-list-exception-based-router synchronous="true" expression="#[['vm://broken', 'vm://a']]"/>`;
  const app = await run(t, routing(router) + signers('a') + BROKEN);
  assert.equal(await app.send('main', 'x'), 'x+a');
});

test('an outbound property replaces a static list of recipients', async (t) => {
  const router =
    '<static-recipient-list-router synchronous="true"><recipients><spring:value>vm://a</spring:value></recipients></static-recipient-list-router>';
  const app = await run(
    t,
    front(`<outbound>${router}</outbound>`, setting('recipients', 'vm://b, vm://c')) + signers('a', 'b', 'c'),
  );
  assert.deepEqual(await app.send('main', 'x'), ['x+b', 'x+c']);
});

test('endpoint-selector-router falls back on its default, and fails for an unknown name', async (t) => {
  const app = await run(
    t,
    routing(`<endpoint-selector-router default="vm://a">${ask('a')}</endpoint-selector-router>`) +
      signers('a'),
  );
  assert.equal(await app.send('main', 'x'), 'x+a');
  const strict = await run(t, routing('<endpoint-selector-router expression="#[payload]"/>'));
  assert.match(
    (await strict.call('main', 'nowhere')).message.exception.message,
    /"nowhere" is not a usable endpoint/,
  );
});

test('expression-splitter-router deals its parts out in turn', async (t) => {
  const app = await run(
    t,
    routing(
      `<expression-splitter-router expression="#[payload.split(',')]">${ask('a')}${ask('b')}</expression-splitter-router>`,
    ) + signers('a', 'b'),
  );
  assert.deepEqual(await app.send('main', '1,2,3'), ['1+a', '2+b', '3+a']);
});

test('a part that no endpoint takes stops them all, or is left out of the group', async (t) => {
  const source = (fails) =>
    routing(
      `<list-message-splitter-router failIfNoMatch="${fails}">${filtered('a', 'n*')}</list-message-splitter-router>`,
    ) + worker('a', note('#[payload] of #[message.correlationGroupSize]'));
  const strict = await run(t, source(true));
  assert.match(
    (await strict.call('main', ['nut', 'bolt'])).message.exception.message,
    /No endpoint takes a part/,
  );
  await settle();
  assert.deepEqual(notes(strict), []);
  const lenient = await run(t, source(false));
  await lenient.send('main', ['nut', 'bolt', 'nail']);
  assert.deepEqual(await noted(lenient, 2), ['nut of 2', 'nail of 2']);
});

test('message-chunking-router cuts by number, and answers with the whole', async (t) => {
  const app = await run(
    t,
    routing(`<message-chunking-router numberOfMessages="2">${tell('a')}</message-chunking-router>`) +
      worker('a', `<object-to-string-transformer/>${note()}`),
  );
  assert.equal(await app.send('main', 'abcde'), 'abcde');
  assert.deepEqual(await noted(app, 2), ['abc', 'de']);
});

test("a router's transaction sends to all of its endpoints or to none", async (t) => {
  const failing = tell('b', '<expression-transformer expression="#[Integer.parseInt(payload)]"/>');
  const app = await run(
    t,
    routing(
      `<multicasting-router>${tell('a')}${failing}<vm:transaction action="ALWAYS_BEGIN"/></multicasting-router>`,
    ) + sinks('a', 'b'),
  );
  await app.send('main', 'x');
  await app.send('main', '1');
  assert.deepEqual((await noted(app, 2)).sort(), ['a 1', 'b 1']);
});

test('forwarding-router leaves the component out', async (t) => {
  const app = await run(
    t,
    front(`<null-component/>${passing(ask('a'))}`, '<forwarding-router/>') + signers('a'),
  );
  assert.equal(await app.send('main', 'x'), 'x+a');
});

test('a repeated payload goes to the inbound catch-all', async (t) => {
  const routers = `<idempotent-secure-hash-receiver-router/><forwarding-catch-all-strategy>${ask('again')}</forwarding-catch-all-strategy>`;
  const app = await run(t, front('<echo-component/>', routers) + signers('again'));
  assert.deepEqual([await app.send('main', 'x'), await app.send('main', 'x')], ['x', 'x+again']);
});

test('correlation-resequencer-router lets a group in by its sequence', async (t) => {
  const marks =
    setting('MULE_CORRELATION_ID', 'g') +
    setting('MULE_CORRELATION_GROUP_SIZE', 2) +
    setting('MULE_CORRELATION_SEQUENCE', '#[payload]');
  const app = await run(
    t,
    front(passing(tell('a')), `${marks}<correlation-resequencer-router/>`) + sinks('a'),
  );
  await app.send('main', '2');
  await app.send('main', '1');
  assert.deepEqual(await noted(app, 2), ['a 1', 'a 2']);
});

test('an aggregating router leaves what its filter refuses to the catch-all', async (t) => {
  const routers = `<collection-aggregator-router><wildcard-filter pattern="part"/></collection-aggregator-router>
    <forwarding-catch-all-strategy>${ask('a')}</forwarding-catch-all-strategy>`;
  const app = await run(t, front('', routers) + signers('a'));
  assert.deepEqual([await app.send('main', 'part'), await app.send('main', 'x')], [['part'], 'x+a']);
});

const awaiting = (attributes) =>
  `<vm:endpoint name="replies" path="replies"/>${front(`<outbound><multicasting-router>${tell('a')}${tell('b')}<reply-to ref="replies"/></multicasting-router></outbound>
    <async-reply ${attributes}><inbound-endpoint ref="replies"/><collection-async-reply-router/></async-reply>`)}${worker('a', '<set-payload value="#[payload]+a"/>')}${worker('b', '<wildcard-filter pattern="both*"/>')}`;

test('concurrent callers of async-reply each get their own replies', async (t) => {
  const app = await run(t, awaiting(''));
  const answers = await Promise.all(['both1', 'both2'].map((payload) => app.send('main', payload)));
  assert.deepEqual(
    answers.map((list) => list.toSorted()),
    [
      ['both1', 'both1+a'],
      ['both2', 'both2+a'],
    ],
  );
});

test('a missing reply is an error, or leaves the replies that have come', async (t) => {
  const strict = await run(t, awaiting('timeout="50"'));
  assert.match((await strict.call('main', 'x')).message.exception.javaClassName, /ResponseTimeoutException/);
  const lenient = await run(t, awaiting('timeout="300" failOnTimeout="false"'));
  assert.deepEqual(await lenient.send('main', 'x'), ['x+a']);
});

test('a reply that nobody waits for is kept', async (t) => {
  const app = await run(t, awaiting('') + flow('stray', tell('replies')));
  await app.send('stray', 'late');
  assert.equal((await failed(app)).length, 1);
});

test("a service has its model's exception strategy, also by inheritance", async (t) => {
  const app = await run(
    t,
    flow('main', ask('front')) +
      worker('errors', note('#[payload.componentName]')) +
      model(
        `<default-service-exception-strategy>${tell('errors')}</default-service-exception-strategy>`,
        'name="m"',
      ) +
      model(
        `<service name="front"><inbound>${asked('front')}</inbound><null-component/></service>`,
        'name="m" inherit="true"',
      ),
  );
  await app.send('main', 'x');
  assert.deepEqual(await noted(app, 1), ['front']);
});

test('a threading profile limits a one-way service', async (t) => {
  const barrier = new Barrier();
  const app = await run(
    t,
    flow('main', tell('in')) +
      model(
        `<service name="slow"><inbound><vm:inbound-endpoint path="in"/>${PASS}</inbound><threading-profile maxThreadsActive="2"/></service>`,
      ),
  );
  for (let count = 0; count < 4; count++) await app.send('main', barrier);
  await settle();
  assert.equal(barrier.waiting, 2);
  barrier.open();
  await until(() => barrier.passed === 4, 'all messages');
});

test('a stopped service takes no messages', async (t) => {
  const app = await run(
    t,
    flow('main', ask('front')) +
      model(`<service name="front" initialState="stopped"><inbound>${asked('front')}</inbound></service>`),
  );
  await assert.rejects(app.send('main', 'x'), /does not exist, or its flow is stopped/);
});

test('faults in models and services are refused', async () => {
  await assertRefused(model('<service name="a"/><service name="a"/>'), /"a" is taken/);
  await assertRefused(model('<service name="a"/>') + flow('a', note()), /"a" is taken/);
  await assertRefused(model('', 'name="m" inherit="true"'), /no earlier model named "m"/);
  await assertRefused(model('<service name="a" initialState="paused"/>'), /paused service is not supported/);
  await assertRefused(
    routing(`<filtering-router>${tell('a')}${tell('b')}</filtering-router>`),
    /an endpoint or a filter too many/,
  );
  await assertRefused(front(`${passing(tell('a'))}<async-reply/>`), /needs an inbound endpoint/);
  await assertRefused(
    routing(`<pass-through-router>${tell('a')}<reply-to ref="none"/></pass-through-router>`),
    /no global endpoint named "none"/,
  );
});
