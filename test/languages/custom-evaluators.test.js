import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, mule3, run } from '../support/application.js';

const flow = (value) => `<flow name="main"><set-payload value="${value}"/></flow>`;
const withEvaluator = (value) => ({
  'mule-config.xml': mule3(`${flow(value)}<spring:bean id="shouter" class="com.acme.Shouter"/>`),
  'classes/com/acme/Shouter.js': `export default class {
    getName() { return 'shout'; }
    evaluate(expression, message) { return (expression + message.getPayload()).toUpperCase(); }
  }`,
});

test("the application's own evaluator serves as a prefix", async (t) => {
  assert.equal(await (await run(t, withEvaluator('say #[shout:hi ]'))).send('main', 'ann'), 'say HI ANN');
});

test('a prefix that no evaluator has fails the deployment, with or without classes', async (t) => {
  await assert.rejects(
    run(t, withEvaluator('#[shuot:hi]')),
    /mule-config.xml:\d+:\d+.*no evaluator named "shuot"[^]*"shout"/,
  );
  const [fault] = await faultsOf(flow('#[heder:a]'));
  assert.deepEqual([fault.code, fault.suggestion], ['invalid-expression', 'Did you mean "header"?']);
});
