import assert from 'node:assert/strict';
import { test } from 'node:test';
import { MediaType } from '#dist/base/media-type.js';
import { Body } from '#dist/payload/body.js';
import { note, notes } from '../../support/flows.js';
import { faultOf, flow, value } from '../xml/support.js';

const read = (type) => `<json:json-to-object-transformer ${type ? `returnClass="${type}"` : ''}/>`;
const WRITE = '<json:object-to-json-transformer/>';
const DOCUMENT = '{"a": [{"n": 1}, {"n": 2.0}], "x/y": "s", "none": null}';

test('JsonData and its nodes', async (t) => {
  const send = await flow(
    t,
    read() +
      value(`[payload.get('a[1]/n').asInt(), payload.get("'x/y'"), payload.getAsString('a[0]'), payload.hasNode('b'),
        ($.get('n') in payload.get('a')), payload.get('a').path('b').isMissingNode(), payload.get('a').size()]`),
  );
  assert.equal(await send(DOCUMENT), '[2, "s", {"n":1}, false, [1, 2.0], true, 2]');
  await assert.rejects(send('{}'), ({ rootCause }) => /Not a valid element/.test(rootCause.message));
});

test('the evaluators select and compare', async (t) => {
  const paths = ['a', "'x/y'", 'a[0]/n = 1', 'a[0]/n != 1', 'b = null', 'b != 1', 'none = null', 'a[5]'];
  const send = await flow(t, `<set-payload value="${paths.map((path) => `#[json:${path}]`).join(' ')}"/>`);
  assert.equal(await send(DOCUMENT), '[{"n":1}, {"n":2.0}] s true false true false true null');
  await assert.rejects(send('{\n"a" 1}'), /line 2, column 5/);
  const nodes = await flow(t, value('json-node:a[0]') + value("payload.get('n').isInt()"));
  assert.equal(await nodes(DOCUMENT), 'true');
  assert.equal((await faultOf(value('json:a[x]'))).code, 'invalid-expression');
});

test('each kind of returnClass', async (t) => {
  for (const [type, json, expected] of [
    ['java.util.TreeMap', '{"b": 1, "a": 2}', '{"a":2,"b":1}'],
    ['java.util.LinkedHashMap', '{"b": 1}', '{"b":1}'],
    ['java.util.Set', '[1, 1]', '[1]'],
    ['java.util.HashMap[]', '[{"a": 9007199254740993}]', '[{"a":9007199254740993}]'],
    ['java.lang.String[]', '[1, "a"]', '["1","a"]'],
    ['org.codehaus.jackson.JsonNode', ' [ null ] ', '[null]'],
  ]) {
    assert.equal(await (await flow(t, read(type) + WRITE))(json), expected);
  }
});

test('malformed JSON fails as on Mule, and says where', async (t) => {
  const send = await flow(t, read('java.util.Map'));
  await assert.rejects(send('{\r\n  "a": ]'), (error) => {
    assert.match(error.message, /line 2, column 8/);
    assert.ok(error.causedBy('org.mule.api.transformer.TransformerException'));
    return error.causedBy('org.codehaus.jackson.JsonParseException');
  });
  assert.equal(await send(Buffer.from('\uFEFF{"é": 1}', 'utf16le')), '{é=1}');
});

const files = {
  'classes/shop/Order.ts': `
    class Line { sku?: string; }
    export default class Order {
      static json = { omitNulls: true, fields: { lines: { type: Line }, id: { name: 'order_id' }, pin: { transient: true } } };
      id = 0; lines: Line[] = []; at = new Date(0); pin = 'p'; note?: string;
      get size() { return this.lines.filter((line) => line instanceof Line).length; }
    }`,
};

test('a class of the user goes both ways', async (t) => {
  const send = await flow(t, read('shop.Order') + WRITE, { files });
  assert.equal(
    await send('{"order_id": "7", "lines": [{"sku": "a"}], "at": "1970-01-02T00:00:00Z"}'),
    '{"order_id":7,"lines":[{"sku":"a"}],"at":86400000,"size":1}',
  );
  for (const key of ['other', '__proto__', 'constructor', 'at.time']) {
    await assert.rejects(send(`{"${key}": {}}`), /has no property/);
  }
});

test('a global transformer converts implicitly, and so does JsonData', async (t) => {
  const globals =
    '<json:mapper name="m"/><json:json-to-object-transformer name="r" mapper-ref="m" returnClass="shop.Order"/>';
  const order = await flow(t, `<auto-transformer returnClass="shop.Order"/>${value('payload.size')}`, {
    files,
    globals,
  });
  assert.equal(await order('{"lines": [{}]}'), '1');
  const data = await flow(t, `<auto-transformer returnClass="org.mule.module.json.JsonData"/>${WRITE}`);
  assert.equal(await data('{ "a": 1 }'), '{"a":1}');
});

test('object-to-json writes the values of the library, and heeds sourceClass', async (t) => {
  const send = await flow(
    t,
    `${value("[new StringBuilder('a'), new java.math.BigDecimal('1.10'), 'a'.getBytes(), java.sql.Date.valueOf('2020-01-02')]")}${WRITE}`,
  );
  assert.equal(await send(), '["a",1.10,"YQ==","2020-01-02"]');
  const maps = await flow(t, '<json:object-to-json-transformer sourceClass="java.util.Map"/>');
  await assert.rejects(maps([1]), /not a java.util.Map/);
});

test('a mixin is refused', async () => {
  const globals = '<json:mapper name="m"><json:mixin mixinClass="a.B" targetClass="a.C"/></json:mapper>';
  assert.equal((await faultOf(WRITE, { globals })).code, 'unsupported-element');
});

test('XML goes to JSON and back', async (t) => {
  const xml = '<p:a xmlns:p="urn:p" id="&quot;"><b>1</b><b k="v">&lt;</b><c/></p:a>';
  const toJson = await flow(t, '<json:xml-to-json-transformer/>');
  const json = await toJson(xml);
  assert.deepEqual(JSON.parse(json), {
    'p:a': { '@xmlns:p': 'urn:p', '@id': '"', b: ['1', { '@k': 'v', $: '<' }], c: null },
  });
  const toXml = await flow(t, '<json:json-to-xml-transformer/>');
  assert.equal(await toXml(json), `<?xml version='1.0'?>${xml}`);
  await assert.rejects(toXml('{"a": 1, "b": 2}'), /one root/);
  await assert.rejects(toXml('{"a": {"b><c": 2}}'), /not a valid XML name/);
});

test('json-xslt, whose failure leaves the payload alone', async (t) => {
  const send = await flow(
    t,
    `<json:json-xslt-transformer><mulexml:xslt-text>
      <xsl:stylesheet version="2.0" xmlns="" xmlns:xsl="http://www.w3.org/1999/XSL/Transform"><xsl:param name="unit"/>
        <xsl:template match="/"><total><xsl:value-of select="sum(//n), $unit"/></total></xsl:template>
      </xsl:stylesheet></mulexml:xslt-text><mulexml:context-property key="unit" value="kg"/>
    </json:json-xslt-transformer><catch-exception-strategy>${note()}</catch-exception-strategy>`,
  );
  assert.deepEqual(JSON.parse(await send('{"a": {"n": [1, 2]}}')), { total: '3 kg' });
  assert.equal(await send('{"n": "x"}'), '{"n": "x"}');
});

test('is-json-filter reads the text only when asked to', async (t) => {
  assert.equal(await (await flow(t, '<json:is-json-filter/>'))('{oops}'), '{oops}');
  const strict = await flow(t, '<json:is-json-filter validateParsing="true"/>');
  assert.deepEqual([await strict('{oops}'), await strict('[1]\n')], [undefined, '[1]\n']);
});

test('foreach streams the items of a JSON body', async (t) => {
  const send = await flow(t, `<foreach>${note('#[payload.n]')}</foreach>`);
  await send(Body.ofBytes(Buffer.from('[{"n": 1}, {"n": "],"}]')), {
    mediaType: MediaType.parse('application/json'),
  });
  assert.deepEqual(notes(send.app), ['1', '],']);
});

test('JsonData and its nodes survive being stored', async (t) => {
  const send = await flow(
    t,
    `${read()}${value("[payload, payload.get('a')]")}<object-to-byte-array-transformer/>
    <byte-array-to-object-transformer/>${value("payload[0].getAsString('a[1]/n') + payload[1].size()")}`,
  );
  assert.equal(await send(DOCUMENT), '2.02');
});
