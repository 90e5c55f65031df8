import assert from 'node:assert/strict';
import { test } from 'node:test';
import { Secrets } from '#dist/base/secrets.js';

test('known secrets, and passwords in addresses, are masked', () => {
  const secrets = new Secrets();
  secrets.add('hunter22');
  assert.equal(
    secrets.mask('hunter22 ftp://ann:pw@host/ x?user=a&password=b&c=d'),
    '**** ftp://ann:****@host/ x?user=a&password=****&c=d',
  );
});

test('a line of configuration is masked by the names in it', () => {
  const masked = (line) => new Secrets().maskSourceLine(line);
  assert.equal(masked(`<a user="ann" keyPassword='p w' b="1"/>`), '<a user="ann" keyPassword="****" b="1"/>');
  assert.equal(
    masked('<global-property name="db.password" value="x"/>'),
    '<global-property name="db.password" value="****"/>',
  );
  assert.equal(masked('<a password="never closed'), '<a password="****"');
});
