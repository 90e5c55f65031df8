// Exception strategies, and what a caller sees when a flow fails. The expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, refused, scenario } from './harness.mjs';

const inbound = (app, port = app.port) =>
  `<http:inbound-endpoint host="127.0.0.1" port="${port}" exchange-pattern="request-response"/>`;

/** An application whose flow "api" reads the request body as text and runs `steps`. */
const api = (app, steps, others = '') =>
  mule3(`
  <flow name="api">${inbound(app)}<object-to-string-transformer/>${steps}</flow>${others}`);

/** Posts the payload to the backend; the backend's answer becomes the payload. */
const call = (app, path) =>
  `<http:outbound-endpoint host="127.0.0.1" port="${app.backend.port}" path="${path}" method="POST" exchange-pattern="request-response"/>`;

/** Throws a NumberFormatException unless the payload is a whole number. */
const PARSE = '<set-payload value="#[Integer.parseInt(payload)]"/>';

/** Throws a FilterUnacceptedException when the payload is "banned". */
const SCREEN = `<message-filter throwOnUnaccepted="true"><expression-filter expression="#[payload != 'banned']"/></message-filter>`;

const send = (app, body = 'in', headers = {}) => app.http('/', { body, headers });

const answer = async (app, body, headers) => (await send(app, body, headers)).body;

/** The first `count` backend calls, each as its path and body. */
const seen = async (app, count) =>
  (await app.calls(count)).slice(0, count).map(({ url, body }) => `${url} ${body}`);

scenario(
  'with no strategy an error stops the flow, is logged and gives status 500, and the next request is served',
  (app) =>
    api(
      app,
      `
  ${PARSE}<set-payload value="n#[payload]"/>${call(app, 'after')}`,
    ),
  async (app) => {
    const reply = await send(app, 'twelve');
    assert.equal(reply.status, 500);
    assert.match(reply.headers['content-type'], /^text\/plain/);
    assert.notEqual(reply.body, '');
    await app.logged(/ERROR/);
    assert.equal((await send(app, '12')).status, 200);
    assert.deepEqual(await seen(app, 1), ['/after n12']);
  },
);

scenario(
  'a catch strategy chooses the status, headers and body of the response',
  (app) =>
    api(
      app,
      `
  <set-property propertyName="X-Before" value="kept"/>
  ${PARSE}
  <catch-exception-strategy>
    <set-property propertyName="http.status" value="422"/>
    <set-property propertyName="X-Caller" value="#[message.inboundProperties['X-Caller']]"/>
    <set-payload value="not a number: #[payload]"/>
  </catch-exception-strategy>`,
    ),
  async (app) => {
    const { status, headers, body } = await send(app, 'ten', { 'X-Caller': 'bo' });
    assert.deepEqual(
      [status, headers['x-before'], headers['x-caller'], body],
      [422, 'kept', 'bo', 'not a number: ten'],
    );
  },
);

scenario(
  'exception is null outside a handler, and null again after a private flow has caught an error',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="before" value="#[exception == null]"/>
  <flow-ref name="risky"/>
  <set-payload value="#[flowVars.before] #[payload] #[exception == null]"/>`,
      `
  <flow name="risky">${PARSE}<catch-exception-strategy><set-payload value="#[exception == null]"/></catch-exception-strategy></flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'true false true');
  },
);

scenario(
  'causedBy matches a cause or its superclass, and causedExactlyBy only the class itself',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <catch-exception-strategy>
    <set-property propertyName="X-By" value="#[exception.causedBy(java.lang.NumberFormatException)] #[exception.causedBy(java.lang.IllegalArgumentException)] #[exception.causedBy(java.io.IOException)]"/>
    <set-payload value="#[exception.causedExactlyBy(java.lang.NumberFormatException)] #[exception.causedExactlyBy(java.lang.IllegalArgumentException)]"/>
  </catch-exception-strategy>`,
    ),
  async (app) => {
    const reply = await send(app);
    assert.equal(reply.headers['x-by'], 'true true false');
    assert.equal(reply.body, 'true false');
  },
);

scenario(
  'causeException is the root cause, with its own class and message',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <catch-exception-strategy>
    <set-payload value="#[exception.causeException is java.lang.NumberFormatException] #[exception.causeException.message.contains(payload)]"/>
  </catch-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'nine'), 'true true');
  },
);

scenario(
  'a choice strategy runs the first handler whose when is true',
  (app) =>
    api(
      app,
      `
  ${SCREEN}${PARSE}
  <choice-exception-strategy>
    <catch-exception-strategy when="#[exception.causedBy(org.mule.api.routing.filter.FilterUnacceptedException)]">
      <set-payload value="screened"/>
    </catch-exception-strategy>
    <catch-exception-strategy when="#[payload.length() > 5]"><set-payload value="long"/></catch-exception-strategy>
    <catch-exception-strategy><set-payload value="other"/></catch-exception-strategy>
  </choice-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'banned'), 'screened');
    assert.equal(await answer(app, 'eleventy'), 'long');
    assert.equal(await answer(app, 'six'), 'other');
  },
);

scenario(
  'an error that no branch of a choice strategy accepts is unhandled, and a rejecting filter gives status 406',
  (app) =>
    api(
      app,
      `
  ${SCREEN}${PARSE}
  <choice-exception-strategy>
    <catch-exception-strategy when="exception.causedBy(java.lang.NumberFormatException)"><set-payload value="bad number"/></catch-exception-strategy>
  </choice-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'six'), 'bad number');
    assert.equal((await send(app, 'banned')).status, 406);
  },
);

refused(
  'only the last branch of a choice strategy may lack a when',
  (app) =>
    api(
      app,
      `
  <logger/>
  <choice-exception-strategy>
    <catch-exception-strategy><logger/></catch-exception-strategy>
    <catch-exception-strategy when="#[true]"><logger/></catch-exception-strategy>
  </choice-exception-strategy>`,
    ),
  /choice-exception-strategy/,
);

scenario(
  'a rollback strategy runs its steps and the caller still gets status 500',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <rollback-exception-strategy><set-payload value="undo #[payload]"/>${call(app, 'undo')}</rollback-exception-strategy>`,
    ),
  async (app) => {
    assert.equal((await send(app, 'x')).status, 500);
    assert.deepEqual(await seen(app, 1), ['/undo undo x']);
  },
);

scenario(
  'a rollback strategy can choose the HTTP status, but its payload is not the body',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <rollback-exception-strategy>
    <set-payload value="from the handler"/><set-property propertyName="http.status" value="409"/>
  </rollback-exception-strategy>`,
    ),
  async (app) => {
    const { status, body } = await send(app, 'x');
    assert.equal(status, 409);
    assert.doesNotMatch(body, /from the handler/);
  },
);

scenario(
  'a rollback strategy in a private flow runs, then passes the error on to the caller',
  (app) =>
    api(
      app,
      `
  <flow-ref name="risky"/>
  <set-payload value="not reached"/>
  <catch-exception-strategy><set-payload value="caller caught, #[flowVars.undone]"/></catch-exception-strategy>`,
      `
  <flow name="risky">
    ${PARSE}
    <rollback-exception-strategy><set-variable variableName="undone" value="undone"/></rollback-exception-strategy>
  </flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'caller caught, undone');
  },
);

scenario(
  'a transacted VM message is redelivered maxRedeliveryAttempts times, then goes to on-redelivery-attempts-exceeded',
  (app) =>
    api(
      app,
      `
  <vm:outbound-endpoint path="jobs"/>`,
      `
  <flow name="worker">
    <vm:inbound-endpoint path="jobs"><vm:transaction action="ALWAYS_BEGIN"/></vm:inbound-endpoint>
    ${PARSE}
    <rollback-exception-strategy maxRedeliveryAttempts="2">
      ${call(app, 'failed')}
      <on-redelivery-attempts-exceeded>${call(app, 'parked')}</on-redelivery-attempts-exceeded>
    </rollback-exception-strategy>
  </flow>`,
    ),
  async (app) => {
    await send(app, 'x');
    assert.deepEqual(
      (await app.calls(4)).map(({ url }) => url),
      ['/failed', '/failed', '/failed', '/parked'],
    );
    assert.equal(app.backend.requests[3].body, 'x');
  },
);

scenario(
  'default-exception-strategy sends an exception message to its endpoint, and the caller gets status 500',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <default-exception-strategy><vm:outbound-endpoint path="errors"/></default-exception-strategy>`,
      `
  <flow name="errors">
    <vm:inbound-endpoint path="errors"/>
    <set-payload value="#[payload.componentName] #[payload.payload] #[payload.exception != null]"/>${call(app, 'report')}
  </flow>`,
    ),
  async (app) => {
    assert.equal((await send(app, 'x')).status, 500);
    assert.deepEqual(await seen(app, 1), ['/report api x true']);
  },
);

scenario(
  'flows can share a global strategy through exception-strategy ref',
  (app) =>
    api(
      app,
      `
  ${PARSE}<exception-strategy ref="apologise"/>`,
      `
  <catch-exception-strategy name="apologise"><set-payload value="sorry about #[payload]"/></catch-exception-strategy>
  <flow name="second">${inbound(app, app.port2)}<object-to-string-transformer/>${PARSE}<exception-strategy ref="apologise"/></flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'sorry about in');
    assert.equal((await app.http('/', { body: 'x', port: app.port2 })).body, 'sorry about x');
  },
);

scenario(
  'defaultExceptionStrategy-ref covers every flow that has no strategy of its own',
  (app) =>
    api(
      app,
      PARSE,
      `
  <configuration defaultExceptionStrategy-ref="fallback"/>
  <catch-exception-strategy name="fallback"><set-payload value="global"/></catch-exception-strategy>
  <flow name="second">
    ${inbound(app, app.port2)}<object-to-string-transformer/>${PARSE}
    <catch-exception-strategy><set-payload value="own"/></catch-exception-strategy>
  </flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'global');
    assert.equal((await app.http('/', { body: 'x', port: app.port2 })).body, 'own');
  },
);

scenario(
  'an error in a sub-flow goes to the strategy of the calling flow, with the message intact',
  (app) =>
    api(
      app,
      `
  <flow-ref name="risky"/>
  <set-payload value="not reached"/>
  <catch-exception-strategy><set-payload value="caught #[payload] #[flowVars.step]"/></catch-exception-strategy>`,
      `
  <sub-flow name="risky"><set-variable variableName="step" value="inside"/><set-payload value="#[payload]?"/>${PARSE}</sub-flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'caught x? inside');
  },
);

scenario(
  'an error in a private flow with no strategy reaches the caller with its variables but a null payload',
  (app) =>
    api(
      app,
      `
  <flow-ref name="risky"/>
  <set-payload value="not reached"/>
  <catch-exception-strategy>
    <set-payload value="#[payload == null] #[flowVars.step] #[exception.causedBy(java.lang.NumberFormatException)]"/>
  </catch-exception-strategy>`,
      `
  <flow name="risky"><set-variable variableName="step" value="inside"/>${PARSE}</flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'true inside true');
  },
);

scenario(
  'when a private flow catches its error, the caller goes on with the result of the handler',
  (app) =>
    api(
      app,
      `
  <flow-ref name="risky"/>
  <set-payload value="#[payload] #[flowVars.failed] and on"/>
  <catch-exception-strategy><set-payload value="caller caught"/></catch-exception-strategy>`,
      `
  <flow name="risky">
    ${PARSE}<set-payload value="not reached"/>
    <catch-exception-strategy><set-variable variableName="failed" value="yes"/><set-payload value="zero"/></catch-exception-strategy>
  </flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'zero yes and on');
  },
);

scenario(
  'an error inside async does not touch the response, and runs the strategy of the flow on the side',
  (app) =>
    api(
      app,
      `
  <async>${PARSE}</async>
  <set-payload value="accepted"/>
  <catch-exception-strategy><set-payload value="async failed on #[payload]"/>${call(app, 'caught')}</catch-exception-strategy>`,
    ),
  async (app) => {
    const { status, body } = await send(app, 'x');
    assert.deepEqual([status, body], [200, 'accepted']);
    assert.deepEqual(await seen(app, 1), ['/caught async failed on x']);
  },
);

scenario(
  'an unhandled error behind a request-response VM endpoint comes back on the message instead of being thrown',
  (app) =>
    api(
      app,
      `
  <vm:outbound-endpoint path="far" exchange-pattern="request-response"/>
  <set-payload value="went on #[payload == null] #[exception != null]"/>${call(app, 'after')}
  <catch-exception-strategy>${call(app, 'caught')}</catch-exception-strategy>`,
      `
  <flow name="far"><vm:inbound-endpoint path="far" exchange-pattern="request-response"/>${PARSE}</flow>`,
    ),
  async (app) => {
    await send(app, 'x');
    assert.deepEqual(await seen(app, 1), ['/after went on true true']);
  },
);

scenario(
  'an error inside a catch strategy ends the handler, is not caught again and gives status 500',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <catch-exception-strategy>
    ${call(app, 'handler')}<object-to-string-transformer/>${PARSE}${call(app, 'not-reached')}
  </catch-exception-strategy>`,
    ),
  async (app) => {
    assert.equal((await send(app, 'x')).status, 500);
    assert.deepEqual(
      app.backend.requests.map(({ url }) => url),
      ['/handler'],
    );
  },
);

scenario(
  'an unhandled choice with no matching branch gives status 406',
  (app) =>
    api(
      app,
      `
  <choice><when expression="#[payload == 'known']"><set-payload value="routed"/></when></choice>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'known'), 'routed');
    assert.equal((await send(app, 'unknown')).status, 406);
  },
);

scenario(
  'a handler can call a sub-flow, which still sees the exception',
  (app) =>
    api(
      app,
      `
  ${PARSE}<catch-exception-strategy><flow-ref name="describe"/></catch-exception-strategy>`,
      `
  <sub-flow name="describe">
    <choice>
      <when expression="#[exception.causedBy(java.lang.NumberFormatException)]"><set-payload value="digits please"/></when>
      <otherwise><set-payload value="unknown"/></otherwise>
    </choice>
  </sub-flow>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'digits please');
  },
);

scenario(
  'after a caught error, the response blocks of the flow and of its endpoint are skipped',
  (app) =>
    mule3(`
  <flow name="api">
    <http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response">
      <response><append-string-transformer message=" endpoint"/></response>
    </http:inbound-endpoint>
    <object-to-string-transformer/>
    <response><set-payload value="#[payload] flow"/></response>
    ${PARSE}
    <catch-exception-strategy><set-payload value="caught"/></catch-exception-strategy>
  </flow>`),
  async (app) => {
    assert.equal(await answer(app, '1'), '1 flow endpoint');
    assert.equal(await answer(app, 'x'), 'caught');
  },
);

scenario(
  'a caught error is logged unless logException is false',
  (app) =>
    api(
      app,
      `
  ${PARSE}
  <choice-exception-strategy>
    <catch-exception-strategy when="#[payload == 'hush']" logException="false"><logger level="INFO" message="handled #[payload]"/></catch-exception-strategy>
    <catch-exception-strategy><logger level="INFO" message="handled #[payload]"/></catch-exception-strategy>
  </choice-exception-strategy>`,
    ),
  async (app) => {
    await send(app, 'hush');
    await app.logged(/handled hush/);
    assert.doesNotMatch(app.log(), /ERROR/);
    await send(app, 'shout');
    await app.logged(/ERROR/);
  },
);
