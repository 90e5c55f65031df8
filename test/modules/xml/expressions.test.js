import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { Body } from '#dist/payload/body.js';
import { scratchFolder } from '../../support/application.js';
import { faultOf, flow, value } from './support.js';

const ORDER =
  '<order id="17" xmlns:x="urn:x"><line sku="a"><qty>2</qty></line><line sku="b"><qty>5</qty></line><x:note> hi </x:note></order>';
const globals =
  '<mulexml:namespace-manager><mulexml:namespace prefix="n" uri="urn:x"/></mulexml:namespace-manager>';

for (const [expression, expected] of [
  ["xpath3('/order/@id') + 1", '171'],
  ["xpath3('sum(//qty)', payload, 'NUMBER')", '7.0'],
  ["xpath3('//line[@sku = $sku]/qty')", '5'],
  ["xpath3('/order/' + 'n:note').trim()", 'hi'],
  ["xpath3('//line', payload, 'NODESET').item(1).getAttribute('sku')", 'b'],
  ["xpath3('/order', payload, 'NODE').attributes.getNamedItem('id').nodeValue", '17'],
  ["xpath3('/order', payload, 'NODE').getElementsByTagName('qty').length", '2'],
  ["xpath('/order/@id').value", '17'],
  ["(text in xpath('//qty'))", '[2, 5]'],
  ["xpath('/order').element('line').attributeValue('sku')", 'a'],
  ["xpath('/order').valueOf('x:note').trim()", 'hi'],
  ["xpath('/a/b', '<a><b>t</b></a>').rootElement.asXML()", '<b>t</b>'],
  ['message.payloadAs(org.w3c.dom.Document).documentElement.tagName', 'order'],
  ["xpath('fn:local-name(/*)')", 'order'],
  ['xpath://qty', '[2, 5]'],
  ['xpath:/order/n:note', ' hi '],
  ['xpath:count(//line)', '2.0'],
  ['xpath:/order/none', 'null'],
  ['xpath-node://line[2]/qty', '<?xml version="1.0" encoding="UTF-8"?><qty xmlns:x="urn:x">5</qty>'],
  ['xpath2:[number]count(//line)', '2.0'],
  ['jxpath:/order/n:note', 'hi'],
]) {
  test(`#[${expression}]`, async (t) => {
    const send = await flow(t, value(expression), { globals });
    assert.equal(await send(Buffer.from(ORDER), { variables: { sku: 'b' } }), expected);
  });
}

test('jxpath reads objects, maps and lists, even if they hold themselves', async (t) => {
  const send = await flow(t, value('jxpath://lines[qty > 2]/sku'));
  const order = { lines: [new Map([['qty', 1]]), { qty: 3, sku: 'b' }] };
  order.self = order;
  assert.equal(await send(order), 'b');
});

test('a malformed XPath fails the deployment at its line, and a malformed payload fails its message', async (t) => {
  for (const expression of [
    "xpath3('/a[1')",
    "xpath('/p:a')",
    'xpath:/a/)',
    "xpath3('/a', payload, 'LIST')",
  ]) {
    const { code, sourceLine } = await faultOf(`<logger/>\n${value(expression)}\n`);
    assert.equal(code, 'invalid-expression');
    assert.match(sourceLine, /set-payload/);
  }
  const send = await flow(t, value("xpath3('/a')"));
  await assert.rejects(send('<a>\n</b>'), (error) => /line 2, column 4/.test(error.rootCause.message));
  assert.equal(await send('<a>fine</a>'), 'fine');
});

test('includeConfigNamespaces takes the prefixes of the file', async (t) => {
  const manager = '<mulexml:namespace-manager includeConfigNamespaces="true" xmlns:c="urn:x"/>';
  assert.equal(await (await flow(t, value('xpath://c:note'), { globals: manager }))(ORDER), ' hi ');
});

const trail = (expression) => `<expression-component>flowVars.seen.add(${expression})</expression-component>`;

async function seenIn(t, steps, payload) {
  const seen = [];
  await (await flow(t, steps))(payload, { variables: { seen } });
  return seen;
}

test('foreach and splitter go through the matches', async (t) => {
  const nodes = `<foreach collection="#[xpath3('//line', payload, 'NODESET')]">${trail("xpath3('qty')")}</foreach>`;
  assert.deepEqual(await seenIn(t, nodes, ORDER), ['2', '5']);
  const documents = `<splitter evaluator="xpath" expression="//line"/>${trail("xpath3('/line/@sku')")}`;
  assert.deepEqual(await seenIn(t, documents, ORDER), ['a', 'b']);
});

/** A file past the size from which matches are streamed. It is cut off, so reading it whole would give nothing. */
function largeFile(end) {
  const file = path.join(scratchFolder(), 'large.xml');
  const line = (n) => `<line n="${n}"><pad>${'x'.repeat(3_000_000)}</pad></line>`;
  fs.writeFileSync(file, `<order id="7"><head>h</head>${[1, 2, 3].map(line).join('')}${end}`);
  return Body.ofFile(file, fs.statSync(file).size);
}

for (const [collection, item] of [
  ["xpath3('/order/line', payload, 'NODESET')", "xpath3('concat(../@id, @n)')"],
  ["xpath('/order/line')", "payload.parent.attributeValue('id') + payload.attributeValue('n')"],
  ['xpath:/order/line', "'7' + xpath3('@n')"],
]) {
  test(`#[${collection}] streams a large file`, async (t) => {
    const seen = [];
    const send = await flow(t, `<foreach collection="#[${collection}]">${trail(item)}</foreach>`);
    await assert.rejects(send(largeFile('<line'), { variables: { seen } }), /cannot be read at line 1/);
    assert.deepEqual(seen, ['71', '72', '73']);
  });
}

test('outside a loop, a large file gives what a small one does', async (t) => {
  const send = await flow(
    t,
    value("xpath('/order/head').text + xpath3('/order/line', payload, 'NODESET').length"),
  );
  assert.equal(await send(largeFile('</order>')), 'h3');
});

test('a streamed element says that the rest of its document is out of reach', async (t) => {
  const steps = `<foreach collection="#[xpath('/order/line')]">${trail("xpath3('../head')")}</foreach>`;
  await assert.rejects(seenIn(t, steps, largeFile('</order>')), (error) =>
    /out of reach/.test(error.rootCause.message),
  );
});
