import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultOf, flow, value } from '../xml/support.js';

const CASES = [
  [
    'is-email email',
    '',
    ["o'neil@example.co.uk", '"a b"@example.org', 'a@[192.0.2.1]', 'a@bücher.de'],
    [
      'a@example.nosuchdomain',
      'a..b@example.org',
      ' a@example.org',
      'a@example.org ',
      'a@example.org/x',
      null,
    ],
  ],
  ['is-ip ip', '', ['::1', '2001:db8::192.0.2.1'], ['192.0.2', 'fe80::1%eth0', null]],
  [
    'is-url url',
    '',
    ['https://u:p@example.org:8/a b', 'file:/a', 'http://[::1]/'],
    ['example.org', 'abc://x', 'http://x:y'],
  ],
  ['is-false expression', '', [false, 'false'], [true]],
  ['is-empty value', '', [null, ' ', new Map(), Buffer.alloc(0)], ['a', new Set([1])]],
  ['matches-regex value', 'regex="a|b\\p{Alpha}" caseSensitive="false"', ['A', 'bC'], ['ab', null]],
  ['is-time time', 'pattern="h:mm a" locale="US"', ['12:08 PM'], ['13:08 PM', '12:08 PM!', null]],
  [
    'is-time time',
    'pattern="d MMMM YYYY HH:mmZZ" locale="de"',
    ['1 März 2020 10:00Z', '1 Mai 2020 10:00+01:00'],
    ['31 Juni 2020 10:00Z'],
  ],
  ['is-number value', 'numberType="SHORT"', ['32,767', ' -5 ', 12], ['32768', '5x', '5.0', '', null]],
  [
    'is-number value',
    'numberType="LONG" maxValue="9007199254740992"',
    ['9007199254740992'],
    ['9007199254740993'],
  ],
  [
    'is-number value',
    'numberType="DOUBLE" locale="de" maxValue="#[1500]"',
    ['1.234,5'],
    ['1.500,1', '1,2,3'],
  ],
  ['is-number value', 'numberType="FLOAT" pattern="$#0.00"', ['$2.50', '-$2.50'], ['2.50', '$1E39']],
];

for (const [opening, rest, valid, invalid] of CASES) {
  test(`${opening.split(' ')[0]} ${rest}`, async (t) => {
    const send = await flow(t, `<validation:${opening}="#[payload]" ${rest}/>`);
    for (const payload of valid) await send(payload);
    const isRefusal = (error) => error.causedBy('org.mule.extension.validation.api.ValidationException');
    for (const payload of invalid) await assert.rejects(send(payload), isRefusal, String(payload));
  });
}

const catching = (expression) => `<catch-exception-strategy>${value(expression)}</catch-exception-strategy>`;
const FAILING = '<validation:is-true expression="false"/>';

test('all gives each failure', async (t) => {
  const send = await flow(
    t,
    `<validation:all><validation:validations>
      <validation:is-null value="a" message="one"/><validation:is-not-null value="a"/>
      <validation:is-null value="a" message="two" exceptionClass="java.lang.IllegalStateException"/>
    </validation:validations></validation:all>
    ${catching('($.message in exception.cause.multipleValidationResult.failedValidationResults)')}`,
  );
  assert.equal(await send(), '[one, two]');
});

test('what a message quotes is neither evaluated nor formatted', async (t) => {
  const send = await flow(t, '<validation:is-ip ip="#[payload]"/>');
  await assert.rejects(send("#[1 + 1] {0}'"), { message: "#[1 + 1] {0}' is not a valid ip address." });
});

test('the only config applies, and its bundle falls back to the base file and the standard text', async (t) => {
  const send = await flow(
    t,
    '<validation:validate-size value="#[payload]" min="2" max="3"/><validation:is-ip ip="#[payload]"/>',
    {
      globals:
        '<validation:config name="c"><validation:i18n bundlePath="texts" locale="it"/></validation:config>',
      files: {
        'classes/texts.properties': '7=short\n8=long',
        'classes/texts_it.properties': '7={0} \\u00e8 corto',
      },
    },
  );
  await assert.rejects(send('a'), { message: 'a è corto.' });
  await assert.rejects(send('abcd'), { message: 'long.' });
  await assert.rejects(send('ab'), { message: 'ab is not a valid ip address.' });
});

const PORTS = {
  'classes/shop/Refused.js': 'export default class Refused extends Error {}',
  'classes/shop/Factory.js': `export default class Factory {
    createException(result, name, event) { return new Error(result.getMessage() + event.getMessage().getPayload()); }
  }`,
  'classes/shop/Even.js': `export default class Even {
    async validate(event) { return { isError: () => event.getMessage().getPayload() % 2 === 1, getMessage: () => 'odd' }; }
  }`,
};

test('a custom validator, by class and by bean, with an exception of its own', async (t) => {
  for (const source of ['class="shop.Even"', 'ref="even"']) {
    const send = await flow(
      t,
      `<validation:custom-validator ${source} exceptionClass="shop.Refused"/>
      ${catching("exception.causedBy(shop.Refused) + ' ' + exception.cause.message")}`,
      { files: PORTS, globals: '<spring:bean name="even" class="shop.Even"/>' },
    );
    assert.deepEqual([await send(2), await send(3)], ['2', 'true odd']);
  }
});

test('an exception factory, inside the config or global', async (t) => {
  for (const globals of [
    '<validation:config name="c"><validation:exception-factory class="shop.Factory"/></validation:config>',
    '<validation:exception-factory name="f" class="shop.Factory"/><validation:config name="c" exceptionFactory="f"/>',
  ]) {
    const send = await flow(t, '<validation:is-null value="a" message="no " config-ref="c"/>', {
      files: PORTS,
      globals,
    });
    await assert.rejects(send('tea'), { message: 'no tea.' });
  }
});

test('mistakes fail the deployment', async () => {
  for (const [steps, pattern, globals] of [
    ['<validation:matches-regex value="a" regex="("/>', /in the pattern/],
    ['<validation:is-number value="1" numberType="BYTE"/>', /not one of INTEGER/],
    ['<validation:is-null value="a" exceptionClass="java.lang.String"/>', /not an exception/],
    ['<validation:custom-validator/>', /either class or ref/],
    [FAILING, /config-ref is needed/, '<validation:config name="a"/><validation:config name="b"/>'],
    [
      FAILING,
      /none of x.properties/,
      '<validation:config name="a"><validation:i18n bundlePath="x"/></validation:config>',
    ],
  ]) {
    assert.match((await faultOf(steps, { globals })).message, pattern);
  }
});

test('the validator object of MEL', async (t) => {
  const send = await flow(
    t,
    value(`[validator.isNumber(payload, 'INTEGER', 1, 10), validator.isNumber(payload, 'LONG', 8, null),
      validator.isTime(payload, 'H'), validator.matchesRegex(payload, 'x', false), validator.isNotNull(payload)]`),
  );
  assert.equal(await send('7'), '[true, false, true, false, true]');
});

test('all takes a JSON schema among its validations', async (t) => {
  const send = await flow(
    t,
    `<validation:all><validation:validations>
      <json:validate-schema schemaLocation="list.json"/>
      <validation:validate-size value="#[payload]" max="3" message="too long"/>
    </validation:validations></validation:all>`,
    { files: { 'list.json': '{"type": "array"}' } },
  );
  assert.equal(await send('[1]'), '[1]');
  await assert.rejects(send('{"a": 1}'), /not compliant with schema.*too long/s);
});
