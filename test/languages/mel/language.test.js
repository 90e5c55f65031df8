import assert from 'node:assert/strict';
import { test } from 'node:test';
import { JavaException } from '#dist/base/java-exception.js';
import { MediaType } from '#dist/base/media-type.js';
import { Event } from '#dist/engine/event.js';
import { Failure } from '#dist/engine/failure.js';
import { compileMel } from '#dist/languages/mel/index.js';
import { Attachment } from '#dist/payload/attachment.js';
import { Body } from '#dist/payload/body.js';
import { Message } from '#dist/payload/message.js';
import { check, environment, evaluate, eventOf, table } from '../../support/mel.js';

table('syntax and operators', {
  '': 'null',
  'false or true': 'false',
  "[false == empty, [:] == empty, '' == empty, {} == empty]": '[false, false, true, true]',
  "['a': null].a.?b.c": 'null',
  "'abc' ~= 'a.+' && !('abc' ~= 'b')": 'true',
  "1 # 2 + ' ' + ('foobar' soundslike 'fubar') + ' ' + ('1' convertable_to int)": '12 true true',
  '[1] + [2] + 3': '[1, 2, 3]',
  "int n = '4'; String s = n; (n + n) + (s + s)": '844',
  "s = ''; for (i : 3) { s += i } for (c : 'ab') { s += c + '.' } s": '123a.b.',
  'n = 0; do { n += 2 } until (n > 4); until (n == 9) { n++ } n': '9',
  'a = 1\nb = 2\n[a, b]': '[1, 2]',
  'if (false) 1; else if (true) 2; else 3': '2',
  'm = [:]; with (m) { a = 1, b = a + 1 }; m.{ c = 3 }': '{a=1, b=2, c=3}',
  'f = def (x) { x * 2 }; f(4)': '8',
  'def odd(n) { n != 0 && even(n - 1) } def even(n) { n == 0 || odd(n - 1) } odd(7)': 'true',
  'def first(l) { for (x : l) { if (x > 1) { return x } } } [first([1, 2, 3]), first([])]': '[2, null]',
  "def f(message) { message.length() } f('abc') + message.payload": '3hello',
  "(toUpperCase() in ['a', 'bb'] if length() > 1)": '[BB]',
  "(($ + 1 in row) in [['row': [1]], ['row': [2, 3]]])": '[[2], [3, 4]]',
  "(key + value in ['a': 1].entrySet())": '[a1]',
  'l = [0, 0]; i = 0; l[i++] += 5; l + i': '[5, 0, 1]',
  'a = new int[2][1]; a[1][0] = 3; a': '[[0], [3]]',
  "[payload.bytes is byte[], payload.split('l') is String[], payload.split('l') is List]":
    '[true, true, false]',
  'import_static java.lang.Math.max; max(1, 2)': '2',
  "throw new IllegalStateException('cold')": 'throws java.lang.IllegalStateException',
  'assert 1 > 2': 'throws java.lang.AssertionError',
  "'x' * 2": 'throws java.lang.NumberFormatException',
  'payload.shout()': 'throws java.lang.NoSuchMethodException',
  'flowVars = [:]': 'throws java.lang.UnsupportedOperationException',
});

function eventWithAttachment() {
  const event = eventOf(Body.ofBytes(Buffer.from('12')));
  event.message.inbound.set('X-In', 'a').set('MULE_CORRELATION_SEQUENCE', '2');
  event.message.inboundAttachments.set(
    'scan',
    new Attachment(Body.ofBytes(Buffer.from('ink')), MediaType.parse('text/plain'), 'a.txt'),
  );
  return event;
}

table(
  'the message',
  {
    'payload = null; message.payloadAs(String)': '{NullPayload}',
    'message.payloadAs(Integer) + 1': '13',
    '[payload is InputStream, payload.file, payload.size]': '[true, null, null]',
    "[message.inboundProperties.containsKey('x-in'), message.correlationSequence, message.correlationGroupSize]":
      '[true, 2, -1]',
    "message.inboundProperties.put('a', 1)": 'throws java.lang.UnsupportedOperationException',
    "message.inboundProperties.remove('X-In')": 'throws java.lang.UnsupportedOperationException',
    'a = message.inboundAttachments.scan; [a.contentType, a.name, a.content, a.getInputStream().read()]':
      '[text/plain, a.txt, ink, 105]',
    "message.outboundAttachments.a = new DataHandler('x', 'text/plain'); message.outboundAttachments.A.content":
      'x',
    "message.outboundAttachments.a = 'x'": 'throws java.lang.ClassCastException',
  },
  { event: eventWithAttachment },
);

class Account {
  static RATE = 2;
  static open(owner) {
    return new Account(owner);
  }
  #secret = 'hidden';
  callback = () => this.#secret;
  host = process;

  constructor(owner) {
    this.owner = owner;
  }

  get shout() {
    return this.owner.toUpperCase();
  }

  async later(value) {
    return value;
  }

  async refuse() {
    throw new JavaException('java.io.IOException', 'closed');
  }
}

const withAccount = {
  event: () => eventOf(new Account('ann'), { plain: { a: 1, f: () => 2 } }),
  classes: { 'com.acme.Account': Account },
};

table(
  "the user's objects",
  {
    '[payload.owner, payload.getOwner(), payload.shout, payload.none]': '[ann, ann, ANN, null]',
    "payload.setOwner('bo'); payload.owner += '!'; payload.owner": 'bo!',
    "[new com.acme.Account('cy').owner, com.acme.Account.open('di').owner, com.acme.Account.RATE]":
      '[cy, di, 2]',
    'payload is com.acme.Account': 'true',
    't = 0; for (n : payload.later([1, 2])) { t += payload.later(n) * 2 } t': '6',
    "(payload.later($) in [1, 2] if payload.later($ > 1)) + payload.later('a').length()": '[2, 1]',
    'payload.refuse()': 'throws java.io.IOException',
    "plain.put('b', 2); plain.c = 3; [plain.a, plain.b, plain.size(), plain.f(), plain is Map]":
      '[1, 2, 4, 2, true]',
  },
  withAccount,
);

table(
  "JavaScript's own objects are out of reach",
  {
    '[payload.constructor, payload.__proto__, payload.prototype, payload.host, payload.secret]':
      '[null, null, null, null, null]',
    "['a'.constructor, [].constructor, [:].__proto__, plain.constructor, plain.f, plain['__proto__']]":
      '[null, null, null, null, null, null]',
    '[message.inbound, message.copy, String.class.getClass().getName()]': '[null, null, java.lang.Class]',
    "com.acme.Account.constructor('return 1')": 'throws java.lang.NoSuchMethodException',
    'com.acme.Account.prototype': 'throws java.lang.NoSuchFieldException',
    "payload.__lookupGetter__('shout')": 'throws java.lang.NoSuchMethodException',
    '[].push(1)': 'throws java.lang.NoSuchMethodException',
    'java.time.LocalDate.now().inner': 'null',
    "payload.__proto__ = ['a': 1]": 'throws java.lang.UnsupportedOperationException',
    "plain['__proto__'] = ['z': 1]; plain.z": 'null',
    globalThis: 'throws org.mule.mvel2.PropertyAccessException',
    "eval('1')": 'throws java.lang.NoSuchMethodException',
  },
  withAccount,
);

test('a failure shows the properties of what was thrown, and nothing of the engine', async () => {
  const inner = new Event(new Message('x'), { name: 'main' }, {});
  const thrown = Object.assign(new JavaException('org.mule.api.routing.RoutingException', 'lost'), {
    exceptions: new Map([[0, 'a']]),
    event: inner,
  });
  const event = eventOf();
  event.message.exception = new Failure(thrown, inner, undefined);
  await check(
    '[exception.message, exception.exceptions, exception.event.hold, exception.thrown, exception.stack]',
    '[lost, {0=a}, null, null, null]',
    event,
  );
});

test('an expression that waits for nothing gives its value at once', async () => {
  const evaluateNow = await compileMel('flowVars.n + 1', environment());
  assert.equal(evaluateNow(eventOf(null, { n: 1 })), 2);
});

test('a class or static method that is missing is a warning at its place', async () => {
  const within = environment();
  await compileMel('com.acme.Gone.run(); new Lost(); Math.nope(); payload.a.B; Math.abs(1)', within);
  assert.deepEqual(
    within.warnings.map(({ code, offset }) => [code, offset]),
    [
      ['java-class', 0],
      ['java-class', 25],
      ['java-class', 38],
    ],
  );
});

test('a runaway expression fails, and other work goes on meanwhile', async () => {
  let hasRun = false;
  setImmediate(() => {
    hasRun = true;
  });
  const limitOf = (source) => evaluate(source).then(assert.fail, (error) => error.rootCause.message);
  assert.match(await limitOf('while (true) {}'), /limit of 10000000 loop rounds/);
  assert.ok(hasRun);
  assert.match(await limitOf('def f(n) { f(n + 1) } f(0)'), /limit of 500/);
  assert.match(await limitOf('l = [1]; while (true) { l.addAll(l) }'), /0 to 10000000 items/);
  assert.match(await limitOf('n = 3I; while (true) { n = n * n }'), /limit of 1000000 bits/);
});
