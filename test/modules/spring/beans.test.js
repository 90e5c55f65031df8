import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, load, run } from '../../support/application.js';
import { flow, notes, withClasses } from '../../support/classes.js';

const reading = (expression) => flow(`<set-payload value="#[${expression}]"/>`);
const read = async (t, beans, expression, classes, files, options) =>
  (await run(t, withClasses(beans + reading(expression), classes, files), options)).send('main');
const property = (name, value) => `<spring:property name="${name}" value="${value}"/>`;

test('properties go through setters and fields, converted by signature or initial value', async (t) => {
  const bean = await read(
    t,
    `<spring:bean id="a" class="com.acme.A">
       ${property('size', 3)}${property('open', true)}${property('code', '007')}${property('rate', '1.5')}
     </spring:bean>`,
    'app.registry.a',
    {
      A: `static signatures = { setRate: { parameters: ['double'] } };
          size = 0; open = false; code?: string; twice?: number;
          setRate(rate: number) { this.twice = rate + rate; }`,
    },
  );
  assert.deepEqual({ ...bean }, { size: 3, open: true, code: '007', twice: 3 });
});

test('constructor arguments take their places, types and every kind of value', async (t) => {
  const { values } = await read(
    t,
    `<global-property name="region" value="eu"/>
     <spring:bean id="a" class="com.acme.A">
       <spring:constructor-arg ref="region"/>
       <spring:constructor-arg index="0" type="int" value="7"/>
       <spring:constructor-arg><spring:list value-type="java.lang.Integer"><spring:value>1</spring:value><spring:null/></spring:list></spring:constructor-arg>
       <spring:constructor-arg><spring:map><spring:entry key="k"><spring:set><spring:ref bean="text"/></spring:set></spring:entry></spring:map></spring:constructor-arg>
       <spring:constructor-arg><spring:props><spring:prop key="p"> q </spring:prop></spring:props></spring:constructor-arg>
       <spring:constructor-arg><spring:bean class="java.lang.String"><spring:constructor-arg value="inner"/></spring:bean></spring:constructor-arg>
       <spring:constructor-arg><util:constant static-field="java.lang.Integer.MAX_VALUE"/></spring:constructor-arg>
     </spring:bean>
     <spring:bean id="text" class="java.lang.String"><spring:constructor-arg value="x"/></spring:bean>`,
    'app.registry.a',
    { A: 'values: unknown[]; constructor(...values: unknown[]) { this.values = values; }' },
  );
  assert.deepEqual(values, [
    7,
    'eu',
    [1, null],
    new Map([['k', new Set(['x'])]]),
    new Map([['p', 'q']]),
    'inner',
    2 ** 31 - 1,
  ]);
});

test('p: and c: attributes, parents, aliases and several names', async (t) => {
  const result = await read(
    t,
    `<spring:beans xmlns:p="http://www.springframework.org/schema/p" xmlns:c="http://www.springframework.org/schema/c">
       <spring:bean id="base" abstract="true" class="com.acme.A" c:_0="first" p:colour="red" p:size="1"/>
       <spring:bean name="a, b" parent="base" p:size="2"/>
       <spring:alias name="b" alias="c"/>
     </spring:beans>`,
    '[app.registry.a, app.registry.c]',
    { A: 'size = 0; colour = ""; constructor(public label: string) {}' },
  );
  assert.deepEqual({ ...result[0] }, { label: 'first', size: 2, colour: 'red' });
  assert.equal(result[0], result[1]);
});

test('beans live in order, and none runs while loading', async (t) => {
  const heard = notes(t);
  const source = withClasses(
    `<spring:bean id="a" class="com.acme.A" depends-on="b" init-method="open" destroy-method="close">${property('id', 'a')}</spring:bean>
     <spring:bean id="b" class="com.acme.A">${property('id', 'b')}</spring:bean>
     <spring:bean id="lazy" class="com.acme.A" lazy-init="true">${property('id', 'lazy')}</spring:bean>`,
    {
      A: `id = '';${['initialise', 'open', 'start', 'stop', 'dispose', 'close']
        .map((phase) => `async ${phase}() { await null; note(this.id + ' ${phase}'); }`)
        .join('\n')}`,
    },
  );
  await load(source);
  assert.deepEqual(heard, []);
  await (await run(t, source)).stop();
  assert.equal(
    heard.join(),
    'b initialise,a initialise,a open,a start,b start,a stop,b stop,b dispose,a dispose,a close',
  );
});

test('a prototype is new each time, and a lazy singleton is not', async (t) => {
  const [first, second, lazy, again] = await read(
    t,
    '<spring:bean id="p" class="com.acme.A" scope="prototype"/><spring:bean id="l" class="com.acme.A" lazy-init="true"/>',
    '[app.registry.p, app.registry.p, app.registry.l, app.registry.l]',
    { A: '' },
  );
  assert.deepEqual([first === second, lazy === again], [false, true]);
});

test('each prototype gets inner beans of its own', async (t) => {
  const [first, second] = await read(
    t,
    `<spring:bean id="p" class="com.acme.A" scope="prototype">
       <spring:property name="items"><spring:bean class="java.util.ArrayList"/></spring:property>
     </spring:bean>`,
    '[app.registry.p, app.registry.p]',
    { A: 'items?: unknown[];' },
  );
  assert.notEqual(first.items, second.items);
});

test("a bean of one of Mule's store classes keeps its limits", async (t) => {
  const app = await run(
    t,
    `<spring:bean id="s" class="org.mule.util.store.InMemoryObjectStore">${property('maxEntries', 1)}</spring:bean>
     ${flow('<idempotent-message-filter idExpression="#[payload]"><spring-object-store ref="s"/></idempotent-message-filter>')}`,
  );
  const results = [];
  for (const id of ['a', 'a', 'b', 'a']) results.push(await app.send('main', id));
  assert.deepEqual(results, ['a', undefined, 'b', 'a']);
});

test('factory methods, factory beans and method invokers', async (t) => {
  const result = await read(
    t,
    `<spring:bean id="made" class="com.acme.A" factory-method="of"><spring:constructor-arg value="x"/></spring:bean>
     <spring:bean id="product" factory-bean="made" factory-method="shout"/>
     <spring:bean id="factory" class="com.acme.F"/>
     <spring:bean id="called" class="org.springframework.beans.factory.config.MethodInvokingFactoryBean">
       ${property('staticMethod', 'java.lang.Integer.parseInt')}${property('arguments', 12)}
     </spring:bean>`,
    '[app.registry.product, app.registry.factory, app.registry.called]',
    {
      A: 'constructor(public text: string) {} static of(text: string) { return new A(text); } shout() { return this.text + "!"; }',
      F: 'getObject() { return "thing"; } getObjectType() { return null; }',
    },
  );
  assert.deepEqual(result, ['x!', 'thing', 12]);
});

test("two beans may be each other's property, but not each other's argument", async (t) => {
  const pair = (inner) =>
    `<spring:bean id="a" class="com.acme.A">${inner('b')}</spring:bean><spring:bean id="b" class="com.acme.A">${inner('a')}</spring:bean>`;
  const classes = { A: 'other?: A;' };
  const a = await read(
    t,
    pair((ref) => `<spring:property name="other" ref="${ref}"/>`),
    'app.registry.a',
    classes,
  );
  assert.equal(a.other.other, a);
  await assert.rejects(
    read(
      t,
      pair((ref) => `<spring:constructor-arg ref="${ref}"/>`),
      'true',
      classes,
    ),
    /needed for its own creation/,
  );
});

for (const [active, expected] of [
  [undefined, 'fallback,notlive'],
  ['live', 'live,null'],
  ['test, other', 'test,notlive'],
]) {
  test(`with the profile ${active}, only its beans exist`, async (t) => {
    const group = (profile, name, value) =>
      `<spring:beans profile="${profile}"><global-property name="${name}" value="${value}"/></spring:beans>`;
    const beans =
      group('live', 'a', 'live') +
      group('dev,test', 'a', 'test') +
      group('default', 'a', 'fallback') +
      group('!live', 'b', 'notlive');
    const properties = active ? { 'spring.profiles.active': active } : {};
    assert.equal(
      await read(t, beans, "app.registry.a + ',' + app.registry.b", {}, {}, { properties }),
      expected,
    );
  });
}

test('a PropertyPlaceholderConfigurer and util:properties read files', async (t) => {
  const result = await read(
    t,
    `<spring:bean class="org.springframework.beans.factory.config.PropertyPlaceholderConfigurer">
       <spring:property name="locations"><spring:list><spring:value>classpath:a.properties</spring:value><spring:value>none.properties</spring:value></spring:list></spring:property>
       <spring:property name="properties"><spring:props><spring:prop key="x">local</spring:prop><spring:prop key="y">why</spring:prop></spring:props></spring:property>
       ${property('ignoreResourceNotFound', true)}
     </spring:bean>
     <util:properties id="all" location="a.properties"/>`,
    "['${x}', '${y}', app.registry.all.x]",
    {},
    { 'classes/a.properties': 'x=file' },
  );
  assert.deepEqual(result, ['file', 'why', 'file']);
});

test('a bean serves as a transformer, a filter or a processor', async (t) => {
  const app = await run(
    t,
    withClasses(
      `<spring:bean id="t" class="com.acme.T"/><spring:bean id="f" class="com.acme.F"/><spring:bean id="p" class="com.acme.P"/>
       <spring:bean id="add" class="org.mule.transformer.simple.StringAppendTransformer">${property('message', '+')}</spring:bean>
       ${flow('<filter ref="f"/><transformer ref="t"/><processor ref="p"/><transformer ref="add"/>')}`,
      {
        T: 'doTransform(text) { return text + "t"; }',
        F: 'accept(message) { return message.getPayload() !== "no"; }',
        P: 'process(event) { event.getMessage().setPayload(event.getMessageAsString() + "p"); return event; }',
      },
    ),
  );
  assert.deepEqual([await app.send('main', 'x'), await app.send('main', 'no')], ['xtp+', undefined]);
});

for (const [what, xml, expected] of [
  [
    'a misspelt property',
    `<spring:bean class="com.acme.A">${property('sise', 1)}</spring:bean>`,
    /neither a field "sise"/,
  ],
  [
    'a bean in the wrong role',
    `<spring:bean id="a" class="com.acme.A"/>${flow('<filter ref="a"/>')}`,
    /needs the method accept/,
  ],
  ['a failing init-method', '<spring:bean class="com.acme.A" init-method="fail"/>', /broken at .*A\.ts:2:/],
]) {
  test(`${what} fails the deployment`, async (t) => {
    await assert.rejects(
      run(t, withClasses(xml, { A: 'size = 0; fail() { throw new Error("broken"); }' })),
      expected,
    );
  });
}

for (const [xml, code] of [
  ['<spring:bean class="com.acme.Missing"/>', 'java-class'],
  ['<spring:bean id="a"/>', 'missing-attribute'],
  ['<spring:bean class="java.lang.String" autowire="byName"/>', 'unsupported-attribute'],
  [
    '<spring:bean class="java.lang.String"><spring:constructor-arg ref="none"/></spring:bean>',
    'unknown-reference',
  ],
  [
    '<spring:bean class="java.lang.String"><spring:constructor-arg value="#{1 + 1}"/></spring:bean>',
    'unsupported-attribute',
  ],
  [
    `<spring:bean id="s" class="java.util.HashMap"/>${flow('<until-successful objectStore-ref="s"><logger/></until-successful>')}`,
    'unsupported-attribute',
  ],
  [flow('<spring:bean class="java.lang.String"/>'), 'misplaced-element'],
]) {
  test(`${xml} is refused as ${code}`, async () => {
    assert.deepEqual(
      (await faultsOf(xml)).map((fault) => fault.code),
      [code],
    );
  });
}
