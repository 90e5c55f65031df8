import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { ConfigError } from '#dist/base/config-error.js';
import { decodeXml } from '#dist/config/xml-encoding.js';
import { readXml } from '#dist/config/xml-reader.js';

const read = (text) => readXml(text, 'a.xml');
const place = ({ line, column }) => `${line}:${column}`;

function faultOf(text) {
  try {
    read(text);
  } catch (error) {
    return error;
  }
  return assert.fail('the document was accepted');
}

test('names are resolved by namespace, whatever the prefix', () => {
  const root = read('<m:a xmlns:m="urn:m" xmlns="urn:d" m:x="1" y="2"><b/><c xmlns=""/><constructor/></m:a>');
  const names = (items) => items.map(({ namespace, name }) => `${namespace} ${name}`);
  assert.deepEqual(names([root, ...root.children]), ['urn:m a', 'urn:d b', ' c', 'urn:d constructor']);
  assert.deepEqual(names(root.attributes), ['urn:m x', ' y']);
});

test('elements, attributes and characters of values know their place, also with CRLF', () => {
  const [child] = read('<a>\r\n  <b\r\n   x="&lt;&lt;!"><!-- c -->&amp;<![CDATA[&\r\n?]]></b></a>').children;
  assert.equal(place(child.location), '2:3');
  assert.equal(place(child.attributes[0].location), '3:4');
  assert.equal(place(child.attributes[0].locate(2)), '3:15');
  assert.equal(child.text.value, '&&\n?');
  assert.equal(place(child.text.locate(3)), '4:1');
});

test('a line break in an attribute is a space, unless it is written as a character reference', () => {
  assert.equal(read('<a x="1\n2&#10;3&#x20AC;&amp;lt;>"/>').attributes[0].value, '1 2\n3€&lt;>');
});

test('the markup inside an element is kept as written', () => {
  assert.equal(read('<a x=">"> <b>&lt;</b></a >').markup, ' <b>&lt;</b>');
});

for (const [what, text, where] of [
  ['a tag that is not closed', '<a>\n<b>\n</a>', '3:4'],
  ['a bare ampersand', '<a>\n<b x="p && q"/>\n<c>&amp;</c></a>', '2:9'],
  ['two roots', '<a/><b/>', '1:7'],
  ['an undeclared prefix', '<a>\n<x:b/></a>', '2:6'],
  ['an empty file', '', '1:1'],
]) {
  test(`${what} is malformed`, () => {
    const { code, details } = faultOf(text);
    assert.deepEqual([code, place(details.location)], ['malformed-xml', where]);
  });
}

test('an element that was left open is named', () => {
  assert.match(faultOf('<a>\n<b>\n</a>').details.suggestion, /<b> on line 2/);
});

test('internal entities expand', () => {
  const root = read('<!DOCTYPE a [<!ENTITY x "1&y;"><!ENTITY y \'2\'>]><a b="&x;">&x;</a>');
  assert.deepEqual([root.attributes[0].value, root.text.value], ['12', '12']);
});

test('an external entity is refused, and an external DTD is not read', () => {
  assert.equal(faultOf('<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]><a>&x;</a>').code, 'external-entity');
  assert.equal(read('<!DOCTYPE a SYSTEM "absent.dtd"><a/>').name, 'a');
});

test('entity expansion and nesting have limits', () => {
  const levels = Array.from({ length: 12 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join(
    '',
  );
  assert.equal(faultOf(`<!DOCTYPE a [<!ENTITY e0 "">${levels}]><a b="&e12;"/>`).code, 'limit-exceeded');
  assert.equal(faultOf('<!DOCTYPE a [<!ENTITY x "&x;">]><a>&x;</a>').code, 'limit-exceeded');
  assert.equal(faultOf('<a>'.repeat(101) + '</a>'.repeat(101)).code, 'limit-exceeded');
  assert.equal(read('<a>'.repeat(100) + '</a>'.repeat(100)).name, 'a');
});

test('a file is decoded as it was saved, even if its declaration says otherwise', () => {
  const text = (name) => `<?xml version="1.0" encoding="${name}"?><a>é€</a>`;
  const windows = (name) => Buffer.from(text(name).replace('€', '\x80'), 'latin1');
  for (const bytes of [
    Buffer.from(`\ufeff${text('ISO-8859-1')}`),
    Buffer.from(text('UTF-16')),
    Buffer.from(text('UTF-8'), 'utf16le'),
    Buffer.from(`\ufeff${text('UTF-8')}`, 'utf16le').swap16(),
    windows('UTF-8'),
    windows('Cp1252'),
  ]) {
    assert.equal(read(decodeXml(bytes, 'a.xml')).text.value, 'é€');
  }
});

test('any text gives a tree or a located error', () => {
  const pieces = [
    '<a',
    '</a>',
    '<b/>',
    '>',
    '/>',
    ' x="',
    " y='",
    '"',
    "'",
    '&amp;',
    '&',
    '<![CDATA[',
    ']]>',
    '<!--',
    '-->',
    '<?p ',
    '?>',
    '\n',
    'é',
    '<a>',
    '<!DOCTYPE a>',
  ];
  const document = fc
    .array(fc.constantFrom(...pieces), { maxLength: 8 })
    .map((parts) => `<r>${parts.join('')}</r>`);
  const property = fc.property(document, (text) => {
    try {
      return read(text).name === 'r';
    } catch (error) {
      return error instanceof ConfigError && error.details.location.line >= 1;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 20_000 });
});

test('any well-formed document gives the tree that it was written from', () => {
  const name = fc.constantFrom('a', 'b-c', 'constructor', '__proto__', 'é', 'element');
  const filler = fc.constantFrom('', ' ', '<!-- <x a=" -->', '<?p "?>', '<![CDATA[]]>');
  const { tree } = fc.letrec((tie) => ({
    tree: fc.record({
      name,
      value: fc.option(fc.constantFrom('', '/', '>', '/>', "'", 'a b')),
      space: fc.constantFrom('', ' ', '\n', '\t'),
      filler,
      children: fc.oneof({ maxDepth: 3 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 3 })),
    }),
  }));
  const write = ({ name, value, space, filler, children }) => {
    const start = `<${name}${value === null ? '' : `${space || ' '}x="${value}"`}${space}`;
    return children.length === 0 && !filler
      ? `${start}/>`
      : `${start}>${children.map(write).join(filler)}${filler}</${name}${space}>`;
  };
  const wanted = ({ name, value, children }) => [name, value, children.map(wanted)];
  const got = ({ name, attributes, children }) => [name, attributes[0]?.value ?? null, children.map(got)];
  fc.assert(
    fc.property(tree, (root) => assert.deepEqual(got(read(write(root))), wanted(root))),
    { seed: 3, numRuns: 3000 },
  );
});

test('bytes that are not UTF-8 give a warning with their place, unless the file says what they are', () => {
  const warningsOf = (bytes) => {
    const faults = [];
    decodeXml(bytes, 'a.xml', (fault) => faults.push(fault));
    return faults.map(
      ({ message, details: { location } }) => `${location.line}:${location.column} ${message}`,
    );
  };
  const saved = (encoding) => `<?xml version="1.0"${encoding}?>\r\n<a>\r\n<b>crêpe</b></a>`;
  for (const encoding of ['', ' encoding="UTF-8"']) {
    assert.deepEqual(warningsOf(Buffer.from(saved(encoding), 'latin1')), [
      '3:6 The file is not valid UTF-8, so it is read as Windows-1252',
    ]);
  }
  assert.deepEqual(warningsOf(Buffer.from(saved(' encoding="ISO-8859-1"'), 'latin1')), []);
  assert.deepEqual(warningsOf(Buffer.from(saved(''))), []);
  assert.deepEqual(warningsOf(Buffer.from(`\ufeff${saved('')}`, 'utf16le')), []);
});
