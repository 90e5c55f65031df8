// The validation module. The expected values were observed on Mule 3.9.
import { fails, table, value } from './expressions.mjs';

table('Validations', {}, [
  [
    'is-email',
    '<validation:is-email email="#[payload]"/>',
    ['ann.lee+shop@example.org', 'ann.lee+shop@example.org'],
    ['ann.example.org', fails('ann.example.org is not a valid email address.')],
  ],
  [
    'is-email needs a full domain',
    '<validation:is-email email="#[payload]"/>',
    ['bo@mail.example.com', 'bo@mail.example.com'],
    ['bo@example', fails('bo@example is not a valid email address.')],
  ],
  [
    'is-ip',
    '<validation:is-ip ip="#[payload]"/>',
    ['192.0.2.7', '192.0.2.7'],
    ['192.0.2.256', fails('192.0.2.256 is not a valid ip address.')],
  ],
  [
    'is-true',
    `<validation:is-true expression="#[payload == 'yes']"/>`,
    ['yes', 'yes'],
    ['no', fails('Value was expected to be true but it was false instead.')],
  ],
  [
    'is-not-null',
    `<validation:is-not-null value="#[message.inboundProperties['X-Key']]"/>`,
    [{ headers: { 'X-Key': 'k' } }, 'hello'],
    ['hello', fails('value is null.')],
  ],
  [
    'is-null',
    `<validation:is-null value="#[message.inboundProperties['X-Key']]"/>`,
    ['hello', 'hello'],
    [{ headers: { 'X-Key': 'k' } }, fails('value was expected to be null.')],
  ],
  [
    'is-not-empty on a list',
    '<validation:is-not-empty value="#[($ in [1, 2] if $ > payload.length())]"/>',
    ['a', 'a'],
    ['ab', fails('Collection is empty.')],
  ],
  [
    'is-not-empty on a map',
    `<set-variable variableName="m" value="#[payload == 'full' ? ['a': 1] : new HashMap()]"/><validation:is-not-empty value="#[flowVars.m]"/>`,
    ['full', 'full'],
    ['bare', fails('Map is empty.')],
  ],
  [
    'is-not-empty on null',
    `<validation:is-not-empty value="#[message.inboundProperties['X-Key']]"/>`,
    [{ headers: { 'X-Key': 'k' } }, 'hello'],
    ['hello', fails('value is null.')],
  ],
  [
    'is-empty on a list',
    `<validation:is-empty value="#[($ in ['x'] if $ == payload)]"/>`,
    ['y', 'y'],
    ['x', fails('Collection is not empty.')],
  ],
  [
    'validate-size on a String',
    '<validation:validate-size value="#[payload]" min="2" max="4"/>',
    ['ab', 'ab'],
    ['abcd', 'abcd'],
    ['a', fails('value a was expected to have a length of at least 2 characters but it only has 1.')],
    ['abcde', fails('value abcde was expected to have a length of at most 4 characters but it has 5.')],
  ],
  [
    'validate-size with only a minimum',
    '<validation:validate-size value="#[payload]" min="3"/>',
    ['long enough', 'long enough'],
    ['no', fails('value no was expected to have a length of at least 3 characters but it only has 2.')],
  ],
  [
    'matches-regex needs the whole value',
    '<validation:matches-regex value="#[payload]" regex="[A-Z]{2}\\d+"/>',
    ['AB12', 'AB12'],
    ['AB12x', fails('AB12x is not valid under the terms of regex [A-Z]{2}\\d+.')],
  ],
  [
    'is-number as an INTEGER',
    '<validation:is-number value="#[payload]" numberType="INTEGER"/>',
    ['-12', '-12'],
    ['1.5', fails('1.5 is not a valid INTEGER value.')],
    ['ten', fails('ten is not a valid INTEGER value.')],
  ],
  [
    'is-number within limits',
    '<validation:is-number value="#[payload]" numberType="INTEGER" minValue="1" maxValue="10"/>',
    ['1', '1'],
    ['10', '10'],
    ['0', fails('0 is lower that 1.')],
    ['11', fails('11 is greater that 10.')],
  ],
  [
    'is-number as a DOUBLE',
    '<validation:is-number value="#[payload]" numberType="DOUBLE" maxValue="2.5"/>',
    ['2.25', '2.25'],
    ['2.75', fails('2.75 is greater that 2.5.')],
  ],
  [
    'is-time with a pattern',
    '<validation:is-time time="#[payload]" pattern="yyyy-MM-dd" locale="en"/>',
    ['2020-02-29', '2020-02-29'],
    ['2021-02-29', fails('2021-02-29 is not a valid time for the pattern yyyy-MM-dd under locale en.')],
  ],
  [
    'is-time for a time of day',
    '<validation:is-time time="#[payload]" pattern="HH:mm" locale="en"/>',
    ['23:59', '23:59'],
    ['25:00', fails('25:00 is not a valid time for the pattern HH:mm under locale en.')],
  ],
  [
    'a custom message with expressions',
    '<validation:is-true expression="#[payload.length() > 3]" message="#[payload] has only #[payload.length()] letters"/>',
    ['four', 'four'],
    ['two', fails('two has only 3 letters.')],
  ],
  [
    'the first failed validation stops the flow',
    `
    <validation:validate-size value="#[payload]" min="3" message="short"/>
    <validation:matches-regex value="#[payload]" regex="\\d+" message="not digits"/>`,
    ['123', '123'],
    ['a', fails('short.')],
    ['abc', fails('not digits.')],
  ],
  [
    'all with the standard messages',
    `
    <validation:all><validation:validations>
      <validation:is-email email="#[payload]"/>
      <validation:is-not-empty value="#[payload]"/>
      <validation:is-ip ip="#[payload]"/>
    </validation:validations></validation:all>`,
    ['nope', fails('nope is not a valid email address\nnope is not a valid ip address.')],
  ],
]);

table(
  'Validation exceptions and configuration',
  {
    globals: `
    <validation:config name="checks"/>
    <flow name="standard">
      <validation:is-email config-ref="checks" email="#[payload]"/>
      <catch-exception-strategy>
        <set-payload value="#[exception.causedBy(org.mule.extension.validation.api.ValidationException)]: #[exception.cause.message]"/>
      </catch-exception-strategy>
    </flow>
    <flow name="custom">
      <validation:is-email config-ref="checks" email="#[payload]" message="no address" exceptionClass="java.lang.IllegalArgumentException"/>
      <catch-exception-strategy>
        <set-payload value="#[exception.causedBy(IllegalArgumentException)]: #[exception.cause.message]"/>
      </catch-exception-strategy>
    </flow>`,
  },
  [
    [
      'a validation with a config-ref',
      '<validation:is-ip config-ref="checks" ip="#[payload]"/>',
      ['198.51.100.1', '198.51.100.1'],
      ['here', fails('here is not a valid ip address.')],
    ],
    [
      'a failure is a ValidationException',
      '<flow-ref name="standard"/>',
      ['nope', 'true: nope is not a valid email address'],
    ],
  ],
);

table('Validations in MEL', {}, [
  ['validateEmail', value('validator.validateEmail(payload)'), ['a@example.org', 'true'], ['a@', 'false']],
  [
    'validateUrl and validateIp',
    value("validator.validateUrl(payload) + ' ' + validator.validateIp(payload)"),
    ['http://example.org', 'true false'],
    ['203.0.113.9', 'false true'],
  ],
  ['validateSize', value('validator.validateSize(payload, 1, 3)'), ['abc', 'true'], ['abcd', 'false']],
  ['notEmpty and isEmpty', value("validator.notEmpty(payload) + ' ' + validator.isEmpty([])"), 'true true'],
]);
