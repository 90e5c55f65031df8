// Real servers and commands, each on a home of its own.
import { execFile } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';
import { mule3, request, Server, until } from '../conformance/server.mjs';

export const ROOT = path.resolve(import.meta.dirname, '../..');

/** Runs `esb`, and resolves to its exit code and all that it printed. */
export function esb(parameters, { env, cwd } = {}) {
  return new Promise((resolve) => {
    const options = { cwd, env: { ...process.env, ESB_HOME: '', MULE_HOME: '', ...env } };
    execFile(
      process.execPath,
      [path.join(ROOT, 'bin/esb.js'), ...parameters],
      options,
      (error, stdout, stderr) => resolve({ code: error?.code ?? 0, stdout, output: stdout + stderr }),
    );
  });
}

/** A foreground server that is stopped when the test ends. `prepare` may fill its home first. */
export async function startServer(t, env = {}, prepare = () => {}) {
  const server = new Server();
  prepare(server);
  server.start(env);
  t.after(() => server.dispose());
  server.logged = (pattern, timeout) =>
    until(() => pattern.test(server.output), `${pattern} in the log`, timeout);
  server.edit = (name, content, file = 'mule-config.xml') =>
    fs.writeFileSync(path.join(server.apps, name, file), content);
  await server.logged(/Started:/, 20_000);
  return server;
}

export const listening = (port, steps, host = '127.0.0.1') =>
  mule3(`
    <http:listener-config name="web" host="${host}" port="${port}"/>
    <flow name="main"><http:listener config-ref="web" path="/*"/>${steps}</flow>`);

export const answering = (port, text, host) => listening(port, `<set-payload value="${text}"/>`, host);

export const answers = (port, text, target = '/') =>
  until(async () => (await request(port, target)).body === text, `the answer "${text}"`, 15_000);

export const refuses = (port) =>
  until(
    async () => (await request(port, '/').catch((error) => error)).code === 'ECONNREFUSED',
    `port ${port} to close`,
  );

/** A zip of `files`. A value is the content, or `{ content, size, checksum, mode }` to falsify the entry. */
export function zip(files) {
  const field = (size, value) =>
    Buffer.from(Array.from({ length: size }, (_, at) => (value >>> (8 * at)) & 255));
  const [entries, directory] = [[], []];
  let offset = 0;
  for (const [text, given] of Object.entries(files)) {
    const { content, size, checksum, mode = 0 } = typeof given === 'string' ? { content: given } : given;
    const [name, data] = [Buffer.from(text), zlib.deflateRawSync(content)];
    const header = Buffer.concat([
      ...[20, 0, 8, 0, 0x5821].map((value) => field(2, value)),
      ...[checksum ?? zlib.crc32(content), data.length, size ?? Buffer.byteLength(content)].map((value) =>
        field(4, value),
      ),
      field(2, name.length),
      field(2, 0),
    ]);
    directory.push(
      field(4, 0x02014b50),
      field(2, 20),
      header,
      Buffer.alloc(6),
      field(4, mode << 16),
      field(4, offset),
      name,
    );
    entries.push(Buffer.concat([field(4, 0x04034b50), header, name, data]));
    offset += entries.at(-1).length;
  }
  const [index, count] = [Buffer.concat(directory), field(2, entries.length)];
  const end = [
    field(4, 0x06054b50),
    field(4, 0),
    count,
    count,
    field(4, index.length),
    field(4, offset),
    field(2, 0),
  ];
  return Buffer.concat([...entries, index, ...end]);
}
