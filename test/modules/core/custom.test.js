import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, run, until } from '../../support/application.js';
import { flow, notes, withClasses } from '../../support/classes.js';

const start = (t, steps, body, more = '') => run(t, withClasses(more + flow(steps), { A: body }));
const custom = (role, inside = '', attributes = '') =>
  `<custom-${role} class="com.acme.A" ${attributes}>${inside}</custom-${role}>`;
const append = (text) => `<append-string-transformer message="${text}"/>`;
const FAIL = "<expression-component>throw new java.lang.IllegalStateException('bad')</expression-component>";

test('a transformer gets its properties, and its payload as its signature says', async (t) => {
  const app = await start(
    t,
    custom('transformer', '<spring:property name="times" value="2"/>'),
    'static signatures = { doTransform: { parameters: ["String"] } }; times = 0; doTransform(text, encoding) { return text.repeat(this.times) + encoding; }',
  );
  assert.equal(await app.send('main', Buffer.from('a')), 'aaUTF-8');
});

test('a message transformer may return its message, and its failure is a transformer exception', async (t) => {
  const app = await start(
    t,
    custom('transformer'),
    'transformMessage(message) { message.setPayload(message.getPayload().trim()); return message; }',
  );
  assert.equal(await app.send('main', ' a '), 'a');
  await assert.rejects(app.send('main', 1), {
    javaClassName: 'org.mule.api.transformer.TransformerMessagingException',
  });
});

test("one of Mule's own classes stands for its element", async (t) => {
  const app = await run(
    t,
    flow(`<custom-transformer class="org.mule.transformer.simple.ObjectToString"/>
    <custom-filter class="org.mule.routing.filters.WildcardFilter"><spring:property name="pattern" value="a*"/></custom-filter>`),
  );
  assert.deepEqual(
    [await app.send('main', Buffer.from('ab')), await app.send('main', 'b')],
    ['ab', undefined],
  );
});

test('a filter that gives no answer fails the message instead of dropping it', async (t) => {
  const app = await start(
    t,
    custom('filter'),
    'async accept(message) { return message.getPayload().answer; }',
  );
  assert.ok(await app.call('main', { answer: true }));
  assert.equal(await app.call('main', { answer: false }), undefined);
  await assert.rejects(app.call('main', {}), /must return true or false/);
});

test("a processor's null ends the flow, and a class without its method does not deploy", async (t) => {
  const app = await start(
    t,
    custom('processor') + append('!'),
    'process(event) { return event.getMessageAsString() === "no" ? null : event; }',
  );
  assert.deepEqual([await app.send('main', 'a'), await app.send('main', 'no')], ['a!', undefined]);
  await assert.rejects(start(t, custom('processor'), ''), /com.acme.A needs the method process/);
});

test('a router sends copies down its routes', async (t) => {
  const app = await start(
    t,
    custom('router', append(1) + append(2)),
    `async route(event, routes) {
      const results = await Promise.all(routes.map((route) => route.process(event.copy())));
      return results.map((result) => result.getMessageAsString()).join();
    }`,
  );
  assert.equal(await app.send('main', 'x'), 'x1,x2');
});

test('a splitter and an aggregator work as a pair', async (t) => {
  const app = await start(
    t,
    custom('splitter') + append('!') + custom('aggregator') + append('.'),
    `
    splitMessage(event) { return event.getMessageAsString().split(','); }
    aggregateEvents(events) { return events.map((event) => event.getMessage().getCorrelationSequence() + event.getMessageAsString()).join(' '); }`,
  );
  assert.equal(await app.send('main', 'a,b'), '1a! 2b!.');
});

test('an aggregation strategy sees the routes that failed', async (t) => {
  const app = await start(
    t,
    `<scatter-gather>${custom('aggregation-strategy')}${FAIL}${append('!')}</scatter-gather>`,
    `aggregate(context) {
      const [failed] = context.collectEventsWithExceptions();
      const [good] = context.collectEventsWithoutExceptions();
      good.setFlowVariable('why', failed.getMessage().getExceptionPayload().getRootException().message);
      return good;
    }`,
  );
  const event = await app.call('main', 'x');
  assert.deepEqual([event.message.payload, event.variables.get('why')], ['x!', 'bad']);
});

test('an exception strategy passes the error on unless it says that it is handled', async (t) => {
  const app = await start(
    t,
    FAIL + custom('exception-strategy'),
    `handleException(exception, event) {
      exception.setHandled(event.getMessageAsString() === 'mild');
      return exception.rootCause.message;
    }`,
  );
  assert.equal(await app.send('main', 'mild'), 'bad');
  await assert.rejects(app.send('main', 'grave'), /bad/);
});

test('a source feeds its flow, and an agent starts and stops', async (t) => {
  const heard = notes(t);
  const app = await run(
    t,
    withClasses(
      `<custom-agent name="agent" class="com.acme.Agent"/>${flow(`${custom('source')}<set-payload value="#[payload + message.inboundProperties.n]"/>`)}`,
      {
        A: 'listener; setListener(listener) { this.listener = listener; } async start() { note((await this.listener.process("a", { n: 1 })).getPayload()); }',
        Agent: 'start() { note("start"); } stop() { note("stop"); }',
      },
    ),
  );
  await until(() => heard.length === 2, 'the source and the agent');
  await app.stop();
  assert.deepEqual(heard, ['start', 'a1', 'stop']);
});

test('a bean with getName and evaluate is an evaluator', async (t) => {
  const app = await start(
    t,
    '<expression-filter evaluator="custom" customEvaluator="starts" expression="ab"/>',
    'getName() { return "starts"; } evaluate(text, message) { return message.getPayloadAsString().startsWith(text); }',
    '<spring:bean class="com.acme.A"/>',
  );
  assert.deepEqual([await app.send('main', 'abc'), await app.send('main', 'b')], ['abc', undefined]);
});

async function listen(t, type, flows, { subscription = '*', hear = 'note(n.getActionName())' } = {}) {
  const heard = notes(t);
  const app = await run(
    t,
    withClasses(
      `<notifications><notification event="${type}"/><notification-listener ref="a" subscription="${subscription}"/></notifications>
     <spring:bean id="a" class="com.acme.A"/>${flows}`,
      { A: `static notifications = ['${type}']; onNotification(n) { ${hear}; }` },
    ),
  );
  return { app, heard };
}

test("a listener hears the application's life", async (t) => {
  const { app, heard } = await listen(t, 'CONTEXT', '', { hear: 'note(n.getAction())' });
  await app.stop();
  assert.deepEqual(heard, [102, 103, 104, 105, 106, 107, 108]);
});

const WORKER = flow('<vm:inbound-endpoint path="w" exchange-pattern="request-response"/><logger/>', 'worker');
const CALLER = flow('<vm:outbound-endpoint path="w" exchange-pattern="request-response"/><echo-component/>');

test('a listener hears each step of the flows that it subscribes to once', async (t) => {
  const hear =
    'note(n.getAction() + n.getProcessorPath().split(" ")[0] + n.getSource().getMessageAsString())';
  const { app, heard } = await listen(t, 'MESSAGE-PROCESSOR', WORKER + CALLER, { hear, subscription: 'ma*' });
  await app.send('main', 'x');
  assert.deepEqual(heard, [
    '1601<vm:outbound-endpoint>x',
    '1602<vm:outbound-endpoint>x',
    '1601<echo-component>x',
    '1602<echo-component>x',
  ]);
});

for (const [type, expected] of [
  ['ENDPOINT-MESSAGE', ['begin send', 'receive', 'response', 'end send']],
  ['CONNECTOR-MESSAGE', ['receive', 'response']],
  ['COMPONENT-MESSAGE', ['component pre invoke', 'component post invoke']],
]) {
  test(`a listener hears ${type}`, async (t) => {
    const { app, heard } = await listen(t, type, WORKER + CALLER);
    await app.send('main', 'x');
    assert.deepEqual(heard, expected);
  });
}

test('a listener hears of errors, unless the strategy turns that off', async (t) => {
  const flows =
    flow(FAIL) +
    flow(`${FAIL}<catch-exception-strategy/>`, 'loud') +
    flow(`${FAIL}<rollback-exception-strategy enableNotifications="false"/>`, 'quiet');
  const { app, heard } = await listen(t, 'EXCEPTION', flows, {
    hear: 'note(n.getResourceIdentifier() + " " + n.getException().rootCause.message)',
  });
  for (const name of ['main', 'loud', 'quiet']) await app.send(name).catch(() => undefined);
  assert.deepEqual(heard, ['main bad', 'loud bad']);
});

test("a listener's failure is logged, and the message goes on", async (t) => {
  const { app } = await listen(t, 'PIPELINE-MESSAGE', flow(append('!')), { hear: 'throw new Error("deaf")' });
  assert.equal(await app.send('main', 'x'), 'x!');
  assert.match(app.log(), /A listener failed on "pipeline process start": deaf/);
});

test('a type of notification that is never sent is refused', async () => {
  const [fault] = await faultsOf('<notifications><notification event="SECURITY"/></notifications>');
  assert.equal(fault.code, 'unsupported-attribute');
});

test('a global transformer needs no name to be found by type', async (t) => {
  const app = await start(
    t,
    '<auto-transformer returnClass="java.util.HashMap"/>',
    `static signatures = { doTransform: { parameters: ['String'], convertsTo: 'java.util.HashMap' } };
    doTransform(text) { return new Map([['text', text]]); }`,
    custom('transformer'),
  );
  assert.equal((await app.send('main', 'a')).get('text'), 'a');
});
