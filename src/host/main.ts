// The program of a host process. It starts before it is needed, and waits for its plan.

import { BUILT_IN_MODULES } from '../application/built-in-modules.js';
import { readXml } from '../config/xml-reader.js';
import { MULE_NAMESPACE_BASE } from '../sdk/module.js';
import type { Wire } from './channel.js';
import { Host } from './host.js';

const ORPHAN_GRACE_MS = 1000;

// A terminal or a service manager signals the whole process group, but only the supervisor may end a host.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) process.on(signal, () => undefined);

const host = new Host(process as Wire);
process.on('unhandledRejection', (reason) => host.reportStray(reason, false));
process.on('uncaughtException', (error) => host.reportStray(error, true));
process.on('disconnect', () => void host.orphaned(ORPHAN_GRACE_MS));
if (!process.connected) process.exit(0);

// Nearly every application needs these, so a swap should not wait for them.
const common = [`${MULE_NAMESPACE_BASE}/core`, `${MULE_NAMESPACE_BASE}/http`];
readXml('<warm-up/>', '');
await Promise.all(
  BUILT_IN_MODULES.filter(({ namespaces }) => namespaces.some((name) => common.includes(name))).map(
    ({ load }) => load(),
  ),
);
