import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { run, scratchFolder, until, writeFiles } from '../../support/application.js';

test('with doThreading off, a connector reads and writes one file at a time, in order', async (t) => {
  const [inbox, outbox] = [scratchFolder(), scratchFolder()];
  writeFiles(inbox, { 'a.txt': '60', 'b.txt': '30', 'c.txt': '0' });
  await run(
    t,
    `<file:connector name="files" outputAppend="true">
       <receiver-threading-profile doThreading="false"/><dispatcher-threading-profile maxThreadsActive="1"/>
     </file:connector>
     <flow name="main">
       <file:inbound-endpoint path="${inbox}"/><object-to-string-transformer/>
       <expression-component>Thread.sleep(Integer.parseInt(payload))</expression-component>
       <file:outbound-endpoint path="${outbox}" outputPattern="all.txt"/>
     </flow>`,
  );
  await until(() => fs.readdirSync(inbox).length === 0, 'the files');
  assert.equal(fs.readFileSync(`${outbox}/all.txt`, 'utf8'), '60300');
});
