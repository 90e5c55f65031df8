import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { mule3, scratchFolder, writeFiles } from '../../support/application.js';
import { faultOf, flow, value } from './support.js';

const stylesheet = (content, version = '2.0') =>
  `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">\n${content}\n</xsl:stylesheet>`;
const TEXT = '<xsl:output method="text"/>';
const FROM_FILE = '<mulexml:xslt-transformer xsl-file="xsl/main.xsl"/>';

test('a stylesheet has its imports, entities and look-up files, and is compiled once', async (t) => {
  const files = {
    'classes/xsl/main.xsl': `<!DOCTYPE xsl:stylesheet [<!ENTITY dash "&#8212;">]>${stylesheet(
      `
      <xsl:import href="parts/names.xsl"/>
      <xsl:template match="/"><r><xsl:apply-templates/>&dash;<xsl:value-of select="document('codes.xml')/c"/></r></xsl:template>`,
      '1.0',
    )}`,
    'classes/xsl/parts/names.xsl': stylesheet('<xsl:include href="shared.xsl"/>'),
    'classes/shared.xsl': stylesheet('<xsl:template match="a">[<xsl:value-of select="."/>]</xsl:template>'),
    'classes/xsl/codes.xml': '<c>42</c>',
  };
  const expected = '<?xml version="1.0" encoding="UTF-8"?><r>[é]—42</r>';
  const send = await flow(t, FROM_FILE, { files });
  const { message } = await send.app.call(
    'main',
    Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', 'latin1'),
  );
  assert.deepEqual([message.payload, message.mediaType.mimeType], [Buffer.from(expected), 'text/xml']);
  await assert.rejects(send('<a>'), /line 1, column 3/);

  await send.app.stop();
  const cache = path.join(send.app.home, 'data/xslt');
  const cached = () => fs.readdirSync(cache).map((name) => fs.statSync(path.join(cache, name)).ino);
  const before = cached();
  const latin1 = FROM_FILE.replace('/>', ' outputEncoding="ISO-8859-1"/><byte-array-to-string-transformer/>');
  const again = await flow(t, latin1, { files, load: { home: send.app.home } });
  assert.match(await again('<a>é</a>'), /encoding="ISO-8859-1"\?><r>\[é\]&#(8212|x2014);42/);
  assert.equal(before.length, 1);
  assert.deepEqual(cached(), before);
});

test('an inline stylesheet has parameters, properties and the prefixes around it', async (t) => {
  const steps = `
    <mulexml:xslt-transformer returnClass="org.w3c.dom.Document" xmlns:p="urn:p" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">
      <mulexml:xslt-text>
        <xsl:stylesheet version="3.0" xmlns="">
          <xsl:param name="n"/><xsl:param name="node"/><xsl:param name="absent" select="'default'"/>
          <xsl:template match="/p:a"><r><xsl:value-of select="$n + 1, $node/@id, $absent, '\${app.name}'"/></r></xsl:template>
        </xsl:stylesheet>
      </mulexml:xslt-text>
      <mulexml:context-property key="n" value="#[flowVars.n]"/>
      <mulexml:context-property key="node" value="#[xpath('/*')]"/>
      <mulexml:context-property key="absent" value="#[null]"/>
    </mulexml:xslt-transformer>${value('payload.documentElement.textContent')}`;
  assert.equal(
    await (await flow(t, steps))('<a xmlns="urn:p" id="7"/>', { variables: { n: 2 } }),
    '3 7 default shop',
  );
});

test('a message cannot make a stylesheet read or write a file, and a failure names its line', async (t) => {
  const files = {
    'classes/other.xml': '<private/>',
    'classes/xsl/main.xsl': stylesheet(`${TEXT}
      <xsl:template match="/doc"><xsl:value-of select="name(document(.)/*)"/></xsl:template>
      <xsl:template match="/text"><xsl:value-of select="unparsed-text(.)"/></xsl:template>
      <xsl:template match="/write"><xsl:result-document href="{.}"><a/></xsl:result-document></xsl:template>
      <xsl:template match="/stop"><xsl:message terminate="yes">No such customer</xsl:message></xsl:template>`),
  };
  const send = await flow(t, FROM_FILE, { files });
  const uriOf = (name) => pathToFileURL(path.join(send.app.appHome, name)).href;
  for (const name of ['doc', 'text']) {
    await assert.rejects(send(`<${name}>${uriOf('classes/other.xml')}</${name}>`), /The stylesheet failed/);
  }
  await assert.rejects(send(`<write>${uriOf('written.xml')}</write>`), /The stylesheet failed/);
  assert.equal(fs.existsSync(path.join(send.app.appHome, 'written.xml')), false);
  await assert.rejects(send('<stop/>'), /main\.xsl:6:1: No such customer/);
});

test('a malformed stylesheet fails the deployment at its file and line', async () => {
  const main = stylesheet('<xsl:include href="part.xsl"/>');
  for (const [part, file, line, message] of [
    [
      stylesheet('<xsl:template match="/">\n<xsl:value-of select="1 +"/></xsl:template>'),
      'part',
      3,
      /XPST0003/,
    ],
    [stylesheet('\n\n<xsl:template match="/"><xsl:shout/></xsl:template>'), 'part', 4, /xsl:shout/],
    [stylesheet('<a>'), 'part', 3, /malformed/],
    [undefined, 'main', 2, /"part.xsl" does not exist/],
  ]) {
    const files = { 'classes/xsl/main.xsl': main, ...(part && { 'classes/xsl/part.xsl': part }) };
    const fault = await faultOf(FROM_FILE, { files });
    assert.match(fault.message, message);
    assert.deepEqual([fault.file, fault.line], [`classes/xsl/${file}.xsl`, line]);
  }
  const inline = stylesheet('<xsl:template match="/">\n<xsl:value-of select="$none"/>\n</xsl:template>');
  const fault = await faultOf(
    `<mulexml:xslt-transformer><mulexml:xslt-text>\n${inline}</mulexml:xslt-text></mulexml:xslt-transformer>`,
  );
  assert.match(fault.sourceLine, /\$none/);
});

test('without SaxonJS, a check says how to get it', () => {
  const project = fileURLToPath(new URL('../../..', import.meta.url));
  const installed = scratchFolder();
  for (const name of ['bin', 'dist', 'package.json']) {
    fs.cpSync(path.join(project, name), path.join(installed, name), { recursive: true });
  }
  fs.mkdirSync(path.join(installed, 'node_modules'));
  for (const name of fs.readdirSync(path.join(project, 'node_modules'))) {
    if (name === 'saxon-js' || name === 'xslt3') continue;
    fs.symlinkSync(
      path.join(project, 'node_modules', name),
      path.join(installed, 'node_modules', name),
      'junction',
    );
  }
  const app = scratchFolder();
  writeFiles(app, {
    'mule-config.xml': mule3(`<flow name="main">${FROM_FILE}</flow>`),
    'classes/xsl/main.xsl': stylesheet(''),
  });
  const { status, stdout } = spawnSync(process.execPath, [path.join(installed, 'bin/esb.js'), 'check', app], {
    encoding: 'utf8',
  });
  assert.match(stdout, /SaxonJS, which is optional[\s\S]*npm install/);
  assert.equal(status, 1);
});
