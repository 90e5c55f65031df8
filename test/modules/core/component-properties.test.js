import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../../support/application.js';
import { flow, withClasses } from '../../support/classes.js';

const start = (t, inside) =>
  run(
    t,
    withClasses(`<spring:bean id="greeter" class="com.acme.A"/>${flow(`<component>${inside}</component>`)}`, {
      A: "word = ''; greet(name) { return this.word + name; }",
    }),
  );

test('a misspelt property of a prototype fails the deployment', async (t) => {
  await assert.rejects(
    start(t, '<prototype-object class="com.acme.A"><property key="ward" value="Hi "/></prototype-object>'),
    /neither a field "ward" nor a method setWard/,
  );
});

test('spring-object sets its properties on the bean', async (t) => {
  const app = await start(
    t,
    '<spring-object bean="greeter"><property key="word" value="Hi "/></spring-object>',
  );
  assert.equal(await app.send('main', 'Mo'), 'Hi Mo');
});

test('acceptVoidMethods warns only where it would make a difference', async (t) => {
  const warningsFor = async (value) => {
    const resolver = `<reflection-entry-point-resolver acceptVoidMethods="${value}"/>`;
    return (await start(t, `${resolver}<spring-object bean="greeter"/>`)).warnings.map(({ code }) => code);
  };
  assert.deepEqual([await warningsFor(true), await warningsFor(false)], [[], ['no-effect']]);
});
