// The #[evaluator:expression] forms that came before MEL. The expected values were observed on Mule 3.9.
import { fails, table, text, value } from './expressions.mjs';

table(
  'Legacy evaluators for properties and variables',
  {
    request: { body: 'hello', headers: { 'X-Tenant': 'acme', 'X-Zone': 'eu' } },
    setup: `
    <set-variable variableName="region" value="north"/>
    <set-session-variable variableName="user" value="kim"/>
    <set-property propertyName="X-Trace" value="t-1"/>`,
  },
  [
    ['header in the inbound scope', value('header:INBOUND:X-Tenant'), 'acme'],
    ['the scope and the name ignore case', value('header:inbound:x-tenant'), 'acme'],
    ['header in the outbound scope', value('header:OUTBOUND:X-Trace'), 't-1'],
    ['header in the invocation scope', value('header:INVOCATION:region'), 'north'],
    [
      'a missing header is an error',
      value('header:INBOUND:X-Key'),
      [{ headers: { 'X-Key': 'k1' } }, 'k1'],
      ['hello', fails(/returned null but a value was required/)],
    ],
    [
      'a question mark makes a header optional',
      value('header:INBOUND:X-Key?'),
      [{ headers: { 'X-Key': 'k1' } }, 'k1'],
      ['hello', 'null'],
    ],
    [
      'headers gives a map',
      `
    <set-payload value="#[headers:INBOUND:X-Tenant,X-Zone]"/>
    <set-payload value="#[new TreeMap(payload)]"/>`,
      '{X-Tenant=acme, X-Zone=eu}',
    ],
    [
      'headers leaves out a missing optional name',
      value('headers:INBOUND:X-Tenant,X-Key?'),
      '{X-Tenant=acme}',
    ],
    ['headers with a wildcard', value('headers:INBOUND:X-Ten*'), '{X-Tenant=acme}'],
    [
      'headers-list over several scopes',
      value('headers-list:INBOUND:X-Zone,SESSION:user,INVOCATION:region'),
      '[eu, kim, north]',
    ],
    ['variable', value('variable:region'), 'north'],
    [
      'variable keeps the type',
      `
    <set-variable variableName="n" value="#[20]"/>
    <set-payload value="#[variable:n]"/>
    <set-payload value="#[payload + 1]"/>`,
      '21',
    ],
    [
      'evaluators and MEL in one template',
      text('#[header:INBOUND:X-Tenant]/#[variable:region]/#[payload.length()]'),
      'acme/north/5',
    ],
    ['string with plain text', value('string:just text'), 'just text'],
    ['the mule evaluator reads a header', value('mule:message.header(INBOUND:X-Tenant)'), 'acme'],
    [
      'variable as an enricher target',
      `
    <enricher target="#[variable:loud]"><set-payload value="#[payload.toUpperCase()]"/></enricher>
    <set-payload value="#[payload] #[flowVars.loud]"/>`,
      'hello HELLO',
    ],
    [
      'header in a choice',
      `
    <choice>
      <when evaluator="header" expression="INBOUND:X-Tier=gold"><set-payload value="priority"/></when>
      <otherwise><set-payload value="standard"/></otherwise>
    </choice>`,
      [{ headers: { 'X-Tier': 'gold' } }, 'priority'],
      [{ headers: { 'X-Tier': 'tin' } }, 'standard'],
    ],
    [
      'variable in a choice',
      `
    <set-variable variableName="kind" value="#[payload]"/>
    <choice>
      <when evaluator="variable" expression="kind=new"><set-payload value="insert"/></when>
      <otherwise><set-payload value="update"/></otherwise>
    </choice>`,
      ['new', 'insert'],
      ['old', 'update'],
    ],
  ],
);

table(
  'Legacy evaluators for the payload and the context',
  {
    globals: `
    <spring:beans>
      <spring:bean id="motto" class="java.lang.String"><spring:constructor-arg value="onward"/></spring:bean>
    </spring:beans>`,
  },
  [
    [
      'payload converted to a String',
      `
    <string-to-byte-array-transformer/>
    <set-payload value="got #[payload:java.lang.String]"/>`,
      'got hello',
    ],
    [
      'payload converted to an Integer',
      `
    <set-payload value="#[payload:java.lang.Integer]"/>
    <set-payload value="#[payload + 1]"/>`,
      ['99', '100'],
    ],
    ['message:id', value('message:id'), /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/],
    ['message:encoding', value('message:encoding'), 'UTF-8'],
    ["context:serviceName is the flow's name", value('context:serviceName'), /^case\d+$/],
    [
      'function:datestamp with a pattern',
      value('function:datestamp:yyyy-MM-dd HH:mm'),
      /^\d{4}-\d\d-\d\d \d\d:\d\d$/,
    ],
    [
      'function:dateStamp without a pattern',
      value('function:dateStamp'),
      /^\d\d-\d\d-\d\d_\d\d-\d\d-\d\d\.\d{3}$/,
    ],
    ['function:uuid', value('function:uuid'), /^[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}$/],
    ['function:systime', value('function:systime'), /^\d{13}$/],
    ['function:count counts from zero', value('function:count'), ['a', '0'], ['b', '1']],
    [
      'function:payloadClass',
      text('#[function:payloadClass] #[function:shortPayloadClass]'),
      'java.lang.String String',
    ],
    [
      'map-payload',
      `
    <set-payload value="#[['city': 'Graz', 'zip': 8010]]"/>
    <set-payload value="#[map-payload:zip] #[map-payload:city]"/>`,
      '8010 Graz',
    ],
    [
      'map-payload with an optional key',
      `
    <set-payload value="#[['city': 'Graz']]"/>
    <set-payload value="#[map-payload:zip?]"/>`,
      'null',
    ],
    [
      'map-payload with several keys gives a map',
      `
    <set-payload value="#[['a': 1, 'b': 2, 'c': 3]]"/>
    <set-payload value="#[map-payload:c,a,d?]"/>
    <set-payload value="#[new TreeMap(payload)]"/>`,
      '{a=1, c=3}',
    ],
    [
      'wildcard in a choice',
      `
    <choice>
      <when expression="#[wildcard:ERR*]"><set-payload value="alarm"/></when>
      <otherwise><set-payload value="quiet"/></otherwise>
    </choice>`,
      ['ERROR 5', 'alarm'],
      ['no ERR', 'quiet'],
    ],
    [
      'payload-type in a choice',
      `
    <set-payload value="#[payload == 'list' ? [1] : payload]"/>
    <choice>
      <when evaluator="payload-type" expression="java.util.List"><set-payload value="many"/></when>
      <otherwise><set-payload value="one"/></otherwise>
    </choice>`,
      ['list', 'many'],
      ['text', 'one'],
    ],
  ],
);

table(
  'Legacy evaluators for XML and beans',
  {
    request: '<trip code="T9"><stop>Bern</stop><stop>Chur</stop><km>240</km></trip>',
    globals:
      '<mulexml:namespace-manager><mulexml:namespace prefix="t" uri="urn:example:trips"/></mulexml:namespace-manager>',
  },
  [
    ['xpath gives the value of an attribute', value('xpath:/trip/@code'), 'T9'],
    ['xpath gives a list for several matches', value('xpath://stop'), '[Bern, Chur]'],
    ['xpath with a position', text('last stop: #[xpath://stop[2]]'), 'last stop: Chur'],
    [
      'xpath with a declared prefix',
      value('xpath:/t:trip/t:km'),
      ['<trip xmlns="urn:example:trips"><km>12</km></trip>', '12'],
    ],
    [
      'xpath-node gives a document of the match',
      `
    <set-payload value="#[xpath-node:/trip/km]"/>
    <set-payload value="#[payload.rootElement.name] #[payload.rootElement.text]"/>`,
      'km 240',
    ],
    [
      'bean reads a property',
      `
    <set-payload value="#[new URI('http://depot.example:81/x')]"/>
    <set-payload value="#[bean:host] #[bean:port]"/>`,
      'depot.example 81',
    ],
  ],
);

table(
  'Legacy evaluator for JSON',
  {
    request:
      '{"id": 31, "paid": true, "buyer": {"name": "Noor", "tags": ["new", "vip"]}, "items": [{"sku": "a"}, {"sku": "b"}]}',
  },
  [
    ['a top-level value', value('json:id'), '31'],
    ['a nested value', value('json:buyer/name'), 'Noor'],
    ['an item of an array', text('sku #[json:items[1]/sku]'), 'sku b'],
    ['an array of values gives a list', value('json:buyer/tags'), '[new, vip]'],
    ['a missing key is null', value('json:buyer/phone'), 'null'],
    ['a top-level array', value('json:[1]/n'), ['[{"n": "x"}, {"n": "y"}]', 'y']],
  ],
);

table(
  'Legacy evaluator for Groovy',
  {
    request: { body: 'hello', headers: { 'X-Tenant': 'acme' } },
    setup: '<set-variable variableName="limit" value="#[3]"/>',
  },
  [
    ['the payload', value('groovy:payload.reverse()'), 'olleh'],
    ['an inbound property', value("groovy:message.getInboundProperty('X-Tenant')"), 'acme'],
    [
      'a quoted key of a map',
      `
    <set-payload value="#[['unit price': 4]]"/>
    <set-payload value="#[groovy:payload.'unit price' * 2]"/>`,
      '8',
    ],
    [
      'a closure inside a template',
      text("letters: #[groovy:payload.toList().unique().collect { it.toUpperCase() }.join('-')]"),
      'letters: H-E-L-O',
    ],
    [
      'a formatted date',
      value("groovy:new Date(0).format('yyyy/MM/dd', TimeZone.getTimeZone('UTC'))"),
      '1970/01/01',
    ],
  ],
);
