import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MediaType } from '#dist/base/media-type.js';
import { stringOf } from '#dist/base/values.js';
import { Event } from '#dist/engine/event.js';
import { registerEvaluator } from '#dist/languages/evaluators/index.js';
import { compileTarget } from '#dist/languages/evaluators/targets.js';
import { compileTemplate } from '#dist/languages/expression.js';
import { Attachment } from '#dist/payload/attachment.js';
import { Body } from '#dist/payload/body.js';
import { Message } from '#dist/payload/message.js';
import { attr, faultsOf, run } from '../support/application.js';

const order = () =>
  new Map(Object.entries({ id: 7, buyer: { name: 'Noor' }, lines: [{ sku: 'a' }, { sku: 'b' }] }));

function newEnvironment() {
  return {
    appName: 'shop',
    serverHome: '/srv',
    encoding: 'UTF-8',
    systemProperties: new Map(),
    lookup: (name) => (name === 'settings' ? { region: 'eu' } : undefined),
    hasClass: () => false,
    afterOwnClasses: () => false,
    logger: () => ({ warn() {} }),
    warn() {},
  };
}

function newEvent(payload = order()) {
  const event = new Event(new Message(payload), { name: 'main', defaultEncoding: 'UTF-8' });
  const { inbound, outbound, inboundAttachments } = event.message;
  inbound.set('X-A', '1').set('X-B', '2').set('originalFilename', 'a.txt');
  outbound.set('trace', 't').set('MULE_CORRELATION_SEQUENCE', '3');
  inboundAttachments.set(
    'scan',
    new Attachment(Body.ofBytes(Buffer.from('abc')), new MediaType('image/png')),
  );
  event.variables.set('region', 'north');
  event.session.set('user', 'kim');
  return event;
}

const evaluate = async (source, event = newEvent(), environment = newEnvironment()) =>
  (await compileTemplate(`#[${source}]`, environment))(event);

for (const [source, expected, payload] of [
  ['header:trace', 't'],
  ['header:X-A?', 'null'],
  ['header:originalFilename', 'a.txt'],
  ['headers:INBOUND:X-*,SESSION:user', '{X-A=1, X-B=2, user=kim}'],
  ['headers-list:INBOUND:X-B, X-C?, X-A', '[2, 1]'],
  ['variable:missing?', 'null'],
  ['attachment:scan', 'image/png attachment of 3 bytes'],
  ['attachments:s*', '{scan=image/png attachment of 3 bytes}'],
  ['attachments-list:other?', '[]'],
  ['message:correlationSequence', '3'],
  ['message:correlationGroupSize', '-1'],
  ['mule:context.serviceName', 'main'],
  ['mule:message.map-payload(id)', '7'],
  ['mule:registry.settings.region', 'eu'],
  ['registry:nothing*', 'null'],
  ['string:#[variable:region] and #[payload.id + 1]', 'north and 8'],
  ['map-payload:id', 'null', 'not a map'],
  ['payload:java.lang.Long', '12', Buffer.from('12')],
  ['bean:buyer.name', 'Noor'],
  ['bean:lines/sku', '[a, b]'],
  ['bean:lines[2].sku', 'b'],
  ['bean:buyer.phone.area', 'null'],
  ["ognl:buyer.name.length() gt 3 and not (id eq 8) and lines[0].sku == 'a'", 'true'],
  ['ognl:[0].equals(42)', 'true', [42]],
  ['ognl:@java.lang.Integer@parseInt(#this) + 1', '5', '4'],
  ['ognl:buyer instanceof java.util.Map', 'true'],
  ['ognl:nothing.name', 'null'],
  ['regex:^[a-c]+$', 'true', 'abc'],
  ['payload-type:byte[]', 'true', Buffer.from('')],
  ['payload-type:org.mule.transport.NullPayload', 'true', null],
  ['exception-type:', 'false'],
]) {
  test(`#[${source}] is ${expected}`, async () => {
    assert.equal(stringOf(await evaluate(source, newEvent(payload))), expected);
  });
}

test('a name that is required and absent fails the message', async () => {
  for (const source of ['header:X-A', 'variable:x', 'attachment:x', 'map-payload:id,x', 'registry:x']) {
    await assert.rejects(evaluate(source), {
      javaClassName: 'org.mule.api.expression.RequiredValueException',
    });
  }
});

test('a faulty or unsupported expression is refused when it is compiled', async () => {
  for (const [source, code] of [
    ['header:SIDEWAYS:x', 'invalid-expression'],
    ['function:uid', 'invalid-expression'],
    ['message:size', 'invalid-expression'],
    ['regex:(', 'invalid-expression'],
    ['nonsense:x', 'invalid-expression'],
    ['payload:com.acme.Order', 'java-class'],
    ['ognl:lines.{sku}', 'unsupported-attribute'],
    ['process:flow', 'unsupported-attribute'],
  ]) {
    await assert.rejects(compileTemplate(`#[${source}]`, newEnvironment()), { code }, source);
  }
});

test('a custom evaluator belongs to the application that registered it', async () => {
  const environment = newEnvironment();
  registerEvaluator(environment, 'shout', { compile: (text) => () => text.toUpperCase() });
  assert.equal(await evaluate('shout:hey', newEvent(), environment), 'HEY');
  await assert.rejects(evaluate('shout:hey'), { code: 'invalid-expression' });
});

for (const [target, read] of [
  ['#[flowVars.x]', 'flowVars.x'],
  ['payload.buyer.name', 'payload.buyer.name'],
  ['#[payload]', 'payload'],
  ["#[message.outboundProperties['a:b']]", "message.outboundProperties['a:b']"],
  ['#[variable:x]', 'flowVars.x'],
  ['#[header:X]', 'message.outboundProperties.X'],
  ['#[header:SESSION:x]', 'sessionVars.x'],
]) {
  test(`${target} is a target`, async () => {
    const event = newEvent();
    await (await compileTarget(target, newEnvironment()))(event, '#[1 + 1]');
    assert.equal(await evaluate(read, event), '#[1 + 1]');
  });
}

test('what cannot be assigned to is no target', async () => {
  for (const target of ['#[header:INBOUND:x]', '#[function:uuid]', '#[1 + 1]']) {
    await assert.rejects(compileTarget(target, newEnvironment()), { code: 'invalid-expression' }, target);
  }
});

const filtering = (attributes) => `<flow name="f"><expression-filter ${attributes}/></flow>`;

test('header, variable, wildcard and regex have forms of their own as conditions', async (t) => {
  for (const [attributes, expected] of [
    ['evaluator="header" expression="INBOUND:tier=g*"', true],
    ['expression="#[header:INBOUND:tier!=gold]"', false],
    ['evaluator="variable" expression="absent!=x"', true],
    ['expression="#[variable:absent=null]"', true],
    [`expression="${attr("#[regex:it's \\]]")}"`, true],
    ['expression="#[wildcard:ERR*]"', false],
  ]) {
    const app = await run(t, filtering(attributes));
    const event = await app.call('f', "it's ]", { inbound: { tier: 'gold' } });
    assert.equal(event !== undefined, expected, attributes);
  }
});

test('an unknown evaluator stops the deployment', async (t) => {
  const [fault] = await faultsOf(filtering('evaluator="heder" expression="a=b"'));
  assert.match(`${fault.message} ${fault.suggestion}`, /no evaluator named "heder".*header/);
  const custom = filtering('evaluator="custom" customEvaluator="mine" expression="a"');
  await assert.rejects(run(t, custom), /no evaluator named "mine"/);
});

test('the functions of time give what Mule gives', async () => {
  assert.match(await evaluate("function:datestamp-yyyy'T'HH"), /^\d{4}T\d\d$/);
  assert.match(stringOf(await evaluate('function:now')), /^\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d+$/);
  await assert.rejects(evaluate('function:datestamp:qq'), { code: 'invalid-expression' });
});

test('endpoint: gives the address of a global endpoint', async (t) => {
  const app = await run(
    t,
    '<vm:endpoint name="next" path="orders"/><flow name="f"><set-payload value="#[endpoint:next.address]"/></flow>',
  );
  assert.equal(await app.send('f'), 'orders');
});
