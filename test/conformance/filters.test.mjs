// Filters. The expected values were observed on Mule 3.9.
import { dropped, fails, table } from './expressions.mjs';

table(
  'Filters on the payload',
  {
    globals: '<regex-filter name="hasDigit" pattern="\\d"/>',
  },
  [
    [
      'expression-filter with MEL',
      '<expression-filter expression="#[payload.length() &lt; 4]"/>',
      ['abc', 'abc'],
      ['abcd', dropped],
    ],
    [
      'expression-filter without brackets',
      `<expression-filter expression="payload != 'skip'"/>`,
      ['keep', 'keep'],
      ['skip', dropped],
    ],
    [
      'expression-filter accepts a value that is not a boolean',
      `<expression-filter expression="#[payload == 'n' ? 0 : false]"/>`,
      ['n', 'n'],
      ['f', dropped],
    ],
    [
      'expression-filter rejects null',
      `<expression-filter expression="#[message.inboundProperties['X-Key']]"/>`,
      [{ headers: { 'X-Key': 'true' } }, 'hello'],
      ['hello', dropped],
    ],
    [
      'expression-filter fails when its expression does',
      '<expression-filter expression="#[Integer.parseInt(payload) > 0]"/>',
      ['1', '1'],
      ['one', fails()],
    ],
    [
      'expression-filter with the regex evaluator',
      '<expression-filter evaluator="regex" expression="^[A-Z]{2}-"/>',
      ['DE-1', 'DE-1'],
      ['de-1', dropped],
    ],
    [
      'expression-filter with the header evaluator',
      '<expression-filter evaluator="header" expression="INBOUND:X-Key!=null"/>',
      [{ headers: { 'X-Key': 'k' } }, 'hello'],
      ['hello', dropped],
    ],
    [
      'regex-filter finds the pattern anywhere',
      '<regex-filter pattern="ab+c"/>',
      ['xx abbc xx', 'xx abbc xx'],
      ['ac', dropped],
    ],
    ['regex-filter with anchors', '<regex-filter pattern="^\\d{3}$"/>', ['123', '123'], ['1234', dropped]],
    [
      'regex-filter on another value',
      `<regex-filter pattern="^v2" value="#[message.inboundProperties['X-Version']]"/>`,
      [{ body: 'v1', headers: { 'X-Version': 'v2.1' } }, 'v1'],
      [{ body: 'v2', headers: { 'X-Version': 'v1.9' } }, dropped],
    ],
    [
      'regex-filter reads bytes',
      '<string-to-byte-array-transformer/><regex-filter pattern="ell"/><byte-array-to-string-transformer/>',
      ['hello', 'hello'],
      ['help', dropped],
    ],
    [
      'wildcard-filter with stars at both ends',
      '<wildcard-filter pattern="*fox*"/>',
      ['a fox ran', 'a fox ran'],
      ['a dog ran', dropped],
    ],
    [
      'wildcard-filter with a list of patterns',
      '<wildcard-filter pattern="*.csv, *.txt"/>',
      ['a.txt', 'a.txt'],
      ['b.csv', 'b.csv'],
      ['c.pdf', dropped],
    ],
    [
      'wildcard-filter respects case',
      '<wildcard-filter pattern="Re:*"/>',
      ['Re: hi', 'Re: hi'],
      ['RE: hi', dropped],
    ],
    [
      'wildcard-filter can ignore case',
      '<wildcard-filter pattern="Re:*" caseSensitive="false"/>',
      ['RE: hi', 'RE: hi'],
      ['Fw: hi', dropped],
    ],
    [
      'payload-type-filter',
      `<set-payload value="#[payload == 'n' ? 5 : payload]"/><payload-type-filter expectedType="java.lang.String"/>`,
      ['s', 's'],
      ['n', dropped],
    ],
    ['a global filter by reference', '<filter ref="hasDigit"/>', ['a1', 'a1'], ['ab', dropped]],
    [
      'and-filter',
      '<and-filter><wildcard-filter pattern="a*"/><filter ref="hasDigit"/></and-filter>',
      ['a1', 'a1'],
      ['ab', dropped],
      ['b1', dropped],
    ],
    [
      'not-filter',
      '<not-filter><wildcard-filter pattern="*favicon*"/></not-filter>',
      ['/index', '/index'],
      ['/favicon.ico', dropped],
    ],
    [
      'nested logic filters',
      `
    <and-filter>
      <or-filter><wildcard-filter pattern="GET*"/><wildcard-filter pattern="PUT*"/></or-filter>
      <not-filter><regex-filter pattern="admin"/></not-filter>
    </and-filter>`,
      ['PUT /a', 'PUT /a'],
      ['GET /admin', dropped],
      ['POST /a', dropped],
    ],
  ],
);

table('Filters on properties', {}, [
  [
    'message-property-filter on an inbound property',
    '<message-property-filter pattern="X-Mode=live" scope="inbound"/>',
    [{ headers: { 'X-Mode': 'live' } }, 'hello'],
    [{ headers: { 'X-Mode': 'LIVE' } }, dropped],
    ['hello', dropped],
  ],
  [
    'message-property-filter looks at outbound properties by default',
    '<set-property propertyName="X-Mode" value="#[payload]"/><message-property-filter pattern="X-Mode=live"/>',
    ['live', 'live'],
    [{ body: 'test', headers: { 'X-Mode': 'live' } }, dropped],
  ],
  [
    'message-property-filter can ignore case',
    '<message-property-filter pattern="X-Mode=live" scope="inbound" caseSensitive="false"/>',
    [{ headers: { 'X-Mode': 'LIVE' } }, 'hello'],
    [{ headers: { 'X-Mode': 'test' } }, dropped],
  ],
  [
    'message-property-filter with a wildcard',
    '<message-property-filter pattern="X-Agent=curl*" scope="inbound"/>',
    [{ headers: { 'X-Agent': 'curl/8' } }, 'hello'],
    [{ headers: { 'X-Agent': 'wget' } }, dropped],
  ],
  [
    'message-property-filter for a missing property',
    '<message-property-filter pattern="X-Debug=null" scope="inbound"/>',
    ['hello', 'hello'],
    [{ headers: { 'X-Debug': '1' } }, dropped],
  ],
]);

table(
  'message-filter and idempotent filters',
  {
    globals: `
    <sub-flow name="answer"><set-payload value="result:refused #[payload]"/></sub-flow>
    <message-filter name="onlyYes" throwOnUnaccepted="true"><wildcard-filter pattern="yes"/></message-filter>
    <idempotent-message-filter name="sharedOnce" idExpression="#[payload]"/>
    <flow name="guarded">
      <message-filter throwOnUnaccepted="true"><regex-filter pattern="^ok"/></message-filter>
      <catch-exception-strategy>
        <set-payload value="#[exception.causedBy(org.mule.api.routing.filter.FilterUnacceptedException)]"/>
      </catch-exception-strategy>
    </flow>
    <sub-flow name="picky"><wildcard-filter pattern="a*"/></sub-flow>
    <flow name="pickyFlow"><wildcard-filter pattern="a*"/></flow>`,
  },
  [
    [
      'message-filter drops by default',
      '<message-filter><wildcard-filter pattern="a*"/></message-filter>',
      ['apple', 'apple'],
      ['pear', dropped],
    ],
    [
      'throwOnUnaccepted',
      `<message-filter throwOnUnaccepted="true"><expression-filter expression="#[payload == 'in']"/></message-filter>`,
      ['in', 'in'],
      ['out', fails(/^Message has been rejected by filter/)],
    ],
    [
      'onUnaccepted runs instead of the rest of the flow',
      `
    <message-filter onUnaccepted="answer"><wildcard-filter pattern="a*"/></message-filter>
    <append-string-transformer message=" passed"/>`,
      ['apple', 'apple passed'],
      ['pear', 'refused pear'],
    ],
    ['a global message-filter', '<processor ref="onlyYes"/>', ['yes', 'yes'], ['no', fails()]],
    [
      'a filter in a sub-flow stops the calling flow',
      '<flow-ref name="picky"/><append-string-transformer message=" passed"/>',
      ['apple', 'apple passed'],
      ['pear', dropped],
    ],
    [
      'a filter in a choice stops the flow',
      `
    <choice>
      <when expression="#[payload.startsWith('a')]"><message-filter><regex-filter pattern="e$"/></message-filter></when>
      <otherwise><logger/></otherwise>
    </choice>
    <append-string-transformer message=" passed"/>`,
      ['apple', 'apple passed'],
      ['apricot', dropped],
      ['pear', 'pear passed'],
    ],
    [
      'a filter in foreach skips one item',
      `
    <set-variable variableName="kept" value="#[[]]"/>
    <foreach collection="#[payload.split(',')]">
      <regex-filter pattern="\\d"/>
      <expression-component>flowVars.kept.add(payload)</expression-component>
    </foreach>
    <set-payload value="#[flowVars.kept]"/>`,
      ['a1,b,c3', '[a1, c3]'],
    ],
    [
      'idempotent-message-filter by header',
      `<idempotent-message-filter idExpression="#[message.inboundProperties['X-Id']]"/>`,
      [{ body: 'first', headers: { 'X-Id': '1' } }, 'first'],
      [{ body: 'second', headers: { 'X-Id': '1' } }, dropped],
      [{ body: 'first', headers: { 'X-Id': '2' } }, 'first'],
    ],
    [
      'idempotent-message-filter with a template as its id',
      '<idempotent-message-filter idExpression="#[payload]-#[header:INBOUND:X-Day]"/>',
      [{ headers: { 'X-Day': 'mon' } }, 'hello'],
      [{ headers: { 'X-Day': 'tue' } }, 'hello'],
      [{ headers: { 'X-Day': 'mon' } }, dropped],
    ],
    [
      'idempotent-message-filter with throwOnUnaccepted',
      '<idempotent-message-filter idExpression="#[payload]" throwOnUnaccepted="true"/>',
      ['a', 'a'],
      ['a', fails()],
    ],
    [
      'idempotent-message-filter with an in-memory store',
      `
    <idempotent-message-filter idExpression="#[payload.toLowerCase()]">
      <in-memory-store name="seenWords" maxEntries="100" entryTTL="60000" expirationInterval="60000"/>
    </idempotent-message-filter>`,
      ['Word', 'Word'],
      ['WORD', dropped],
    ],
    [
      'idempotent-secure-hash-message-filter',
      '<idempotent-secure-hash-message-filter/>',
      ['one', 'one'],
      ['two', 'two'],
      ['one', dropped],
    ],
  ],
);

table(
  'XML filters',
  {
    files: {
      'classes/parcel.xsd': `
      <xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema">
        <xs:element name="parcel"><xs:complexType>
          <xs:sequence><xs:element name="kg" type="xs:positiveInteger"/><xs:element name="note" type="xs:string" minOccurs="0"/></xs:sequence>
          <xs:attribute name="id" use="required"><xs:simpleType><xs:restriction base="xs:string"><xs:pattern value="P\\d+"/></xs:restriction></xs:simpleType></xs:attribute>
        </xs:complexType></xs:element>
      </xs:schema>`,
    },
  },
  [
    [
      'xpath-filter with an expected value',
      '<mulexml:xpath-filter pattern="/job/state" expectedValue="ready"/><set-payload value="passed"/>',
      ['<job><state>ready</state></job>', 'passed'],
      ['<job><state>held</state></job>', dropped],
    ],
    [
      'xpath-filter with a condition',
      '<mulexml:xpath-filter pattern="count(/job/step) &gt; 1"/><set-payload value="passed"/>',
      ['<job><step/><step/></job>', 'passed'],
      ['<job><step/></job>', dropped],
    ],
    [
      'expression-filter with xpath3',
      `<expression-filter expression="#[xpath3('/job/@kind') == 'print']"/>`,
      ['<job kind="print"/>', '<job kind="print"/>'],
      ['<job kind="scan"/>', dropped],
    ],
    [
      'schema-validation-filter checks elements',
      '<mulexml:schema-validation-filter schemaLocations="parcel.xsd" returnResult="false"/>',
      ['<parcel id="P1"><kg>2</kg></parcel>', '<parcel id="P1"><kg>2</kg></parcel>'],
      ['<parcel id="P1"><note>no weight</note></parcel>', dropped],
      ['<box/>', dropped],
    ],
    [
      'schema-validation-filter leaves a DOM by default',
      `
    <mulexml:schema-validation-filter schemaLocations="parcel.xsd"/>
    <set-payload value="#[payload is org.w3c.dom.Document] #[xpath3('/parcel/kg')]"/>`,
      ['<parcel id="P1"><kg>2</kg></parcel>', 'true 2'],
    ],
    [
      'schema-validation-filter with throwOnUnaccepted',
      `
    <message-filter throwOnUnaccepted="true">
      <mulexml:schema-validation-filter schemaLocations="parcel.xsd" returnResult="false"/>
    </message-filter>`,
      ['<parcel id="P1"><kg>2</kg></parcel>', '<parcel id="P1"><kg>2</kg></parcel>'],
      ['<parcel><kg>2</kg></parcel>', fails()],
    ],
  ],
);

table('JSON filters', {}, [
  ['is-json-filter', '<json:is-json-filter/>', ['[1, 2]', '[1, 2]'], ['words', dropped]],
]);
