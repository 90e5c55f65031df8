// Pieces of configuration in the style of models and services.
import { ask, flow, responder } from './flows.js';

export const model = (services, attributes = '') => `<model ${attributes}>${services}</model>`;

export const asked = (path) => `<vm:inbound-endpoint path="${path}" exchange-pattern="request-response"/>`;

/** The service "front", and the flow "main" that calls it. */
export const front = (body, routers = '') =>
  flow('main', ask('front')) +
  model(`<service name="front"><inbound>${asked('front')}${routers}</inbound>${body}</service>`);

export const routing = (routers, attributes = '') => front(`<outbound ${attributes}>${routers}</outbound>`);

/** Flows that each add their own name to the payload. */
export const signers = (...names) =>
  names.map((name) => responder(name, `<set-payload value="#[payload]+${name}"/>`)).join('');

export const BROKEN = responder('broken', '<null-component/>');
