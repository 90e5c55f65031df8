// Evaluates MEL against an event of its own, with no application around it.
import assert from 'node:assert/strict';
import { test } from 'node:test';
import { PropertyMap } from '#dist/base/property-map.js';
import { stringOf } from '#dist/base/values.js';
import { compileMel } from '#dist/languages/mel/index.js';
import { Message } from '#dist/payload/message.js';

process.env.TZ = 'UTC';

export function environment(classes = {}) {
  const warnings = [];
  return {
    warnings,
    appName: 'shop',
    encoding: 'UTF-8',
    systemProperties: new Map(),
    lookup: () => undefined,
    hasClass: (name) => Object.hasOwn(classes, name),
    loadClass: (name) => classes[name],
    warn: (code, message, { offset }) => warnings.push({ code, message, offset }),
  };
}

export function eventOf(payload = 'hello', variables = {}) {
  return {
    message: new Message(payload),
    variables: new PropertyMap(Object.entries(variables)),
    session: new PropertyMap(),
    flow: { name: 'main' },
    encoding: 'UTF-8',
  };
}

export async function evaluate(source, event = eventOf(), within = environment()) {
  return (await compileMel(source, within))(event);
}

/** `expected` is the printed result, or `throws CLASS` for the root cause of a failure. */
export async function check(source, expected, event, within) {
  const className = /^throws (.*)/.exec(expected)?.[1];
  const actual = await evaluate(source, event, within).then(stringOf, (error) => {
    if (!error.rootCause) throw error;
    return error.rootCause.isInstanceOf(className) ? expected : `throws ${error.rootCause}`;
  });
  assert.equal(actual, expected, `${source} gave ${actual}, and not ${expected}`);
}

/** One test for each source in `cases`. */
export function table(title, cases, { prefix = '', event = eventOf, classes } = {}) {
  test(title, async (t) => {
    for (const [source, expected] of Object.entries(cases)) {
      await t.test(source, () => check(prefix + source, expected, event(), environment(classes)));
    }
  });
}
