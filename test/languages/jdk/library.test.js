import assert from 'node:assert/strict';
import fs from 'node:fs';
import { test } from 'node:test';
import { javaClassName, stringOf } from '#dist/base/values.js';
import {
  callMethod,
  classNamed,
  construct,
  convert,
  declareClass,
  formatDate,
  parseDate,
} from '#dist/languages/jdk/index.js';
import { CATALOG, groupOf } from '#dist/languages/jdk/library/catalog.js';
import '#dist/languages/jdk/stored-values.js';
import { decodeValue, encodeValue } from '#dist/storage/codec.js';
import { scratchFolder } from '../../support/application.js';
import { check, evaluate, eventOf, table } from '../../support/mel.js';

const imports = (...packages) => packages.map((name) => `import ${name}.*; `).join('');
const JDK = imports('java.text', 'java.time', 'java.time.format', 'java.time.temporal');

// Each source is also a Java expression. The results are what OpenJDK 17 printed for it, in UTC and US English.
const recorded = JSON.parse(fs.readFileSync(new URL('recorded-from-jdk.json', import.meta.url), 'utf8'));
for (const [title, cases] of Object.entries(recorded))
  table(`as on the JDK: ${title}`, cases, { prefix: JDK });

table(
  'objects with state',
  {
    'c = new GregorianCalendar(2021, 0, 31); c.set(Calendar.MONTH, 1); c.set(Calendar.DATE, 15); c.time':
      'Mon Feb 15 00:00:00 UTC 2021',
    'c = new GregorianCalendar(2021, 11, 31); c.roll(Calendar.MONTH, 2); c.time':
      'Sun Feb 28 00:00:00 UTC 2021',
    "c = Calendar.getInstance(TimeZone.getTimeZone('Europe/Paris')); c.clear(); c.set(2021, 2, 27, 12, 0); t = c.timeInMillis; c.add(Calendar.DATE, 1); c.timeInMillis - t":
      '82800000',
    "f = new SimpleDateFormat('yyyy-MM-dd'); f.lenient = false; f.parse('2021-02-30')":
      'throws java.text.ParseException',
    "m = ['a': 1, 'b': 2]; i = m.entrySet().iterator(); i.next(); i.remove(); m": '{b=2}',
    "m = ['a': 1, 'b': 2]; m.keySet().retainAll(['a']); m": '{a=1}',
    'm = new TreeMap(String.CASE_INSENSITIVE_ORDER); m.b = 1; m.A = 2; m.B = 3; m': '{A=2, b=3}',
    "m = [:]; m[[1, 2]] = 'x'; m[[1, 2]]": 'x',
    'l = [1, 3, 2]; Collections.sort(l, Collections.reverseOrder()); l': '[3, 2, 1]',
    "m = Pattern.compile('\\\\d').matcher('a1b2c'); b = new StringBuffer(); while (m.find()) { m.appendReplacement(b, '<$0>') } m.appendTail(b)":
      'a<1>b<2>c',
    "m = javax.crypto.Mac.getInstance('HmacMD5'); m.init(new javax.crypto.spec.SecretKeySpec('Jefe'.bytes, 'HmacMD5')); javax.xml.bind.DatatypeConverter.printHexBinary(m.doFinal('what do ya want for nothing?'.bytes))":
      '750C783E6AB0B503EAA86E310A5DB738',
    "s = new ByteArrayInputStream('abc'.bytes); o = new ByteArrayOutputStream(); b = new byte[2]; while ((n = s.read(b)) != -1) { o.write(b, 0, n) } o":
      'abc',
    "System.setProperty('k', 'v'); server.systemProperties.k": 'v',
    "Thread.sleep(1); 'awake'": 'awake',
    'System.exit(0)': 'throws java.lang.NoSuchMethodException',
  },
  { prefix: JDK },
);

table(
  'Apache Commons',
  {
    "StringUtils.split('a, b,,c', ', ')": '[a, b, c]',
    "StringUtils.split('a:b:c', ':', 2)": '[a, b:c]',
    "StringUtils.splitPreserveAllTokens('a::b:', ':').length": '4',
    "StringUtils.join(['a', null, 1], '-')": 'a--1',
    "StringUtils.substringAfterLast('a.b.c', '.') + StringUtils.right('hello', 2)": 'clo',
    "StringUtils.stripStart('007', '0') + StringUtils.center('a', 4, '*')": '7*a**',
    "StringUtils.isNumeric('') + ' ' + org.apache.commons.lang3.StringUtils.isNumeric('')": 'true false',
    'StringUtils.upperCase(null)': 'null',
    "StringEscapeUtils.escapeXml('<é>') + StringEscapeUtils.escapeHtml('é€') + StringEscapeUtils.unescapeHtml('&yuml;&#x41;')":
      '&lt;&#233;&gt;&eacute;&euro;ÿA',
    "StringEscapeUtils.escapeJava('é\\n\"')": '\\u00E9\\n\\"',
    "org.apache.commons.lang3.math.NumberUtils.toInt('x', 4)": '4',
    'org.apache.commons.lang.time.DateUtils.truncate(new Date(1000000000000L), Calendar.MONTH)':
      'Sat Sep 01 00:00:00 UTC 2001',
    "org.mule.util.IOUtils.toString(new ByteArrayInputStream('é'.getBytes('ISO-8859-1')), 'ISO-8859-1')": 'é',
    'org.apache.commons.collections.CollectionUtils.intersection([1, 2, 2], [2, 3])': '[2]',
  },
  { prefix: imports('org.apache.commons.lang') },
);

table(
  "Mule's DateTime",
  {
    "d.weekOfYear + ' ' + d.weekOfMonth + ' ' + d.milliSeconds + ' ' + d.hours": '5 5 250 22',
    "d.withTimeZone('America/Phoenix')": '2020-01-31T22:05:09.250-07:00',
    "d.changeTimeZone('PST').timeZone": 'Pacific Standard Time',
    "d.withLocale('fr_FR').format('MMMM')": 'janvier',
    "d.date + ' ' + d.time": '2020-01-31Z 22:05:09.250Z',
    'd.toXMLCalendar()': '2020-01-31T22:05:09.250Z',
    'dateTime(d.toXMLCalendar()) == d': 'true',
    'd.plusDays(1); d.dayOfMonth': '1',
    "new org.mule.el.datetime.DateTime(d.toCalendar(), org.apache.commons.lang.LocaleUtils.toLocale('en_GB')).year":
      '2020',
    "new org.mule.el.datetime.DateTime(d.toDate().toString(), 'EEE MMM dd HH:mm:ss zzz yyyy')":
      '2020-01-31T22:05:09Z',
    "dateTime('2020-02-30T00:00:00Z')": 'throws java.lang.IllegalArgumentException',
  },
  { prefix: "d = dateTime('2020-01-31T22:05:09.250Z'); " },
);

test('files are written, read and removed', async () => {
  const source = `f = new File(payload, 'a/b.txt'); org.apache.commons.io.FileUtils.write(f, 'é', 'UTF-8');
    [f.length(), new BufferedReader(new FileReader(f)).readLine(), f.parentFile.list(), f.delete(), f.exists()]`;
  await check(source, '[2, é, [b.txt], true, false]', eventOf(scratchFolder()));
  await check(
    "new FileInputStream(payload + '/none')",
    'throws java.io.FileNotFoundException',
    eventOf(scratchFolder()),
  );
});

test('dates and other values of the library can be stored', async () => {
  const values =
    await evaluate(`${JDK} [dateTime('2020-01-31T22:05:09-05:00'), new java.sql.Timestamp(1500L), Calendar.getInstance(),
    UUID.randomUUID(), new URI('a:b'), LocalDate.now(), ZonedDateTime.now(ZoneId.of('Asia/Tokyo')), Duration.ofDays(1), Month.MAY]`);
  const restored = decodeValue(encodeValue(values));
  assert.deepEqual(restored.map(javaClassName), values.map(javaClassName));
  assert.equal(stringOf(restored), stringOf(values));
});

test('the catalog names exactly the classes that each group declares', async () => {
  for (const [group, packages] of Object.entries(CATALOG)) {
    const { classes } = await import(`#dist/languages/jdk/library/${group}.js`);
    assert.deepEqual(
      classes.filter(({ name }) => groupOf(name) !== group),
      [],
    );
    assert.equal(classes.length, Object.values(packages).join(' ').split(' ').length, group);
  }
});

test('a module declares a class of its own, and only what it declares is seen', async () => {
  declareClass({
    name: 'org.example.Tally',
    supertypes: ['org.example.Counter'],
    construct: (marks) => ({ javaClassName: 'org.example.Tally', marks }),
    methods: { getTotal: (self) => self.marks.length },
    items: (self) => self.marks,
  });
  const tally = construct(classNamed('org.example.Tally'), [[1, 2]]);
  assert.equal(callMethod(tally, 'getTotal', []), 2);
  assert.equal(convert(tally, 'org.example.Counter'), tally);
  await check('[payload.total, payload.marks, ($ * 2 in payload)]', '[2, null, [2, 4]]', eventOf(tally));
});

test('modules can format and parse dates', () => {
  const options = { zone: 'Asia/Tokyo' };
  assert.equal(formatDate(new Date(0), 'yyyy-MM-dd HH', options), '1970-01-01 09');
  assert.deepEqual(parseDate('1970-01-01 09', 'yyyy-MM-dd HH', options), new Date(0));
});
