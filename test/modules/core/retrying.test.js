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
  worker,
} from '../../support/flows.js';

const retrying = (attributes, steps, pause = 1) =>
  `<until-successful millisBetweenRetries="${pause}" ${attributes}>${steps}</until-successful>`;

const STORED = 'objectStore-ref="_defaultInMemoryObjectStore"';

test('a synchronous attempt starts from the original variables, and a reply with an exception is a failure', async (t) => {
  const app = await run(
    t,
    responder('far', PARSE) +
      flow(
        'main',
        retrying(
          'synchronous="true" maxRetries="1"',
          `${note('#[flowVars.v]')}<set-variable variableName="v" value="set"/>${ask('far')}`,
        ),
      ),
  );
  await assert.rejects(
    app.send('main', 'x'),
    (failure) =>
      failure.errorType === 'MULE:RETRY_EXHAUSTED' && failure.causedBy('java.lang.NumberFormatException'),
  );
  assert.deepEqual(notes(app), ['null', 'null']);
  assert.equal((await app.call('main', '1')).variables.get('v'), 'set');
});

test('the flow goes on with ackExpression while the stored message is retried', async (t) => {
  const attributes = `${STORED} ackExpression="#['queued']" failureExpression="#[flowVars['process.attempt.count'] != 3]"`;
  const app = await run(t, flow('main', retrying(attributes, note())));
  assert.equal(await app.send('main', 'x'), 'queued');
  await noted(app, 3);
  await app.stop();
  assert.deepEqual(notes(app), ['x', 'x', 'x']);
});

test("an exhausted message goes to the dead letter queue, the flow's strategy, or the failed-message store", async (t) => {
  const once = (attributes = '') =>
    retrying(`${STORED} maxRetries="1" ${attributes}`, `<set-payload value="changed"/>${PARSE}`);
  const app = await run(
    t,
    `<vm:endpoint name="letters" path="dead"/>${worker('dead', note('endpoint #[payload]'))}
    <sub-flow name="park">${note('flow #[payload]')}</sub-flow>
    ${flow('a', once('deadLetterQueue-ref="letters"'))}${flow('b', once('deadLetterQueue-ref="park"'))}${flow('d', once())}
    ${flow('c', `${once()}<catch-exception-strategy>${note('#[payload] #[exception.causedBy(org.mule.retry.RetryPolicyExhaustedException)]')}</catch-exception-strategy>`)}`,
  );
  for (const name of 'abcd') await app.send(name, name);
  assert.deepEqual((await noted(app, 3)).sort(), ['c true', 'endpoint a', 'flow b']);
  assert.deepEqual(
    (await failed(app)).map(({ message }) => message.payload),
    ['d'],
  );
});

test('a waiting retry does not hold a redeployment up, and the next version makes it', async (t) => {
  const old = await run(t, flow('main', retrying(`${STORED} maxRetries="1000"`, note() + PARSE, 200)));
  await old.send('main', 'x', { variables: { v: 'kept' } });
  await noted(old, 1);
  await old.stop();
  assert.doesNotMatch(old.log(), /unfinished/);
  const next = await run(
    t,
    flow('main', retrying(STORED, note("#[payload] #[flowVars.v] #[flowVars['process.attempt.count'] > 1]"))),
    { home: old.home },
  );
  assert.deepEqual(await noted(next, 1), ['x kept true']);
});

test('the threading profile limits the attempts at work', async (t) => {
  const app = await run(
    t,
    flow('main', retrying(STORED, `<threading-profile maxThreadsActive="2"/>${PASS}`)),
  );
  const barrier = new Barrier();
  for (let count = 0; count < 4; count++) await app.send('main', barrier);
  await until(() => barrier.waiting >= 2);
  await settle();
  assert.equal(barrier.waiting, 2);
  barrier.open();
  await until(() => barrier.passed === 4);
});

test('a payload that cannot be stored fails its sender', async (t) => {
  const app = await run(t, flow('main', retrying(STORED, note())));
  await assert.rejects(app.send('main', [1].values()), (failure) =>
    failure.causedBy('java.io.NotSerializableException'),
  );
});

test('contradictory settings are refused', async () => {
  await assertRefused(
    flow('main', retrying(`synchronous="true" ${STORED}`, note())),
    /takes no object store/,
  );
  await assertRefused(flow('main', retrying('secondsBetweenRetries="1"', note())), /not both/);
  await assertRefused(
    flow('main', retrying('objectStore-ref="nope"', note())),
    /no object store named "nope"/,
  );
});
