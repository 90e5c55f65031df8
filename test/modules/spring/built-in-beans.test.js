import assert from 'node:assert/strict';
import { test } from 'node:test';
import { faultsOf, mule3, run } from '../../support/application.js';
import { flow } from '../../support/classes.js';

const FACTORIES = 'org.springframework.beans.factory.config';
const store = (method) =>
  `<spring:bean id="seen" class="org.mule.util.store.DefaultObjectStoreFactoryBean" factory-method="${method}"/>`;

test("Mule's store factory gives a store", async (t) => {
  const filter = `<idempotent-message-filter idExpression="#[payload]"><spring-object-store ref="seen"/></idempotent-message-filter>`;
  const app = await run(t, store('createDefaultInMemoryObjectStore') + flow(filter));
  assert.deepEqual([await app.send('main', 'a'), await app.send('main', 'a')], ['a', undefined]);
  assert.match((await faultsOf(store('createOther')))[0].message, /supported factory methods/);
});

test("Spring's list and map factories give their collections", async (t) => {
  const app = await run(
    t,
    `<spring:bean id="list" class="${FACTORIES}.ListFactoryBean"><spring:property name="sourceList">
      <spring:list><spring:value>a</spring:value></spring:list>
    </spring:property></spring:bean>
    <spring:bean id="map" class="${FACTORIES}.MapFactoryBean"><spring:property name="sourceMap">
      <spring:map><spring:entry key="a" value="found"/></spring:map>
    </spring:property></spring:bean>
    ${flow('<set-payload value="#[app.registry.map[app.registry.list[0]]]"/>')}`,
  );
  assert.equal(await app.send('main'), 'found');
});

test('a placeholder configurer warns of a mode that is not followed', async (t) => {
  const app = await run(
    t,
    `<spring:bean class="${FACTORIES}.PropertyPlaceholderConfigurer">
      <spring:property name="systemPropertiesModeName" value="SYSTEM_PROPERTIES_MODE_NEVER"/>
    </spring:bean>`,
  );
  assert.match(app.warnings[0].message, /outrank the files/);
});

test("Spring's properties factory reads its files, and a missing one fails the deployment", async (t) => {
  const config = mule3(`
    <spring:bean id="rates" class="${FACTORIES}.PropertiesFactoryBean"><spring:property name="locations">
      <spring:list><spring:value>classpath:a.properties</spring:value><spring:value>b.properties</spring:value></spring:list>
    </spring:property></spring:bean>
    ${flow('<set-payload value="#[app.registry.rates.x + app.registry.rates.y]"/>')}`);
  const files = { 'mule-config.xml': config, 'a.properties': 'x=1\ny=2' };
  const app = await run(t, { ...files, 'b.properties': 'y=3' });
  assert.equal(await app.send('main'), '13');
  assert.equal((await faultsOf(files))[0].code, 'missing-file');
});
