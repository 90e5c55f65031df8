import net from 'node:net';
import { freePorts, request, run, startBackend } from '../../support/application.js';

export const inbound = (name) => `#[message.inboundProperties['${name}']]`;

export const listenerConfig = (port, attributes = '') =>
  `<http:listener-config name="in" host="127.0.0.1" port="${port}" ${attributes}/>`;

/** Runs the application that `source(port)` gives. */
export async function serve(t, source, options) {
  const [port] = await freePorts(1);
  const app = await run(t, source(port), options);
  return { ...app, port, http: (target = '/', settings = {}) => request(port, target, settings) };
}

/** An application whose one listener takes every path. */
export function service(t, steps, { listener = '', builders = '', config = '', ...options } = {}) {
  const source = (port) => `${listenerConfig(port, config)}
    <flow name="main"><http:listener config-ref="in" path="/*" ${listener}>${builders}</http:listener>${steps}</flow>`;
  return serve(t, source, options);
}

export async function backendFor(t) {
  const backend = await startBackend();
  t.after(() => backend.close());
  return backend;
}

/** A bare connection. `closed` resolves to all that was received. */
export async function connect(t, port) {
  const socket = net.connect(port, '127.0.0.1');
  t.after(() => socket.destroy());
  const connection = { socket, received: '' };
  socket.setEncoding('latin1').on('data', (text) => {
    connection.received += text;
  });
  connection.closed = new Promise((resolve) => socket.on('close', () => resolve(connection.received)));
  await new Promise((resolve, reject) => socket.on('connect', resolve).on('error', reject));
  return connection;
}

export const get = (target) => `GET ${target} HTTP/1.1\r\nHost: test\r\n\r\n`;

export const MULTIPART = { 'Content-Type': 'multipart/form-data; boundary=cut' };

/** Each part is its disposition's parameters and its content. */
export function multipart(...parts) {
  const each = parts.map(
    ([names, content]) => `--cut\r\nContent-Disposition: form-data; ${names}\r\n\r\n${content}\r\n`,
  );
  return `${each.join('')}--cut--\r\n`;
}
