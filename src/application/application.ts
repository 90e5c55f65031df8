import { finishesWithin } from '../base/maybe-promise.js';
import type { Secrets } from '../base/secrets.js';
import type { Descriptor } from '../config/descriptor.js';
import type { Diagnostics } from '../config/diagnostics.js';
import type { Resources } from '../config/resources.js';
import type { Runtime } from '../engine/runtime.js';
import type { Lifecycle } from './lifecycle.js';
import type { PropertySources } from './property-sources.js';
import type { Registry } from './registry.js';

/** How long services get to close their connections once the last message is over. */
const DISPOSE_MS = 3000;

/** An application or a domain that is built. Nothing of it runs until its lifecycle is driven. */
export interface Application {
  readonly name: string;
  readonly descriptor: Descriptor;
  /** The text of each configuration file, by its name. */
  readonly documents: ReadonlyMap<string, string>;
  readonly lifecycle: Lifecycle;
  readonly runtime: Runtime;
  /** Starting it adds its faults here, as loading did. */
  readonly diagnostics: Diagnostics;
  /** What the applications of a domain inherit. */
  readonly shared: {
    readonly registry: Registry;
    readonly properties: PropertySources;
    readonly resources: Resources;
    readonly secrets: Secrets;
    readonly classFolders: readonly string[];
  };
}

/**
 * Ends applications that may feed each other, domain first in the list. They stop taking work, finish what they
 * have, and save whatever is still unfinished at the deadline.
 */
export async function drain(applications: readonly Application[], timeoutMs: number): Promise<void> {
  const finish = async (): Promise<void> => {
    await Promise.all(applications.map(({ lifecycle }) => lifecycle.quiesce()));
    while (applications.some(({ runtime }) => runtime.inFlight > 0)) {
      await Promise.all(applications.map(({ runtime }) => runtime.whenIdle()));
    }
  };
  await finishesWithin(timeoutMs, finish());
  for (const { runtime } of applications.filter((application) => application.runtime.inFlight > 0)) {
    runtime.errorLog.warn(`Stopping after ${timeoutMs} ms with ${runtime.inFlight} unfinished message(s)`);
    await runtime.keepUnfinished();
  }
  const close = async (): Promise<void> => {
    await Promise.all(applications.map(({ lifecycle }) => lifecycle.stopInternal()));
    for (const { lifecycle } of applications.toReversed()) await lifecycle.dispose();
  };
  await finishesWithin(DISPOSE_MS, close());
  for (const { runtime } of applications) await runtime.storage.close();
}
