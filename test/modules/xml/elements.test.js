import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultOf, flow, value } from './support.js';

const SHELF = '<shelf><book year="1999">Tides</book><book year="1987">Kites</book></shelf>';
const DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>';
const query = (text, attributes = '', children = '') =>
  `<mulexml:xquery-transformer ${attributes}>${children}<mulexml:xquery-text><![CDATA[${text}]]></mulexml:xquery-text></mulexml:xquery-transformer>`;
const AS_TEXT = 'returnClass="java.lang.String"';

for (const [name, steps, expected, input = SHELF] of [
  [
    'xpath-extractor',
    '<mulexml:xpath-extractor-transformer expression="count(//book)" resultType="NUMBER"/>',
    '2.0',
  ],
  [
    'xpath-extractor with its own prefix',
    '<mulexml:xpath-extractor-transformer expression="/s:a"><mulexml:namespace prefix="s" uri="u"/></mulexml:xpath-extractor-transformer>',
    't',
    '<a xmlns="u">t</a>',
  ],
  ['jxpath-extractor', '<mulexml:jxpath-extractor-transformer expression="//book"/>', 'Tides'],
  [
    'jxpath-extractor of all as XML',
    '<mulexml:jxpath-extractor-transformer expression="//@year/.." singleResult="false" outputType="XML"/>',
    '[<book year="1999">Tides</book>, <book year="1987">Kites</book>]',
  ],
  [
    'jxpath-extractor of an object',
    '<mulexml:jxpath-extractor-transformer expression="tags[2]"/>',
    'b',
    { tags: ['a', 'b'] },
  ],
  [
    'a DOM that is changed and written',
    `<mulexml:xml-to-dom-transformer/><expression-component>payload.documentElement.appendChild(payload.createElement('b')).textContent = '&lt;'</expression-component><mulexml:dom-to-xml-transformer/>`,
    `${DECLARATION}<a><b>&lt;</b></a>`,
    '<a/>',
  ],
  [
    'a DOM as a String',
    '<mulexml:xml-to-dom-transformer/><object-to-string-transformer/>',
    DECLARATION + SHELF,
  ],
  [
    'dom-to-output-handler',
    '<mulexml:dom-to-output-handler-transformer outputEncoding="UTF-16"/><object-to-string-transformer/>',
    '<?xml version="1.0" encoding="UTF-16"?><a>é</a>',
    '<a>é</a>',
  ],
  [
    'the pretty printer',
    '<mulexml:xml-prettyprinter-transformer/>',
    `${DECLARATION}\n\n<a>\n  <b>x y</b>\n  <!--c-->\n  <d/>\n</a>\n`,
    '<a> <b> x  y </b><!--c--><d/></a>',
  ],
  [
    'the pretty printer with options',
    '<mulexml:xml-prettyprinter-transformer suppressDeclaration="true" indentSize="1" expandEmptyElements="true" lineSeparator="|"/>',
    '|<a>| <d></d>|</a>|',
    '<a><d/></a>',
  ],
  [
    'XQuery as text',
    query(
      'xquery version "1.0"; declare copy-namespaces no-preserve, inherit; declare namespace p = "u"; declare variable $document external; declare function local:t($b) { upper-case($b) }; <p:l n="{count($document//book)}">{for $b in $document//book order by $b/@year return <b>{local:t($b)}</b>}</p:l>',
      AS_TEXT,
    ),
    '<p:l xmlns:p="u" n="2"><b>KITES</b><b>TIDES</b></p:l>',
  ],
  [
    'XQuery that copies nodes',
    query('<l>{//book[1], //book[2]/text()}</l>', AS_TEXT),
    '<l><book year="1999">Tides</book>Kites</l>',
  ],
  [
    'XQuery with a property, as a list',
    query(
      'declare variable $n external; (//book[$n]/string(), $n + 1)',
      '',
      '<mulexml:context-property key="n" value="#[2]"/>',
    ),
    '[Kites, 3]',
  ],
]) {
  test(name, async (t) => assert.equal(await (await flow(t, steps))(input), expected));
}

test('a malformed query fails the deployment at its line', async () => {
  assert.match((await faultOf(query('\n<a>{\n1 + + }\n</a>'))).sourceLine, /1 \+ \+|<a>/);
  const files = { 'classes/q.xq': '1,\n2,\nnothing(3)' };
  const { file, line } = await faultOf('<mulexml:xquery-transformer xquery-file="q.xq"/>', { files });
  assert.deepEqual([file, line], ['classes/q.xq', 3]);
});

test('XQuery that the engine lacks is refused at deployment', async () => {
  for (const text of ['document { <a/> }', 'for $b in //b order by $b, $b/@c return $b']) {
    assert.equal((await faultOf(query(text))).code, 'unsupported-attribute');
  }
});

test('external entities are refused at deployment, and internal ones on request', async (t) => {
  assert.equal(
    (await faultOf('<mulexml:xml-to-dom-transformer acceptExternalEntities="true"/>')).code,
    'unsupported-attribute',
  );
  const send = await flow(t, '<mulexml:xml-to-dom-transformer expandInternalEntities="false"/>');
  await assert.rejects(send('<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>'), /declares entities/);
});

for (const [filter, accepted, refused] of [
  ['<mulexml:is-xml-filter/>', ['<a/>', Buffer.from('<a/>')], ['<a>', 'words', 4, null]],
  [
    '<mulexml:xpath-filter pattern="/a/b" expectedValue="x"/>',
    ['<a><b>x</b></a>'],
    ['<a><b>y</b></a>', '<a', 4],
  ],
  ['<mulexml:xpath-filter pattern="count(//b) gt 1"/>', ['<a><b/><b/></a>'], ['<b/>']],
  ['<mulexml:xpath-filter pattern="/a/b = null"/>', ['<a/>'], ['<a><b>x</b></a>']],
  [
    '<mulexml:jxpath-filter pattern="a/b > $n"><mulexml:context-property key="n" value="2"/></mulexml:jxpath-filter>',
    ['<a><b>3</b></a>', { a: { b: 3 } }],
    ['<a><b>2</b></a>', { a: null }],
  ],
  ['<expression-filter evaluator="xpath" expression="/a/@b = 1"/>', ['<a b="1"/>'], ['<a b="2"/>']],
]) {
  test(filter, async (t) => {
    const send = await flow(t, `${filter}<set-payload value="passed"/>`);
    for (const payload of accepted) assert.equal(await send(payload), 'passed');
    for (const payload of refused) assert.equal(await send(payload), undefined);
  });
}

const schema = (content, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>\n${content}</xs:schema>`;

test('schemas are combined with what they include and import, and a violation is logged', async (t) => {
  const files = {
    'classes/xsd/parcel.xsd': schema(
      '<xs:include schemaLocation="types/kg.xsd"/><xs:import namespace="urn:n" schemaLocation="note.xsd"/><xs:element name="parcel"><xs:complexType><xs:sequence><xs:element name="kg" type="kg"/><xs:element ref="n:note" minOccurs="0"/></xs:sequence></xs:complexType></xs:element>',
      'xmlns:n="urn:n"',
    ),
    'classes/xsd/types/kg.xsd': schema(
      '<xs:simpleType name="kg"><xs:restriction base="xs:positiveInteger"/></xs:simpleType>',
    ),
    'classes/xsd/note.xsd': Buffer.from(
      `<?xml version="1.0" encoding="ISO-8859-1"?>${schema('<xs:element name="note" type="xs:string" fixed="é"/>', 'targetNamespace="urn:n"')}`,
      'latin1',
    ),
    'classes/box.xsd': schema('<xs:element name="box"/>'),
  };
  const steps = '<mulexml:schema-validation-filter schemaLocations="xsd/parcel.xsd, box.xsd, xsd/note.xsd"/>';
  const send = await flow(t, steps + value('payload is org.w3c.dom.Document'), { files });
  assert.equal(await send('<parcel><kg>2</kg><note xmlns="urn:n">é</note></parcel>'), 'true');
  assert.equal(await send('<box/>'), 'true');
  assert.equal(await send('<parcel>\n<kg>0</kg></parcel>'), undefined);
  assert.equal(await send('<parcel>'), undefined);
  assert.match(send.app.log(), /refused a message: line 2: Element 'kg'[\s\S]*cannot be read at line 1/);
});

test('a malformed schema fails the deployment at its file and line', async () => {
  const files = {
    'classes/a.xsd': schema('<xs:include schemaLocation="b.xsd"/>'),
    'classes/b.xsd': schema('\n<xs:element name="a" type="nothing"/>'),
  };
  const { file, line, message } = await faultOf(
    '<mulexml:schema-validation-filter schemaLocations="a.xsd"/>',
    { files },
  );
  assert.deepEqual([file, line], ['classes/b.xsd', 3]);
  assert.match(message, /nothing/);
});
