import assert from 'node:assert/strict';
import { test } from 'node:test';
import { capacityOf } from '#dist/languages/jdk/arity.js';
import { table } from '../../support/mel.js';

const MISSING = 'throws java.lang.NoSuchMethodException';

test('the capacity of a function counts parameters with defaults and patterns', () => {
  const methods = [
    () => 0,
    (a, b = ',)') => a + b,
    ({ a, b }, [c] = [1, 2]) => a + b + c,
    (a, ...b) => a + b,
  ];
  assert.deepEqual(methods.map(capacityOf), [0, 2, 2, Number.POSITIVE_INFINITY]);
});

table('an overload that the library lacks is an error', {
  "'abc'.trim(1)": MISSING,
  "'abc'.indexOf('a', 0, 1)": MISSING,
  "Integer.parseInt('123', 0, 2, 10)": MISSING,
  "new Locale('no', 'NO', 'NY')": MISSING,
  "org.apache.commons.lang.StringUtils.abbreviate('abcdefghijkl', 5, 8)": MISSING,
  "new StringTokenizer('a b,c').nextToken(',')": MISSING,
});

table('overloads', {
  "'i'.toUpperCase(Locale.US) + 'i'.toUpperCase(new Locale('tr')) + 'I'.toLowerCase(Locale.ROOT)": 'Iİi',
  "['Hello'.regionMatches(true, 0, 'hE', 0, 2), 'Hello'.regionMatches(4, 'ox', 0, 2)]": '[true, false]',
  "String.valueOf('hello'.toCharArray(), 1, 2)": 'el',
  "new StringBuilder('abcabc').lastIndexOf('a', 2)": '0',
  '[new HashMap(16, 0.75), new HashSet(16, 0.75), new ByteArrayOutputStream(9).size()]': '[{}, [], 0]',
  "org.apache.commons.lang.StringUtils.replaceEach('abcde', {'ab', 'd'}, {'d', 't'})": 'dcte',
  "new org.apache.commons.codec.binary.Base64(0, null, true).encodeToString('??>a'.bytes)": 'Pz8-YQ',
  "new org.apache.commons.codec.binary.Base64(4, '|'.bytes).encodeToString('??>a'.bytes)": 'Pz8+|YQ==|',
  'new String(new sun.misc.BASE64Decoder().decodeBuffer(new sun.misc.BASE64Encoder().encode(payload.bytes)))':
    'hello',
  '[1, 2, 3].listIterator(1).next()': '2',
  'l = [1, 2, 3]; Collections.rotate(l, 1); m = [1, 2, 3]; Collections.rotate(m, -1); [l, m]':
    '[[3, 1, 2], [2, 3, 1]]',
  "a = '3,1,2,0'.split(','); Arrays.sort(a, 0, 2); Arrays.fill(a, 2, 3, 'x'); Arrays.toString(a)":
    '[1, 3, x, 0]',
  "m = new TreeMap(['a': 1, 'b': 2, 'c': 3]); [m.headMap('b', true), m.tailMap('b', false), m.subMap('a', 'c')]":
    '[{a=1, b=2}, {c=3}, {a=1, b=2}]',
  's = new TreeSet(Collections.reverseOrder()); s.addAll([1, 2, 3]); [s.headSet(1), s.higher(2)]':
    '[[3, 2], 1]',
  "w = new StringWriter(8); w.write('hello', 1, 2); w.append('hello', 1, 2); w.write(65); w.toString()":
    'eleA',
  "new StringJoiner(',', '[', ']').add('a').add('b')": '[a,b]',
  "message.setPayload('{}', DataTypeFactory.create(String, 'application/json')); message.dataType.mimeType":
    'application/json',
  "new org.mule.DefaultMuleMessage('x', ['k': 'v'], _muleContext).getOutboundProperty('k')": 'v',
});

table('possessive quantifiers and atomic groups', {
  "['aaa'.matches('a*+a'), 'aab'.matches('a++b'), 'a'.matches('a?+a'), 'aaa'.matches('a{1,2}+a')]":
    '[false, true, false, true]',
  "['abc'.matches('(?>ab|a)bc'), 'abc'.matches('(?>a|ab)bc')]": '[false, true]',
  "'aab,ab'.replaceAll('(a++)(b)', '$2$1')": 'baa,ba',
  "'aabb'.matches('(?:a)++(b)\\\\1')": 'true',
  "m = Pattern.compile('(?>(a)+)(?<n>b)').matcher('xaab'); m.find(); [m.groupCount(), m.start(2), m.group('n')]":
    '[2, 3, b]',
  "regex('(\\\\w++) (\\\\w++)', 'a b')[1]": 'b',
  "'ab'.matches('a(?<=a?+)b')": 'throws java.util.regex.PatternSyntaxException',
});
