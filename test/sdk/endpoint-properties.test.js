import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../support/application.js';
import { ask, assertRefused, flow, responder } from '../support/flows.js';

test("an inbound endpoint's properties become flow variables, also through a global endpoint", async (t) => {
  const app = await run(
    t,
    `<endpoint name="shared" address="vm://in?method=price"><property key="desk" value="7"/></endpoint>
    <flow name="far">
      <inbound-endpoint ref="shared"><properties>
        <spring:entry key="floor" value="2"/><spring:entry key="exchange-pattern" value="request-response"/>
      </properties></inbound-endpoint>
      <set-payload value="#[flowVars.desk] #[flowVars.floor] #[flowVars.method]"/>
    </flow>${flow('main', ask('in'))}`,
  );
  assert.equal(await app.send('main'), '7 2 price');
});

test("an outbound endpoint's property is a variable for its transformers, and is not sent", async (t) => {
  const endpoint = `<vm:outbound-endpoint path="in" exchange-pattern="request-response">
    <set-payload value="#[flowVars.desk]"/><property key="desk" value="7"/></vm:outbound-endpoint>`;
  const app = await run(
    t,
    flow('main', endpoint) +
      responder('in', '<set-payload value="#[payload] #[message.inboundProperties.desk]"/>'),
  );
  assert.equal(await app.send('main'), '7 null');
});

test('an unknown parameter of an address is refused', () =>
  assertRefused(
    flow('main', '<outbound-endpoint address="vm://in?conector=x"/>'),
    /has no setting "conector"/,
  ));
