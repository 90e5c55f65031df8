import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultOf, flow, value } from '../xml/support.js';

const VALIDATE = '<json:validate-schema schemaLocation="s.json"/>';
const DRAFT_3 = '"$schema": "http://json-schema.org/draft-03/schema#"';
const withSchema = (schema, more) => ({ files: { 'classes/s.json': schema, ...more } });

async function assertJudges(send, valid, invalid) {
  for (const json of valid) assert.equal(await send(json), json);
  for (const json of invalid) await assert.rejects(send(json), /not compliant with schema/, json);
}

for (const [schema, valid, invalid] of [
  [
    '{"type": "integer", "maximum": 9007199254740992}',
    ['9007199254740992'],
    ['9007199254740993', '1.0', '"1"'],
  ],
  ['{"minimum": 0.1, "exclusiveMinimum": true}', ['0.10000000000000000001', '"a"'], ['0.10']],
  ['{"multipleOf": 0.01}', ['19.99', '1e30'], ['0.010000000000000000001']],
  ['{"enum": [1, {"a": 1, "b": null}]}', ['1.0', '{"b": null, "a": 1}'], ['"1"', '{"a": 1}']],
  ['{"uniqueItems": true, "type": "array"}', ['[9007199254740992, 9007199254740993]'], ['[1, 1.0]']],
  ['{"type": "object", "minProperties": 1}', ['{"a": 1}'], ['1.5', '{}', 'null']],
  [
    '{"properties": {"a": {}}, "additionalProperties": false}',
    ['{"a": 1}'],
    ['{"constructor": 1}', '{"__proto__": 1}'],
  ],
  [
    '{"properties": {"next": {"$ref": "#"}}, "required": ["n"]}',
    ['{"n": 1, "next": {"n": 2}}'],
    ['{"n": 1, "next": {}}'],
  ],
  ['{"oneOf": [{"format": "ipv4"}, {"not": {"pattern": "^x"}}]}', ['"a"'], ['"192.0.2.1"', '"x"']],
  [
    `{${DRAFT_3}, "properties": {"a": {"required": true, "divisibleBy": 2}}}`,
    ['{"a": 4}'],
    ['{}', '{"a": 3}'],
  ],
  [`{${DRAFT_3}, "extends": {"minimum": 5}, "minimum": 1, "disallow": "string"}`, ['5'], ['2', '"a"']],
]) {
  test(schema, async (t) => assertJudges(await flow(t, VALIDATE, withSchema(schema)), valid, invalid));
}

test('references go beside the file, to the class path and through redirects', async (t) => {
  const steps = `<json:validate-schema schemaLocation="http://schemas.invalid/s.json"><json:schema-redirects>
    <json:schema-redirect from="http://schemas.invalid/s.json" to="resource:/in/s.json"/>
    <json:schema-redirect from="http://schemas.invalid/c.json#" to="c.json"/>
  </json:schema-redirects></json:validate-schema>`;
  const files = {
    'classes/in/s.json': `{"id": "http://schemas.invalid/s.json#",
      "allOf": [{"$ref": "a.json#/definitions/a~1b"}, {"$ref": "resource:/b.json"}, {"$ref": "c.json"}]}`,
    'classes/in/a.json': '{"definitions": {"a/b": {"minimum": 2}}}',
    'classes/b.json': Buffer.from('\uFEFF{"maximum": 4}', 'utf16le'),
    'classes/c.json': '{"multipleOf": 2}',
  };
  await assertJudges(await flow(t, steps, { files }), ['2'], ['0', '6', '3']);
});

test('INLINE finds an id inside the file', async (t) => {
  const options = withSchema(
    '{"items": {"$ref": "#n"}, "definitions": {"x": {"id": "#n", "type": "number"}}}',
  );
  await assertJudges(
    await flow(t, VALIDATE.replace('/>', ' dereferencing="INLINE"/>'), options),
    ['[1]'],
    ['[""]'],
  );
  assert.match((await faultOf(VALIDATE, options)).message, /nothing at "#n"/);
});

test('a faulty schema fails the deployment at its line', async () => {
  for (const [line, pattern] of [
    ['"type" "object"', /expected ":"/],
    ['"type": "text"', /"type" must be one of/],
    ['"items": {"pattern": "("}', /a regular expression/],
    ['"required": true', /draft 3/],
    ['"$ref": "#"', /leads back to itself/],
    ['"$ref": "gone.json"', /does not exist/],
    ['"$ref": "http://schemas.invalid/a.json"', /not fetched/],
  ]) {
    const fault = await faultOf(VALIDATE, withSchema(`{\n${line}\n}`));
    assert.match(fault.message, pattern);
    assert.deepEqual([fault.file, fault.line], ['classes/s.json', 2]);
  }
});

test('a keyword of a later draft gets a warning', async (t) => {
  const send = await flow(t, VALIDATE, withSchema('{"const": 1}'));
  assert.match(send.app.warnings[0].message, /"const" checks nothing/);
});

test('a failure says where, and lists at most 100 violations', async (t) => {
  const send = await flow(t, VALIDATE, withSchema('{"items": {"type": "string"}}'));
  await assert.rejects(send('["a", 1]'), /\n\/1 is not of a type/);
  await assert.rejects(send('[\n}'), /line 2, column 1/);
  await assert.rejects(send(`[${'1,'.repeat(50000)}1]`), ({ message }) => message.split('\n').length === 101);
});

test('the filter takes a JSON schema or an XML schema', async (t) => {
  const options = withSchema('{"properties": {"n": {"type": "integer"}}}', {
    'classes/s.xsd':
      '<schema xmlns="http://www.w3.org/2001/XMLSchema"><element name="n" type="int"/></schema>',
  });
  for (const file of ['s.json', 's.xsd']) {
    const send = await flow(t, `<json:json-schema-validation-filter schemaLocations="${file}"/>`, options);
    assert.deepEqual(
      [await send('{"n": 1}'), await send('{"n": "x"}'), await send('{')],
      ['{"n": 1}', undefined, undefined],
    );
  }
});

test('a strategy can read the invalid text', async (t) => {
  const steps = `${VALIDATE}<catch-exception-strategy>${value('exception.cause.invalidJson')}</catch-exception-strategy>`;
  assert.equal(await (await flow(t, steps, withSchema('{"type": "object"}')))('[1]'), '[1]');
});

test('a system property refuses a repeated key', async (t) => {
  const load = { properties: { 'mule.json.validator.allowDuplicateKeys': 'false' } };
  const send = await flow(t, VALIDATE, { ...withSchema('{}'), load });
  await assert.rejects(send('{"a": 1, "a": 2}'), /Duplicate field 'a'/);
});
