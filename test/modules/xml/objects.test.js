import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultOf, flow, value } from './support.js';

const files = {
  'classes/com/shop/Line.ts': `export default class Line {
    static xml = { fields: { sku: { attribute: true }, quantity: { type: 'int', name: 'qty' } } };
    sku?: string;
    quantity = 0;
  }`,
  'classes/com/shop/Order.ts': `import Line from './Line';
  export default class Order {
    static xml = { fields: { lines: { name: 'line', wrapper: 'lines', type: Line }, secret: { transient: true } } };
    customer?: string;
    rush = false;
    secret = 's';
    lines: Line[] = [];
  }`,
};
const ALIASES =
  '<mulexml:alias name="order" class="com.shop.Order"/><mulexml:alias name="item" class="com.shop.Line"/>';
const READ = `<mulexml:xml-to-object-transformer>${ALIASES}</mulexml:xml-to-object-transformer>`;
const WRITE = `<mulexml:object-to-xml-transformer>${ALIASES}</mulexml:object-to-xml-transformer>`;
const SUMMARY = value(
  '[payload.customer, payload.rush, payload.lines[0].sku, payload.lines[0].quantity + 1]',
);
const compact = (xml) => xml.replace(/>\s+</g, '><');

test("values and collections are written in XStream's form", async (t) => {
  const send = await flow(t, WRITE, { files });
  assert.equal(
    await send(new Map([['a<', [1, 2n, 1.5, true, null]]])),
    '<map>\n  <entry>\n    <string>a&lt;</string>\n    <list>\n      <int>1</int>\n      <long>2</long>\n      <double>1.5</double>\n      <boolean>true</boolean>\n      <null/>\n    </list>\n  </entry>\n</map>',
  );
});

test("XStream's form is read and written back, with its references", async (t) => {
  const send = await flow(t, READ + WRITE, { files });
  for (const xml of [
    '<linked-hash-map><entry><big-decimal>1.10</big-decimal><date>2020-02-03 04:05:06.7 UTC</date></entry></linked-hash-map>',
    '<list><set><byte-array>AQI=</byte-array></set><double>2.0</double><set reference="../set"/><list reference=".."/></list>',
    '<list><item sku="a"><qty>2</qty></item><item sku="b"><qty>0</qty></item><item reference="../item[2]"/></list>',
  ]) {
    assert.equal(compact(await send(xml)), xml);
  }
});

test("XStream makes the application's classes, and no others", async (t) => {
  const send = await flow(t, READ + SUMMARY, { files });
  const order =
    '<com.shop.Order><customer>Al</customer><rush>true</rush><lines><item sku="a"><qty>2</qty></item></lines></com.shop.Order>';
  assert.equal(await send(order), '[Al, true, a, 3]');
  await assert.rejects(send('<java.io.File/>'), /no alias, value, collection or class/);
  await assert.rejects(send('<order><customer class="constructor"/></order>'), /no alias/);
  await assert.rejects(send('<order><rush>maybe</rush></order>'), /\/order\/rush is not a valid boolean/);
});

const globals = '<mulexml:jaxb-context name="shop" packageNames="com.shop"/>';
const UNMARSHAL = '<mulexml:jaxb-xml-to-object-transformer jaxbContext-ref="shop"/>';
const ORDER =
  '<order><lines><line sku="a"><qty>2</qty></line></lines><rush>true</rush><customer>Al</customer></order>';

test('JAXB finds the class by the root element, and types the fields', async (t) => {
  const send = await flow(t, UNMARSHAL + SUMMARY, { files, globals });
  assert.equal(await send(ORDER), '[Al, true, a, 3]');
  await assert.rejects(
    send('<invoice/>'),
    /No class of the JAXB context "shop" has the root element \{\}invoice/,
  );
});

test('JAXB writes what it has read', async (t) => {
  const send = await flow(t, `${UNMARSHAL}<mulexml:jaxb-object-to-xml-transformer jaxbContext-ref="shop"/>`, {
    files,
    globals,
  });
  const written = await send(ORDER);
  assert.match(
    written,
    /^<\?xml version="1.0" encoding="UTF-8" standalone="yes"\?><order><lines><line sku="a"><qty>2<\/qty><\/line><\/lines>/,
  );
  assert.equal(written.slice(written.indexOf('<order>')).length, ORDER.length);
});

test('a JAXB context converts XML wherever one of its classes is asked for', async (t) => {
  const send = await flow(t, `<auto-transformer returnClass="com.shop.Order"/>${SUMMARY}`, {
    files,
    globals,
  });
  assert.equal(await send(Buffer.from(ORDER)), '[Al, true, a, 3]');
});

const BINDING = `<binding>
  <mapping name="po" class="com.shop.Order">
    <namespace uri="urn:po" default="elements"/>
    <value style="attribute" name="urgent" field="rush" usage="optional" default="true"/>
    <structure name="buyer"><value name="full-name" field="customer"/></structure>
    <collection name="items" field="lines" item-type="com.shop.Line"/>
  </mapping>
  <mapping name="item" class="com.shop.Line">
    <value style="attribute" name="n" field="quantity"/><value style="text" field="sku"/>
  </mapping>
</binding>`;
const JIBX_READ = '<mulexml:jibx-xml-to-object-transformer binding="binding.xml"/>';
const PO =
  '<po xmlns="urn:po" urgent="true"><buyer><full-name>Al</full-name></buyer><items><item xmlns="" n="2">a</item></items></po>';

test('a JiBX binding reads and writes', async (t) => {
  const options = { files: { ...files, 'classes/binding.xml': BINDING } };
  const read = await flow(t, JIBX_READ + SUMMARY, options);
  assert.equal(await read(PO.replace(' urgent="true"', '')), '[Al, true, a, 3]');
  await assert.rejects(read('<po xmlns="urn:po"><buyer/></po>'), /\/po\/buyer\/full-name is required/);
  await assert.rejects(read(PO.replace('<buyer>', '<buyer><age/>')), /no place for \/po\/buyer\/age/);
  const both = await flow(
    t,
    `${JIBX_READ}<mulexml:jibx-object-to-xml-transformer binding="binding.xml"/>`,
    options,
  );
  assert.equal(await both(PO), `<?xml version="1.0" encoding="UTF-8"?>${PO}`);
});

test('what a JiBX binding has that is not supported is refused at its line', async () => {
  const binding = BINDING.replace('field="customer"', 'field="customer" serializer="a.B.c"');
  const { file, line, code } = await faultOf(JIBX_READ, {
    files: { ...files, 'classes/binding.xml': binding },
  });
  assert.deepEqual([file, line, code], ['classes/binding.xml', 5, 'unsupported-attribute']);
});
