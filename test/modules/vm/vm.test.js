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
  PARSE,
  PASS,
  responder,
  settle,
  tell,
  worker,
} from '../../support/flows.js';

const transaction = (action) => `<vm:transaction action="${action}"/>`;
const transacted = (path, steps) =>
  flow(
    path,
    `<vm:inbound-endpoint path="${path}">${transaction('ALWAYS_BEGIN')}</vm:inbound-endpoint>${steps}`,
  );

/** A payload whose `#[payload.attempt()]` fails a number of times. */
class Flaky {
  constructor(failures) {
    this.failures = failures;
  }

  attempt() {
    if (this.failures-- > 0) throw new Error('not yet');
    return 'done';
  }
}

test('a call to a path that is missing or one-way fails, and says which', async (t) => {
  const app = await run(
    t,
    flow('missing', ask('nowhere')) + flow('oneWay', ask('jobs')) + worker('jobs', note()),
  );
  await assert.rejects(app.send('missing'), /vm:\/\/nowhere does not exist/);
  await assert.rejects(app.send('oneWay'), /is one-way, so it cannot reply/);
});

test('two endpoints cannot read one path', () =>
  assertRefused(worker('a', note()) + responder('a', note()), /already reads vm:\/\/a/));

test('a one-way message that fails, or that nothing ever reads, is stored', async (t) => {
  const app = await run(t, flow('main', tell('jobs') + tell('unread')) + worker('jobs', PARSE));
  await app.send('main', 'x');
  await failed(app);
  await app.stop();
  const kept = await (await run(t, '', { home: app.home })).failedMessages();
  assert.deepEqual(
    kept.map(({ entry, message }) => `${entry} ${message.payload}`),
    ['vm:jobs x', 'vm:unread x'],
  );
});

test('the receiver profile and the queue profile bound what a path takes', async (t) => {
  const app = await run(
    t,
    `
    <vm:connector name="vm" queueTimeout="1">
      <receiver-threading-profile maxThreadsActive="2"/><vm:queue-profile maxOutstandingMessages="1"/>
    </vm:connector>${flow('main', tell('jobs'))}${worker('jobs', PASS)}`,
  );
  const barrier = new Barrier();
  for (let count = 0; count < 3; count++) await app.send('main', barrier);
  await assert.rejects(app.send('main', barrier), /vm:jobs has been full/);
  await settle();
  assert.equal(barrier.waiting, 2);
  barrier.open();
});

test('correlation properties cross any number of endpoints', async (t) => {
  const app = await run(
    t,
    flow('main', `<collection-splitter/>${tell('a')}`) +
      worker('a', ask('b') + tell('c')) +
      responder('b', '') +
      worker('c', note('#[payload] #[message.correlationSequence]/#[message.correlationGroupSize]')),
  );
  await app.send('main', ['x', 'y']);
  assert.deepEqual((await noted(app, 2)).sort(), ['x 1/2', 'y 2/2']);
});

test('a result goes to MULE_REPLYTO, also from a catch strategy, unless MULE_REPLYTO_STOP is set', async (t) => {
  const app = await run(
    t,
    flow('main', `<set-property propertyName="MULE_REPLYTO" value="vm://answers"/>${tell('jobs')}`) +
      worker(
        'jobs',
        `<set-variable variableName="MULE_REPLYTO_STOP" value="#[payload == '0']"/>${PARSE}
      <catch-exception-strategy><set-payload value="caught"/></catch-exception-strategy>`,
      ) +
      worker('answers', note()),
  );
  for (const payload of ['0', '7', 'x']) await app.send('main', payload);
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app).sort(), ['7', 'caught']);
});

test('a rollback undoes the sends, and the message comes again', async (t) => {
  const app = await run(
    t,
    flow('main', tell('jobs')) +
      transacted(
        'jobs',
        `${tell('joined', transaction('ALWAYS_JOIN'))}${tell('implied')}${tell('outside', transaction('NOT_SUPPORTED'))}
      <set-payload value="#[payload.attempt()]"/>`,
      ) +
      ['joined', 'implied', 'outside'].map((path) => worker(path, note(path))).join(''),
  );
  await app.send('main', new Flaky(2));
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app).sort(), ['implied', 'joined', 'outside', 'outside', 'outside']);
  assert.deepEqual(await app.failedMessages(), []);
});

test('a catch strategy commits', async (t) => {
  const app = await run(
    t,
    flow('main', tell('jobs')) +
      worker('out', note()) +
      transacted(
        'jobs',
        `${tell('out')}${PARSE}<catch-exception-strategy>${note('caught')}</catch-exception-strategy>`,
      ),
  );
  await app.send('main', 'x');
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app), ['caught', 'x']);
});

test('a message that never stops failing is stored when the application stops', async (t) => {
  const app = await run(t, flow('main', tell('jobs')) + transacted('jobs', note() + PARSE));
  await app.send('main', 'poison');
  await noted(app, 5);
  await app.stop();
  const kept = await (await run(t, '', { home: app.home })).failedMessages();
  assert.deepEqual(
    kept.map(({ message }) => message.payload),
    ['poison'],
  );
});

test('a transactional scope sends all or nothing, and ALWAYS_JOIN needs a transaction', async (t) => {
  const send = tell('out', transaction('ALWAYS_JOIN'));
  const app = await run(
    t,
    flow('main', `<transactional>${send}${PARSE}${send}</transactional>`) +
      flow('loose', send) +
      worker('out', note()),
  );
  await assert.rejects(app.send('main', 'x'));
  await app.send('main', '1');
  await assert.rejects(app.send('loose'), /no transaction to join/);
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app), ['1', '1']);
});

test('an error that an inner flow left unhandled rolls back, even if its caller catches it', async (t) => {
  const app = await run(
    t,
    flow(
      'main',
      `
    <transactional>${tell('out', transaction('ALWAYS_JOIN'))}<flow-ref name="inner"/><catch-exception-strategy/></transactional>`,
    ) +
      flow('inner', PARSE) +
      worker('out', note()),
  );
  await assert.rejects(app.send('main', 'x'), /already rolled the transaction back/);
  await app.runtime.whenIdle();
  assert.deepEqual(notes(app), []);
});

test('a transacted endpoint takes as many at a time as its connector has receivers', async (t) => {
  const app = await run(
    t,
    `<vm:connector name="vm" numberOfConcurrentTransactedReceivers="2"/>${flow('main', tell('jobs'))}${transacted('jobs', PASS)}`,
  );
  const barrier = new Barrier();
  for (let count = 0; count < 4; count++) await app.send('main', barrier);
  await settle();
  assert.equal(barrier.waiting, 2);
  barrier.open();
  await until(() => barrier.passed === 4);
});

test("another transport's endpoint refuses a VM transaction", () =>
  assertRefused(
    flow('main', `<file:outbound-endpoint path="out">${transaction('NONE')}</file:outbound-endpoint>`),
    /cannot have a vm transaction/,
  ));
