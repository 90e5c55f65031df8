// The Mule Expression Language. The expected values were observed on Mule 3.9.
import { fails, script, table, text, value } from './expressions.mjs';

table(
  'MEL templates',
  {
    setup: `
    <set-variable variableName="first" value="Ada"/>
    <set-variable variableName="count" value="#[3]"/>
    <set-variable variableName="tags" value="#[['red', 'green']]"/>`,
  },
  [
    [
      'several expressions in one attribute',
      text('#[flowVars.first] sent #[payload] #[flowVars.count] times'),
      'Ada sent hello 3 times',
    ],
    ['two expressions side by side are joined as text', text('#[flowVars.count]#[flowVars.count + 1]'), '34'],
    [
      'square brackets inside an expression',
      text("first tag is #[flowVars['tags'][0]]!"),
      'first tag is red!',
    ],
    ['square brackets around an expression', text('[#[flowVars.first]] [#[flowVars.count]]'), '[Ada] [3]'],
    ['a map prints as in Java', text("map: #[['size': flowVars.count]]"), 'map: {size=3}'],
    [
      'a JSON template',
      text('{"name": "#[flowVars.first]", "ids": [#[flowVars.count], #[flowVars.count * 2]]}'),
      '{"name": "Ada", "ids": [3, 6]}',
    ],
    ['a hash sign without a bracket is text', text('issue #12 by #[flowVars.first] #'), 'issue #12 by Ada #'],
    ['spaces inside the brackets are ignored', text('<#[  flowVars.first  ]>'), '<Ada>'],
    [
      'dollar signs and backslashes in a value are kept',
      text('got #[payload].'),
      ['$1 costs \\5 or $$', 'got $1 costs \\5 or $$.'],
    ],
    [
      'a ternary inside a template',
      text("#[flowVars.count] item#[flowVars.count == 1 ? '' : 's']"),
      '3 items',
    ],
    [
      'a template keeps its line breaks',
      text('Dear #[flowVars.first],\nyou wrote: #[payload]'),
      'Dear Ada,\nyou wrote: hello',
    ],
    [
      'a lone expression keeps its type and a template makes a String',
      `
    <set-variable variableName="a" value="#[flowVars.count]"/>
    <set-variable variableName="b" value="#[flowVars.count]0"/>
    <set-payload value="#[flowVars.a is Integer] #[flowVars.b is String]"/>`,
      'true true',
    ],
    [
      'a literal attribute is a String',
      `
    <set-variable variableName="n" value="10"/>
    <set-payload value="#[flowVars.n + 1]"/>`,
      '101',
    ],
  ],
);

table(
  'MEL context objects',
  {
    request: {
      body: 'hello',
      headers: { 'X-Tenant': 'acme', 'X-Retries': '4' },
      query: 'city=Oslo&limit=20',
    },
    setup: `
    <set-variable variableName="region" value="north"/>
    <set-variable variableName="order id" value="A-7"/>
    <set-session-variable variableName="user" value="kim"/>
    <set-property propertyName="X-Trace" value="t-1"/>`,
  },
  [
    ['payload and message.payload are the same', value("payload + '/' + message.payload"), 'hello/hello'],
    ['a flow variable by dot', value('flowVars.region'), 'north'],
    ['a flow variable by brackets', value("flowVars['order id']"), 'A-7'],
    ['a flow variable by its bare name', value('region.toUpperCase()'), 'NORTH'],
    ['a flow variable by a computed key', value("flowVars['reg' + 'ion']"), 'north'],
    ['flow variable names ignore case', value('flowVars.REGION'), 'north'],
    [
      'flowVars.containsKey',
      value("flowVars.containsKey('region') + ' ' + flowVars.containsKey('other')"),
      'true false',
    ],
    ['a session variable by dot', value('sessionVars.user'), 'kim'],
    ['a session variable by its bare name', value('user'), 'kim'],
    ['a session variable is not a flow variable', value('flowVars.user'), 'null'],
    ['an inbound property by brackets', value("message.inboundProperties['X-Tenant']"), 'acme'],
    ['an inbound property by quoted dot', value("message.inboundProperties.'http.method'"), 'POST'],
    ['a missing inbound property is null', value("message.inboundProperties['X-None']"), 'null'],
    ['a query parameter by quoted dot', value("message.inboundProperties.'http.query.params'.city"), 'Oslo'],
    [
      'a missing query parameter is empty',
      value("message.inboundProperties.'http.query.params'.page == empty"),
      'true',
    ],
    ['a header is a String, so plus joins', value("message.inboundProperties['X-Retries'] + 1"), '41'],
    ['a header compares with a number', value("message.inboundProperties['X-Retries'] > 3"), 'true'],
    ['an outbound property is not an inbound one', value("message.inboundProperties['X-Trace']"), 'null'],
    ['an inbound property is not an outbound one', value("message.outboundProperties['X-Tenant']"), 'null'],
    ['message.correlationId starts as null', value('message.correlationId'), 'null'],
    [
      'message.dataType.mimeType',
      `
    <set-payload value="{}" mimeType="application/json"/>
    <set-payload value="#[message.dataType.mimeType]"/>`,
      'application/json',
    ],
    ['exception is null outside an exception strategy', value('exception == null'), 'true'],
    ['flow.name in an expression-component', script('payload = flow.name'), /^case\d+$/],
    ['app.name', value('app.name'), /^app\d+$/],
    ['mule.home is set', value('mule.home != empty'), 'true'],
    ['server.fileSeparator', value('server.fileSeparator'), '/'],
    [
      'server.systemProperties',
      value("server.systemProperties['file.separator'] + server.systemProperties['no.such.property']"),
      '/null',
    ],
    [
      'payloadAs turns bytes into a String',
      `
    <set-payload value="#[payload.getBytes()]"/>
    <set-payload value="#[message.payloadAs(java.lang.String) + '!']"/>`,
      'hello!',
    ],
    [
      'payloadAs reads a stream',
      `
    <set-payload value="#[new ByteArrayInputStream(payload.getBytes('UTF-8'))]"/>
    <set-payload value="#[message.payloadAs(String).length()]"/>`,
      '5',
    ],
    [
      'a null payload equals null',
      `
    <set-payload value="#[null]"/>
    <set-payload value="#[payload == null] #[message.payload == empty]"/>`,
      'true true',
    ],
    [
      'NullPayload reads as null',
      `
    <set-payload value="#[NullPayload.getInstance()]"/>
    <set-payload value="#[payload == null] #[payload is NullPayload]"/>`,
      'true false',
    ],
  ],
);

table(
  'MEL numbers',
  {
    setup: `
    <set-variable variableName="seven" value="#[7]"/>
    <set-variable variableName="two" value="#[2]"/>
    <set-variable variableName="price" value="#[19.5]"/>
    <set-variable variableName="big" value="#[5000000000L]"/>
    <set-variable variableName="amount" value="#[new BigDecimal('10.50')]"/>
    <set-variable variableName="digits" value="12"/>`,
  },
  [
    ['parentheses', value('(flowVars.seven + 3) * flowVars.two'), '20'],
    ['dividing integers gives a fraction', value('flowVars.seven / flowVars.two'), '3.5'],
    ['an exact division of variables', value('(flowVars.seven + 1) / flowVars.two'), '4.0'],
    ['an exact division of literals', value('10 / 5'), '2.0'],
    ['remainder', value('flowVars.seven % flowVars.two'), '1'],
    ['the remainder of a negative number', value('-7 % 3'), '-1'],
    ['power', value('2 ** 10'), '1024'],
    ['a double keeps its .0', value('flowVars.price + 0.5'), '20.0'],
    ['binary fractions are inexact', value('0.1 + 0.2'), '0.30000000000000004'],
    ['a small double prints with an exponent', value('0.0001 * flowVars.two'), '2.0E-4'],
    ['long arithmetic', value('flowVars.big + flowVars.seven'), '5000000007'],
    ['a long keeps all 64 bits', value("Long.parseLong('9007199254740993') + 2L"), '9007199254740995'],
    ['milliseconds in thirty days, as a long', value('30L * 24 * 60 * 60 * 1000'), '2592000000'],
    ['subtraction below zero', value('flowVars.two - flowVars.seven'), '-5'],
    ['a cast to int truncates', value('(int) (flowVars.price * 1.5)'), '29'],
    ['intValue truncates', value('flowVars.price.intValue()'), '19'],
    ['BigDecimal plus an integer', value('flowVars.amount + 1'), '11.50'],
    ['BigDecimal times an integer', value('flowVars.amount * 3'), '31.50'],
    ['BigDecimal divided by an integer', value('flowVars.amount / 4'), '2.625'],
    ['a BigDecimal literal', value('0.1B + 0.2B'), '0.3'],
    ['BigDecimal compares with an integer', value('flowVars.amount > 10 && flowVars.amount < 11'), 'true'],
    ['an integer equals the same long', value('flowVars.seven == 7L'), 'true'],
    [
      'the types of literals',
      value("(1 is Integer) + ' ' + (1L is Long) + ' ' + (1.5 is Double)"),
      'true true true',
    ],
    [
      'the type of an integer quotient',
      value('(flowVars.seven / flowVars.two).getClass().getName()'),
      'java.lang.Double',
    ],
    ['a String plus a number joins', value('flowVars.digits + 3'), '123'],
    ['a number plus a String joins', value('3 + flowVars.digits'), '312'],
    ['a String times a number multiplies', value('flowVars.digits * 2'), '24'],
    ['a String minus a number subtracts', value('flowVars.digits - 2'), '10'],
    ['a join goes left to right', value("'n' + flowVars.seven + flowVars.two"), 'n72'],
    ['a sum before a join', value("flowVars.seven + flowVars.two + ' items'"), '9 items'],
    ['a number equals the String that spells it', value("flowVars.seven == '7'"), 'true'],
    ['a String is ordered as a number against a number', value('flowVars.digits > 9'), 'true'],
    [
      'two numeric Strings are compared as text',
      value("(flowVars.digits == '012') + ' ' + (flowVars.digits < '9')"),
      'false true',
    ],
    ['equals does not coerce', value('flowVars.digits.equals(12)'), 'false'],
    [
      'bit operators',
      value("(flowVars.seven & 3) + ' ' + (flowVars.seven | 8) + ' ' + (flowVars.two << 3)"),
      '3 15 16',
    ],
  ],
);

table(
  'MEL logic, null and empty',
  {
    setup: `
    <set-variable variableName="blank" value="#['']"/>
    <set-variable variableName="spaces" value="#['  ']"/>
    <set-variable variableName="zero" value="#[0]"/>
    <set-variable variableName="yes" value="#[true]"/>
    <set-variable variableName="flag" value="true"/>
    <set-variable variableName="none" value="#[[]]"/>
    <set-variable variableName="roles" value="#[['admin', 'ops']]"/>
    <set-variable variableName="customer" value="#[['name': 'Ines', 'phone': null, 'address': ['city': 'Porto']]]"/>`,
  },
  [
    ['== respects case', value("payload == 'HELLO'"), 'false'],
    ['!=', value("payload != 'bye'"), 'true'],
    ['and as a word', value("payload == 'hello' and flowVars.zero == 0"), 'true'],
    ['or as a word after a true condition', value("payload == 'hello' or flowVars.zero == 1"), 'true'],
    [
      '&& stops at the first false',
      value('flowVars.missing != null && flowVars.missing.length() > 0'),
      'false',
    ],
    [
      '|| stops at the first true',
      value('flowVars.missing == null || flowVars.missing.length() > 0'),
      'true',
    ],
    ['the String true equals the boolean', value('flowVars.flag == true'), 'true'],
    ['ternary', value("payload.length() > 3 ? 'long' : 'short'"), ['hello', 'long'], ['hi', 'short']],
    [
      'nested ternaries',
      value("payload == 'a' ? 1 : payload == 'b' ? 2 : 3"),
      ['a', '1'],
      ['b', '2'],
      ['c', '3'],
    ],
    ['a ternary inside a join', value("'is ' + (flowVars.yes ? 'on' : 'off')"), 'is on'],
    ['or gives the first value when there is one', value("flowVars.customer.name or 'unknown'"), 'Ines'],
    ['or skips an empty String', value("flowVars.blank or 'unknown'"), 'unknown'],
    ['a chain of or', value('flowVars.missing or flowVars.absent or payload'), 'hello'],
    ['null is empty', value('flowVars.missing == empty'), 'true'],
    ['zero is empty', value('flowVars.zero == empty'), 'true'],
    ['an empty list is empty', value('flowVars.none == empty'), 'true'],
    ['text is not empty', value('payload == empty'), 'false'],
    ['an empty String is not null', value('flowVars.blank == null'), 'false'],
    [
      'null is neither greater nor less',
      value("(flowVars.missing > 0) + ' ' + (flowVars.missing < 0)"),
      'false false',
    ],
    ['null does not equal a String', value("flowVars.missing == 'a'"), 'false'],
    ['null joins as the word null', value("'phone: ' + flowVars.customer.phone"), 'phone: null'],
    ['a missing key in brackets is null', value("flowVars.customer['email']"), 'null'],
    ['null-safe access on a value that is there', value('flowVars.customer.?address.?city'), 'Porto'],
    ['null-safe access on a missing variable', value('flowVars.?missing.name'), 'null'],
    ['a null-safe method call', value('flowVars.customer.?phone.trim()'), 'null'],
    ['contains on a String', value("payload contains 'ell'"), ['hello', 'true'], ['world', 'false']],
    [
      'contains on a list',
      value("(flowVars.roles contains 'ops') + ' ' + (flowVars.roles contains 'op')"),
      'true false',
    ],
    [
      'contains on a map looks at keys',
      value("(flowVars.customer contains 'name') + ' ' + (flowVars.customer contains 'Ines')"),
      'true false',
    ],
    ['instanceof', value('payload instanceof String'), 'true'],
    [
      'is with an interface',
      value(
        "(flowVars.roles is List) + ' ' + (flowVars.customer is java.util.Map) + ' ' + (payload is List)",
      ),
      'true true false',
    ],
    ['isdef', value("(isdef zero) + ' ' + (isdef unheardOf)"), 'true false'],
  ],
);

table(
  'MEL collections',
  {
    setup: `
    <set-variable variableName="numbers" value="#[[4, 1, 3]]"/>
    <set-payload value="#[['id': 'o-1', 'ship to': 'Lyon', 'lines': [['sku': 'pen', 'qty': 2, 'price': 1.5], ['sku': 'ink', 'qty': 10, 'price': 4.25], ['sku': 'pad', 'qty': 5, 'price': 3.0]]]]"/>`,
  },
  [
    ['an inline list', value("[1, 'two', 3.0, true, null]"), '[1, two, 3.0, true, null]'],
    ['an inline map with expressions as values', value("['n': payload.lines.size() + 1]"), '{n=4}'],
    ['an inline map with a computed key', value("[payload.id: 'open']"), '{o-1=open}'],
    ['an empty inline map', value('[:].size()'), '0'],
    ['an inline list is an ArrayList', value('flowVars.numbers.getClass().getName()'), 'java.util.ArrayList'],
    ['an inline map is a HashMap', value('payload.getClass().getName()'), 'java.util.HashMap'],
    ['a path in brackets', value("payload['lines'][2]['qty']"), '5'],
    ['a key with a space', value("payload.'ship to' + payload['ship to']"), 'LyonLyon'],
    ['a String is indexed by character', value('payload.id[0]'), 'o'],
    ['keys of a payload map respect case', value('payload.ID'), 'null'],
    ['lists are equal by content', value('flowVars.numbers == [4, 1, 3]'), 'true'],
    ["a list's empty property", value('flowVars.numbers.empty'), 'false'],
    ['a projection', value('(sku in payload.lines)'), '[pen, ink, pad]'],
    ['a filter that keeps whole items', value('($ in flowVars.numbers if $ > 2)'), '[4, 3]'],
    ['a projection with arithmetic', value('($.qty * $.price in payload.lines)'), '[3.0, 42.5, 15.0]'],
    [
      'a projection to maps',
      value("(['code': $.sku] in payload.lines)"),
      '[{code=pen}, {code=ink}, {code=pad}]',
    ],
    ['a projection that matches nothing', value("($ in payload.lines if $.sku == 'cup')"), '[]'],
    ['the size of a filtered projection', value('($ in payload.lines if $.price >= 3).size()'), '2'],
    ['contains on a projection', value("(sku in payload.lines) contains 'pad'"), 'true'],
    [
      'indexOf and subList',
      value("flowVars.numbers.indexOf(3) + ' ' + flowVars.numbers.subList(0, 2)"),
      '2 [4, 1]',
    ],
    ['sorted keys through a TreeMap', value('new TreeMap(payload).keySet()'), '[id, lines, ship to]'],
    [
      'an index out of range fails',
      value("flowVars.numbers[Integer.parseInt(message.inboundProperties['X-Index'])]"),
      [{ headers: { 'X-Index': '2' } }, '3'],
      [{ headers: { 'X-Index': '3' } }, fails()],
    ],
  ],
);

table('MEL statements', {}, [
  ['assigning message.payload', script('message.payload = payload.length()'), '5'],
  ['the last value does not become the payload', script('payload.toUpperCase()'), 'hello'],
  ['local variables', script('a = 2; b = a * 3; payload = a + b;'), '8'],
  [
    'assigning a flow variable',
    script("flowVars.a = 'x'; flowVars['b c'] = 'y'; payload = flowVars.a + flowVars['b c'];"),
    'xy',
  ],
  [
    'an assigned flow variable outlives the component',
    `
    <expression-component>flowVars.total = 6 * 7</expression-component>
    <set-payload value="#[flowVars.total]"/>`,
    '42',
  ],
  [
    'assigning the bare name of a flow variable updates it',
    `
    <set-variable variableName="tries" value="#[1]"/>
    <expression-component>tries = tries + 1</expression-component>
    <set-payload value="#[flowVars.tries]"/>`,
    '2',
  ],
  [
    'assigning a session variable',
    script("sessionVars.token = 'abc'; payload = sessionVars['token'];"),
    'abc',
  ],
  [
    'removing a flow variable',
    script("flowVars.a = 1; flowVars.remove('a'); payload = flowVars.containsKey('a');"),
    'false',
  ],
  ['flowVars.put', script("flowVars.put('k', 'v'); payload = flowVars.k;"), 'v'],
  [
    'inbound properties cannot be assigned',
    script("message.inboundProperties['X-New'] = 'v'"),
    fails(/^Execution of the expression /),
  ],
  ['appending with +=', script("s = 'a'; s += 'b'; s += 1; payload = s;"), 'ab1'],
  ['increment and decrement', script('n = 1; n++; n++; n--; payload = n;'), '2'],
  [
    'foreach over a list',
    script('total = 0; foreach (n : [1, 2, 3, 4]) { total += n; } payload = total;'),
    '10',
  ],
  [
    'for over an array from split',
    script("out = []; for (part : payload.split(',')) { out.add(part.trim()); } payload = out;"),
    ['a, b ,c', '[a, b, c]'],
  ],
  [
    'a counting for loop',
    script("s = ''; for (int i = 0; i < 3; i++) { s = s + payload.charAt(i) + '.'; } payload = s;"),
    'h.e.l.',
  ],
  ['a while loop', script('n = 1; while (n < 100) { n = n * 3; } payload = n;'), '243'],
  ['a do-while loop', script('n = 0; do { n++; } while (n < 0); payload = n;'), '1'],
  [
    'summing prices in a loop',
    script(`
    total = 0;
    for (line : [['qty': 2, 'price': 1.25], ['qty': 1, 'price': 4.0]]) {
      total = total + line.qty * line.price;
    }
    payload = total;`),
    '6.5',
  ],
  [
    'counting words in a map',
    script(`
    counts = new TreeMap();
    for (word : payload.split(' ')) {
      if (counts.containsKey(word)) { counts[word] = counts[word] + 1; } else { counts[word] = 1; }
    }
    payload = counts;`),
    ['to be or not to be', '{be=2, not=1, or=1, to=2}'],
  ],
  [
    'assigning a nested key of the payload',
    script("payload = ['user': ['name': 'a']]; payload.user.name = 'b';"),
    '{user={name=b}}',
  ],
  ['assigning a list item', script("l = ['a', 'b']; l[1] = 'c'; payload = l;"), '[a, c]'],
  ['a function', script('def twice(x) { x + x } payload = twice(payload) + twice(2);'), 'hellohello4'],
  [
    'a function with return',
    script(
      "def sign(n) { if (n < 0) { return 'minus'; } return 'plus'; } payload = sign(-1) + ' ' + sign(1);",
    ),
    'minus plus',
  ],
  ['a recursive function', script('def fact(n) { n <= 1 ? 1 : n * fact(n - 1) } payload = fact(6);'), '720'],
  [
    'comments',
    script(`
    // the greeting
    a = 'hi'; /* and
    the name */
    payload = a + ' there';`),
    'hi there',
  ],
  [
    'an import statement',
    script("import java.text.DecimalFormat; payload = new DecimalFormat('000').format(7);"),
    '007',
  ],
  ['a new array with values', script("a = new String[] {'x', 'y'}; payload = Arrays.asList(a);"), '[x, y]'],
  [
    'return stops the statements',
    script("payload = 'first'; if (true) { return; } payload = 'second';"),
    'first',
  ],
  ['statements in an attribute give the last value', value('a = 4; b = 5; a * b'), '20'],
  [
    'return in an attribute',
    value("if (payload == 'hello') { return 'greeting'; } else { return 'noise'; }"),
    ['hello', 'greeting'],
    ['bzz', 'noise'],
  ],
]);

table('MEL strings', {}, [
  ['quotes of both kinds', value(`"it's " + 'a "test"'`), `it's a "test"`],
  ['a Unicode escape', value("'caf\\u00E9'"), 'café'],
  [
    'length, charAt and indexOf',
    value(
      "payload.length() + ' ' + payload.charAt(1) + ' ' + payload.indexOf('l') + ' ' + payload.lastIndexOf('l')",
    ),
    '5 e 2 3',
  ],
  ['substring past the end fails', value('payload.substring(0, 4)'), ['hello', 'hell'], ['hi', fails()]],
  [
    'a file extension',
    value("payload.substring(payload.lastIndexOf('.') + 1).toLowerCase()"),
    ['report.2020.CSV', 'csv'],
  ],
  [
    'startsWith, endsWith and equalsIgnoreCase',
    value("payload.startsWith('he') && payload.endsWith('lo') && payload.equalsIgnoreCase('HeLLo')"),
    'true',
  ],
  ['replace takes plain text and replaces all', value("payload.replace('.', '$')"), ['1.2.3', '1$2$3']],
  [
    'replaceAll takes a pattern and groups',
    value("payload.replaceAll('(\\\\d+)-(\\\\d+)', '$2/$1')"),
    ['12-34 and 5-6', '34/12 and 6/5'],
  ],
  [
    'replaceAll with POSIX classes',
    value("payload.replaceAll('[^\\\\p{Alnum}]', '_')"),
    ['a b-c!9', 'a_b_c_9'],
  ],
  [
    'matches needs the whole String',
    value("payload.matches('\\\\d{3}')"),
    ['123', 'true'],
    ['1234', 'false'],
  ],
  ['split drops trailing empty parts', value("Arrays.asList(payload.split(','))"), ['a,,b,,', '[a, , b]']],
  ['split with a negative limit keeps them', value("payload.split(',', -1).length"), ['a,,b,,', '5']],
  [
    'split takes a pattern',
    value("payload.split('\\\\|')[1] + payload.split('\\\\.').length"),
    ['a.b|c.d', 'c.d3'],
  ],
  ['compareTo gives the difference', value("payload.compareTo('help') + ' ' + 'b'.compareTo('a')"), '-4 1'],
  ['isEmpty and concat', value("payload.isEmpty() + payload.concat('!')"), 'falsehello!'],
  [
    'the bytes of UTF-8 text',
    value("payload.getBytes('UTF-8').length + ' ' + payload.length()"),
    ['größe', '7 5'],
  ],
  ['bytes as a property', value('payload.bytes.length'), '5'],
  ['String.valueOf', value('String.valueOf(12) + String.valueOf(true) + String.valueOf(1.0)'), '12true1.0'],
  ['String.format with padding', value("String.format('%05d|%-6s|%3s', 42, 'ab', 'c')"), '00042|ab    |  c'],
  ['String.join', value("String.join('+', ['a', 'b', 'c'])"), 'a+b+c'],
  [
    'StringBuilder',
    value("new StringBuilder().append(payload).append(1).append(true).insert(0, '>').toString()"),
    '>hello1true',
  ],
  ['StringBuilder.reverse', value('new StringBuilder(payload).reverse().toString()'), 'olleh'],
  [
    'Pattern and Matcher',
    script(
      "m = Pattern.compile('([a-z])(\\\\d)').matcher(payload); out = []; while (m.find()) { out.add(m.group(2) + m.group(1)); } payload = out;",
    ),
    ['a1 b2 33 c4', '[1a, 2b, 4c]'],
  ],
  [
    'StringTokenizer',
    script(
      "t = new StringTokenizer(payload, ';'); out = []; while (t.hasMoreTokens()) { out.add(t.nextToken()); } payload = out;",
    ),
    ['a;;b;c', '[a, b, c]'],
  ],
]);

table('MEL calls to the JDK', {}, [
  ['Integer.parseInt', value('Integer.parseInt(payload) + 1'), ['041', '42'], ['4x', fails()]],
  ['Integer.valueOf', value('Integer.valueOf(payload) * 2'), ['-21', '-42']],
  ['Double.parseDouble', value('Double.parseDouble(payload)'), ['12', '12.0'], ['1e3', '1000.0']],
  ['Long.valueOf', value('Long.valueOf(payload) + 1'), ['12345678901', '12345678902']],
  ['Boolean.parseBoolean', value('Boolean.parseBoolean(payload)'), ['TRUE', 'true'], ['yes', 'false']],
  ['Math.round', value("Math.round(2.5) + ' ' + Math.round(-2.5)"), '3 -2'],
  ['Math.floor and ceil give doubles', value("Math.floor(2.7) + ' ' + Math.ceil(2.1)"), '2.0 3.0'],
  ['a page count', value('(int) Math.ceil(Integer.parseInt(payload) / 10)'), ['41', '5']],
  ['Math.random', value('r = Math.random(); r >= 0 && r < 1'), 'true'],
  ['a UUID without dashes', value("UUID.randomUUID().toString().replace('-', '').length()"), '32'],
  ['System.currentTimeMillis', value('System.currentTimeMillis()'), /^\d{13}$/],
  [
    'System.getProperty with a default',
    value("System.getProperty('no.such.property', 'fallback')"),
    'fallback',
  ],
  [
    'BigDecimal.setScale with an int mode',
    value("new BigDecimal('2.345').setScale(2, BigDecimal.ROUND_HALF_EVEN)"),
    '2.34',
  ],
  [
    'BigDecimal add and multiply keep scale',
    value("new BigDecimal('1.10').add(new BigDecimal('2.2')).multiply(new BigDecimal('2.0'))"),
    '6.600',
  ],
  [
    'BigDecimal.divide fails when the result does not end',
    value('BigDecimal.ONE.divide(new BigDecimal(payload))'),
    ['8', '0.125'],
    ['3', fails()],
  ],
  [
    'BigDecimal equals and compareTo',
    value(
      "new BigDecimal('2.0').equals(new BigDecimal('2.00')) + ' ' + new BigDecimal('2.0').compareTo(new BigDecimal('2.00'))",
    ),
    'false 0',
  ],
  [
    'BigInteger',
    value("new BigInteger('123456789012345678901').multiply(BigInteger.TEN)"),
    '1234567890123456789010',
  ],
  ['DecimalFormat', value("new java.text.DecimalFormat('#,##0.00').format(1234567.891)"), '1,234,567.89'],
  [
    'ArrayList',
    value("l = new ArrayList(); l.add('a'); l.add('c'); l.add(1, 'b'); l.addAll(['d']); l.remove('a'); l"),
    '[b, c, d]',
  ],
  [
    'LinkedHashMap keeps its order',
    value(
      "m = new java.util.LinkedHashMap(); m.put('9', 'x'); m.put('1', 'y'); m.putAll(['5': 'z']); '' + m.keySet() + m.values()",
    ),
    '[9, 1, 5][x, y, z]',
  ],
  ['LinkedHashSet removes repeats', value("new LinkedHashSet(['b', 'a', 'b', 'c', 'a'])"), '[b, a, c]'],
  ['LinkedList as a queue', value("q = new LinkedList(); q.add('a'); q.add('b'); q.poll() + q.size()"), 'a1'],
  ['an iterator', value("it = ['x', 'y'].iterator(); it.next(); it.next() + it.hasNext()"), 'yfalse'],
  ['Arrays.toString', value("Arrays.toString(payload.split('e'))"), '[h, llo]'],
  ['Collections.sort', value('l = [10, 9, 100]; Collections.sort(l); l'), '[9, 10, 100]'],
  ['Collections.reverse', value("l = ['a', 'b', 'c']; Collections.reverse(l); l"), '[c, b, a]'],
  ['Collections.singletonMap', value("Collections.singletonMap('k', payload)"), '{k=hello}'],
  [
    'AtomicInteger',
    value('n = new java.util.concurrent.atomic.AtomicInteger(5); n.incrementAndGet(); n.addAndGet(10)'),
    '16',
  ],
  ['URLDecoder', value("URLDecoder.decode(payload, 'UTF-8')"), ['a+b%20%C3%A9%26', 'a b é&']],
  [
    'the parts of a URI',
    value(
      "u = new URI('https://shop.example:8443/a/b?x=1'); u.scheme + ' ' + u.host + ' ' + u.port + ' ' + u.path + ' ' + u.query",
    ),
    'https shop.example 8443 /a/b x=1',
  ],
  [
    'java.util.Base64 encodes',
    value('java.util.Base64.getEncoder().encodeToString(payload.getBytes())'),
    'aGVsbG8=',
  ],
  [
    'java.util.Base64 decodes',
    value("new String(java.util.Base64.getDecoder().decode(payload), 'UTF-8')"),
    ['w7xiZXI=', 'über'],
  ],
  [
    'DatatypeConverter.printBase64Binary',
    value("'Basic ' + javax.xml.bind.DatatypeConverter.printBase64Binary('ann:pw'.getBytes())"),
    'Basic YW5uOnB3',
  ],
]);

table('MEL calls to the bundled libraries', {}, [
  [
    'StringUtils.isBlank',
    value(
      "org.apache.commons.lang.StringUtils.isBlank(flowVars.missing) + ' ' + org.apache.commons.lang.StringUtils.isNotBlank(payload)",
    ),
    'true true',
  ],
  ['StringUtils.leftPad', value("org.apache.commons.lang.StringUtils.leftPad(payload, 8, '0')"), '000hello'],
  [
    'StringUtils.substringAfter and substringBefore',
    value(
      "org.apache.commons.lang.StringUtils.substringAfter(payload, '@') + ' ' + org.apache.commons.lang.StringUtils.substringBefore(payload, '@')",
    ),
    ['ann@example.org', 'example.org ann'],
  ],
  [
    'StringUtils.substringBetween',
    value("org.apache.commons.lang.StringUtils.substringBetween(payload, '(', ')')"),
    ['call(me) now', 'me'],
    ['none', 'null'],
  ],
  [
    'StringUtils.defaultIfEmpty',
    value("org.apache.commons.lang.StringUtils.defaultIfEmpty(flowVars.missing, 'n/a')"),
    'n/a',
  ],
  [
    'StringUtils.abbreviate',
    value('org.apache.commons.lang.StringUtils.abbreviate(payload, 8)'),
    ['a rather long line', 'a rat...'],
  ],
  [
    "Mule's own StringUtils",
    value('org.mule.util.StringUtils.isNumeric(payload)'),
    ['123', 'true'],
    ['1.5', 'false'],
  ],
  [
    'commons-codec Base64',
    value('new String(org.apache.commons.codec.binary.Base64.encodeBase64(payload.getBytes()))'),
    'aGVsbG8=',
  ],
  [
    'commons-codec decodeBase64',
    value('new String(org.apache.commons.codec.binary.Base64.decodeBase64(payload))'),
    ['c2VjcmV0', 'secret'],
  ],
  [
    'DigestUtils.md5Hex',
    value('org.apache.commons.codec.digest.DigestUtils.md5Hex(payload)'),
    '5d41402abc4b2a76b9719d911017c592',
  ],
  [
    'FilenameUtils',
    value(
      "org.apache.commons.io.FilenameUtils.getBaseName(payload) + ' ' + org.apache.commons.io.FilenameUtils.getExtension(payload)",
    ),
    ['in/day.one.csv', 'day.one csv'],
  ],
]);

table(
  'MEL dates',
  {
    setup: `<set-variable variableName="moment" value="#[dateTime('2020-01-31T22:05:09Z')]"/>`,
  },
  [
    ['a DateTime prints as ISO 8601', value('flowVars.moment'), '2020-01-31T22:05:09Z'],
    ['an offset is kept', value("dateTime('2019-07-04T08:30:00-05:00')"), '2019-07-04T08:30:00-05:00'],
    ['format with a pattern', value("flowVars.moment.format('dd/MM/yyyy HH:mm:ss')"), '31/01/2020 22:05:09'],
    ['format without a pattern', value('flowVars.moment.format()'), '2020-01-31T22:05:09Z'],
    [
      'the date fields',
      value("d = flowVars.moment; d.year + ' ' + d.month + ' ' + d.dayOfMonth + ' ' + d.dayOfYear"),
      '2020 1 31 31',
    ],
    [
      'dayOfWeek counts from Sunday',
      value("flowVars.moment.dayOfWeek + ' ' + (flowVars.moment.dayOfWeek == Calendar.FRIDAY)"),
      '6 true',
    ],
    ['plusDays', value("flowVars.moment.plusDays(30).format('yyyy-MM-dd')"), '2020-03-01'],
    [
      'plusMonths stops at the end of a short month',
      value("flowVars.moment.plusMonths(1).format('yyyy-MM-dd')"),
      '2020-02-29',
    ],
    [
      'plus calls chain',
      value('flowVars.moment.plusHours(2).plusMinutes(-5).plusSeconds(51)'),
      '2020-02-01T00:01:00Z',
    ],
    ['plusWeeks and plusYears', value('flowVars.moment.plusWeeks(2).plusYears(1)'), '2021-02-14T22:05:09Z'],
    [
      'isBefore and isAfter',
      value(
        "flowVars.moment.isBefore(server.dateTime) + ' ' + flowVars.moment.isAfter(dateTime('2020-02-01T00:00:00Z'))",
      ),
      'true false',
    ],
    [
      'changeTimeZone keeps the instant',
      value("flowVars.moment.changeTimeZone('Asia/Tokyo')"),
      '2020-02-01T07:05:09+09:00',
    ],
    [
      'dateTime with a pattern',
      value("dateTime('05.03.2018 14:20', 'dd.MM.yyyy HH:mm')"),
      '2018-03-05T14:20:00Z',
    ],
    ['dateTime from a Date', value("dateTime(new Date(86400000L)).format('yyyy-MM-dd')"), '1970-01-02'],
    ['toDate', value('flowVars.moment.toDate().getTime()'), '1580508309000'],
    [
      'dateTime refuses other text',
      value('dateTime(payload).year'),
      ['1999-12-31T10:00:00Z', '1999'],
      ['yesterday', fails()],
    ],
    [
      'server.dateTime prints as ISO 8601',
      value('server.dateTime'),
      /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d{3})?Z$/,
    ],
    ['a Date prints as in Java', value('new Date(1000000000000L)'), 'Sun Sep 09 01:46:40 UTC 2001'],
    [
      'SimpleDateFormat changes a format',
      value(
        "new java.text.SimpleDateFormat('MMMM d, yyyy').format(new java.text.SimpleDateFormat('yyyy-MM-dd').parse(payload))",
      ),
      ['2017-09-03', 'September 3, 2017'],
      ['soon', fails()],
    ],
    [
      'SimpleDateFormat with a time zone',
      value(
        `f = new java.text.SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ss.SSSZ"); f.setTimeZone(TimeZone.getTimeZone('Europe/Paris')); f.format(new Date(1530000000123L))`,
      ),
      '2018-06-26T10:00:00.123+0200',
    ],
    [
      'SimpleDateFormat parses an offset',
      value(
        `new java.text.SimpleDateFormat("yyyy-MM-dd'T'HH:mm:ssXXX").parse('2020-06-01T12:00:00+02:00').time`,
      ),
      '1591005600000',
    ],
    [
      'Calendar months count from zero',
      value('c = new GregorianCalendar(2024, 1, 10); c.getActualMaximum(Calendar.DAY_OF_MONTH)'),
      '29',
    ],
    ['Date.before', value('new Date(1000L).before(new Date(2000L))'), 'true'],
    ['java.sql.Timestamp', value('new java.sql.Timestamp(1500000000500L)'), '2017-07-14 02:40:00.5'],
  ],
);

table('MEL regex and wildcard functions', {}, [
  ['regex with one group gives a String', value("regex('order-(\\\\d+)')"), ['order-77', '77']],
  [
    'regex with several groups gives an array',
    value("regex('(\\\\w+)@(\\\\w+)\\\\.org')[1]"),
    ['ann@example.org', 'example'],
  ],
  ['regex must match the whole text', value("regex('(ell)')"), ['ell', 'ell'], ['hello', 'null']],
  ['regex on other text', value("regex('v(\\\\d)', 'v' + payload.length())"), '5'],
  ['wildcard on the payload', value("wildcard('*.csv')"), ['in.csv', 'true'], ['in.csv.bak', 'false']],
  [
    'wildcard with a question mark and an inner star',
    value("wildcard('?e*o', payload)"),
    ['hello', 'true'],
    ['ello', 'false'],
  ],
  [
    'wildcard can ignore case',
    value("wildcard('HE*', payload) + ' ' + wildcard('HE*', payload, false)"),
    'false true',
  ],
]);

table(
  'MEL configuration',
  {
    globals: `
    <configuration>
      <expression-language>
        <import class="java.text.SimpleDateFormat"/>
        <import name="Text" class="org.apache.commons.lang.StringUtils"/>
        <alias name="verb" expression="message.inboundProperties['http.method']"/>
        <global-functions file="functions.mvel">
          def shout(s) { return s.toUpperCase() + '!'; }
          def greet(name, formal) { if (formal) { return 'Dear ' + name; } else { return 'Hi ' + name; } }
          def shoutPayload() { shout(payload) }
          def remember(v) { flowVars.remembered = v; }
          def sum(items) { t = 0; for (i : items) { t += i; } return t; }
        </global-functions>
      </expression-language>
    </configuration>
    <global-property name="shop.name" value="Corner Shop"/>
    <global-property name="shop.limit" value="25"/>
    <spring:beans>
      <spring:bean id="counter" class="java.util.concurrent.atomic.AtomicInteger"/>
      <spring:bean id="cache" class="java.util.concurrent.ConcurrentHashMap"/>
    </spring:beans>`,
    files: {
      'classes/functions.mvel': 'def initials(a, b) { a.substring(0, 1) + b.substring(0, 1) }',
    },
  },
  [
    [
      'a global function with a condition',
      value("greet('Sam', true) + ', ' + greet('Sam', false)"),
      'Dear Sam, Hi Sam',
    ],
    ['a global function sees the message and other functions', value('shoutPayload()'), 'HELLO!'],
    ['a global function with a loop', value('sum([1, 2, 3]) + sum([10])'), '16'],
    ['a global function from a file', value("initials('Grace', 'Hopper')"), 'GH'],
    ['an import', value("new SimpleDateFormat('yyyy').format(new Date(0L))"), '1970'],
    ['an import under another name', value('Text.reverse(payload)'), 'olleh'],
    ['an alias', value("verb + ' ' + payload"), 'POST hello'],
    ['a property placeholder as a number', value('${shop.limit} + 1'), '26'],
    [
      'a bean from the registry keeps its state',
      value('app.registry.counter.incrementAndGet()'),
      ['a', '1'],
      ['b', '2'],
    ],
    ['a missing registry entry is null', value("app.registry['nothing']"), 'null'],
  ],
);

table(
  'MEL errors',
  {
    setup: `<set-variable variableName="user" value="#[['name': 'Jo', 'address': null]]"/>`,
  },
  [
    [
      'an unknown variable',
      value("payload == 'hello' ? 'fine' : unheardOf"),
      ['hello', 'fine'],
      ['other', fails()],
    ],
    [
      'a property of a missing variable',
      value('flowVars.nobody.name'),
      fails(/^Execution of the expression /),
    ],
    [
      'a property of a null map value',
      value('flowVars.user.address.city'),
      fails(/^Execution of the expression /),
    ],
    ['a property that an object does not have is null', value('payload.colour'), 'null'],
    [
      'a class that does not exist',
      value('new com.example.Missing()'),
      fails(/^Execution of the expression /),
    ],
    ['an unknown function', value('nothing(1)'), fails(/^Execution of the expression /)],
    [
      'the message names the expression',
      value('Integer.parseInt(payload)'),
      fails(/^Execution of the expression "Integer\.parseInt\(payload\)" failed\./),
    ],
  ],
);

table(
  'MEL exception object',
  {
    globals: `
    <flow name="parse">
      <set-payload value="#[Integer.parseInt(payload)]"/>
      <catch-exception-strategy>
        <set-variable variableName="failure" value="#[exception]"/>
      </catch-exception-strategy>
    </flow>`,
    setup: '<flow-ref name="parse"/>',
  },
  [
    ['causedBy finds the root cause', value('failure.causedBy(java.lang.NumberFormatException)'), 'true'],
    [
      'causedExactlyBy refuses a superclass',
      value(
        "failure.causedExactlyBy(IllegalArgumentException) + ' ' + failure.causedExactlyBy(NumberFormatException)",
      ),
      'false true',
    ],
    [
      'causeMatches takes a pattern for the class name',
      value("failure.causeMatches('.*NumberFormat.*') + ' ' + failure.causeMatches('java.io.*')"),
      'true false',
    ],
    ['the exception is a MessagingException', value('failure is org.mule.api.MessagingException'), 'true'],
    [
      'the message of the cause',
      value('failure.cause.message'),
      'Execution of the expression "Integer.parseInt(payload)" failed.',
    ],
    [
      'the message of the root cause',
      value('org.apache.commons.lang.exception.ExceptionUtils.getRootCause(failure).getMessage()'),
      'For input string: "hello"',
    ],
  ],
);

table(
  'MEL XPath functions',
  {
    request:
      '<order id="17"><rush>true</rush><customer>Ravi</customer><line sku="a"><qty>2</qty></line><line sku="b"><qty>5</qty></line></order>',
    globals:
      '<mulexml:namespace-manager><mulexml:namespace prefix="inv" uri="urn:example:invoice"/></mulexml:namespace-manager>',
  },
  [
    ['xpath3 gives a String', value("xpath3('/order/customer')"), 'Ravi'],
    ['xpath3 of an attribute', value("xpath3('/order/@id') + 1"), '171'],
    ['xpath3 gives an empty String for no match', value("'<' + xpath3('/order/note') + '>'"), '<>'],
    ['xpath3 with a predicate', value(`xpath3('//line[@sku="b"]/qty')`), '5'],
    ['xpath3 as a NUMBER', value("xpath3('sum(//qty)', payload, 'NUMBER')"), '7.0'],
    [
      'xpath3 as a BOOLEAN',
      value(`xpath3('/order/rush = "true"', payload, 'BOOLEAN') ? 'rush' : 'normal'`),
      'rush',
    ],
    [
      'xpath3 as a NODESET',
      value(
        "nodes = xpath3('//line', payload, 'NODESET'); nodes.getLength() + ' ' + nodes.item(1).getAttribute('sku')",
      ),
      '2 b',
    ],
    ['xpath3 on other input', value("xpath3('/a/b', '<a><b>inner</b></a>')"), 'inner'],
    ['xpath3 with XPath 2 functions', value(`xpath3('upper-case(string-join(//line/@sku, "-"))')`), 'A-B'],
    [
      'xpath3 with a declared prefix',
      value("xpath3('/inv:invoice/inv:total')"),
      ['<invoice xmlns="urn:example:invoice"><total>9.90</total></invoice>', '9.90'],
    ],
    [
      'xpath3 with any namespace',
      value("xpath3('//*:total') + '|' + xpath3('//total')"),
      ['<i:invoice xmlns:i="urn:other"><i:total>3</i:total></i:invoice>', '3|'],
    ],
    [
      'xpath3 fails on text that is not XML',
      value("xpath3('/a')"),
      ['<a>fine</a>', 'fine'],
      ['not xml', fails()],
    ],
    ['xpath gives an attribute with a value', value("xpath('/order/@id').value"), '17'],
    ['xpath gives a list for several matches', value("xpath('//line').size()"), '2'],
    ['xpath with a String function', value("xpath('string(/order/customer)')"), 'Ravi'],
    ['a projection over xpath matches', value("(text in xpath('//qty'))"), '[2, 5]'],
  ],
);
