// Routers, splitters, aggregators and scopes. The expected values were observed on Mule 3.9.
import assert from 'node:assert/strict';
import { mule3, scenario, sleep } from './harness.mjs';

const inbound = (app, port = app.port) =>
  `<http:inbound-endpoint host="127.0.0.1" port="${port}" exchange-pattern="request-response"/>`;

/** An application whose flow "api" reads the request body as text and runs `steps`. */
const api = (app, steps, others = '') =>
  mule3(`
  <flow name="api">${inbound(app)}<object-to-string-transformer/>${steps}</flow>${others}`);

/** Posts the payload to the backend; the backend's answer becomes the payload. */
const call = (app, path) =>
  `<http:outbound-endpoint host="127.0.0.1" port="${app.backend.port}" path="${path}" method="POST" exchange-pattern="request-response"/>`;

/** A flow behind a request-response VM path. */
const responder = (path, steps) =>
  `<flow name="${path}"><vm:inbound-endpoint path="${path}" exchange-pattern="request-response"/>${steps}</flow>`;

/** A flow behind a one-way VM path. */
const worker = (path, steps) =>
  `<flow name="${path}"><vm:inbound-endpoint path="${path}" exchange-pattern="one-way"/>${steps}</flow>`;

/** Fails unless the payload is a whole number. */
const PARSE = '<set-payload value="#[Integer.parseInt(payload)]"/>';

const send = (app, body = 'in', headers = {}) => app.http('/', { body, headers });

const answer = async (app, body, headers) => (await send(app, body, headers)).body;

/** The first `count` backend calls, each as its path and body. */
const seen = async (app, count) =>
  (await app.calls(count)).slice(0, count).map(({ url, body }) => `${url} ${body}`);

scenario(
  'choice takes the first true branch, or otherwise, and the flow goes on after it',
  (app) =>
    api(
      app,
      `
  <choice>
    <when expression="#[payload.startsWith('a')]"><set-payload value="starts"/></when>
    <when expression="#[payload.contains('a')]"><set-variable variableName="v" value="contains"/><set-payload value="#[flowVars.v]"/></when>
    <otherwise><set-payload value="neither"/></otherwise>
  </choice>
  <set-payload value="#[payload]."/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'apple'), 'starts.');
    assert.equal(await answer(app, 'pear'), 'contains.');
    assert.equal(await answer(app, 'fig'), 'neither.');
  },
);

scenario(
  'choice without otherwise fails when no branch is true',
  (app) =>
    api(
      app,
      `
  <choice><when expression="#[payload == 'yes']"><set-payload value="matched"/></when></choice>
  <catch-exception-strategy><set-payload value="no route for #[payload]"/></catch-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'yes'), 'matched');
    assert.equal(await answer(app, 'no'), 'no route for no');
  },
);

scenario(
  'a when reads the text true as true, and null as false',
  (app) =>
    api(
      app,
      `
  <choice>
    <when expression="#[message.inboundProperties['X-Rush']]"><set-payload value="rush"/></when>
    <otherwise><set-payload value="normal"/></otherwise>
  </choice>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-Rush': 'true' }), 'rush');
    assert.equal(await answer(app, 'in', { 'X-Rush': 'false' }), 'normal');
    assert.equal(await answer(app), 'normal');
  },
);

scenario(
  'all gives each route the original payload and collects the results in a list',
  (app) =>
    api(
      app,
      `
  <all>
    <set-payload value="#[payload]-a"/>
    <processor-chain><set-payload value="#[payload]-b"/><set-payload value="#[payload]-c"/></processor-chain>
    <vm:outbound-endpoint path="far" exchange-pattern="request-response"/>
  </all>
  <set-payload value="#[payload.size()] #[payload]"/>`,
      responder('far', '<set-payload value="#[payload]-d"/>'),
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), '3 [x-a, x-b-c, x-d]');
  },
);

scenario(
  'all with only one-way routes sends to each and leaves the payload as it was',
  (app) =>
    api(
      app,
      `
  <all><vm:outbound-endpoint path="left"/><vm:outbound-endpoint path="right"/></all>
  <set-payload value="still #[payload]"/>`,
      worker('left', call(app, 'left')) + worker('right', call(app, 'right')),
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'still x');
    assert.deepEqual((await seen(app, 2)).sort(), ['/left x', '/right x']);
  },
);

scenario(
  'scatter-gather runs its routes at once and lists the results in route order',
  (app) =>
    api(
      app,
      `
  <scatter-gather>
    <processor-chain>${call(app, 'slow')}<object-to-string-transformer/></processor-chain>
    <processor-chain>${call(app, 'fast')}<object-to-string-transformer/></processor-chain>
    <set-payload value="local #[payload]"/>
  </scatter-gather>
  <set-payload value="got #[payload]"/>`,
    ),
  async (app) => {
    app.backend.reply = async ({ url }) => {
      if (url === '/slow') await app.calls(2).then(() => sleep(100));
      return { body: url.slice(1) };
    };
    assert.equal(await answer(app, 'x'), 'got [slow, fast, local x]');
  },
);

scenario(
  'scatter-gather routes read the variables of the flow, and what they set is discarded',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="before" value="0"/>
  <scatter-gather>
    <processor-chain><set-variable variableName="before" value="changed"/><set-payload value="#[flowVars.before]"/></processor-chain>
    <processor-chain><set-variable variableName="added" value="new"/><set-payload value="#[flowVars.before]"/></processor-chain>
  </scatter-gather>
  <set-payload value="#[payload] #[flowVars.before] #[flowVars.added]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app), '[changed, 0] 0 null');
  },
);

scenario(
  'after scatter-gather the message has lost its properties, and session variables set before are kept',
  (app) =>
    api(
      app,
      `
  <set-property propertyName="out" value="o"/>
  <set-session-variable variableName="user" value="ann"/>
  <scatter-gather>
    <set-payload value="#[message.inboundProperties['X-In']]"/>
    <set-payload value="#[message.outboundProperties.out]"/>
  </scatter-gather>
  <set-payload value="#[payload] #[message.inboundProperties['X-In']] #[message.outboundProperties.out] #[sessionVars.user]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-In': 'h' }), '[h, o] null null ann');
  },
);

scenario(
  'the routes of all share the variables of the flow',
  (app) =>
    api(
      app,
      `
  <all>
    <set-variable variableName="trail" value="first"/>
    <set-variable variableName="trail" value="#[flowVars.trail]+second"/>
  </all>
  <set-payload value="#[flowVars.trail]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'first+second');
  },
);

scenario(
  'the parts of a splitter share the variables of the flow, which last beyond the aggregator',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="count" value="#[0]"/>
  <splitter expression="#[payload.split(',')]"/>
  <set-variable variableName="count" value="#[flowVars.count + 1]"/>
  <set-payload value="#[payload]#[flowVars.count]"/>
  <collection-aggregator/>
  <set-payload value="#[payload] #[flowVars.count]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b,c'), '[a1, b2, c3] 3');
  },
);

scenario(
  'parts keep the inbound properties when collection-splitter makes them, and lose them when splitter does',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[['a', 'b']]"/>
  <choice>
    <when expression="#[message.inboundProperties['X-By'] == 'collection']">
      <collection-splitter/><set-payload value="#[payload]:#[message.inboundProperties['X-By']]"/><collection-aggregator/>
    </when>
    <otherwise>
      <splitter expression="#[payload]"/><set-payload value="#[payload]:#[message.inboundProperties['X-By']]"/><collection-aggregator/>
    </otherwise>
  </choice>
  <set-payload value="got #[payload]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-By': 'collection' }), 'got [a:collection, b:collection]');
    assert.equal(await answer(app, 'in', { 'X-By': 'expression' }), 'got [a:null, b:null]');
  },
);

scenario(
  'session variables set inside foreach outlast it, and outbound properties do not',
  (app) =>
    api(
      app,
      `
  <foreach collection="#[payload.split(',')]">
    <set-property propertyName="last" value="#[payload]"/><set-session-variable variableName="last" value="#[payload]"/>
  </foreach>
  <set-payload value="#[message.outboundProperties.last] #[sessionVars.last] #[message.inboundProperties['X-In']]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b,c', { 'X-In': 'h' }), 'null c h');
  },
);

scenario(
  'inbound properties are visible inside foreach over the payload, but not with a collection expression',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[['a']]"/>
  <foreach><set-variable variableName="plain" value="#[message.inboundProperties['X-In']]"/></foreach>
  <foreach collection="#[payload]"><set-variable variableName="selected" value="#[message.inboundProperties['X-In']]"/></foreach>
  <set-payload value="#[flowVars.plain] #[flowVars.selected]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'in', { 'X-In': 'h' }), 'h null');
  },
);

scenario(
  'a failing scatter-gather route lets the others finish, then raises one error that lists the failures by index',
  (app) =>
    api(
      app,
      `
  <scatter-gather>${call(app, 'first')}${PARSE}${call(app, 'third')}</scatter-gather>
  <set-payload value="not reached"/>
  <catch-exception-strategy>
    <set-payload value="#[exception.causedBy(org.mule.routing.CompositeRoutingException)] #[exception.exceptions.keySet()] #[payload]"/>
  </catch-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'true [1] x');
    assert.deepEqual(app.backend.requests.map(({ url }) => url).sort(), ['/first', '/third']);
  },
);

scenario(
  'combine-collections-transformer flattens the lists that routes returned',
  (app) =>
    api(
      app,
      `
  <scatter-gather>
    <set-payload value="#[['a', 'b']]"/>
    <set-payload value="c"/>
    <set-payload value="#[['d']]"/>
  </scatter-gather>
  <combine-collections-transformer/>
  <set-payload value="#[payload.size()] #[payload]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app), '4 [a, b, c, d]');
  },
);

scenario(
  'first-successful tries routes in order, each with the original payload, until one does not fail',
  (app) =>
    api(
      app,
      `
  <first-successful>
    <processor-chain><set-payload value="#[payload]0"/>${PARSE}<set-payload value="number #[payload]"/></processor-chain>
    <set-payload value="word #[payload]"/>
    ${call(app, 'never')}
  </first-successful>`,
    ),
  async (app) => {
    assert.equal(await answer(app, '4'), 'number 40');
    assert.equal(await answer(app, 'four'), 'word four');
    assert.equal(app.backend.requests.length, 0);
  },
);

scenario(
  'round-robin gives each message to the next route in turn',
  (app) =>
    api(
      app,
      `
  <round-robin><set-payload value="a"/><set-payload value="b"/><set-payload value="c"/></round-robin>`,
    ),
  async (app) => {
    const answers = [];
    for (let i = 0; i < 5; i++) answers.push(await answer(app));
    assert.match(answers.join(''), /^(abcab|bcabc|cabca)$/);
  },
);

scenario(
  'synchronous until-successful repeats with the original payload and goes on with the good result',
  (app) =>
    api(
      app,
      `
  <until-successful synchronous="true" maxRetries="5" millisBetweenRetries="20">
    <processor-chain>${call(app, 'try')}<object-to-string-transformer/>${PARSE}</processor-chain>
  </until-successful>
  <set-payload value="result #[payload]"/>`,
    ),
  async (app) => {
    app.backend.reply = () => ({ body: app.backend.requests.length < 3 ? 'busy' : '42' });
    assert.equal(await answer(app, 'x'), 'result 42');
    assert.deepEqual(
      app.backend.requests.map(({ body }) => body),
      ['x', 'x', 'x'],
    );
  },
);

scenario(
  'synchronous until-successful makes maxRetries + 1 attempts while failureExpression holds, then fails',
  (app) =>
    api(
      app,
      `
  <until-successful synchronous="true" maxRetries="2" millisBetweenRetries="20" failureExpression="#[payload == 'ok']">
    <processor-chain>${call(app, 'try')}<object-to-string-transformer/></processor-chain>
  </until-successful>
  <catch-exception-strategy><set-payload value="exhausted"/></catch-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'exhausted');
    assert.equal(app.backend.requests.length, 3);
  },
);

scenario(
  'asynchronous until-successful answers with ackExpression at once and retries in the background',
  (app) =>
    api(
      app,
      `
  <until-successful objectStore-ref="pending" maxRetries="5" millisBetweenRetries="20" ackExpression="#['queued ' + payload]"
                    failureExpression="#[message.inboundProperties['http.status'] != 200]">
    ${call(app, 'try')}
  </until-successful>`,
      `
  <spring:bean id="pending" class="org.mule.util.store.SimpleMemoryObjectStore"/>`,
    ),
  async (app) => {
    app.backend.reply = () => ({ status: app.backend.requests.length < 3 ? 202 : 200 });
    assert.equal(await answer(app, 'x'), 'queued x');
    await app.calls(3);
    await sleep(300);
    assert.equal(app.backend.requests.length, 3);
  },
);

scenario(
  'asynchronous until-successful sends the original payload to its dead letter queue when retries run out',
  (app) =>
    api(
      app,
      `
  <until-successful objectStore-ref="pending" maxRetries="1" millisBetweenRetries="20" deadLetterQueue-ref="deadLetters">
    <processor-chain>${call(app, 'try')}<object-to-string-transformer/>${PARSE}</processor-chain>
  </until-successful>
  <set-payload value="went on with #[payload]"/>`,
      `
  <spring:bean id="pending" class="org.mule.util.store.SimpleMemoryObjectStore"/>
  <vm:endpoint name="deadLetters" path="dead" exchange-pattern="one-way"/>
  ${worker('dead', call(app, 'dead'))}`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'went on with x');
    assert.deepEqual(await seen(app, 3), ['/try x', '/try x', '/dead x']);
  },
);

scenario(
  'foreach counts from 1, keeps variables set inside, and leaves the payload as it was',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="trail" value=""/>
  <foreach collection="#[payload.split(',')]">
    <set-payload value="#[payload.toUpperCase()]"/>
    <set-variable variableName="trail" value="#[flowVars.trail]#[flowVars.counter]=#[payload];"/>
  </foreach>
  <set-payload value="#[flowVars.trail] #[payload] #[flowVars.counter] #[flowVars.rootMessage]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b,c'), '1=A;2=B;3=C; a,b,c null null');
  },
);

scenario(
  'foreach with batchSize hands over lists, the last one shorter',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[[1, 2, 3, 4, 5]]"/>
  <set-variable variableName="trail" value=""/>
  <foreach batchSize="2"><set-variable variableName="trail" value="#[flowVars.trail]#[flowVars.counter]=#[payload];"/></foreach>
  <set-payload value="#[flowVars.trail]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app), '1=[1, 2];2=[3, 4];3=[5];');
  },
);

scenario(
  'foreach over a map payload gives each value as the payload and its key as the variable key',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[['tea': 2, 'milk': 1]]"/>
  <foreach><set-payload value="#[flowVars.key]=#[payload]"/>${call(app, 'item')}</foreach>
  <set-payload value="done"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app), 'done');
    assert.deepEqual((await seen(app, 2)).sort(), ['/item milk=1', '/item tea=2']);
  },
);

scenario(
  'an inner foreach gives the outer one its counter and payload back',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="trail" value=""/>
  <foreach collection="#[payload.split(';')]">
    <foreach collection="#[payload.split(',')]"><set-variable variableName="trail" value="#[flowVars.trail]#[flowVars.counter]#[payload] "/></foreach>
    <set-variable variableName="trail" value="#[flowVars.trail](row #[flowVars.counter] #[payload]) "/>
  </foreach>
  <set-payload value="#[flowVars.trail.trim()]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b,c;d'), '1a 2b 3c (row 1 a,b,c) 1d (row 2 d)');
  },
);

scenario(
  'rootMessage inside foreach is the message that was split',
  (app) =>
    api(
      app,
      `
  <foreach collection="#[payload.split('-')]">
    <set-payload value="#[payload] of #[rootMessage.payload]"/>${call(app, 'part')}
  </foreach>`,
    ),
  async (app) => {
    await send(app, 'p-q');
    assert.deepEqual(await seen(app, 2), ['/part p of p-q', '/part q of p-q']);
  },
);

scenario(
  'an error inside foreach ends the loop, and the handler sees the element that failed',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="sum" value="#[0]"/>
  <foreach collection="#[payload.split(',')]">
    ${PARSE}<set-variable variableName="sum" value="#[flowVars.sum + payload]"/>
  </foreach>
  <set-payload value="sum #[flowVars.sum]"/>
  <catch-exception-strategy><set-payload value="#[payload] at #[flowVars.counter] after #[flowVars.sum]"/></catch-exception-strategy>`,
    ),
  async (app) => {
    assert.equal(await answer(app, '1,2,3'), 'sum 6');
    assert.equal(await answer(app, '1,2,x,4'), 'x at 3 after 3');
  },
);

scenario(
  'foreach walks the nodes an XPath expression selects',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="trail" value=""/>
  <foreach collection="#[xpath3('/basket/item', payload, 'NODESET')]">
    <set-variable variableName="trail" value="#[flowVars.trail]#[xpath3('@sku')]:#[xpath3('count')];"/>
  </foreach>
  <set-payload value="#[flowVars.trail]"/>`,
    ),
  async (app) => {
    const basket =
      '<basket><item sku="A"><count>2</count></item><item sku="B"><count>5</count></item></basket>';
    assert.equal(await answer(app, basket), 'A:2;B:5;');
  },
);

scenario(
  'without an aggregator, the rest of the flow runs for each part and its results are returned as a list',
  (app) =>
    api(
      app,
      `
  <vm:outbound-endpoint path="split" exchange-pattern="request-response"/>
  <set-payload value="got #[payload]"/>`,
      responder(
        'split',
        `
  <splitter expression="#[payload.split(',')]"/>
  <set-payload value="#[payload.toUpperCase()]"/>`,
      ),
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b,c'), 'got [A, B, C]');
    assert.equal(await answer(app, 'a'), 'got A');
  },
);

scenario(
  'collection-splitter numbers the parts from 1 and gives them one correlation id and the group size',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[['a', 'b', 'c']]"/>
  <collection-splitter/>
  <set-payload value="#[payload] #[message.correlationSequence]/#[message.correlationGroupSize] #[message.correlationId]"/>
  ${call(app, 'part')}
  <collection-aggregator/>
  <set-payload value="done"/>`,
    ),
  async (app) => {
    await send(app);
    const parts = (await app.calls(3)).map(({ body }) => body.split(' '));
    assert.deepEqual(
      parts.map(([part, position]) => `${part} ${position}`),
      ['a 1/3', 'b 2/3', 'c 3/3'],
    );
    assert.equal(new Set(parts.map(([, , id]) => id)).size, 1);
    assert.notEqual(parts[0][2], 'null');
  },
);

scenario(
  'collection-aggregator joins the parts into a list, and the steps after it run once',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="before" value="kept"/>
  <splitter expression="#[payload.split(',')]"/>
  <set-payload value="#[payload]#[payload]"/>
  <collection-aggregator/>
  <set-payload value="#[payload] #[flowVars.before]"/>
  ${call(app, 'whole')}`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b,c'), 'ok');
    assert.equal(await answer(app, 'z'), 'ok');
    assert.deepEqual(await seen(app, 2), ['/whole [aa, bb, cc] kept', '/whole [zz] kept']);
  },
);

scenario(
  'map-splitter sends each value on with its key in the variable key',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[['north': 'n1', 'south': 's1']]"/>
  <map-splitter/>
  <set-payload value="#[flowVars.key]=#[payload] of #[message.correlationGroupSize]"/>
  ${call(app, 'part')}
  <collection-aggregator/>
  <set-payload value="#[payload.size()] parts"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app), '2 parts');
    assert.deepEqual((await seen(app, 2)).sort(), ['/part north=n1 of 2', '/part south=s1 of 2']);
  },
);

scenario(
  'message-chunk-splitter cuts the payload into pieces of messageSize bytes',
  (app) =>
    api(
      app,
      `
  <message-chunk-splitter messageSize="4"/>
  ${call(app, 'chunk')}`,
    ),
  async (app) => {
    await send(app, 'abcdefghij');
    assert.deepEqual(await seen(app, 3), ['/chunk abcd', '/chunk efgh', '/chunk ij']);
  },
);

scenario(
  'collection-aggregator keeps groups apart by the MULE_CORRELATION properties',
  (app) =>
    api(
      app,
      `
  <set-property propertyName="MULE_CORRELATION_ID" value="#[message.inboundProperties['X-Group']]"/>
  <set-property propertyName="MULE_CORRELATION_GROUP_SIZE" value="2"/>
  <collection-aggregator/>
  <set-payload value="#[message.correlationId] #[payload]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'r1', { 'X-Group': 'red' }), '');
    assert.equal(await answer(app, 'b1', { 'X-Group': 'blue' }), '');
    assert.equal(await answer(app, 'b2', { 'X-Group': 'blue' }), 'blue [b1, b2]');
    assert.equal(await answer(app, 'r2', { 'X-Group': 'red' }), 'red [r1, r2]');
  },
);

scenario(
  'resequencer holds a group until it is complete, then releases it in sequence order',
  (app) =>
    api(
      app,
      `
  <set-property propertyName="MULE_CORRELATION_ID" value="letters"/>
  <set-property propertyName="MULE_CORRELATION_GROUP_SIZE" value="3"/>
  <set-property propertyName="MULE_CORRELATION_SEQUENCE" value="#[message.inboundProperties['X-Position']]"/>
  <resequencer/>
  ${call(app, 'next')}`,
    ),
  async (app) => {
    await send(app, 'c', { 'X-Position': '3' });
    await send(app, 'a', { 'X-Position': '1' });
    assert.equal(app.backend.requests.length, 0);
    await send(app, 'b', { 'X-Position': '2' });
    assert.deepEqual(await seen(app, 3), ['/next a', '/next b', '/next c']);
  },
);

scenario(
  'an aggregator with failOnTimeout false releases an incomplete group when the timeout passes',
  (app) =>
    api(
      app,
      `
  <set-property propertyName="MULE_CORRELATION_ID" value="partial"/>
  <set-property propertyName="MULE_CORRELATION_GROUP_SIZE" value="3"/>
  <vm:outbound-endpoint path="join"/>`,
      worker(
        'join',
        `
  <collection-aggregator timeout="300" failOnTimeout="false"/>
  <set-payload value="only #[payload]"/>${call(app, 'group')}`,
      ),
    ),
  async (app) => {
    await send(app, 'a');
    assert.deepEqual(await seen(app, 1), ['/group only [a]']);
  },
);

scenario(
  'enricher stores the result in its target and discards every other change',
  (app) =>
    api(
      app,
      `
  <enricher target="#[flowVars.rate]">
    <processor-chain>
      <set-variable variableName="scratch" value="lost"/>
      <set-property propertyName="scratch" value="lost"/>
      <set-payload value="rate for #[payload]"/>
    </processor-chain>
  </enricher>
  <set-payload value="#[payload]; #[flowVars.rate]; #[flowVars.scratch] #[message.outboundProperties.scratch]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'EUR'), 'EUR; rate for EUR; null null');
  },
);

scenario(
  'enrich elements copy several parts of the result to variables and properties',
  (app) =>
    api(
      app,
      `
  <enricher>
    <vm:outbound-endpoint path="lookup" exchange-pattern="request-response"/>
    <enrich source="#[payload.city]" target="#[flowVars.city]"/>
    <enrich source="#[payload.zone]" target="#[sessionVars.zone]"/>
    <enrich source="#[message.inboundProperties.source]" target="#[message.outboundProperties.source]"/>
  </enricher>
  <set-payload value="#[payload] #[flowVars.city] #[sessionVars.zone] #[message.outboundProperties.source] #[message.inboundProperties['X-In']]"/>`,
      responder(
        'lookup',
        `<set-payload value="#[['city': 'Oslo', 'zone': 3]]"/><set-property propertyName="source" value="atlas"/>`,
      ),
    ),
  async (app) => {
    assert.equal(await answer(app, '0150', { 'X-In': 'h' }), '0150 Oslo 3 atlas h');
  },
);

scenario(
  'the target of an enricher can be an entry of a map payload, or a variable: or header: expression',
  (app) =>
    api(
      app,
      `
  <set-payload value="#[['name': payload]]"/>
  <enricher source="#[payload.length()]" target="#[payload.letters]"><set-payload value="#[payload.name]"/></enricher>
  <enricher target="#[variable:greeting]"><set-payload value="hello"/></enricher>
  <enricher target="#[header:X-Mood]"><set-payload value="calm"/></enricher>
  <set-payload value="#[flowVars.greeting] #[payload.name] #[payload.letters]"/>`,
    ),
  async (app) => {
    const reply = await send(app, 'Maria');
    assert.equal(reply.body, 'hello Maria 5');
    assert.equal(reply.headers['x-mood'], 'calm');
  },
);

scenario(
  'wire-tap sends a copy aside and the flow goes on with its own payload',
  (app) =>
    api(
      app,
      `
  <wire-tap><vm:outbound-endpoint path="tap"/></wire-tap>
  <set-payload value="main #[payload]"/>`,
      worker('tap', `<set-payload value="copy of #[payload]"/>${call(app, 'tap')}`),
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'main x');
    assert.deepEqual(await seen(app, 1), ['/tap copy of x']);
  },
);

scenario(
  'request-reply waits for the result of a one-way flow and keeps the variables of the caller',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="mine" value="kept"/>
  <request-reply timeout="5000">
    <vm:outbound-endpoint path="ask"/>
    <vm:inbound-endpoint path="answers"/>
  </request-reply>
  <set-payload value="#[payload] #[flowVars.mine]"/>`,
      worker('ask', '<set-payload value="answer to #[payload]"/>'),
    ),
  async (app) => {
    assert.deepEqual(await Promise.all(['a', 'b', 'c'].map((body) => answer(app, body))), [
      'answer to a kept',
      'answer to b kept',
      'answer to c kept',
    ]);
  },
);

scenario(
  'recipient-list sends to each address its expression returns and collects the replies',
  (app) =>
    api(
      app,
      `
  <set-variable variableName="to" value="#[['vm://south?exchangePattern=request-response', 'vm://north?exchangePattern=request-response']]"/>
  <recipient-list expression="#[flowVars.to]"/>
  <set-payload value="got #[payload]"/>`,
      responder('north', '<set-payload value="north #[payload]"/>') +
        responder('south', '<set-payload value="south #[payload]"/>'),
    ),
  async (app) => {
    assert.equal(await answer(app, 'x'), 'got [south x, north x]');
  },
);

scenario(
  'a splitter inside a processor-chain reaches only to the end of the chain',
  (app) =>
    api(
      app,
      `
  <processor-chain>
    <splitter expression="#[payload.split(',')]"/>
    <set-payload value="(#[payload])"/>
  </processor-chain>
  <set-payload value="once #[payload]"/>`,
    ),
  async (app) => {
    assert.equal(await answer(app, 'a,b'), 'once [(a), (b)]');
  },
);

scenario(
  'composite-source feeds one flow from several endpoints, each with its own transformers',
  (app) =>
    mule3(`
  <flow name="both">
    <composite-source>
      ${inbound(app)}
      <vm:inbound-endpoint path="side" exchange-pattern="request-response"><append-string-transformer message=" by vm"/></vm:inbound-endpoint>
    </composite-source>
    <object-to-string-transformer/>
    <set-payload value="took #[payload]"/>
  </flow>
  <flow name="relay">
    ${inbound(app, app.port2)}<object-to-string-transformer/>
    <vm:outbound-endpoint path="side" exchange-pattern="request-response"/>
  </flow>`),
  async (app) => {
    assert.equal(await answer(app, 'a'), 'took a');
    assert.equal((await app.http('/', { body: 'b', port: app.port2 })).body, 'took b by vm');
  },
);

scenario(
  'poll runs its processor again and again, and starts the flow with each result',
  (app) =>
    mule3(`
  <flow name="ticker">
    <poll frequency="100"><set-payload value="tick"/></poll>
    ${call(app, 'polled')}
  </flow>`),
  async (app) => {
    assert.deepEqual(await seen(app, 3), ['/polled tick', '/polled tick', '/polled tick']);
  },
);

scenario(
  'a watermark starts at its default and takes the value of update-expression after each run',
  (app) =>
    mule3(`
  <flow name="pager" processingStrategy="synchronous">
    <poll>
      <fixed-frequency-scheduler frequency="100" timeUnit="MILLISECONDS"/>
      <watermark variable="offset" default-expression="#[10]" update-expression="#[flowVars.offset + 5]"/>
      <set-payload value="from #[flowVars.offset]"/>
    </poll>
    ${call(app, 'page')}
  </flow>`),
  async (app) => {
    assert.deepEqual(await seen(app, 3), ['/page from 10', '/page from 15', '/page from 20']);
  },
);

scenario(
  'a watermark with selector MAX moves to the largest value among the items the flow went through',
  (app) =>
    mule3(`
  <flow name="changes" processingStrategy="synchronous">
    <poll frequency="100">
      <watermark variable="last" default-expression="#[0]" selector="MAX" selector-expression="#[payload.id]"/>
      <set-payload value="#[[['id': flowVars.last + 2], ['id': flowVars.last + 7], ['id': flowVars.last + 4]]]"/>
    </poll>
    <foreach><logger level="DEBUG"/></foreach>
    <set-payload value="after #[flowVars.last]"/>
    ${call(app, 'run')}
  </flow>`),
  async (app) => {
    assert.deepEqual(await seen(app, 3), ['/run after 0', '/run after 7', '/run after 14']);
  },
);
