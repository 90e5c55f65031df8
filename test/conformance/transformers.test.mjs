// Core, JSON and XML transformers. The expected values were observed on Mule 3.9.
import { fails, table } from './expressions.mjs';

table(
  'Core transformers for bytes and text',
  {
    globals: '<append-string-transformer name="exclaim" message="!"/>',
    files: {
      'classes/letter.txt': 'Dear #[flowVars.name], you sent #[payload.length()] characters.',
      'classes/templates/page.html': `<p class="#[payload == 'hello' ? 'greeting' : 'plain']">#[payload]</p><a href="#top">#[flowVars.missing]</a>`,
    },
  },
  [
    ['append-string', '<append-string-transformer message=" world"/>', 'hello world'],
    [
      'append-string does not evaluate expressions',
      '<append-string-transformer message=" has #[payload.length()] letters"/>',
      'hello has #[payload.length()] letters',
    ],
    ['base64 encoding', '<base64-encoder-transformer/>', ['grüße', 'Z3LDvMOfZQ==']],
    [
      'base64 encoding does not break lines',
      '<base64-encoder-transformer/>',
      [
        '0123456789012345678901234567890123456789012345678901234567890123456789',
        'MDEyMzQ1Njc4OTAxMjM0NTY3ODkwMTIzNDU2Nzg5MDEyMzQ1Njc4OTAxMjM0NTY3ODkwMTIzNDU2Nzg5MDEyMzQ1Njc4OQ==',
      ],
    ],
    [
      'base64 decoding to a String',
      '<base64-decoder-transformer returnClass="java.lang.String"/>',
      ['b3Blbg==', 'open'],
    ],
    [
      'gzip writes the gzip format',
      `
    <string-to-byte-array-transformer/><gzip-compress-transformer/>
    <set-payload value="#[payload[0]] #[payload[1]] #[payload[2]]"/>`,
      '31 -117 8',
    ],
    [
      'gunzip of data made elsewhere',
      '<hex-string-to-byte-array-transformer/><gzip-uncompress-transformer/><byte-array-to-string-transformer/>',
      ['1f8b08000000000000032b484cce4e4d010010b4f62106000000', 'packed'],
    ],
    [
      'bytes to hex',
      '<string-to-byte-array-transformer/><byte-array-to-hex-string-transformer/>',
      ['Zoë', '5a6fc3ab'],
    ],
    [
      'hex to bytes',
      '<hex-string-to-byte-array-transformer/><byte-array-to-string-transformer/>',
      ['4f4B', 'OK'],
    ],
    [
      'string-to-byte-array with an encoding',
      '<string-to-byte-array-transformer encoding="ISO-8859-1"/><byte-array-to-hex-string-transformer/>',
      ['né', '6ee9'],
    ],
    [
      'byte-array-to-string with an encoding',
      `<hex-string-to-byte-array-transformer/><byte-array-to-string-transformer encoding="ISO-8859-1"/><set-payload value="#[payload == 'n\\u00E9']"/>`,
      ['6ee9', 'true'],
    ],
    [
      'object-to-string of a stream',
      '<set-payload value="#[new ByteArrayInputStream(payload.bytes)]"/><object-to-string-transformer/>',
      'hello',
    ],
    [
      'object-to-string of a number',
      '<set-payload value="#[4.0]"/><object-to-string-transformer/><set-payload value="#[payload + 1]"/>',
      '4.01',
    ],
    [
      'object-to-string of a map',
      `<set-payload value="#[['a': 1]]"/><object-to-string-transformer/>`,
      '{a=1}',
    ],
    [
      'a map survives serialization',
      `
    <set-payload value="#[['a': [1, 2]]]"/><serializable-to-byte-array-transformer/><byte-array-to-serializable-transformer/>
    <set-payload value="#[payload.a[1] + 1]"/>`,
      '3',
    ],
    [
      'byte-array-to-object gives a String for plain bytes',
      '<string-to-byte-array-transformer/><byte-array-to-object-transformer/>',
      'hello',
    ],
    [
      'xml-entity-decoder',
      '<xml-entity-decoder-transformer/>',
      ['&lt;b&gt; &amp;amp; &#65;&quot;', '<b> &amp; A"'],
    ],
    [
      'auto-transformer to a number',
      '<auto-transformer returnClass="java.lang.Integer"/><set-payload value="#[payload + 1]"/>',
      ['8', '9'],
    ],
    [
      'parse-template',
      '<set-variable variableName="name" value="Mo"/><parse-template location="letter.txt"/>',
      'Dear Mo, you sent 5 characters.',
    ],
    [
      'parse-template from a folder',
      '<parse-template location="templates/page.html"/>',
      '<p class="greeting">hello</p><a href="#top">null</a>',
    ],
    [
      'expression-transformer without brackets',
      '<expression-transformer expression="payload.length() * 2"/>',
      '10',
    ],
    [
      'expression-transformer with an evaluator',
      '<expression-transformer evaluator="header" expression="INBOUND:http.method"/>',
      'POST',
    ],
    [
      'expression-transformer fails on null',
      `<expression-transformer expression="#[message.inboundProperties['X-Key']]"/>`,
      [{ headers: { 'X-Key': 'k' } }, 'k'],
      ['hello', fails()],
    ],
    [
      'combine-collections flattens one level',
      '<set-payload value="#[[[1, 2], 3, [[4]]]]"/><combine-collections-transformer/>',
      '[1, 2, 3, [4]]',
    ],
  ],
);

table(
  'Core transformers for properties and variables',
  {
    request: { body: 'hello', headers: { 'X-Shop-Id': 's1', 'X-Shop-Zone': 'eu', 'X-Other': 'o' } },
  },
  [
    [
      'set-property with a computed name',
      `
    <set-property propertyName="X-#[payload]" value="#[1 + 1]"/>
    <set-payload value="#[message.outboundProperties['X-hello']]"/>`,
      '2',
    ],
    [
      'remove-property with a wildcard',
      `
    <set-property propertyName="tmp.a" value="1"/><set-property propertyName="keep" value="2"/>
    <remove-property propertyName="tmp.*"/>
    <set-payload value="#[message.outboundProperties['tmp.a']] #[message.outboundProperties.keep]"/>`,
      'null 2',
    ],
    [
      'copy-properties by name',
      `
    <copy-properties propertyName="X-Other"/>
    <set-payload value="#[message.outboundProperties['X-Other']] #[message.outboundProperties['X-Shop-Id']]"/>`,
      'o null',
    ],
    [
      'remove-variable',
      `
    <set-variable variableName="a" value="1"/><set-variable variableName="b" value="2"/><remove-variable variableName="a"/>
    <set-payload value="#[flowVars.a] #[flowVars.b]"/>`,
      'null 2',
    ],
    [
      'set-variable to null removes it',
      `
    <set-variable variableName="a" value="1"/><set-variable variableName="a" value="#[null]"/>
    <set-payload value="#[flowVars.containsKey('a')]"/>`,
      'false',
    ],
    [
      'remove-session-variable',
      `
    <set-session-variable variableName="a" value="1"/><set-variable variableName="was" value="#[sessionVars.a]"/>
    <remove-session-variable variableName="a"/>
    <set-payload value="#[flowVars.was] #[sessionVars.a]"/>`,
      '1 null',
    ],
    [
      'message-properties-transformer in the invocation scope',
      `
    <message-properties-transformer scope="invocation">
      <add-message-property key="shop" value="#[header:INBOUND:X-Shop-Id]"/>
    </message-properties-transformer>
    <set-payload value="#[flowVars.shop] #[message.outboundProperties.shop]"/>`,
      's1 null',
    ],
    [
      'message-properties-transformer in the session scope',
      `
    <message-properties-transformer scope="session">
      <add-message-property key="shop" value="s9"/>
    </message-properties-transformer>
    <set-payload value="#[sessionVars.shop]"/>`,
      's9',
    ],
    [
      'message-properties-transformer renames',
      `
    <set-property propertyName="from" value="v"/>
    <message-properties-transformer><rename-message-property key="from" value="to"/></message-properties-transformer>
    <set-payload value="#[message.outboundProperties['from']] #[message.outboundProperties['to']]"/>`,
      'null v',
    ],
    [
      'message-properties-transformer deletes',
      `
    <set-property propertyName="a" value="1"/><set-property propertyName="b" value="2"/>
    <message-properties-transformer><delete-message-property key="a"/></message-properties-transformer>
    <set-payload value="#[message.outboundProperties.a] #[message.outboundProperties.b]"/>`,
      'null 2',
    ],
  ],
);

table('JSON transformers', {}, [
  [
    'json-to-object as a Map',
    '<json:json-to-object-transformer returnClass="java.util.Map"/>',
    ['{"z": 1, "a": [true, null, 2.50], "m": {"k": "v"}}', '{z=1, a=[true, null, 2.5], m={k=v}}'],
  ],
  [
    'json-to-object as a HashMap',
    `
    <json:json-to-object-transformer returnClass="java.util.HashMap"/>
    <set-payload value="#[payload.order.lines[0].qty + 1]"/>`,
    ['{"order": {"lines": [{"qty": 4}]}}', '5'],
  ],
  [
    'json-to-object as a List',
    `
    <json:json-to-object-transformer returnClass="java.util.List"/>
    <set-payload value="#[(id in payload)]"/>`,
    ['[{"id": 1}, {"id": 2}]', '[1, 2]'],
  ],
  [
    'the Java types of JSON numbers',
    `
    <json:json-to-object-transformer returnClass="java.util.List"/>
    <set-payload value="#[($.getClass().getSimpleName() in payload)]"/>`,
    ['[1, 3000000000, 1.0, 12345678901234567890]', '[Integer, Long, Double, BigInteger]'],
  ],
  [
    'json-to-object gives JsonData by default',
    `
    <json:json-to-object-transformer/>
    <set-payload value="#[payload.getAsString('pets[1]/name')] #[payload.get('age')] #[json:age]"/>`,
    ['{"age": 3, "pets": [{"name": "Rex"}, {"name": "Tom"}]}', 'Tom 3 3'],
  ],
  [
    'json-to-object fails on broken JSON',
    '<json:json-to-object-transformer returnClass="java.util.Map"/>',
    ['{}', '{}'],
    ['{"a": }', fails()],
  ],
  [
    'json-to-object as a Map fails on an array',
    '<json:json-to-object-transformer returnClass="java.util.HashMap"/>',
    ['{"a": 1}', '{a=1}'],
    ['[1]', fails()],
  ],
  [
    'object-to-json escapes',
    `<set-payload value="#[['text': payload]]"/><json:object-to-json-transformer/>`,
    ['a "b" \\ / é\n', '{"text":"a \\"b\\" \\\\ / é\\n"}'],
  ],
  [
    'object-to-json writes a Date as milliseconds',
    `<set-payload value="#[['at': new Date(86400000L)]]"/><json:object-to-json-transformer/>`,
    '{"at":86400000}',
  ],
  [
    'object-to-json of a String',
    '<json:object-to-json-transformer/>',
    ['plain words', '"plain words"'],
    ['{"already": "json"}', '{"already": "json"}'],
  ],
  [
    'object-to-json sets the MIME type',
    '<set-payload value="#[[1]]"/><json:object-to-json-transformer/><set-payload value="#[message.dataType.mimeType]"/>',
    'application/json',
  ],
  [
    'a round trip keeps the order of keys',
    `
    <json:json-to-object-transformer returnClass="java.lang.Object"/>
    <expression-component>payload.seen = true; payload.remove('secret');</expression-component>
    <json:object-to-json-transformer/>`,
    [
      '{"9": 1.10, "secret": "x", "1": {"b": null, "a": 1e2}}',
      '{"9":1.1,"1":{"b":null,"a":100.0},"seen":true}',
    ],
  ],
]);

table('JSON and XML conversion', {}, [
  [
    'json-to-xml',
    '<json:json-to-xml-transformer/>',
    [
      '{"pet": {"@id": "4", "toy": ["ball", "rope"]}}',
      /^<\?xml [^>]*\?>\s*<pet id="4"><toy>ball<\/toy><toy>rope<\/toy><\/pet>$/,
    ],
  ],
]);

table(
  'JSON schema validation',
  {
    files: {
      'classes/person.json':
        '{"type": "object", "required": ["name"], "properties": {"name": {"type": "string"}, "age": {"type": "integer", "minimum": 0}}}',
    },
  },
  [
    [
      'validate-schema checks required keys',
      '<json:validate-schema schemaLocation="person.json"/>',
      ['{"name": "Al"}', '{"name": "Al"}'],
      ['{"age": 3}', fails(/^Json content is not compliant with schema/)],
    ],
  ],
);

table(
  'XSLT transformer',
  {
    request:
      '<shelf><book year="1999">Tides<topic is="sea"/></book><book year="1987">Kites<topic is="sky"/></book><book year="2004">Reefs<topic is="sea"/></book></shelf>',
    files: {
      'classes/titles.xsl': `
      <xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:output method="xml" omit-xml-declaration="yes"/>
        <xsl:template match="/shelf"><titles n="{count(book)}"><xsl:apply-templates><xsl:sort select="@year"/></xsl:apply-templates></titles></xsl:template>
        <xsl:template match="book"><t><xsl:value-of select="."/></t></xsl:template>
      </xsl:stylesheet>`,
      'classes/since.xsl': `
      <xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:output method="text"/>
        <xsl:param name="label"/>
        <xsl:param name="since" select="0"/>
        <xsl:template match="/"><xsl:value-of select="$label, //book[number(@year) ge number($since)]" separator=" "/></xsl:template>
      </xsl:stylesheet>`,
      'classes/topics.xsl': `
      <xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:template match="/"><topics><xsl:for-each-group select="//book" group-by="topic/@is">
          <xsl:element name="{current-grouping-key()}"><xsl:value-of select="count(current-group())"/></xsl:element>
        </xsl:for-each-group></topics></xsl:template>
      </xsl:stylesheet>`,
      'classes/including.xsl': `
      <xsl:stylesheet version="1.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:import href="titles.xsl"/>
        <xsl:template match="book"><y><xsl:value-of select="@year"/></y></xsl:template>
      </xsl:stylesheet>`,
    },
  },
  [
    [
      'a stylesheet from a file',
      '<mulexml:xslt-transformer xsl-file="titles.xsl"/><object-to-string-transformer/>',
      '<titles n="3"><t>Kites</t><t>Tides</t><t>Reefs</t></titles>',
    ],
    [
      'the result is bytes by default',
      '<mulexml:xslt-transformer xsl-file="titles.xsl"/><set-payload value="#[payload.getClass().getSimpleName()]"/>',
      'byte[]',
    ],
    [
      'bytes in and a String out',
      '<string-to-byte-array-transformer/><mulexml:xslt-transformer xsl-file="titles.xsl" returnClass="java.lang.String"/>',
      '<titles n="3"><t>Kites</t><t>Tides</t><t>Reefs</t></titles>',
    ],
    [
      'a context property is evaluated for each message',
      `
    <mulexml:xslt-transformer xsl-file="since.xsl">
      <mulexml:context-property key="label" value="#[message.inboundProperties['X-Label']]"/>
    </mulexml:xslt-transformer>
    <byte-array-to-string-transformer/>`,
      [{ body: "<book year='1'>A</book>", headers: { 'X-Label': 'one' } }, 'one A'],
      [{ body: "<book year='2'>B</book>", headers: { 'X-Label': 'two' } }, 'two B'],
    ],
    [
      'XSLT 2.0 grouping',
      '<mulexml:xslt-transformer xsl-file="topics.xsl"/><byte-array-to-string-transformer/>',
      '<?xml version="1.0" encoding="UTF-8"?><topics><sea>2</sea><sky>1</sky></topics>',
    ],
    [
      'a stylesheet that imports another',
      '<mulexml:xslt-transformer xsl-file="including.xsl"/><byte-array-to-string-transformer/>',
      '<titles n="3"><y>1987</y><y>1999</y><y>2004</y></titles>',
    ],
    [
      'an inline stylesheet',
      `
    <mulexml:xslt-transformer><mulexml:xslt-text>
      <xsl:stylesheet version="2.0" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
        <xsl:output method="text"/>
        <xsl:template match="/"><xsl:value-of select="upper-case(//book[last()])"/></xsl:template>
      </xsl:stylesheet>
    </mulexml:xslt-text></mulexml:xslt-transformer>
    <byte-array-to-string-transformer/>`,
      'REEFS',
    ],
  ],
);

table(
  'Other XML transformers',
  {
    request: '<shelf><book year="1999">Tides</book><book year="1987">Kites</book></shelf>',
    globals:
      '<mulexml:namespace-manager><mulexml:namespace prefix="s" uri="urn:example:shelf"/></mulexml:namespace-manager>',
  },
  [
    [
      'xpath-extractor gives a String',
      '<mulexml:xpath-extractor-transformer expression="/shelf/book[2]"/>',
      'Kites',
    ],
    [
      'xpath-extractor gives a NUMBER',
      '<mulexml:xpath-extractor-transformer expression="count(//book)" resultType="NUMBER"/>',
      '2.0',
    ],
    [
      'xpath-extractor gives a BOOLEAN',
      '<mulexml:xpath-extractor-transformer expression="//book[@year = 1987]" resultType="BOOLEAN"/>',
      'true',
    ],
    [
      'xpath-extractor with a declared prefix',
      '<mulexml:xpath-extractor-transformer expression="/s:shelf/s:book"/>',
      ['<shelf xmlns="urn:example:shelf"><book>Dunes</book></shelf>', 'Dunes'],
    ],
    [
      'XML to a DOM and back',
      `
    <mulexml:xml-to-dom-transformer returnClass="org.w3c.dom.Document"/>
    <expression-component>payload.getDocumentElement().setAttribute('seen', 'yes')</expression-component>
    <mulexml:dom-to-xml-transformer/>`,
      [
        '<note><to>Jo &amp; Al</to></note>',
        /^<\?xml [^>]*\?>\s*<note seen="yes"><to>Jo &amp; Al<\/to><\/note>$/,
      ],
    ],
    [
      'dom-to-xml of a node from xpath3',
      `<set-payload value="#[xpath3('//book[2]', payload, 'NODE')]"/><mulexml:dom-to-xml-transformer/>`,
      /^<\?xml [^>]*\?>\s*<book year="1987">Kites<\/book>$/,
    ],
    [
      'xml-prettyprinter',
      '<mulexml:xml-prettyprinter-transformer/>',
      '<?xml version="1.0" encoding="UTF-8"?>\n\n<shelf>\n  <book year="1999">Tides</book>\n  <book year="1987">Kites</book>\n</shelf>\n',
    ],
    [
      'xml-to-object of a list',
      '<mulexml:xml-to-object-transformer/><set-payload value="#[payload[0] + 1] #[payload[1]]"/>',
      ['<list><int>4</int><string>four</string></list>', '5 four'],
    ],
  ],
);

table(
  'XQuery transformer',
  {
    request: '<shelf><book year="1999">Tides</book><book year="1987">Kites</book></shelf>',
    files: {
      'classes/count.xq': 'declare variable $document external; <count>{count($document//book)}</count>',
    },
  },
  [
    [
      'an inline query',
      `
    <mulexml:xquery-transformer returnClass="java.lang.String"><mulexml:xquery-text><![CDATA[
      declare variable $document external;
      <list>{ for $b in $document//book order by $b/@year return <b>{string($b)}</b> }</list>
    ]]></mulexml:xquery-text></mulexml:xquery-transformer>`,
      /^<list>\s*<b>Kites<\/b>\s*<b>Tides<\/b>\s*<\/list>\s*$/,
    ],
    [
      'a query gives a list of nodes by default',
      `
    <mulexml:xquery-transformer xquery-file="count.xq"/>
    <set-payload value="#[payload.size()] #[payload[0].getNodeName()] #[payload[0].getTextContent()]"/>`,
      '1 count 2',
    ],
  ],
);
