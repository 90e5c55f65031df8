import { stringOf } from '#dist/base/values.js';
import { attr, faultsOf, mule3, run } from '../../support/application.js';

const application = (steps, { globals = '', files = {} }) => ({
  'mule-config.xml': mule3(`${globals}<flow name="main">${steps}</flow>`),
  ...files,
});

/** Starts a flow of `steps`. The function that it gives sends a payload, and resolves to the result as text. */
export async function flow(t, steps, options = {}) {
  const app = await run(t, application(steps, options), options.load);
  const send = async (...parameters) => {
    const event = await app.call('main', ...parameters);
    const payload = event?.message.payload;
    return event && (Buffer.isBuffer(payload) ? payload.toString() : stringOf(payload));
  };
  return Object.assign(send, { app });
}

/** The first fault that stops a flow of `steps` from deploying. */
export async function faultOf(steps, options = {}) {
  const files = application(steps, options);
  const [fault] = await faultsOf(files);
  const { file, line } = fault;
  return { ...fault, sourceLine: files[file].split('\n')[line - 1] };
}

export const value = (expression) => `<set-payload value="${attr(`#[${expression}]`)}"/>`;
