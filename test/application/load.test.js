import assert from 'node:assert/strict';
import path from 'node:path';
import { test } from 'node:test';
import { formatDiagnostic } from '#dist/config/diagnostics.js';
import { FolderFiles, SnapshotFiles } from '#dist/config/project-files.js';
import { faultsOf, load, mule3, run, scratchFolder, writeFiles } from '../support/application.js';

const flow = (steps) => `<flow name="main">${steps}</flow>`;
const saying = (text) => flow(`<set-payload value="${text}"/>`);
const codes = (diagnostics) => diagnostics.map(({ code }) => code);

for (const [what, source, code, pattern] of [
  ['a misspelt element', flow('<set-paylod value="x"/>'), 'unknown-element', /Did you mean "set-payload"/],
  ['a misspelt attribute', flow('<logger mesage="x"/>'), 'unknown-attribute', /Did you mean "message"/],
  ['a misspelt reference', `${flow('<flow-ref name="mian"/>')}`, 'unknown-reference', /Did you mean "main"/],
  [
    'a reference to the wrong kind',
    `<vm:connector name="c"/>${flow('<flow-ref name="c"/>')}`,
    'unknown-reference',
    /vm:connector/,
  ],
  ['a bad value', flow('<logger level="LOUD"/>'), 'invalid-value', /one of ERROR, WARN/],
  ['a flow inside a flow', flow('<flow name="inner"/>'), 'misplaced-element', /inside <flow>/],
  [
    'a source after a step',
    flow('<logger/><vm:inbound-endpoint path="q"/>'),
    'misplaced-element',
    /must come before/,
  ],
  [
    'two sources',
    flow('<vm:inbound-endpoint path="p"/><vm:inbound-endpoint path="q"/>'),
    'misplaced-element',
    /only one/,
  ],
  ['a missing child', flow('<choice/>'), 'missing-element', /<when>/],
  ['stray text', flow('<logger/> oops'), 'unexpected-text', /takes no text/],
  ['a top-level element with no name', '<set-payload value="x"/>', 'missing-attribute', /"name"/],
  [
    'a syntax error in an expression',
    flow('<set-payload value="#[1 +]"/>'),
    'invalid-expression',
    /mule-config.xml:\d+:\d+/,
  ],
  ['an unclosed expression', flow('<set-payload value="#[payload"/>'), 'invalid-expression', /never closed/],
  [
    'globals that need each other',
    '<processor-chain name="a"><processor ref="a"/></processor-chain>',
    'circular-reference',
    /"a"/,
  ],
  ['a module that is missing', flow('<sap:function/>'), 'unsupported-element', /sap:function/],
  [
    'a transport that is missing',
    flow('<outbound-endpoint address="as400://x"/>'),
    'unsupported-attribute',
    /as400/,
  ],
  [
    'an unknown address parameter',
    flow('<outbound-endpoint address="vm://x?colour=red"/>'),
    'unsupported-attribute',
    /colour/,
  ],
  ['a foreign attribute', flow('<logger xmlns:x="urn:x" x:y="1"/>'), 'unsupported-attribute', /x:y/],
  [
    'a Java class',
    flow('<component class="com.acme.Pricing"/>'),
    'java-class',
    /classes\/com\/acme\/Pricing\.ts/,
  ],
  [
    'a port with no value',
    '<http:listener-config name="w" host="h" port="${p}"/>',
    'unresolved-placeholder',
    /-M-Dp=/,
  ],
  ['a Mule 4 project', { 'mule-artifact.json': '{}' }, 'unsupported-dialect', /Mule 4/],
  ['a folder with no configuration', { 'shop.xml': mule3('') }, 'missing-file', /config.resources=shop.xml/],
  [
    'an unknown encoding',
    { 'mule-config.xml': mule3(''), 'mule-deploy.properties': '\nencoding=x' },
    'invalid-value',
    /properties:2:1/,
  ],
]) {
  test(`${what} is refused, once`, async () => {
    const faults = await faultsOf(source);
    assert.deepEqual(codes(faults), [code]);
    assert.match(formatDiagnostic(faults[0]), pattern);
  });
}

test('all faults are reported together, in file order, also inside an unknown element', async () => {
  const faults = await faultsOf(
    `${flow('<logger level="x" y="1"/>\n<sap:scope><flow-ref name="none"/></sap:scope>')}\n<flow/>`,
  );
  assert.deepEqual(codes(faults), [
    'invalid-value',
    'unknown-attribute',
    'unsupported-element',
    'unknown-reference',
    'missing-attribute',
  ]);
});

test('the caret stands under the fault, and secrets on the line are masked', async () => {
  const [fault] = await faultsOf(flow('\n  <logger password="open sesame"/>'));
  assert.deepEqual(formatDiagnostic(fault).split('\n').slice(1, 3), [
    '  | <logger password="****"/></flow>',
    '  |         ^',
  ]);
});

test('JVM tuning is accepted with a warning', async () => {
  const { diagnostics } = await load('<vm:connector name="c" dynamicNotification="true"/>');
  assert.deepEqual(
    diagnostics.map(({ severity, code }) => `${severity} ${code}`),
    ['warning no-effect'],
  );
});

test('during a check, a value that may arrive at deployment is a warning, and the rest is still checked', async () => {
  const { diagnostics } = await load(
    `<context:property-placeholder location="\${env}.properties"/>
     <http:listener-config name="web" host="h" port="\${port}"/>
     ${flow('<http:listener config-ref="web" path="/"/><set-payload value="#[${limit} + 1]"/><loger/>')}`,
    { checking: true },
  );
  assert.deepEqual(codes(diagnostics.filter(({ severity }) => severity === 'error')), ['unknown-element']);
  assert.equal(diagnostics.filter(({ code }) => code === 'unresolved-placeholder').length, 3);
});

test('placeholders take own values first, then -D properties, then files; -O outranks them all', async (t) => {
  const app = await run(
    t,
    {
      'mule-app.properties': 'a=app\nd=app',
      'classes/x.properties': 'a=file\nb=file\nc=file',
      'mule-config.xml': mule3(
        `<context:property-placeholder location="x.properties"/>${saying('${a} ${b} ${c} ${d}')}`,
      ),
    },
    { properties: { a: 'system', b: 'system', '-Od': 'forced' } },
  );
  assert.equal(await app.send('main'), 'app system file forced');
  assert.match(app.warnings[0].suggestion, /-M-D-Oa=/);
});

test('a secret property never reaches the log', async (t) => {
  const app = await run(t, {
    'mule-app.properties': 'db.password=open sesame',
    'mule-config.xml': mule3(flow('<logger level="INFO" message="with ${db.password}"/>')),
  });
  await app.send('main');
  assert.match(app.log(), /with \*\*\*\*$/);
});

test("the application's log4j2.xml sets levels by category", async (t) => {
  const app = await run(t, {
    'classes/log4j2.xml':
      '<Configuration><Loggers><Logger name="a" level="DEBUG"/><Root level="ERROR"/></Loggers></Configuration>',
    'mule-config.xml': mule3(
      flow('<logger category="a.b" message="shown"/><logger level="WARN" category="ab" message="hidden"/>'),
    ),
  });
  await app.send('main');
  assert.equal(app.log(), 'DEBUG a.b: shown');
});

test('a source project runs as it is, with every Mule file in src/main/app', async (t) => {
  const app = await run(t, {
    'pom.xml': '<project/>',
    'src/main/app/front.xml': mule3(
      `<context:property-placeholder location="a.properties"/>${flow('<flow-ref name="back"/>')}`,
    ),
    'src/main/app/parts/back.xml': mule3('<sub-flow name="back"><set-payload value="${a}"/></sub-flow>'),
    'src/main/app/sample.xml': '<order/>',
    'src/main/resources/a.properties': 'a=found',
  });
  assert.equal(await app.send('main'), 'found');
});

test('files that import each other are each loaded once', async (t) => {
  const importing = (file, body) =>
    mule3(`<spring:beans><spring:import resource="${file}"/></spring:beans>${body}`);
  const app = await run(t, {
    'mule-config.xml': importing('sub/b.xml', ''),
    'sub/b.xml': importing('../mule-config.xml', saying('b')),
  });
  assert.equal(await app.send('main'), 'b');
});

test('the encoding of the descriptor is the default charset', async (t) => {
  const app = await run(t, {
    'mule-deploy.properties': 'encoding=ISO-8859-1',
    'mule-config.xml': mule3(flow('<object-to-string-transformer/>')),
  });
  assert.equal(await app.send('main', Buffer.from('é', 'latin1')), 'é');
});

test('a snapshot holds what was read, classes too, and nothing else', async (t) => {
  const folder = scratchFolder();
  writeFiles(folder, {
    'mule-config.xml': mule3(flow('<component class="com.acme.Name"/>')),
    'classes/com/acme/Name.ts':
      "import { word } from './words.js'; export default class { run() { return word; } }",
    'classes/com/acme/words.ts': "export const word: string = 'kept';",
    'in/order.xml': '<order/>',
  });
  const files = new FolderFiles(folder);
  await load({}, { files });
  const snapshot = JSON.parse(JSON.stringify(files.snapshot()));
  assert.deepEqual(snapshot.files.map(([file]) => path.basename(file)).sort(), [
    'Name.ts',
    'mule-config.xml',
    'words.ts',
  ]);
  assert.equal(await (await run(t, {}, { files: new SnapshotFiles(snapshot) })).send('main'), 'kept');
});

test('a snapshot in format 1 opens', async (t) => {
  const files = new SnapshotFiles({
    version: 1,
    files: [['mule-config.xml', btoa(mule3(saying('old')))]],
    listings: [['classes/', []]],
  });
  assert.equal(await (await run(t, {}, { files })).send('main'), 'old');
});

test('in its own definition, a property stands for the value that it has from elsewhere', async (t) => {
  const source = (value) => `<global-property name="size" value="${value}"/>
    <flow name="main"><set-payload value="\${size}"/></flow>`;
  const app = await run(t, source(`\${size}0`), { properties: { size: '4' } });
  assert.deepEqual([await app.send('main'), app.warnings], ['40', []]);
  const { diagnostics } = await load(source(`\${size}`));
  assert.deepEqual(new Set(diagnostics.map(({ code }) => code)), new Set(['unresolved-placeholder']));
});

for (const [what, source] of [
  ['comes before its name in a broken file', '<global-property value="hunter22" name="db.password"<'],
  ['is a header', flow('<set-property propertyName="Authorization" value="Bearer hunter22" odd="1"/>')],
  [
    'has an @ in a URL',
    flow('<http:outbound-endpoint address="http://bob:a@hunter22@127.0.0.1:1" odd="1"/>'),
  ],
]) {
  test(`a report hides a secret that ${what}`, async () => {
    const report = (await faultsOf(source)).map(formatDiagnostic).join('\n');
    assert.match(report, /\*{4}/);
    assert.doesNotMatch(report, /hunter22/);
  });
}
