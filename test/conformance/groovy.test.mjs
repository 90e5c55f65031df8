// Groovy components, transformers and filters. The expected values were observed on Mule 3.9.
import { dropped, fails, groovy, groovyFilter, groovyTransformer, table } from './expressions.mjs';

table(
  'Groovy scripts and the message',
  {
    request: { body: 'hello', headers: { 'X-Tenant': 'acme' } },
    globals: `
    <scripting:script name="sharedScript" engine="groovy">return payload + ' from a shared script'</scripting:script>
    <scripting:transformer name="shouting"><scripting:script engine="groovy">payload.toUpperCase()</scripting:script></scripting:transformer>
    <spring:beans>
      <spring:bean id="hits" class="java.util.concurrent.atomic.AtomicInteger"/>
    </spring:beans>`,
    setup: `
    <set-variable variableName="region" value="north"/>
    <set-session-variable variableName="user" value="kim"/>`,
  },
  [
    ['the returned value becomes the payload', groovy("return payload + '!'"), 'hello!'],
    ['the last value is returned', groovy('def n = payload.size(); n * 2'), '10'],
    [
      'the result variable is used when nothing is returned',
      groovy("result = 'from result'; return null"),
      'from result',
    ],
    ['a transformer', groovyTransformer('payload.capitalize()'), 'Hello'],
    [
      'flowVars and sessionVars',
      groovy("flowVars.region + ' ' + sessionVars['user'] + ' ' + flowVars.missing"),
      'north kim null',
    ],
    [
      'setting flowVars',
      `
    <scripting:component><scripting:script engine="groovy">flowVars['size'] = payload.size(); payload</scripting:script></scripting:component>
    <set-payload value="#[payload] #[flowVars.size + 1]"/>`,
      'hello 6',
    ],
    [
      'getInboundProperty',
      groovy(
        "message.getInboundProperty('X-Tenant') + ' ' + message.getInboundProperty('X-None', 'default')",
      ),
      'acme default',
    ],
    ['getInvocationProperty', groovy("message.getInvocationProperty('region')"), 'north'],
    [
      'getProperty with a scope',
      groovy("message.getProperty('user', org.mule.api.transport.PropertyScope.SESSION)"),
      'kim',
    ],
    [
      'setOutboundProperty and setInvocationProperty in a transformer',
      `
    <scripting:transformer><scripting:script engine="groovy">
      message.setOutboundProperty('X-Seen', 'yes')
      message.setInvocationProperty('step', 2)
      payload
    </scripting:script></scripting:transformer>
    <set-payload value="#[message.outboundProperties['X-Seen']] #[flowVars.step]"/>`,
      'yes 2',
    ],
    ['returning the message', groovy("message.payload = 'replaced'; return message"), 'replaced'],
    [
      'a bean from the registry',
      groovy("muleContext.registry.lookupObject('hits').incrementAndGet() + ' ' + hits.get()"),
      '1 1',
    ],
    ['log is available', groovy("log.info('seen ' + payload); payload"), 'hello'],
    [
      'a script by reference',
      '<scripting:component script-ref="sharedScript"/>',
      'hello from a shared script',
    ],
    ['a global transformer by reference', '<transformer ref="shouting"/>', 'HELLO'],
    [
      'script properties',
      `
    <scripting:transformer><scripting:script engine="groovy">
      <property key="mark" value="*"/>
      <property key="place" value="#[flowVars.region]"/>
      <scripting:text>mark + place + mark</scripting:text>
    </scripting:script></scripting:transformer>`,
      '*north*',
    ],
    [
      'MEL reads a map made by Groovy',
      `
    <scripting:component><scripting:script engine="groovy">[word: payload, sizes: [1, 2]]</scripting:script></scripting:component>
    <set-payload value="#[payload.word] #[payload.sizes[1]] #[payload]"/>`,
      'hello 2 {word=hello, sizes=[1, 2]}',
    ],
    ['a filter', groovyFilter("payload.startsWith('ok')"), ['ok then', 'ok then'], ['not ok', dropped]],
    [
      'throw fails the flow',
      groovy("if (payload == 'bad') throw new IllegalArgumentException('bad input'); payload"),
      ['good', 'good'],
      ['bad', fails()],
    ],
    [
      'an unknown variable fails the flow',
      groovy("payload == 'hello' ? 'fine' : unheardOf"),
      ['hello', 'fine'],
      ['other', fails()],
    ],
  ],
);

table(
  'Groovy exceptions in an exception strategy',
  {
    globals: `
    <flow name="risky">
      <scripting:component><scripting:script engine="groovy">
        if (payload == 'state') throw new IllegalStateException('not ready')
        throw new IOException('disk full')
      </scripting:script></scripting:component>
      <choice-exception-strategy>
        <catch-exception-strategy when="#[exception.causedBy(java.lang.IllegalStateException)]">
          <set-payload value="state: #[exception.causeException.message]"/>
        </catch-exception-strategy>
        <catch-exception-strategy>
          <scripting:transformer><scripting:script engine="groovy">
            def root = exception
            while (root.cause) root = root.cause
            root.class.simpleName + ': ' + root.message
          </scripting:script></scripting:transformer>
        </catch-exception-strategy>
      </choice-exception-strategy>
    </flow>`,
  },
  [
    ['causedBy sees what the script threw', '<flow-ref name="risky"/>', ['state', 'state: not ready']],
    ['a script sees the exception', '<flow-ref name="risky"/>', ['disk', 'IOException: disk full']],
  ],
);

table('Groovy language', {}, [
  [
    'a GString with a variable and a property',
    groovy(`def who = [name: 'Eve']; "$payload, $who.name!"`),
    'hello, Eve!',
  ],
  ['single quotes do not interpolate', groovy("'cost: $payload'"), 'cost: $payload'],
  ['a multi-line String', groovy('"""first $payload\n|second""".stripMargin()'), 'first hello\nsecond'],
  ['String minus and padding', groovy("(payload - 'l').padLeft(6, '.') + '7'.padRight(3, '0')"), '..helo700'],
  [
    'tokenize skips empty parts and split does not',
    groovy("payload.tokenize(',').size() + ' ' + payload.split(',').size()"),
    ['a,,b', '2 3'],
  ],
  [
    'String to number',
    groovy("payload.isInteger() ? payload.toInteger() + (payload as int) : 'no'"),
    ['21', '42'],
    ['2x', 'no'],
  ],
  [
    'Base64',
    groovy(
      "def coded = payload.bytes.encodeBase64().toString(); coded + ' ' + new String(coded.decodeBase64())",
    ),
    'aGVsbG8= hello',
  ],
  ['decimals are exact', groovy('0.1 + 0.2'), '0.3'],
  ['a decimal product keeps its scale', groovy('19.90 * 3'), '59.70'],
  [
    'Groovy truth',
    groovy("['', 'a', 0, 1, [], [0], [:], null].collect { it ? 'T' : 'F' }.join()"),
    'FTFTFTFF',
  ],
  [
    '== does not coerce Strings',
    groovy(`[1 == 1.0, '1' == 1, "$payload" == 'hello', [1, 2] == [1, 2]]`),
    '[true, false, true, true]',
  ],
  ['collect and findAll', groovy('(1..6).findAll { it % 2 == 0 }.collect { it * it }'), '[4, 16, 36]'],
  [
    'each and eachWithIndex',
    groovy(
      `def out = ''; ['a', 'b'].eachWithIndex { v, i -> out += "$i$v" }; [x: 1, y: 2].each { k, v -> out += "$k$v" }; out`,
    ),
    '0a1bx1y2',
  ],
  [
    'find, any and every',
    groovy(
      'def l = [3, 8, 12]; [l.find { it > 5 }, l.find { it > 50 }, l.any { it > 10 }, l.every { it > 3 }]',
    ),
    '[8, null, true, false]',
  ],
  [
    'sort, min and the spaceship',
    groovy(
      "def l = [[n: 'b', v: 2], [n: 'a', v: 9], [n: 'c', v: 5]]; [l.sort { x, y -> y.v <=> x.v }*.n, l.min { it.v }.n]",
    ),
    '[[a, c, b], b]',
  ],
  ['a property of a list collects it', groovy('[[id: 1], [id: 2]].id'), '[1, 2]'],
  [
    'list operators',
    groovy('def l = [1, 2] + [3] - [1]; l << 4; [l, l[-1], 3 in l, l[9]]'),
    '[[2, 3, 4], 4, true, null]',
  ],
  [
    'a map keeps its order',
    groovy("def m = [z: 1, a: 2]; m.m = 3; m['b'] = 4; m + [z: 0]"),
    '{z=0, a=2, m=3, b=4}',
  ],
  [
    'Groovy prints a map its own way',
    groovy('def m = [a: 1, b: [2, 3]]; "$m".toString()'),
    '[a:1, b:[2, 3]]',
  ],
  [
    'ranges and loops',
    groovy("def out = []; for (i in 0..<3) out << i; 2.times { out << 'x' }; out + ('a'..'c')"),
    '[0, 1, 2, x, x, a, b, c]',
  ],
  ['the match operator', groovy('payload ==~ /\\d{4}-\\d\\d/'), ['2020-11', 'true'], ['2020-11-05', 'false']],
  [
    'the find operator with groups',
    groovy("def m = payload =~ /(\\w+)=(\\d+)/; m ? m[0][1] + m[1][2] : 'none'"),
    ['a=1, b=22', 'a22'],
    ['nothing', 'none'],
  ],
  ['findAll on a String', groovy('payload.findAll(/\\d+/)*.toInteger()'), ['3 apples, 12 pears', '[3, 12]']],
  [
    'switch',
    groovy(`
    switch (payload) {
      case 'a': return 'letter a'
      case ['x', 'y']: return 'axis'
      case ~/\\d+/: return 'number'
      default: return 'other'
    }`),
    ['a', 'letter a'],
    ['y', 'axis'],
    ['42', 'number'],
    ['?', 'other'],
  ],
  [
    'a method with a default argument',
    groovy(`
    def label(String name, int n = 1) { "$n x $name" }
    label('cup') + ', ' + label('mug', 3)`),
    '1 x cup, 3 x mug',
  ],
  [
    'a closure keeps its variables',
    groovy('def total = 0; def add = { n -> total += n }; add(2); add.call(5); total'),
    '7',
  ],
  [
    'a class with named arguments',
    groovy(`
    class Line { String sku; int qty; def describe() { sku + ' x' + qty } }
    def line = new Line(sku: 'pen', qty: 2)
    line.qty++
    line.describe()`),
    'pen x3',
  ],
  [
    'parsing and formatting a date',
    groovy("(Date.parse('yyyy-MM-dd', payload) + 2).format('dd/MM/yyyy')"),
    ['2020-02-28', '01/03/2020'],
  ],
  [
    'StringBuilder with <<',
    groovy("def sb = new StringBuilder(); sb << payload << '-' << 1; sb.toString()"),
    'hello-1',
  ],
]);

table('Groovy with JSON and XML', {}, [
  [
    'JsonSlurper',
    groovy(
      "def o = new groovy.json.JsonSlurper().parseText(payload); o.user.name + ' ' + o.scores.sum() + ' ' + o.missing",
    ),
    ['{"user": {"name": "Li"}, "scores": [1, 2.50]}', 'Li 3.50 null'],
  ],
  [
    'JsonSlurper fails on broken JSON',
    groovy('new groovy.json.JsonSlurper().parseText(payload).size()'),
    ['[1, 2]', '2'],
    ['{"a": oops}', fails()],
  ],
  [
    'JsonOutput escapes non-ASCII text',
    groovy('groovy.json.JsonOutput.toJson([text: payload])'),
    ['"café"', '{"text":"\\"caf\\u00e9\\""}'],
  ],
  [
    'JsonOutput.prettyPrint',
    groovy('import groovy.json.JsonOutput; JsonOutput.prettyPrint(JsonOutput.toJson([a: 1, b: [2, 3]]))'),
    '{\n    "a": 1,\n    "b": [\n        2,\n        3\n    ]\n}',
  ],
  [
    'JsonBuilder with closures',
    groovy(`
    def json = new groovy.json.JsonBuilder()
    json.reply {
      text payload
      codes 1, 2
      meta { ok true }
    }
    json.toString()`),
    '{"reply":{"text":"hello","codes":[1,2],"meta":{"ok":true}}}',
  ],
  [
    'XmlSlurper reads text and attributes',
    groovy(
      'def o = new XmlSlurper().parseText(payload); "${o.name()} ${o.@id} ${o.item[1].text()} ${o.item.size()}".toString()',
    ),
    ['<cart id="5"><item>tea</item><item>jam</item></cart>', 'cart 5 jam 2'],
  ],
  [
    'XmlSlurper with findAll',
    groovy(
      'new XmlSlurper().parseText(payload).item.findAll { it.@qty.toInteger() > 1 }.collect { it.text() }',
    ),
    ['<cart><item qty="1">tea</item><item qty="3">jam</item></cart>', '[jam]'],
  ],
  [
    'XmlSlurper ignores prefixes',
    groovy('new XmlSlurper().parseText(payload).Body.price.text()'),
    ['<s:Envelope xmlns:s="urn:s"><s:Body><p:price xmlns:p="urn:p">8</p:price></s:Body></s:Envelope>', '8'],
  ],
  [
    'XmlSlurper searches every level',
    groovy("new XmlSlurper().parseText(payload).'**'.findAll { it.name() == 'n' }*.text()"),
    ['<a><n>1</n><b><n>2</n></b></a>', '[1, 2]'],
  ],
  [
    'MarkupBuilder',
    groovy(`
    def out = new StringWriter()
    new groovy.xml.MarkupBuilder(out).cart(id: 5) {
      payload.split(',').each { name -> item(name) }
      note()
    }
    out.toString()`),
    ['tea,b&b', "<cart id='5'>\n  <item>tea</item>\n  <item>b&amp;b</item>\n  <note />\n</cart>"],
  ],
]);
