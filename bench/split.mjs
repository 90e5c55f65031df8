// Splits a large CSV, JSON and XML file on a real server, and prints the host's peak resident memory. Needs Linux.
// Usage: node bench/split.mjs [megabytes]
import fs from 'node:fs';
import path from 'node:path';
import { mule3, Server, until } from '../test/conformance/server.mjs';

const MB = 1024 * 1024;
const megabytes = Number(process.argv[2] ?? 1024);
const NOTE = 'n'.repeat(900);

const FORMATS = {
  csv: {
    item: `17,lamp,"${NOTE}"`,
    start: 'id,name,note\n',
    between: '\n',
    end: '\n',
    splitter: '<collection-splitter/>',
  },
  json: {
    item: JSON.stringify({ id: 17, name: 'lamp', note: NOTE }),
    start: '[',
    between: ',',
    end: ']',
    splitter: '<collection-splitter/>',
  },
  xml: {
    item: `<order id="17"><name>lamp</name><note>${NOTE}</note></order>`,
    start: '<orders>',
    between: '\n',
    end: '</orders>',
    splitter: `<splitter expression="#[xpath3('/orders/order', payload, 'NODESET')]"/>`,
  },
};

/** Returns how many items it wrote. */
function writeSample(file, { item, start, between, end }) {
  const perBlock = Math.ceil(MB / item.length);
  const block = (between + item).repeat(perBlock);
  fs.writeFileSync(file, start + item);
  for (let written = 0; written < megabytes; written++) fs.appendFileSync(file, block);
  fs.appendFileSync(file, end);
  return 1 + perBlock * megabytes;
}

async function measure(extension, format) {
  const server = new Server().start();
  try {
    const inbox = path.join(server.home, 'in');
    const sample = path.join(server.home, `orders.${extension}`);
    const items = writeSample(sample, format);
    const config = mule3(`
      <flow name="split">
        <file:inbound-endpoint path="${inbox}" pollingFrequency="100"/>
        ${format.splitter}
        <expression-filter expression="#[message.correlationSequence == ${items}]"/>
        <component class="bench.Peak"/>
      </flow>`);
    const peak =
      "export default class { report(_item) { console.log('peak', process.resourceUsage().maxRSS); } }";
    if (!(await server.deploy('split', { 'mule-config.xml': config, 'classes/bench/Peak.js': peak })))
      throw new Error(server.output);
    const began = performance.now();
    fs.renameSync(sample, path.join(inbox, path.basename(sample)));
    const [, kilobytes] = await until(() => /peak (\d+)|ERROR/.exec(server.output), 'the last item', 300_000);
    if (!kilobytes) throw new Error(server.output);
    return {
      items,
      seconds: Math.round((performance.now() - began) / 1000),
      peakMegabytes: Math.round(kilobytes / 1024),
    };
  } finally {
    await server.dispose();
  }
}

const results = {};
for (const [extension, format] of Object.entries(FORMATS))
  results[extension] = await measure(extension, format);
console.table(results);
