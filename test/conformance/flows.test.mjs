// Flows, and how far variables and properties travel. The expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, scenario, until } from './harness.mjs';

const inbound = (app, children = '') =>
  `<http:inbound-endpoint host="127.0.0.1" port="${app.port}" exchange-pattern="request-response">${children}</http:inbound-endpoint>`;

/** An application whose flow "api" reads the request body as text and runs `steps`. */
const api =
  (steps, others = '') =>
  (app) =>
    mule3(`
  <flow name="api">${inbound(app)}<object-to-string-transformer/>${steps}</flow>${others}`);

const send = (app, body = 'in', headers = {}) => app.http('/', { body, headers });

const answer = async (app, body, headers) => (await send(app, body, headers)).body;

/** Waits for a log line holding `tag(...)`, and returns what is between the brackets. */
const noted = (app, tag) =>
  until(() => app.log().match(new RegExp(`${tag}\\((.*)\\)`))?.[1], `a ${tag} log line`);

scenario(
  'processors run in order and the last payload is the HTTP response',
  api(`
  <set-payload value="#[payload]-one"/>
  <set-payload value="#[payload]-two"/>`),
  async (app) => {
    const reply = await send(app, 'zero');
    assert.equal(reply.status, 200);
    assert.equal(reply.body, 'zero-one-two');
  },
);

scenario(
  'a flow variable can be read by dot, by index and by its bare name',
  api(`
  <set-variable variableName="colour" value="teal"/>
  <set-payload value="#[flowVars.colour] #[flowVars['colour']] #[colour]"/>`),
  async (app) => {
    assert.equal(await answer(app), 'teal teal teal');
  },
);

scenario(
  'variables and properties that were never set read as null',
  api(`
  <set-payload value="#[flowVars.a] #[sessionVars.a] #[message.inboundProperties.a] #[message.outboundProperties.a]"/>`),
  async (app) => {
    assert.equal(await answer(app), 'null null null null');
  },
);

scenario(
  'variables of one request are not seen by the next',
  api(`
  <set-payload value="#[flowVars.last] #[sessionVars.last]"/>
  <set-variable variableName="last" value="flow"/>
  <set-session-variable variableName="last" value="session"/>`),
  async (app) => {
    assert.equal(await answer(app), 'null null');
    assert.equal(await answer(app), 'null null');
  },
);

scenario(
  'a lone expression keeps its type, while literal and mixed values are text',
  api(`
  <set-variable variableName="number" value="#[20]"/>
  <set-variable variableName="literal" value="20"/>
  <set-variable variableName="mixed" value="#[2]#[0]"/>
  <set-payload value="#[flowVars.number + 1] #[flowVars.literal + 1] #[flowVars.mixed + 1]"/>`),
  async (app) => {
    assert.equal(await answer(app), '21 201 201');
  },
);

scenario(
  'flow variables, session variables and outbound properties of one name are separate',
  api(`
  <set-variable variableName="owner" value="flow"/>
  <set-session-variable variableName="owner" value="session"/>
  <set-property propertyName="owner" value="outbound"/>
  <set-payload value="#[flowVars.owner] #[sessionVars.owner] #[message.outboundProperties.owner] #[message.inboundProperties.owner]"/>`),
  async (app) => {
    assert.equal(await answer(app, 'in', { owner: 'inbound' }), 'flow session outbound inbound');
  },
);

scenario(
  'a bare name finds the flow variable first and the session variable once that is removed',
  api(`
  <set-session-variable variableName="tier" value="session"/>
  <set-variable variableName="tier" value="flow"/>
  <set-payload value="#[tier]"/>
  <remove-variable variableName="tier"/>
  <set-payload value="#[payload] #[tier]"/>`),
  async (app) => {
    assert.equal(await answer(app), 'flow session');
  },
);

scenario(
  'variable and property names ignore case',
  api(`
  <set-variable variableName="orderId" value="1"/>
  <set-variable variableName="ORDERID" value="2"/>
  <set-property propertyName="X-Depot" value="north"/>
  <set-payload value="#[flowVars.orderId] #[flowVars['orderid']] #[message.outboundProperties['x-depot']] #[message.inboundProperties['X-CALLER']]"/>`),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'x-caller': 'ann' }), '2 2 north ann');
  },
);

scenario(
  'setting a variable or a property to null removes it',
  api(`
  <set-variable variableName="note" value="kept"/>
  <set-property propertyName="X-Note" value="kept"/>
  <set-variable variableName="note" value="#[null]"/>
  <set-property propertyName="X-Note" value="#[null]"/>
  <set-payload value="has #[flowVars.containsKey('note')]"/>`),
  async (app) => {
    const reply = await send(app);
    assert.equal(reply.body, 'has false');
    assert.equal(reply.headers['x-note'], undefined);
  },
);

scenario(
  'remove-variable and remove-session-variable take a name or a wildcard',
  api(`
  <set-variable variableName="tmpA" value="1"/>
  <set-variable variableName="tmpB" value="2"/>
  <set-variable variableName="keep" value="3"/>
  <set-session-variable variableName="user" value="4"/>
  <set-session-variable variableName="role" value="5"/>
  <remove-variable variableName="tmp*"/>
  <remove-variable variableName="neverSet"/>
  <remove-session-variable variableName="user"/>
  <set-payload value="#[flowVars.tmpA] #[flowVars.tmpB] #[flowVars.keep] #[sessionVars.user] #[sessionVars.role]"/>`),
  async (app) => {
    assert.equal(await answer(app), 'null null 3 null 5');
  },
);

scenario(
  'outbound properties become response headers, while variables and request headers do not',
  api(`
  <set-property propertyName="X-Out" value="yes"/>
  <set-property propertyName="http.status" value="202"/>
  <set-variable variableName="X-Var" value="no"/>`),
  async (app) => {
    const { status, headers } = await send(app, 'in', { 'X-In': 'no' });
    assert.deepEqual(
      [status, headers['x-out'], headers['x-var'], headers['x-in']],
      [202, 'yes', undefined, undefined],
    );
  },
);

scenario(
  'a sub-flow works on the message and variables of its caller',
  api(
    `
  <set-variable variableName="before" value="b"/>
  <flow-ref name="step"/>
  <set-payload value="#[payload] #[flowVars.inside] #[sessionVars.inside] #[message.outboundProperties.inside]"/>`,
    `
  <sub-flow name="step">
    <set-payload value="#[payload]/#[flowVars.before]/#[message.inboundProperties['X-In']]"/>
    <set-variable variableName="inside" value="v"/>
    <set-session-variable variableName="inside" value="s"/>
    <set-property propertyName="inside" value="p"/>
  </sub-flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-In': 'h' }), 'in/b/h v s p');
  },
);

scenario(
  'flow-ref to a private flow carries variables and properties there and back',
  api(
    `
  <set-variable variableName="before" value="b"/>
  <set-property propertyName="before" value="o"/>
  <flow-ref name="step"/>
  <set-payload value="#[payload] #[flowVars.inside] #[message.outboundProperties.inside] #[message.inboundProperties['X-In']]"/>`,
    `
  <flow name="step">
    <set-payload value="#[flowVars.before]/#[message.outboundProperties.before]/#[message.inboundProperties.before]"/>
    <set-variable variableName="inside" value="v"/>
    <set-property propertyName="inside" value="p"/>
  </flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-In': 'h' }), 'b/o/null v p h');
  },
);

scenario(
  'flow.name is the caller inside a sub-flow and the callee inside a private flow',
  api(
    `
  <flow-ref name="fragment"/>
  <flow-ref name="callee"/>
  <logger level="INFO" message="afterwards(#[flow.name])"/>`,
    `
  <sub-flow name="fragment"><logger level="INFO" message="inFragment(#[flow.name])"/></sub-flow>
  <flow name="callee"><logger level="INFO" message="inCallee(#[flow.name])"/></flow>`,
  ),
  async (app) => {
    await send(app);
    assert.equal(await noted(app, 'inFragment'), 'api');
    assert.equal(await noted(app, 'inCallee'), 'callee');
    assert.equal(await noted(app, 'afterwards'), 'api');
  },
);

scenario(
  'a flow can call itself through flow-ref',
  api(
    `
  <set-variable variableName="left" value="#[3]"/>
  <flow-ref name="countDown"/>`,
    `
  <flow name="countDown">
    <set-payload value="#[payload] #[flowVars.left]"/>
    <set-variable variableName="left" value="#[flowVars.left - 1]"/>
    <choice>
      <when expression="#[flowVars.left > 0]"><flow-ref name="countDown"/></when>
      <otherwise><set-payload value="#[payload] go"/></otherwise>
    </choice>
  </flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'ready'), 'ready 3 2 1 go');
  },
);

scenario(
  'a flow-ref whose name is an expression picks a flow or a sub-flow for each message',
  api(
    `
  <flow-ref name="#[payload]"/>`,
    `
  <flow name="create"><set-payload value="created"/></flow>
  <sub-flow name="cancel"><set-payload value="cancelled"/></sub-flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'create'), 'created');
    assert.equal(await answer(app, 'cancel'), 'cancelled');
    assert.equal(await answer(app, 'create'), 'created');
  },
);

scenario(
  'a request-response VM hop turns outbound properties into inbound ones and leaves flow variables behind',
  api(
    `
  <set-variable variableName="v" value="flow"/>
  <set-property propertyName="p" value="property"/>
  <vm:outbound-endpoint path="far" exchange-pattern="request-response"/>`,
    `
  <flow name="far">
    <vm:inbound-endpoint path="far" exchange-pattern="request-response"/>
    <set-payload value="#[payload] #[flowVars.v] #[message.inboundProperties.p] #[message.outboundProperties.p] #[message.inboundProperties['X-In']]"/>
  </flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-In': 'h' }), 'in null property null null');
  },
);

scenario(
  'after a request-response VM call the caller keeps its variables, and the reply replaces its properties',
  api(
    `
  <set-variable variableName="mine" value="kept"/>
  <set-property propertyName="sent" value="x"/>
  <vm:outbound-endpoint path="far" exchange-pattern="request-response"/>
  <set-payload value="vars #[flowVars.mine] #[flowVars.theirs]; inbound #[message.inboundProperties.reply] #[message.inboundProperties['X-In']]; outbound #[message.outboundProperties.reply] #[message.outboundProperties.sent]"/>`,
    `
  <flow name="far">
    <vm:inbound-endpoint path="far" exchange-pattern="request-response"/>
    <set-variable variableName="mine" value="overwritten"/>
    <set-variable variableName="theirs" value="t"/>
    <set-property propertyName="reply" value="r"/>
  </flow>`,
  ),
  async (app) => {
    assert.equal(
      await answer(app, 'in', { 'X-In': 'h' }),
      'vars kept null; inbound r null; outbound null null',
    );
  },
);

// As documented. The last 3.9 patch releases carry the session over an endpoint only when mule.session.sign.secretKey is set.
scenario(
  'session variables cross request-response and one-way VM endpoints',
  api(
    `
  <set-session-variable variableName="user" value="ann"/>
  <vm:outbound-endpoint path="far" exchange-pattern="request-response"/>`,
    `
  <flow name="far">
    <vm:inbound-endpoint path="far" exchange-pattern="request-response"/>
    <vm:outbound-endpoint path="jobs" exchange-pattern="one-way"/>
    <set-payload value="#[sessionVars.user]"/>
  </flow>
  <flow name="worker">
    <vm:inbound-endpoint path="jobs" exchange-pattern="one-way"/>
    <logger level="INFO" message="worker(#[sessionVars.user])"/>
  </flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app), 'ann');
    assert.equal(await noted(app, 'worker'), 'ann');
  },
);

scenario(
  'payloads and properties cross a VM endpoint as objects, not as text',
  api(
    `
  <set-payload value="#[['sku': 'A7', 'count': 4]]"/>
  <set-property propertyName="price" value="#[5]"/>
  <vm:outbound-endpoint path="far" exchange-pattern="request-response"/>`,
    `
  <flow name="far">
    <vm:inbound-endpoint path="far" exchange-pattern="request-response"/>
    <set-payload value="#[payload.sku] #[payload.count + message.inboundProperties.price]"/>
  </flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app), 'A7 9');
  },
);

scenario(
  'VM endpoints are one-way by default: the receiver gets a copy and the sender goes on with its own message',
  api(
    `
  <set-variable variableName="v" value="flow"/>
  <set-property propertyName="p" value="property"/>
  <vm:outbound-endpoint path="jobs"/>
  <set-payload value="#[payload] #[flowVars.v] #[message.outboundProperties.p] #[message.inboundProperties['X-In']]"/>`,
    `
  <flow name="worker">
    <vm:inbound-endpoint path="jobs"/>
    <logger level="INFO" message="worker(#[payload] #[flowVars.v] #[message.inboundProperties.p])"/>
    <set-payload value="changed by the worker"/>
  </flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'job', { 'X-In': 'h' }), 'job flow property h');
    assert.equal(await noted(app, 'worker'), 'job null property');
  },
);

scenario(
  'the path of a VM outbound endpoint can be an expression',
  api(
    `
  <vm:outbound-endpoint path="desk.#[payload]" exchange-pattern="request-response"/>`,
    `
  <flow name="sales"><vm:inbound-endpoint path="desk.sales" exchange-pattern="request-response"/><set-payload value="sales here"/></flow>
  <flow name="help"><vm:inbound-endpoint path="desk.help" exchange-pattern="request-response"/><set-payload value="help here"/></flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app, 'help'), 'help here');
    assert.equal(await answer(app, 'sales'), 'sales here');
  },
);

scenario(
  'in a one-way flow, a private flow runs on the side unless its processingStrategy is synchronous',
  api(
    `
  <vm:outbound-endpoint path="jobs" exchange-pattern="one-way"/>`,
    `
  <flow name="worker">
    <vm:inbound-endpoint path="jobs" exchange-pattern="one-way"/>
    <flow-ref name="unspecified"/>
    <flow-ref name="synchronous"/>
    <logger level="INFO" message="worker(#[payload])"/>
  </flow>
  <flow name="unspecified">
    <set-payload value="#[payload]+unspecified"/>
    <logger level="INFO" message="side(#[payload])"/>
  </flow>
  <flow name="synchronous" processingStrategy="synchronous"><set-payload value="#[payload]+synchronous"/></flow>`,
  ),
  async (app) => {
    await send(app, 'job');
    assert.equal(await noted(app, 'worker'), 'job+synchronous');
    assert.equal(await noted(app, 'side'), 'job+unspecified');
  },
);

scenario(
  'async works on a copy, so its changes never reach the main flow',
  api(`
  <set-variable variableName="state" value="main"/>
  <async>
    <set-payload value="#[payload] in async"/>
    <set-variable variableName="state" value="async"/>
    <set-property propertyName="X-Async" value="yes"/>
    <logger level="INFO" message="side(#[payload])"/>
  </async>
  <set-payload value="#[payload] #[flowVars.state]"/>`),
  async (app) => {
    const reply = await send(app, 'order');
    assert.equal(reply.body, 'order main');
    assert.equal(reply.headers['x-async'], undefined);
    assert.equal(await noted(app, 'side'), 'order in async');
  },
);

scenario(
  'response blocks run after the rest of the flow, the last one first',
  api(`
  <response><set-payload value="#[payload] outer"/></response>
  <set-payload value="#[payload] a"/>
  <response><set-payload value="#[payload] inner"/></response>
  <set-payload value="#[payload] b"/>`),
  async (app) => {
    assert.equal(await answer(app), 'in a b inner outer');
  },
);

scenario(
  'transformers inside an inbound endpoint run before the flow, and its response block after it',
  (app) =>
    mule3(`
  <flow name="api">
    ${inbound(
      app,
      `
      <set-variable variableName="trail" value="endpoint"/>
      <response><set-property propertyName="X-Trail" value="#[payload] endpoint-response"/></response>`,
    )}
    <response><set-payload value="#[payload] flow-response"/></response>
    <set-payload value="#[flowVars.trail] flow"/>
  </flow>`),
  async (app) => {
    assert.equal((await send(app)).headers['x-trail'], 'endpoint flow flow-response endpoint-response');
  },
);

scenario(
  'catch-exception-strategy takes over from the failing step, with the message as it was then',
  api(`
  <set-variable variableName="stage" value="parsing"/>
  <set-payload value="#[payload]!"/>
  <set-payload value="#[Integer.parseInt(payload)]"/>
  <set-variable variableName="stage" value="done"/>
  <catch-exception-strategy><set-payload value="failed #[flowVars.stage] #[payload]"/></catch-exception-strategy>`),
  async (app) => {
    const reply = await send(app, 'seven');
    assert.equal(reply.status, 200);
    assert.equal(reply.body, 'failed parsing seven!');
  },
);

scenario(
  'flow-ref to a flow with initialState stopped is an error',
  api(
    `
  <flow-ref name="dormant"/>
  <catch-exception-strategy><set-payload value="not running"/></catch-exception-strategy>`,
    `
  <flow name="dormant" initialState="stopped"><set-payload value="ran"/></flow>`,
  ),
  async (app) => {
    assert.equal(await answer(app), 'not running');
  },
);

scenario(
  'logger writes its evaluated message, hides DEBUG by default and leaves the payload alone',
  api(`
  <logger level="DEBUG" message="quiet(#[payload])"/>
  <logger level="WARN" category="shop.orders" message="loud(#[payload] x#[1 + 1])"/>`),
  async (app) => {
    assert.equal(await answer(app, 'tea'), 'tea');
    assert.equal(await noted(app, 'loud'), 'tea x2');
    const [line] = app.log().match(/^.*loud\(.*$/m);
    assert.match(line, /WARN/);
    assert.match(line, /shop\.orders/);
    assert.doesNotMatch(app.log(), /quiet\(tea/);
  },
);

scenario(
  'a null payload equals null in expressions and gives an empty response',
  api(`
  <set-payload value="#[null]"/>
  <set-property propertyName="X-Null" value="#[payload == null]"/>`),
  async (app) => {
    const reply = await send(app);
    assert.deepEqual([reply.status, reply.headers['x-null'], reply.body], [200, 'true', '']);
  },
);
