// Pieces of configuration that let a test see, fail and hold up the messages in a flow.
import assert from 'node:assert/strict';
import { faultsOf, until } from './application.js';

/** Logs a text, which `notes` reads back. */
export const note = (text = '#[payload]') => `<logger level="INFO" category="note" message="${text}"/>`;

export const notes = (app) => Array.from(app.log().matchAll(/^INFO note: (.*)$/gm), ([, text]) => text);

/** Waits for `count` notes, and resolves to all of them. */
export const noted = (app, count) => until(() => notes(app).length >= count && notes(app), `${count} notes`);

/** Waits for `count` failed messages, and resolves to all of them. */
export async function failed(app, count = 1) {
  await until(
    async () => (await app.runtime.failedMessages.ids()).length >= count,
    `${count} failed messages`,
  );
  return app.failedMessages();
}

/** Fails unless the payload is a whole number. */
export const PARSE = '<set-payload value="#[Integer.parseInt(payload)]"/>';

export const flow = (name, steps) => `<flow name="${name}">${steps}</flow>`;

export const worker = (path, steps) =>
  flow(`${path}-worker`, `<vm:inbound-endpoint path="${path}"/>${steps}`);

export const responder = (path, steps) =>
  flow(
    `${path}-responder`,
    `<vm:inbound-endpoint path="${path}" exchange-pattern="request-response"/>${steps}`,
  );

export const tell = (path, inside = '') =>
  `<vm:outbound-endpoint path="${path}">${inside}</vm:outbound-endpoint>`;

export const ask = (path) => `<vm:outbound-endpoint path="${path}" exchange-pattern="request-response"/>`;

/** A payload that holds up each flow that evaluates `#[payload.pass()]`, until it is opened. */
export class Barrier {
  waiting = 0;
  passed = 0;
  #open;
  #opened = new Promise((resolve) => {
    this.#open = resolve;
  });

  async pass() {
    this.waiting++;
    await this.#opened;
    this.waiting--;
    return ++this.passed;
  }

  open() {
    this.#open();
  }
}

export const PASS = '<set-payload value="#[payload.pass()]"/>';

/** Lets everything that is ready to run have its turn. */
export async function settle() {
  for (let turn = 0; turn < 20; turn++) await new Promise(setImmediate);
}

export async function assertRefused(source, pattern) {
  assert.match((await faultsOf(source)).map(({ message }) => message).join('\n'), pattern);
}
