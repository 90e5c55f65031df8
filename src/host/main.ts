// The program of a host process. It starts before it is needed, and waits for its plan.
import { createRequire } from 'node:module';
import type * as XmlReader from '../config/xml-reader.js';
import type { Wire } from './channel.js';
import type * as HostModule from './host.js';

const ORPHAN_GRACE_MS = 1000;

// A terminal or a service manager signals the whole process group, but only the supervisor may end a host.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT']) process.on(signal, () => undefined);

// `require` loads the same modules about a third sooner than `import`, which reads each file asynchronously.
const require = createRequire(import.meta.url);
const { Host } = require('./host.js') as typeof HostModule;

// Nearly every application needs these, so a swap should not wait for them.
require('../modules/core/index.js');
require('../modules/http/index.js');
(require('../config/xml-reader.js') as typeof XmlReader).readXml('<warm-up/>', '');

const host = new Host(process as Wire);
process.on('unhandledRejection', (reason) => host.reportStray(reason, false));
process.on('uncaughtException', (error) => host.reportStray(error, true));
process.on('disconnect', () => void host.orphaned(ORPHAN_GRACE_MS));
if (!process.connected) process.exit(0);
