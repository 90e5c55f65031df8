import assert from 'node:assert/strict';
import { test } from 'node:test';
import { gzipSync } from 'node:zlib';
import { stringOf } from '#dist/base/values.js';
import { Body } from '#dist/payload/body.js';
import { convertersOf } from '#dist/sdk/index.js';
import { faultsOf, mule3, run } from '../../support/application.js';

const FILES = {
  'classes/Pet.js': `export default class Pet {
    age = 0; #name; _secret = 1;
    getName() { return this.#name; } setName(name) { this.#name = name; } feed() { throw new Error('called'); }
  }`,
  'classes/zoo/Dog.js': "import Pet from '../Pet.js'; export default class Dog extends Pet { barks = true; }",
  'classes/zoo/Other.js': 'export default class Other {}',
  'classes/old.txt': Buffer.from('\ufeffé #[payload]', 'utf16le'),
  'classes/broken.txt': 'one\ntwo #[1 +]',
};

const application = (steps) => ({ 'mule-config.xml': mule3(`<flow name="f">${steps}</flow>`), ...FILES });
const apply = async (t, steps, payload, options) =>
  (await run(t, application(steps))).send('f', payload, options);
const map = (entries) => new Map(Object.entries(entries));
const show = (expression) => `<set-payload value="${expression}"/>`;
const AS_TEXT = '<object-to-string-transformer/>';
const GUNZIP = '<gzip-uncompress-transformer/>';
const TO_PET = '<map-to-bean-transformer returnClass="Pet"/>';

for (const [name, steps, payload, expected] of [
  ['a number is converted to text on the way in', '<append-string-transformer message="!"/>', 4, '4!'],
  ['ignoreBadInput passes it by', '<append-string-transformer message="!" ignoreBadInput="true"/>', 4, '4'],
  ['an empty message as text', '<byte-array-to-string-transformer/>', null, '{NullPayload}'],
  [
    'bytes reach a number through text',
    `<auto-transformer returnClass="long"/>${show('#[payload + 1]')}`,
    Buffer.from('8'),
    '9',
  ],
  ['Base64 with line breaks', `<base64-decoder-transformer/>${AS_TEXT}`, 'b3Bl\r\nbg==\n', 'open'],
  ['entities', '<xml-entity-encoder-transformer/>', "<é'ž😀>", '&lt;&eacute;&apos;&#382;&#128512;&gt;'],
  [
    'unknown entities stay',
    '<xml-entity-decoder-transformer/>',
    '&euro;&#x41;&#010;&nope;&#99999999;',
    '€A\n&nope;&#99999999;',
  ],
  ['an object through gzip', `<gzip-compress-transformer/>${GUNZIP}`, map({ a: [1n] }), '{a=[1]}'],
  [
    'an object through bytes',
    '<object-to-byte-array-transformer/><byte-array-to-object-transformer/>',
    [1, 'a'],
    '[1, a]',
  ],
  [
    'a UTF-16 template, whose values are not evaluated',
    '<parse-template location="old.txt"/>',
    '#[1]',
    'é #[1]',
  ],
  [
    'a map through a bean',
    `${TO_PET}<bean-to-map-transformer/>`,
    map({ name: 'Rex', age: '3', _secret: 2 }),
    '{age=3, name=Rex}',
  ],
  [
    'className picks a subclass',
    `${TO_PET}${show('#[payload.barks]')}`,
    map({ className: 'zoo.Dog' }),
    'true',
  ],
  [
    'bean-builder',
    `<bean-builder-transformer beanClass="Pet"><bean-property property-name="name" expression="#[payload]"/>
      <bean-property property-name="owner" evaluator="header" expression="absent" optional="true"/>
    </bean-builder-transformer>${show('#[payload.name] #[payload.owner]')}`,
    'Rex',
    'Rex null',
  ],
  [
    'several return arguments',
    `<expression-transformer><return-argument expression="payload + 1"/>
      <return-argument evaluator="header" expression="absent" optional="true"/></expression-transformer>`,
    1,
    '[2, null]',
  ],
  [
    'returnSourceIfNull',
    '<expression-transformer expression="#[null]" returnSourceIfNull="true"/>',
    'same',
    'same',
  ],
  [
    'value-extractor',
    `<value-extractor-transformer><extract pattern=".*id=(\\d+).*" target="#[flowVars.id]"/>
      <extract pattern="x(.)" target="#[header:x]" failIfNoMatch="false" defaultValue="none"/>
    </value-extractor-transformer>${show('#[flowVars.id] #[header:x] #[payload]')}`,
    'a id=42',
    '42 none a id=42',
  ],
  [
    'properties are removed, added and renamed in that order',
    `<set-property propertyName="tmp1" value="1"/><set-property propertyName="kept" value="old"/>
    <message-properties-transformer overwrite="false">
      <rename-message-property key="tmp2" value="#[payload]"/>
      <add-message-property key="tmp2" value="2"/>
      <add-message-properties><spring:entry key="kept" value="new"/></add-message-properties>
      <delete-message-property key="tmp\\d"/><delete-message-property key="*.bak"/>
    </message-properties-transformer>${show('#[headers:*]')}`,
    'named',
    '{kept=old, named=2}',
  ],
]) {
  test(name, async (t) => assert.equal(stringOf(await apply(t, steps, payload)), expected));
}

for (const [steps, payload, expected] of [
  ['<base64-decoder-transformer/>', 'ab!d', /not Base64: it has "!" at offset 2/],
  ['<base64-decoder-transformer/>', 'abcde', /cut off/],
  ['<hex-string-to-byte-array-transformer/>', 'abc', /odd number/],
  ['<auto-transformer returnClass="java.lang.Integer"/>', 'six', /cannot be converted to java.lang.Integer/],
  ['<byte-array-to-serializable-transformer/>', Buffer.from('aced00057400', 'hex'), /written by a JVM/],
  ['<byte-array-to-object-transformer/>', Buffer.from('\xacESB[1,', 'latin1'), /damaged/],
  [GUNZIP, Buffer.from('plain text'), /cannot be uncompressed/],
  [GUNZIP, gzipSync('some text').subarray(0, 15), /unexpected end/],
  [GUNZIP, Buffer.concat(Array(70).fill(gzipSync(Buffer.alloc(1 << 20)))), /more than the limit of 67108864/],
  [TO_PET, map({ className: 'zoo.Other' }), /not a subclass of Pet/],
  [TO_PET, map({ feed: 1 }), /"feed" of Pet cannot be set/],
  [TO_PET, 'text', /cannot read a payload of type java.lang.String/],
]) {
  test(`${steps} fails with ${expected}`, (t) => assert.rejects(apply(t, steps, payload), expected));
}

test('a large stream stays a stream through gzip', async (t) => {
  const content = Buffer.from('a line of text\n'.repeat(200_000));
  const steps = `<gzip-compress-transformer/>${GUNZIP}<set-variable variableName="body" value="#[payload]"/>
    <object-to-byte-array-transformer/>`;
  const { message, variables } = await (await run(t, application(steps))).call('f', Body.ofBytes(content));
  assert.ok(variables.get('body').file);
  assert.ok(message.payload.equals(content));
});

test('faults are found at deployment', async () => {
  for (const [steps, code, file = 'mule-config.xml'] of [
    ['<auto-transformer/>', 'missing-attribute'],
    ['<auto-transformer returnClass="com.acme.Order"/>', 'java-class'],
    ['<expression-transformer/>', 'missing-attribute'],
    ['<parse-template location="broken.txt"/>', 'invalid-expression', 'classes/broken.txt'],
    [
      '<value-extractor-transformer><extract pattern="a" target="#[flowVars.a]"/></value-extractor-transformer>',
      'invalid-value',
    ],
  ]) {
    const [fault] = await faultsOf(application(steps));
    assert.deepEqual([fault.code, fault.file], [code, file], steps);
  }
});

test('the heaviest converter that fits is used, even one that is added later', async () => {
  const converters = convertersOf({ hasClass: () => false });
  const toInteger = await converters.to('java.lang.Integer');
  const roman = (weight, result) => ({
    weight,
    produces: (className) => className === 'java.lang.Integer',
    accepts: (value) => value === 'X',
    convert: () => result,
  });
  converters.add(roman(2, 10));
  converters.add(roman(1, -1));
  assert.deepEqual(
    [Buffer.from('X'), '5', 6, null].map((value) => toInteger(value, 'UTF-8')),
    [10, 5, 6, null],
  );
});

test('an added property may be a Spring list, and each message gets its own', async (t) => {
  const app = await run(
    t,
    `<flow name="main">
      <message-properties-transformer scope="invocation"><add-message-properties>
        <spring:entry key="names"><spring:list><spring:value>a</spring:value></spring:list></spring:entry>
      </add-message-properties></message-properties-transformer>
      <set-payload value="#[names.add(payload); names]"/>
    </flow>`,
  );
  assert.deepEqual(await app.send('main', 'b'), ['a', 'b']);
  assert.deepEqual(await app.send('main', 'c'), ['a', 'c']);
});
