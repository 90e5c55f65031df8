import assert from 'node:assert/strict';
import { test } from 'node:test';
import { run } from '../../support/application.js';
import { flow, withClasses } from '../../support/classes.js';

const RESOLVER = `
  resolveRoutes(event) {
    const names = event.getMessageAsString().split(' ').filter(Boolean);
    return names.map((name) => event.getMuleContext().getRegistry().lookupFlowConstruct(name));
  }
  getRouteIdentifier(event) { return event.getMessageAsString(); }`;

const TARGETS = [
  flow('<set-payload value="A"/>', 'a'),
  flow('<set-payload value="B"/>', 'b'),
  flow("<expression-component>Integer.parseInt('x')</expression-component>", 'bad'),
  '<spring:bean id="chooser" class="com.acme.Chooser"/>',
].join('');

const routing = (name, attributes = '') =>
  withClasses(flow(`<${name} ${attributes}><custom-route-resolver ref="chooser"/></${name}>`) + TARGETS, {
    Chooser: RESOLVER,
  });

test('dynamic-all lists the results of the routes that each message is given', async (t) => {
  const app = await run(t, routing('dynamic-all'));
  assert.deepEqual(await app.send('main', 'b a'), ['B', 'A']);
  assert.equal(await app.send('main', 'a'), 'A');
  await assert.rejects(app.send('main', 'a bad'), { javaClassName: /CouldNotRouteOutboundMessage/ });
});

test('dynamic-first-successful passes over errors, and results that its expression refuses', async (t) => {
  const app = await run(t, routing('dynamic-first-successful', `failureExpression="#[payload == 'A']"`));
  assert.equal(await app.send('main', 'bad a b'), 'B');
  await assert.rejects(app.send('main', 'bad a'), /All 2 routes failed/);
});

test('dynamic-round-robin keeps a turn for each identifier', async (t) => {
  const app = await run(t, routing('dynamic-round-robin'));
  const results = [];
  for (const names of ['a b', 'b a', 'a b', 'a b', 'b a']) results.push(await app.send('main', names));
  assert.deepEqual(results, ['A', 'B', 'B', 'A', 'A']);
});

test('no route, or one that is no processor, fails the message before any route runs', async (t) => {
  const app = await run(t, routing('dynamic-all'));
  await assert.rejects(app.send('main', ''), { javaClassName: /RoutePathNotFoundException/ });
  await assert.rejects(app.send('main', 'a unknown'), /must return an array of objects/);
});
