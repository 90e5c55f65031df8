import { type Attribute, boolean, child, type Element, integer, noEffect } from '../../sdk/index.js';

export const DEFAULT_IDLE_TIMEOUT_MS = 30_000;

export const PORTS = { min: 1, max: 65_535 };

/** Gives 0 for no limit. */
export const connectionIdleTimeout: Attribute<number> = integer(
  'How long an unused connection stays open, in milliseconds. -1 is for ever.',
  { min: -1, max: 2 ** 31 - 2000 },
)
  .default(DEFAULT_IDLE_TIMEOUT_MS)
  .map((value) => Math.max(value, 0));

export const usePersistentConnections: Attribute<boolean> = boolean(
  'Keeps a connection open for further requests.',
).default(true);

const THREAD_POOL_ATTRIBUTES = [
  'maxThreadsActive',
  'maxThreadsIdle',
  'threadTTL',
  'poolExhaustedAction',
  'threadWaitTimeout',
  'maxBufferSize',
  'doThreading',
];

export function threadingProfile(name: string): Element<undefined> {
  const reason = noEffect('A request does not occupy a thread.');
  return child(name, {
    doc: 'Sizes a pool of threads on Mule. It has no effect here.',
    attributes: Object.fromEntries(THREAD_POOL_ATTRIBUTES.map((attribute) => [attribute, reason])),
    build: () => undefined,
  });
}
