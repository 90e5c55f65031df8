import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { XmlDocument } from 'libxml2-wasm';
import { ConfigError } from '#dist/base/config-error.js';
import { JavaException } from '#dist/base/java-exception.js';
import { stringOf } from '#dist/base/values.js';
import { compileXPath1 } from '#dist/languages/xpath/xpath1.js';
import { compileXPath3 } from '#dist/languages/xpath/xpath3.js';
import { parseXml } from '#dist/payload/xml/index.js';

const XML =
  '<a i="0"><b i="1">2<c i="2">3</c></b><!--n--><b i="3"><b i="4">5</b><c i="5"/></b><c i="6">x y</c></a>';
const document = parseXml(XML);
const NONE = new Map();
const xpath1 = (source, variables = NONE) => compileXPath1(source, { namespaces: NONE })(document, variables);
const xpath3 = (source, type = 'STRING', variables = NONE) =>
  compileXPath3(source, NONE)(document, variables, type);

const AXES = [
  '',
  '',
  '',
  'descendant::',
  'ancestor::',
  'ancestor-or-self::',
  'parent::',
  'self::',
  'following::',
  'preceding::',
  'following-sibling::',
  'preceding-sibling::',
];
const step = fc.tuple(
  fc.constantFrom('/', '//'),
  fc.constantFrom(...AXES),
  fc.constantFrom('a', 'b', 'c', '*', '*'),
  fc.constantFrom('', '', '[1]', '[2]', '[last()]', '[c]', '[@i="3"]', '[not(b)]', '[. != "5"]'),
);
const paths = fc.array(step, { minLength: 1, maxLength: 3 }).map((steps) => steps.flat().join(''));
const idsOf = (nodes) => Array.from(nodes, (node) => node.getAttribute('i'));

test('paths select what libxml2 selects', (t) => {
  const reference = XmlDocument.fromString(XML);
  t.after(() => reference.dispose());
  const property = fc.property(fc.array(paths, { minLength: 1, maxLength: 2 }), (parts) => {
    const source = parts.join(' | ');
    assert.deepEqual(
      idsOf(xpath1(source)),
      reference.find(source).map((node) => node.attr('i').value),
    );
  });
  fc.assert(property, { seed: 41, numRuns: 3000 });
});

test('functions and operators give what libxml2 gives', (t) => {
  const reference = XmlDocument.fromString(XML);
  t.after(() => reference.dispose());
  for (const source of [
    'concat(//b, "-", //c, 1.5, true())',
    'substring("12345", 1.5, 2.6)',
    'substring("12345", 0 div 0)',
    'substring-before("a=b", "=")',
    'substring-after("a=b", "")',
    'translate("abc", "ab", "X")',
    'normalize-space("  a \n b ")',
    'string-length(/a/c)',
    'sum(//@i) div 2 - -1',
    '7 mod -2 * 3',
    'round(2.5) + floor(-1.5)',
    '//@i > 5',
    '//b = //c',
    '//c != 3',
    '//z = false()',
    '"1" = 1.0',
    'name(//*[@i = 2]/..)',
    'count(//node())',
    'string(//comment())',
    'number(/a/c)',
    'count((//b)[position() < 3]/@*)',
    'count(//div) div 1',
    '1 < 2 and 2 <= 1 or 1',
  ]) {
    assert.equal(xpath1(source), reference.eval(source), source);
  }
});

test('a plain path gives the same on both engines', () => {
  const property = fc.property(paths, (source) => {
    assert.deepEqual(idsOf(xpath3(source, 'NODESET')), idsOf(xpath3(`(${source}) union ()`, 'NODESET')));
  });
  fc.assert(property, { seed: 42, numRuns: 150 });
});

test('variables are values, and never part of the path', () => {
  const variables = new Map([
    ['n', 3],
    ['text', '" or 1 or "'],
    ['ids', ['2', '5']],
  ]);
  assert.deepEqual(idsOf(xpath1('//*[@i = $n]', variables)), ['3']);
  assert.deepEqual(xpath1('//*[@i = $text]', variables), []);
  assert.equal(
    xpath3('string-join((1 to $n) ! string(), $text)', 'STRING', variables),
    '1" or 1 or "2" or 1 or "3',
  );
  assert.deepEqual(idsOf(xpath3('//*[@i = $ids]', 'NODESET', variables)), ['2', '5']);
  assert.equal(xpath3('empty($absent)', 'BOOLEAN'), true);
});

test('XPath 3 gives the first item as a String or a Double', () => {
  assert.equal(xpath3('for $b in //b return $b/@i'), '1');
  assert.equal(stringOf(xpath3('max(//@i)', 'NUMBER')), '6.0');
  assert.equal(xpath3('//z[1 = 1]', 'NODE'), null);
  assert.throws(() => xpath3('1 + 1', 'NODESET'), /no node/);
  assert.throws(() => xpath3('/a/c + 1'), /FORG0001/);
});

test('XPath 3 has regular expression flags, and formats numbers and dates', () => {
  for (const [source, expected] of [
    ['matches("Ab", "^ab$", "i")', 'true'],
    ['replace("aXb", "(x)", "[$1$0\\$]", "i")', 'a[XX$]b'],
    ['string-join(tokenize("aXb", "(x)", "i"), "-")', 'a-b'],
    ['format-number(1234567.125, "#,##0.00")', '1,234,567.12'],
    ['format-number(-0.5, "000%")', '-050%'],
    ['format-number(//b[@i = 4], "0.0")', '5.0'],
    ['format-date(xs:date("2024-03-05"), "[FNn], [D] [MNn,3-3] [Y01] [[[d]]]")', 'Tuesday, 5 Mar 24 [65]'],
    [
      'fn:format-dateTime(xs:dateTime("2024-03-05T13:04:09.5+02:00"), "[Y]-[M01] [h]:[m]:[s].[f001] [PN] [Z]")',
      '2024-03 1:04:09.500 PM +02:00',
    ],
    ['format-time(xs:time("07:30:00"), "[H01][m01]")', '0730'],
    ['string-join(sort(("b", "a")))', 'ab'],
    ['parse-xml("<q>1</q>")/q', '1'],
  ]) {
    assert.equal(xpath3(source), expected, source);
  }
});

test('a malformed XPath is refused with its offset', () => {
  const faultAt = (offset, message) => (error) =>
    error.details.offset === offset && message.test(error.message);
  assert.throws(() => xpath1('/a/[1]'), faultAt(3, /a name is expected/));
  assert.throws(() => xpath1('1 + cont(a)'), faultAt(4, /no function cont/));
  assert.throws(() => xpath1('/p:a'), faultAt(1, /prefix "p"/));
  assert.throws(() => xpath1(`${'('.repeat(200)}1`), /nested past the limit/);
  assert.throws(() => xpath3('/a/p:b'), faultAt(3, /prefix "p"/));
  assert.throws(() => xpath3('1 + doc("a.xml")'), faultAt(4, /doc\(\)/));
  assert.throws(() => xpath3('/a['), ConfigError);
});

test('any XPath gives a result, a located fault, or an error of the message', () => {
  const pieces = [
    '/',
    '//',
    'a',
    'b',
    '*',
    '@i',
    '[',
    ']',
    '(',
    ')',
    '1',
    '"',
    "'x'",
    ' = ',
    ' div ',
    '|',
    '.',
    '..',
    '::',
    'count(',
    '$v',
    ',',
    '-',
    'text()',
    ' ',
  ];
  const soup = fc.array(fc.constantFrom(...pieces), { maxLength: 7 }).map((all) => all.join(''));
  const holdsFor = (evaluate) =>
    fc.property(fc.oneof(soup, fc.string()), (source) => {
      try {
        assert.notEqual(evaluate(source), undefined);
      } catch (error) {
        assert.ok(
          error instanceof ConfigError ? error.details.offset >= 0 : error instanceof JavaException,
          error,
        );
      }
    });
  fc.assert(holdsFor(xpath1), { seed: 43, numRuns: 5000 });
  fc.assert(holdsFor(xpath3), { seed: 44, numRuns: 500 });
});
