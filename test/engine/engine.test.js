import assert from 'node:assert/strict';
import { test } from 'node:test';
import { chain } from '#dist/engine/chain.js';
import { CrashGuard } from '#dist/engine/crash-guard.js';
import { Event } from '#dist/engine/event.js';
import { Flow } from '#dist/engine/flow.js';
import { Gate } from '#dist/engine/gate.js';
import { STOP } from '#dist/engine/processor.js';
import { Transaction } from '#dist/engine/transaction.js';
import { WorkQueue } from '#dist/engine/work-queue.js';
import { Message } from '#dist/payload/message.js';
import { run, until } from '../support/application.js';
import { Barrier, failed, settle } from '../support/flows.js';

const steps = (...actions) =>
  actions.map((action, index) => ({
    action,
    origin: { element: `step${index}`, location: { file: 'a.xml', line: index + 1, column: 1 } },
  }));

const fail = () => {
  throw new Error('spoiled');
};

async function engine(t, options) {
  const app = await run(t, '', options);
  const flowOf = (...actions) =>
    new Flow(app.runtime, {
      name: 'main',
      steps: steps(...actions),
      processing: { mode: 'default' },
      started: true,
    });
  const eventOf = (payload, flow = flowOf()) => new Event(new Message(payload), flow, app.runtime.hold());
  /** Submits as a source does, which releases its own share of the hold. */
  async function submit(queue, payload, work) {
    const event = eventOf(payload);
    try {
      await queue.submit(event, work);
    } finally {
      event.hold.release();
    }
  }
  return { app, runtime: app.runtime, flowOf, eventOf, submit };
}

const looseEvent = () => new Event(new Message('secret payload'), { name: 'main' });

test('a chain stays synchronous until a step waits, and ends at STOP', async () => {
  const seen = [];
  assert.equal(
    chain(
      steps(
        () => seen.push(1),
        () => STOP,
        fail,
      ),
    )(looseEvent()),
    STOP,
  );
  const pending = chain(
    steps(
      async () => seen.push(2),
      () => seen.push(3),
    ),
  )(looseEvent());
  assert.deepEqual(seen, [1, 2]);
  await pending;
  assert.deepEqual(seen, [1, 2, 3]);
});

test('a failure names its step and its cause, and not the payload', async () => {
  const failure = await chain(steps(async () => {}, fail))(looseEvent()).catch((error) => error);
  assert.match(
    failure.describe(),
    /in flow "main" at <step1> \(a\.xml:2:1\)\njava\.lang\.RuntimeException: spoiled/,
  );
  assert.doesNotMatch(failure.describe(), /secret/);
});

test('an interceptor ends its flow only if none before it reads the result', () => {
  const told = [];
  const interceptor = (isTransparent) => ({
    isTransparent,
    wrap(next, endsFlow) {
      told.unshift(endsFlow);
      return next;
    },
  });
  chain(steps(interceptor(true), interceptor(false), interceptor(true)), true);
  assert.deepEqual(told.splice(0), [true, true, false]);
  chain(steps(interceptor(true)));
  assert.deepEqual(told, [false]);
});

test('a copy has its own variables, and a branch shares them', () => {
  const event = looseEvent();
  event.copy().variables.set('copied', 1);
  event.branch().variables.set('branched', 1);
  assert.deepEqual(Array.from(event.variables.keys()), ['branched']);
});

test('a hold cleans up after its last release, latest first, whatever fails', async (t) => {
  const { app, runtime } = await engine(t);
  const hold = runtime.hold();
  const order = [];
  for (const cleanUp of [() => order.push('first'), fail, () => order.push('last')]) hold.onEnd(cleanUp);
  hold.retain();
  hold.release();
  assert.deepEqual([order, runtime.inFlight], [[], 1]);
  hold.release();
  await runtime.whenIdle();
  assert.deepEqual(order, ['last', 'first']);
  assert.match(app.log(), /Cleaning up after a message failed: spoiled/);
});

test('a full work queue holds its sender up until there is room', async (t) => {
  const { runtime, submit } = await engine(t);
  const barrier = new Barrier();
  const queue = new WorkQueue(runtime, { entry: 'q', concurrency: 2, capacity: 1 });
  let accepted = 0;
  for (let count = 0; count < 5; count++)
    void submit(queue, count, () => barrier.pass()).then(() => accepted++);
  await settle();
  assert.deepEqual([barrier.waiting, accepted], [2, 3]);
  barrier.open();
  await runtime.whenIdle();
  assert.deepEqual([barrier.passed, accepted], [5, 5]);
});

test('a work queue with no capacity takes what can start at once, and the rest when it can', async (t) => {
  const { runtime, submit } = await engine(t);
  const barrier = new Barrier();
  const queue = new WorkQueue(runtime, { entry: 'q', concurrency: 1, capacity: 0 });
  const sent = Promise.all([1, 2, 3].map((job) => submit(queue, job, () => barrier.pass())));
  await until(() => barrier.waiting === 1);
  barrier.open();
  await sent;
  await runtime.whenIdle();
  assert.equal(barrier.passed, 3);
});

test('a sender that waits too long for room fails', async (t) => {
  const { runtime, submit } = await engine(t);
  const queue = new WorkQueue(runtime, { entry: 'q', capacity: 0, waitMs: 1, paused: true });
  await assert.rejects(submit(queue, 'x', fail), { errorType: 'MULE:OVERLOAD' });
});

test('a queued message that fails is stored as it came in, even with a part that cannot be', async (t) => {
  const { app, runtime, submit } = await engine(t);
  await submit(new WorkQueue(runtime, { entry: 'q' }), ['kept', [1].values()], (event) => {
    event.message.setPayload('changed');
    fail();
  });
  const [{ version, entry, error, message }] = await failed(app);
  assert.deepEqual([version, entry, error.message, message.payload[0]], [1, 'q', 'spoiled', 'kept']);
});

test('a delivery is acknowledged only once every copy is finished or stored', async (t) => {
  const { app, runtime, flowOf, eventOf } = await engine(t, { limits: { failedMessages: 1 } });
  const queue = new WorkQueue(runtime, { entry: 'q' });
  const deliver = (action) => flowOf(action).intakeFor({}).deliver(eventOf('x'), 'identity');
  const failingAside = (event) => queue.submit(event.copy(), fail);
  assert.equal(await deliver(() => {}), true);
  assert.equal(await deliver(fail), false);
  assert.equal(await deliver(failingAside), true);
  assert.equal(await deliver(failingAside), false, 'the store is full');
  assert.equal((await app.failedMessages()).length, 1);
});

test('what is unfinished at the end of a drain is stored', async (t) => {
  const { app, runtime, submit } = await engine(t);
  await submit(new WorkQueue(runtime, { entry: 'q' }), 'slow', () => new Barrier().pass());
  await app.stop(10);
  const [{ message, error }] = await (await run(t, '', { home: app.home })).failedMessages();
  assert.deepEqual(
    [message.payload, error.message],
    ['slow', 'The application stopped before this message was finished'],
  );
});

test('a message that was at work in three crashes is given up', async (t) => {
  const { runtime } = await engine(t);
  const outcomes = [];
  for (let start = 0; start < 4; start++) {
    const crashed = new Promise((resolve) => {
      const neverEnds = () => new Promise(() => resolve('ran'));
      void new CrashGuard(runtime.storage).run('poison', neverEnds, async (crashes) => resolve(crashes));
    });
    outcomes.push(await crashed);
  }
  assert.deepEqual(outcomes, ['ran', 'ran', 'ran', 3]);
});

test('a gate lets a limited number in, in order, and a failure frees its place', async () => {
  const gate = new Gate(1);
  const order = [];
  const tasks = [fail, () => order.push('second'), () => order.push('third')];
  await Promise.allSettled(tasks.map((task) => gate.run(task)));
  assert.deepEqual([order, gate.isIdle], [['second', 'third'], true]);
});

test('a transaction commits its first resource last, and rolls back what a failed commit leaves', async () => {
  const calls = [];
  const transaction = new Transaction();
  for (const name of ['source', 'broken', 'sends']) {
    await transaction.join({}, () => ({
      commit: () => (name === 'broken' ? fail() : calls.push(`commit ${name}`)),
      rollback: () => calls.push(`roll back ${name}`),
    }));
  }
  await assert.rejects(transaction.commit(), /spoiled/);
  assert.deepEqual(calls, ['commit sends', 'roll back source', 'roll back broken']);
  assert.throws(() => transaction.join({}, fail), /is over/);
});
