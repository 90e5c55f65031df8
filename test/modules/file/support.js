import fs from 'node:fs';
import path from 'node:path';
import { EventView } from '#dist/sdk/ported/event.js';
import { mule3, run, scratchFolder, until, writeFiles } from '../../support/application.js';

/** A scratch folder, with short ways to fill and inspect it. */
export function folder(root = scratchFolder()) {
  const at = (name) => path.join(root, name);
  const list = (name) => (fs.existsSync(at(name)) ? fs.readdirSync(at(name)).sort() : []);
  return {
    root,
    at,
    list,
    read: (name) => fs.readFileSync(at(name), 'utf8'),
    /** The file appears whole, as a careful producer would write it. */
    put(name, content = 'x') {
      writeFiles(root, { '.staged': content });
      fs.mkdirSync(path.dirname(at(name)), { recursive: true });
      fs.renameSync(at('.staged'), at(name));
    },
    holds: (name, names) => until(() => list(name).join() === names.join(), `${name} to hold [${names}]`),
  };
}

export const PROBE = '<component class="Probe"/>';

let probes = 0;

/** Runs an application whose `PROBE` steps record each message, and then call `app.onMessage`. */
export async function runProbed(t, config, { files = {}, onMessage = () => {}, ...options } = {}) {
  const name = `fileProbe${probes++}`;
  const probe = { seen: [], onMessage };
  globalThis[name] = async (view) => {
    const event = EventView.unwrap(view);
    const { payload, inbound } = event.message;
    const seen = { name: inbound.get('originalFilename'), text: String(payload.bytes?.() ?? payload), event };
    probe.seen.push(seen);
    await probe.onMessage(seen);
  };
  const source = {
    'mule-config.xml': mule3(config),
    'classes/Probe.js': `export default class Probe { onCall(event) { return globalThis.${name}(event); } }`,
    ...files,
  };
  return Object.assign(probe, await run(t, source, options), {
    names: () => probe.seen.map((seen) => seen.name),
    texts: () => probe.seen.map((seen) => seen.text),
    saw: (count) => until(() => probe.seen.length >= count, `${count} messages`),
  });
}
