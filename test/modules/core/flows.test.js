import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run, until } from '../../support/application.js';
import { assertRefused, Barrier, failed, flow, PARSE, PASS, settle, tell } from '../../support/flows.js';

test("a named strategy limits how many of a flow's messages run at a time", async (t) => {
  const app = await run(
    t,
    `
    <queued-asynchronous-processing-strategy name="three" maxThreads="3"/>${flow('main', tell('jobs'))}
    <flow name="jobs" processingStrategy="three"><vm:inbound-endpoint path="jobs"/>${PASS}</flow>`,
  );
  const barrier = new Barrier();
  for (let count = 0; count < 8; count++) await app.send('main', barrier);
  await settle();
  assert.equal(barrier.waiting, 3);
  barrier.open();
  await until(() => barrier.passed === 8);
});

test('ABORT fails the sender when every place is taken', async (t) => {
  const app = await run(
    t,
    `<asynchronous-processing-strategy name="one" maxThreads="1" poolExhaustedAction="ABORT"/>
    ${flow('main', `<async processingStrategy="one">${PASS}</async>`)}`,
  );
  const barrier = new Barrier();
  await app.send('main', barrier);
  await assert.rejects(app.send('main', barrier), { errorType: 'MULE:OVERLOAD' });
  barrier.open();
});

test('strategies that would lose messages, or cannot work, are refused', async () => {
  await assertRefused(
    '<asynchronous-processing-strategy name="s" poolExhaustedAction="DISCARD"/>',
    /would lose messages/,
  );
  await assertRefused(
    flow('main', '<async processingStrategy="synchronous"><logger/></async>'),
    /needs an asynchronous strategy/,
  );
  await assertRefused(
    '<flow name="main" processingStrategy="missing"><logger/></flow>',
    /no processing strategy named/,
  );
});

test('an asynchronous flow refuses a caller that waits', async (t) => {
  const app = await run(t, '<flow name="main" processingStrategy="asynchronous"><logger/></flow>');
  await assert.rejects(app.send('main'), /Unable to process a synchronous event asynchronously/);
});

test('an unhandled error in async is stored with the variables that it began with', async (t) => {
  const app = await run(
    t,
    flow('main', `<async><set-variable variableName="v" value="changed"/>${PARSE}</async>`),
  );
  assert.equal(await app.send('main', 'x', { variables: { v: 'original' } }), 'x');
  const [{ entry, variables }] = await failed(app);
  assert.match(entry, /^async:mule-config\.xml:/);
  assert.equal(variables.get('v'), 'original');
});

test('endless recursion is an error, not a crash', async (t) => {
  const app = await run(
    t,
    `${flow('main', '<flow-ref name="again"/>')}<sub-flow name="again"><flow-ref name="again"/></sub-flow>`,
  );
  await assert.rejects(app.send('main'), /past the limit of 5000 levels/);
});

test('a flow-ref to a name that does not exist fails the deployment, or the message that gave it', async (t) => {
  await assertRefused(flow('main', '<flow-ref name="nope"/>'), /named "nope"/);
  const app = await run(t, flow('main', '<flow-ref name="#[payload]"/>'));
  await assert.rejects(app.send('main', 'nope'), /no flow named "nope"/);
});
