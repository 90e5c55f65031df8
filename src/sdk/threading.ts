import { ConfigError } from '../base/config-error.js';
import {
  type Attributes,
  type AttributeValues,
  boolean,
  integer,
  milliseconds,
  noEffect,
  oneOf,
} from './attribute.js';
import { optional } from './children.js';
import type { BuildContext } from './context.js';
import { child, type Element, inNamespace } from './element.js';
import { CORE_NAMESPACE } from './module.js';

/** What is left of a thread pool here. A limit that is not given keeps the default of whatever it applies to. */
export interface ConcurrencyLimits {
  readonly concurrency?: number | undefined;
  /** How many messages may wait for their turn. */
  readonly capacity?: number | undefined;
  /** How long a sender waits for room before it fails. */
  readonly waitMs?: number | undefined;
}

const FOR_EVER = 2 ** 31 - 1;

export const NO_THREADS = 'There are no threads to keep.';

/** What threading profiles and processing strategies have in common. */
export const POOL_ATTRIBUTES = {
  threadTTL: noEffect(NO_THREADS),
  maxBufferSize: integer(
    "How many messages may wait for their turn. The default is the server's queue length.",
  ),
  threadWaitTimeout: milliseconds('How long a sender waits for room before it fails. -1 is for ever.', -1),
  poolExhaustedAction: oneOf(
    ['WAIT', 'RUN', 'ABORT', 'DISCARD', 'DISCARD_OLDEST'],
    'With no room left, the sender waits for a time (`WAIT`), waits for ever (`RUN`) or fails (`ABORT`). The two that discard are refused.',
  ).map((action) => {
    if (!action.startsWith('DISCARD')) return action;
    throw new ConfigError('unsupported-attribute', `${action} is not supported: it would lose messages`, {
      suggestion: 'Use WAIT or ABORT.',
    });
  }),
} satisfies Attributes;

export function poolLimits(
  concurrency: number | undefined,
  { maxBufferSize, threadWaitTimeout, poolExhaustedAction }: AttributeValues<typeof POOL_ATTRIBUTES>,
): ConcurrencyLimits {
  if (poolExhaustedAction === 'ABORT') return { concurrency, capacity: maxBufferSize ?? 0, waitMs: 0 };
  const waitsForEver = poolExhaustedAction === 'RUN' || threadWaitTimeout === -1;
  return { concurrency, capacity: maxBufferSize, waitMs: waitsForEver ? FOR_EVER : threadWaitTimeout };
}

/** One of Mule's threading profiles, as a child for a parent of any namespace. */
export function threadingProfile(
  name: string,
  doc: string,
  use?: (limits: ConcurrencyLimits, context: BuildContext) => void,
): Element<ConcurrencyLimits> {
  const profile = child(name, {
    doc,
    attributes: {
      maxThreadsActive: integer('How many messages are worked on at a time.', { min: 1 }),
      maxThreadsIdle: noEffect(NO_THREADS),
      doThreading: boolean('`false` means one message at a time.').default(true),
      ...POOL_ATTRIBUTES,
    },
    build(config, context) {
      const limits = poolLimits(config.doThreading ? config.maxThreadsActive : 1, config);
      use?.(limits, context);
      return limits;
    },
  });
  return inNamespace(CORE_NAMESPACE, profile);
}

export const THREADING_PROFILE = threadingProfile('threading-profile', 'Limits how much runs at a time.');

/** The two profiles that any connector may have. Spread them into its `children`. */
export const CONNECTOR_THREADING = {
  receiving: optional(
    threadingProfile(
      'receiver-threading-profile',
      'Limits how many messages each inbound endpoint takes at a time.',
    ),
  ),
  dispatching: optional(
    threadingProfile('dispatcher-threading-profile', 'Limits how many messages are sent at a time.'),
  ),
};

interface Defaults {
  general?: ConcurrencyLimits;
  flows?: ConcurrencyLimits;
}

const defaultsOf = (context: BuildContext): Defaults => context.shared(defaultsOf, () => ({}));

/** The limits of flows and scopes that name no processing strategy of their own. */
export function defaultLimits(context: BuildContext): ConcurrencyLimits {
  const { flows, general } = defaultsOf(context);
  return flows ?? general ?? {};
}

function warnOfNoPool(_limits: ConcurrencyLimits, context: BuildContext): void {
  context.warn('no-effect', `<${context.origin.element}> has no effect: connectors have no threads to share`);
}

/** The profiles of `<configuration>`. Spread them into its `children`. */
export const DEFAULT_THREADING = {
  threading: optional(
    threadingProfile(
      'default-threading-profile',
      'Limits how many messages each flow works on at a time.',
      (limits, context) => {
        defaultsOf(context).general = limits;
      },
    ),
  ),
  serviceThreading: optional(
    threadingProfile(
      'default-service-threading-profile',
      'The same, and it outranks the general profile.',
      (limits, context) => {
        defaultsOf(context).flows = limits;
      },
    ),
  ),
  receiverThreading: optional(
    threadingProfile('default-receiver-threading-profile', 'It has no effect.', warnOfNoPool),
  ),
  dispatcherThreading: optional(
    threadingProfile('default-dispatcher-threading-profile', 'It has no effect.', warnOfNoPool),
  ),
};
