import assert from 'node:assert/strict';
import { test } from 'node:test';
import { mule3, run } from '../../support/application.js';
import { ask, flow, tell, worker } from '../../support/flows.js';
import { asked, front, model, routing, signers } from '../../support/services.js';

/** Runs `source` with the class com.acme.Own, whose body is `members`. */
const withClass = (t, members, source) =>
  run(t, {
    'mule-config.xml': mule3(source),
    'classes/com/acme/Own.js': `export default class Own { ${members} }`,
  });

const OWN = 'class="com.acme.Own"';
const JOIN = `aggregateEvents(events) { return events.map((event) => event.getMessageAsString()).sort().join('&'); }`;

test('a custom inbound router keeps a message out by returning null', async (t) => {
  const members = `process(event) { return event.getMessageAsString() === 'in' ? event : null; }`;
  const app = await withClass(t, members, front('<echo-component/>', `<custom-inbound-router ${OWN}/>`));
  assert.deepEqual([await app.send('main', 'in'), await app.send('main', 'out')], ['in', null]);
});

test('a custom outbound router chooses its messages and its route', async (t) => {
  const members = `index = 0;
    isMatch(message) { return message.getPayload() === 'mine'; }
    route(event, routes) { return routes[this.index].process(event); }`;
  const routers = `<custom-outbound-router ${OWN}>${ask('a')}${ask('b')}<spring:property name="index" value="1"/></custom-outbound-router>
    <pass-through-router>${ask('a')}</pass-through-router>`;
  const app = await withClass(t, members, routing(routers) + signers('a', 'b'));
  assert.deepEqual([await app.send('main', 'mine'), await app.send('main', 'x')], ['mine+b', 'x+a']);
});

test('the custom catch-all strategies take what no router does', async (t) => {
  const members = `doCatchMessage(event, endpoint) { return endpoint ? endpoint.process(event) : 'caught'; }`;
  const never = `<filtering-router>${ask('a')}<wildcard-filter pattern="never"/></filtering-router>`;
  const plain = await withClass(t, members, routing(`${never}<custom-catch-all-strategy ${OWN}/>`));
  assert.equal(await plain.send('main', 'x'), 'caught');
  const strategy = `<custom-forwarding-catch-all-strategy ${OWN}>${ask('b')}</custom-forwarding-catch-all-strategy>`;
  const forwarding = await withClass(t, members, routing(never + strategy) + signers('b'));
  assert.equal(await forwarding.send('main', 'x'), 'x+b');
});

test('a custom aggregator router joins the groups that a custom mapping names', async (t) => {
  const members = `${JOIN} getCorrelationId(message) { return message.getPayload()[0]; }`;
  const source = model(`<service name="front"><inbound>${asked('front')}
    <set-property propertyName="MULE_CORRELATION_GROUP_SIZE" value="2"/><custom-correlation-aggregator-router ${OWN}/>
    </inbound><custom-message-info-mapping ${OWN}/></service>`);
  const app = await withClass(t, members, source + flow('main', ask('front')));
  const answers = [];
  for (const part of ['a1', 'b1', 'a2']) answers.push(await app.send('main', part));
  assert.deepEqual(answers, [null, null, 'a1&a2']);
});

test('a custom async-reply router joins the replies', async (t) => {
  const body = `<outbound><multicasting-router>${tell('a')}${tell('b')}<reply-to address="vm://replies"/></multicasting-router></outbound>
    <async-reply><vm:inbound-endpoint path="replies"/><custom-async-reply-router ${OWN}/></async-reply>`;
  const banks = ['a', 'b'].map((name) => worker(name, `<set-payload value="${name}"/>`)).join('');
  assert.equal(await (await withClass(t, JOIN, front(body) + banks)).send('main', 'x'), 'a&b');
});

test('a component that stops further processing is the answer', async (t) => {
  const members = `onCall(event) { event.setStopFurtherProcessing(true); return 'enough'; }`;
  const source = front(
    `<component ${OWN}/><outbound><pass-through-router>${ask('a')}</pass-through-router></outbound>`,
  );
  assert.equal(await (await withClass(t, members, source + signers('a'))).send('main', 'x'), 'enough');
});

test('a simple-service takes a bean as its component', async (t) => {
  const source = `<spring:bean id="own" ${OWN}/><pattern:simple-service name="s" address="vm://in" component-ref="own"/>`;
  const app = await withClass(
    t,
    'shout(text) { return text.toUpperCase(); }',
    source + flow('main', ask('in')),
  );
  assert.equal(await app.send('main', 'x'), 'X');
});

test("a component has its model's entry-point resolver", async (t) => {
  const source =
    model(`<method-entry-point-resolver><include-entry-point method="second"/></method-entry-point-resolver>
    <service name="front"><inbound>${asked('front')}</inbound><component ${OWN}/></service>`);
  const members = 'first(text) { return text + 1; } second(text) { return text + 2; }';
  assert.equal(
    await (await withClass(t, members, source + flow('main', ask('front')))).send('main', 'x'),
    'x2',
  );
});
