import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MediaType } from '#dist/base/media-type.js';
import { run, startBackend, until } from '../../support/application.js';
import {
  ask,
  assertRefused,
  Barrier,
  failed,
  flow,
  note,
  noted,
  notes,
  PARSE,
  PASS,
  responder,
  tell,
  worker,
} from '../../support/flows.js';

const set = (value) => `<set-payload value="${value}"/>`;
const NEVER = '<expression-filter expression="#[false]"/>';

test('all stops at a failing route, and its handler sees the original message and the cause', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      `<all><processor-chain>${set('changed')}${PARSE}</processor-chain>${note()}</all>
    <catch-exception-strategy>${set('#[payload] #[exception.causedBy(java.lang.NumberFormatException)]')}</catch-exception-strategy>`,
    ),
  );
  assert.equal(await app.send('main', 'x'), 'x true');
  assert.deepEqual(notes(app), []);
});

test('the messages of all are one group, which an aggregator can join', async (t) => {
  const app = await run(
    t,
    flow('main', `<all>${tell('join')}${tell('join')}</all>`) +
      worker('join', `<collection-aggregator/>${note()}`),
  );
  await app.send('main', 'x');
  assert.deepEqual(await noted(app, 1), ['[x, x]']);
});

test("splitting a router's results gives each its own properties back", async (t) => {
  const route = (name) => `<set-property propertyName="from" value="${name}"/>`;
  const app = await run(
    t,
    flow(
      'main',
      `<scatter-gather>${route('a')}${NEVER}${route('b')}</scatter-gather>
    <foreach>${note('#[message.outboundProperties.from]')}</foreach>`,
    ),
  );
  await app.send('main', 'x');
  assert.deepEqual(notes(app), ['a', 'b']);
});

test('a scatter-gather route that times out is an error, and keeps its hold until it ends', async (t) => {
  const app = await run(
    t,
    flow('main', `<scatter-gather timeout="20">${set('fast')}${PASS}</scatter-gather>`),
  );
  const barrier = new Barrier();
  await assert.rejects(app.send('main', barrier), /route 1: .*ResponseTimeoutException/);
  assert.equal(app.runtime.inFlight, 1);
  barrier.open();
  await app.runtime.whenIdle();
});

test("scatter-gather counts a reply's exception as a failure, and obeys its threading profile", async (t) => {
  const app = await run(
    t,
    flow('failing', `<scatter-gather>${ask('far')}${set('ok')}</scatter-gather>`) +
      responder('far', PARSE) +
      flow(
        'limited',
        `<scatter-gather><threading-profile maxThreadsActive="2"/>${PASS.repeat(3)}</scatter-gather>`,
      ),
  );
  await assert.rejects(app.send('failing', 'x'), /route 0: java.lang.NumberFormatException/);
  const barrier = new Barrier();
  const result = app.send('limited', barrier);
  assert.equal(await until(() => barrier.waiting), 2);
  barrier.open();
  assert.deepEqual(await result, [1, 2, 3]);
});

test('first-successful skips a reply with an exception or a failureExpression that holds, and fails after the last', async (t) => {
  const app = await run(
    t,
    flow('reply', `<first-successful>${ask('far')}${set('second')}</first-successful>`) +
      responder('far', PARSE) +
      flow(
        'judged',
        `<first-successful failureExpression="#[payload == 'bad']">${set('bad')}${set('#[payload]')}</first-successful>`,
      ),
  );
  assert.equal(await app.send('reply', 'x'), 'second');
  assert.equal(await app.send('judged', 'good'), 'good');
  await assert.rejects(app.send('judged', 'bad'), /All 2 routes failed/);
});

test('a failing wire-tap is logged and a filtered one skipped, and the flow goes on', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      `<wire-tap>${PARSE}</wire-tap><wire-tap>${note()}${NEVER}</wire-tap>${set('after #[payload]')}`,
    ),
  );
  assert.equal(await app.send('main', 'x'), 'after x');
  assert.match(app.log(), /ERROR org.mule.routing.WireTap/);
  assert.deepEqual(notes(app), []);
});

test("an enricher's handler sees the original message, and a filter leaves the target unset", async (t) => {
  const app = await run(
    t,
    flow(
      'failing',
      `<enricher target="#[flowVars.v]"><processor-chain>${set('y')}${PARSE}</processor-chain></enricher>
    <catch-exception-strategy>${set('caught #[payload]')}</catch-exception-strategy>`,
    ) +
      flow(
        'filtered',
        `<enricher target="#[flowVars.v]">${NEVER}</enricher>${set('#[payload] #[flowVars.v]')}`,
      ),
  );
  assert.equal(await app.send('failing', 'x'), 'caught x');
  assert.equal(await app.send('filtered', 'x'), 'x null');
});

test("an enricher's variable keeps the media type of the result", async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      '<enricher target="#[flowVars.v]"><set-payload value="{}" mimeType="application/json"/></enricher>',
    ),
  );
  const event = await app.call('main', 'x', { mediaType: MediaType.parse('text/plain') });
  assert.deepEqual(
    [event.variables.typeOf('v').mimeType, event.message.mediaType.mimeType],
    ['application/json', 'text/plain'],
  );
});

const requestReply = (timeout) =>
  `<request-reply timeout="${timeout}">${tell('ask')}<vm:inbound-endpoint path="answers"/></request-reply>`;

test('request-reply keeps apart requests that share a correlation id, and parts stay in their group', async (t) => {
  const app = await run(
    t,
    `<vm:connector name="my vm"/>${worker('ask', set('re #[payload]'))}
    <sub-flow name="exchange">${requestReply(5000)}</sub-flow>
    ${flow('same', '<set-property propertyName="MULE_CORRELATION_ID" value="same"/><flow-ref name="exchange"/>')}
    ${flow('split', '<collection-splitter/><flow-ref name="exchange"/><collection-aggregator/>')}`,
  );
  assert.deepEqual(await Promise.all(['a', 'b'].map((payload) => app.send('same', payload))), [
    're a',
    're b',
  ]);
  assert.deepEqual(await app.send('split', ['a', 'b']), ['re a', 're b']);
});

test('request-reply times out, and the late reply is stored', async (t) => {
  const app = await run(t, flow('main', requestReply(10)) + worker('ask', PASS));
  const barrier = new Barrier();
  await assert.rejects(app.send('main', barrier), {
    javaClassName: 'org.mule.api.routing.ResponseTimeoutException',
  });
  barrier.open();
  assert.match((await failed(app))[0].error.message, /No request waits/);
});

const RECIPIENTS = flow('main', '<recipient-list expression="#[flowVars.to]"/>');

test("recipient-list takes global endpoints and addresses, and never evaluates a message's text", async (t) => {
  const app = await run(
    t,
    `<vm:endpoint name="named" path="#['a']"/>${RECIPIENTS}
    ${worker('a', note('a'))}${worker('2', note('evaluated'))}${worker('#[1+1]', note('literal'))}`,
  );
  await app.send('main', 'x', { variables: { to: 'named, vm://#[1+1]' } });
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app).sort(), ['a', 'literal']);
});

test('recipient-list reaches a transport that the application does not otherwise use', async (t) => {
  const backend = await startBackend();
  t.after(() => backend.close());
  const app = await run(t, RECIPIENTS);
  await app.send('main', 'x', { variables: { to: [`http://127.0.0.1:${backend.port}/orders`] } });
  assert.deepEqual(
    backend.requests.map(({ url, body }) => `${url} ${body}`),
    ['/orders x'],
  );
});

test('one bad recipient stops them all, and its password is not shown', async (t) => {
  const app = await run(t, RECIPIENTS + worker('a', note()));
  const sendTo = (to) => app.send('main', 'x', { variables: { to } });
  await assert.rejects(
    sendTo(['vm://a', 'nope://ann:hunter2@127.0.0.1']),
    /"nope:\/\/\*\*\*\*@127.0.0.1" is not a usable endpoint/,
  );
  await assert.rejects(sendTo('unknownName'), /No global endpoint has this name/);
  await assert.rejects(sendTo(null), /must be a list or a text/);
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app), []);
});

test('recipient-list goes on working past the size of its cache', async (t) => {
  const app = await run(t, RECIPIENTS + responder('a', set('ok')));
  const to = Array.from(
    { length: 1100 },
    (_, index) => `vm://a?exchangePattern=request-response&responseTimeout=${index}`,
  );
  assert.equal((await app.send('main', 'x', { variables: { to } })).length, 1100);
});

test('routers that cannot work are refused', async () => {
  await assertRefused(flow('main', '<scatter-gather><logger/></scatter-gather>'), /at least two routes/);
  await assertRefused(flow('main', '<enricher target="#[flowVars.]"><logger/></enricher>'), /./);
});

test('an enricher keeps its session variables only if the configuration says so', async (t) => {
  for (const keeps of [true, false]) {
    const app = await run(
      t,
      `<configuration enricherPropagatesSessionVariableChanges="${keeps}"/>
      <flow name="main">
        <enricher target="#[flowVars.x]"><set-session-variable variableName="seen" value="yes"/></enricher>
        <set-payload value="#[sessionVars.seen != null]"/>
      </flow>`,
    );
    assert.equal(await app.send('main', 'a'), keeps);
  }
});
