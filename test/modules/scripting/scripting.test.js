import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { faultsOf, load, mule3, run, scratchFolder } from '../../support/application.js';

const step = (engine, code, name = 'component') =>
  `<scripting:${name}><scripting:script engine="${engine}"><![CDATA[${code}]]></scripting:script></scripting:${name}>`;
const flow = (steps, name = 'main') => `<flow name="${name}">${steps}</flow>`;
const fromFile = (name, content) => ({
  'mule-config.xml': mule3(
    flow(`<scripting:component><scripting:script file="${name}"/></scripting:component>`),
  ),
  [`classes/${name}`]: content,
});

test('a script file may have a byte-order mark and CRLF, and its extension names the engine', async (t) => {
  const groovy = await run(t, fromFile('a.groovy', '\uFEFFdef x = 1\r\n"${payload}$x"'));
  assert.equal(await groovy.send('main', 'a'), 'a1');
  const javaScript = await run(t, fromFile('a.js', 'payload + 2'));
  assert.equal(await javaScript.send('main', 'a'), 'a2');
});

test('a syntax error is reported at its line', async () => {
  for (const name of ['a.groovy', 'a.js']) {
    const [{ code, file, line }] = await faultsOf(fromFile(name, 'x = 1\n\ny = = 2'));
    assert.deepEqual([code, path.basename(file), line], ['invalid-expression', name, 3]);
  }
  const source = mule3(flow(step('groovy', 'x = 1\ny = = 2')));
  const [fault] = await faultsOf({ 'mule-config.xml': source });
  assert.equal(fault.line, source.split('\n').findIndex((line) => line.startsWith('y = =')) + 1);
});

test('a failure names the line of the script', async (t) => {
  for (const name of ['a.groovy', 'a.js']) {
    const app = await run(t, fromFile(name, "x = 1\nthrow new java.lang.IllegalStateException('no')"));
    await assert.rejects(
      app.send('main'),
      (error) => error.causedBy('java.lang.IllegalStateException') && /line 2/.test(error.message),
    );
  }
});

test('another engine is refused by name', async () => {
  const [fault] = await faultsOf(flow(step('jython', 'pass')));
  assert.match(fault.message, /"jython" is not supported/);
});

test('a missing class or static method gives a warning', async () => {
  const { diagnostics } = await load(flow(step('groovy', 'new com.acme.Gone()\nMath.nope()')));
  assert.deepEqual(
    diagnostics.map(({ severity }) => severity),
    ['warning', 'warning'],
  );
  assert.equal(diagnostics[1].line, diagnostics[0].line + 1);
});

test('properties may be Spring entries', async (t) => {
  const script = `<scripting:script engine="groovy"><properties><spring:entry key="a" value="#[1 + 1]"/></properties>a + 1</scripting:script>`;
  const app = await run(t, flow(`<scripting:transformer>${script}</scripting:transformer>`));
  assert.equal(await app.send('main'), '21');
});

test('a script calls flows and endpoints', async (t) => {
  const code = `
    def reply = muleContext.client.send('vm://echo', payload, [mark: '!'])
    message.payload = reply.payloadAsString
    muleContext.registry.lookupFlowConstruct('upper').process(eventContext.event)`;
  const app = await run(
    t,
    flow(step('groovy', code)) +
      flow(
        '<vm:inbound-endpoint path="echo" exchange-pattern="request-response"/><set-payload value="#[payload]#[message.inboundProperties.mark]"/>',
        'echo',
      ) +
      flow('<set-payload value="#[payload.toUpperCase()]"/>', 'upper'),
  );
  assert.equal(await app.send('main', 'a'), 'A!');
});

test('a component can stop the flow', async (t) => {
  const app = await run(
    t,
    flow(`${step('groovy', 'eventContext.stopFurtherProcessing = true; 1')}<logger message="later"/>`),
  );
  await app.call('main');
  assert.doesNotMatch(app.log(), /later/);
});

test('a filter whose script fails refuses the message, and says so', async (t) => {
  const app = await run(t, flow(step('groovy', 'payload.nope()', 'filter')));
  assert.equal(await app.call('main', 'a'), undefined);
  assert.match(app.log(), /WARN .*refused a message.*nope/);
});

test("MEL reads an object of a script's class", async (t) => {
  const code = 'class Line { int qty = 2; def twice() { qty * 2 } }; new Line()';
  const app = await run(
    t,
    flow(
      `${step('groovy', code)}<set-payload value="#[payload.qty] #[payload.getQty()] #[payload.twice()]"/>`,
    ),
  );
  assert.equal(await app.send('main'), '2 2 4');
});

test('Groovy reads and writes files', async (t) => {
  const file = path.join(scratchFolder(), 'a.txt');
  const code =
    "def f = new File(payload); f.text = 'a\\n'; f << 'b\\n'; f.withWriterAppend { it.println 'c' }; f.readLines().join()";
  const app = await run(t, flow(step('groovy', code)));
  assert.equal(await app.send('main', file), 'abc');
  assert.equal(fs.readFileSync(file, 'utf8'), 'a\nb\nc\n');
});

test('JavaScript works with Java values', async (t) => {
  const code = `
    importPackage(java.util);
    var map = new HashMap();
    map.put('n', new (Java.type('java.math.BigDecimal'))('1.50').add(new java.math.BigDecimal('1')));
    var list = new ArrayList();
    list.add(payload.equals('a'));
    message.setInvocationProperty('seen', flowVars.region + region);
    var caught;
    try { java.lang.Integer.parseInt('x') } catch (e) { caught = e instanceof java.lang.NumberFormatException }
    ({ n: map.get('n'), first: list[0], size: list.size(), json: JSON.stringify(list), caught, items: [1, 2.5], node: typeof process })`;
  const app = await run(
    t,
    flow(`${step('javascript', code)}<set-payload value="#[payload] #[flowVars.seen]"/>`),
  );
  assert.equal(
    await app.send('main', 'a', { variables: { region: 'n' } }),
    '{n=2.50, first=true, size=1, json=[true], caught=true, items=[1, 2.5], node=undefined} nn',
  );
});

test('JavaScript keeps no variable from one message to the next', async (t) => {
  const app = await run(
    t,
    flow(
      step(
        'js',
        'var a; const c = 1; var seen = typeof a + typeof b + typeof net; a = b = net = payload; result = seen; null',
      ),
    ),
  );
  assert.equal(await app.send('main', 'x'), 'undefinedundefinedobject');
  assert.equal(await app.send('main', 'y'), 'undefinedundefinedobject');
});

test('runaway JavaScript fails that message alone', async (t) => {
  const app = await run(t, flow(step('js', "while (payload == 'spin') {} payload")));
  await assert.rejects(app.send('main', 'spin'), /limit of 5 seconds/);
  assert.equal(await app.send('main', 'ok'), 'ok');
});

test('a component takes interceptors', async (t) => {
  const script = '<scripting:script engine="groovy">payload * 2</scripting:script>';
  const app = await run(t, flow(`<scripting:component><timer-interceptor/>${script}</scripting:component>`));
  assert.equal(await app.send('main', 'a'), 'aa');
  assert.match(app.log(), /main took \d+ms/);
});
