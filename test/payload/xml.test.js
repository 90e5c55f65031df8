import assert from 'node:assert/strict';
import { test } from 'node:test';
import fc from 'fast-check';
import { MediaType } from '#dist/base/media-type.js';
import { Body } from '#dist/payload/body.js';
import { encode } from '#dist/payload/charset.js';
import { parseXml, serializeXml, XmlElement, XmlParseError, XmlText } from '#dist/payload/xml/index.js';
import { readXmlItems } from '#dist/payload/xml/items.js';
import { decodeValue, encodeValue } from '#dist/storage/codec.js';
import '#dist/storage/xml-nodes.js';

const rewritten = (input, options) => serializeXml(parseXml(input), options);

async function itemsOf(input, seen = []) {
  for await (const item of readXmlItems(Body.ofBytes(Buffer.from(input)), MediaType.parse('text/xml'))) {
    seen.push(String(item));
  }
  return seen;
}

test('a document is written as it was read', () => {
  const xml =
    '<?p d?><a xmlns="u" xmlns:b="v" b:c="1&#10;&quot;"><b:d><![CDATA[<]]></b:d><!--c--><e xmlns="">&lt;&amp;</e></a>';
  assert.equal(rewritten(xml), xml);
});

test('an element that is written alone declares the namespaces that it uses', () => {
  const [inner] = parseXml('<a xmlns="u" xmlns:p="v"><b p:c="1"/></a>').documentElement.children;
  assert.equal(String(inner), '<b xmlns="u" xmlns:p="v" p:c="1"/>');
});

test('bytes are decoded by their mark, then their declaration, then the given charset', () => {
  const declared = '<?xml version="1.0" encoding="windows-1252"?><a>€\r\n</a>';
  assert.equal(parseXml(encode(declared, 'windows-1252'), 'UTF-8').textContent, '€\n');
  for (const charset of ['UTF-8', 'UTF-16LE', 'UTF-16BE']) {
    assert.equal(parseXml(encode('\ufeff<a>é</a>', charset), 'ISO-8859-1').textContent, 'é');
  }
  assert.equal(parseXml(encode('<a>é</a>', 'ISO-8859-1'), 'ISO-8859-1').textContent, 'é');
  assert.throws(
    () => parseXml(encode('<a>\né</a>', 'ISO-8859-1')),
    /line 2, column 1: the bytes are not UTF-8/,
  );
});

test('what a charset lacks is written as a reference', () => {
  assert.match(rewritten('<a>é€</a>', { declaration: 'ISO-8859-1' }), /"ISO-8859-1"\?><a>é&#8364;<\/a>$/);
});

test('a fault names its line and column, and the next document is read afresh', () => {
  assert.throws(() => parseXml('<a>\n<b></a>'), /line 2, column 7: unexpected close tag/);
  assert.throws(() => parseXml('<p:a/>'), /the prefix "p" is not declared/);
  assert.equal(rewritten('<a/>'), '<a/>');
});

test('internal entities expand, for their own document only', () => {
  assert.equal(
    rewritten('<!DOCTYPE a [<!ENTITY x "1&y;"><!ENTITY y "&#50;">]><a b="&x;">&x;</a>'),
    '<a b="12">12</a>',
  );
  assert.throws(() => parseXml('<a>&x;</a>'), XmlParseError);
});

test('external entities, entity bombs and deep nesting are refused', () => {
  assert.throws(() => parseXml('<!DOCTYPE a [<!ENTITY x SYSTEM "other.txt">]><a>&x;</a>'), /external entity/);
  const levels = Array.from({ length: 10 }, (_, n) => `<!ENTITY e${n + 1} "${`&e${n};`.repeat(10)}">`).join(
    '',
  );
  assert.throws(() => parseXml(`<!DOCTYPE a [<!ENTITY e0 "x">${levels}]><a>&e10;</a>`), /past the limit/);
  assert.throws(() => parseXml('<!DOCTYPE a [<!ENTITY e "&e;">]><a>&e;</a>'), /past the limit/);
  assert.throws(() => parseXml('<a>'.repeat(100_000)), /nested past the limit of 500/);
  const repeated = (count, name) => Array.from({ length: count }, (_, n) => ` ${name}${n}="u"`).join('');
  assert.throws(() => parseXml(`<a${repeated(10_001, 'b')}/>`), /more than 10000 attributes/);
  assert.throws(() => parseXml(`<a${repeated(1001, 'xmlns:p')}/>`), /more than 1000 namespaces/);
});

test('a name or a text cannot add markup', () => {
  const element = new XmlElement('a');
  assert.throws(() => element.setAttribute('b="1" c', ''), /not a valid XML name/);
  element.appendChild(new XmlText(']]><x/>', true));
  assert.equal(parseXml(String(element)).textContent, ']]><x/>');
  assert.throws(() => element.appendChild(element), /cannot be a child/);
});

test('nodes can be stored', () => {
  const document = parseXml('<a xmlns="u"><b c="1">t</b></a>');
  const [element] = document.documentElement.children;
  const nodes = [document, element, element.attributes[0], element.firstChild];
  const described = (all) => all.map((node) => [node.javaClassName, String(node)]);
  assert.deepEqual(described(decodeValue(encodeValue(nodes))), described(nodes));
});

test('the children of the root are streamed with their namespaces', async () => {
  assert.deepEqual(await itemsOf('<r xmlns:p="u">x<a><r/></a><!--c--><p:b>t</p:b></r>'), [
    '<a xmlns:p="u"><r/></a>',
    '<p:b xmlns:p="u">t</p:b>',
  ]);
});

test('the items before a fault are handed over, and the faulty one is not', async () => {
  const seen = [];
  await assert.rejects(itemsOf('<r><a/><b><c/></r>', seen), /line 1, column 18/);
  assert.deepEqual(seen, ['<a/>']);
});

test('a streamed item has a limit on its size', async () => {
  await assert.rejects(itemsOf(`<r><a>${'x'.repeat(17 * 1024 * 1024)}</a></r>`), /longer than the limit/);
});

const PIECES = [
  '<a>',
  '</a>',
  '<a/>',
  '<p:b',
  ' xmlns:p="u"',
  ' c="1"',
  '>',
  '/>',
  '&amp;',
  '&e;',
  '&#0;',
  't',
  '\n',
  '<![CDATA[',
  ']]>',
  '<!--',
  '-->',
  '<?x ',
  '?>',
  '<!DOCTYPE a [<!ENTITY e "v">]>',
  'é',
];
const soup = fc.array(fc.constantFrom(...PIECES), { maxLength: 10 }).map((pieces) => pieces.join(''));
const documents = fc.oneof(
  soup,
  soup.map((text) => `<a>${text}</a>`),
  fc.string({ unit: 'binary' }),
  fc.uint8Array(),
);

function assertLocated(error) {
  assert.ok(error instanceof XmlParseError && error.lineNumber > 0 && error.columnNumber > 0, error);
}

test('any input gives a document that survives writing, or a located error', () => {
  const property = fc.property(documents, (input) => {
    let written;
    try {
      written = rewritten(input);
    } catch (error) {
      return assertLocated(error);
    }
    assert.equal(rewritten(written), written);
  });
  fc.assert(property, { seed: 31, numRuns: 5000 });
});

test('any stream gives items, or a located error', async () => {
  const property = fc.asyncProperty(documents, async (input) => {
    await itemsOf(input).catch(assertLocated);
  });
  await fc.assert(property, { seed: 32, numRuns: 1000 });
});
