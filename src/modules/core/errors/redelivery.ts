import { getHashes } from 'node:crypto';
import { stringOf } from '../../../base/values.js';
import { REDELIVERY_POLICY } from '../../../sdk/endpoint-transaction.js';
import {
  type Attribute,
  type BuildContext,
  boolean,
  ConfigError,
  chain,
  child,
  type Event,
  element,
  expression,
  Failure,
  type Interceptor,
  integer,
  invalidValue,
  JavaException,
  optional,
  PROCESSOR,
  type Processor,
  some,
  text,
} from '../../../sdk/index.js';
import { durableStore, type StoreDefinition, storeReference } from '../../../sdk/object-stores.js';
import { digestOf } from '../../../storage/digest.js';

const REDELIVERED = 'org.mule.api.exception.MessageRedeliveredException';
const DEFAULT_STORE: StoreDefinition = { persistent: false, options: { timeToLive: 5 * 60_000 } };

/** A stored format. */
interface FailureCount {
  readonly version: 1;
  readonly failures: number;
}

export interface RedeliveryOptions {
  readonly maxRedeliveries: number;
  /** By default, a digest of the payload. */
  readonly identify?: ((event: Event) => Promise<string>) | undefined;
  readonly store?: StoreDefinition | undefined;
  /** Takes the message in place of the flow. Without it, the flow fails with a `MessageRedeliveredException`. */
  readonly onExceeded?: Processor | undefined;
}

export function isRedeliveryExceeded(exception: JavaException | undefined): boolean {
  return exception?.javaClassName === REDELIVERED;
}

/** Counts the failures of each message, and keeps it from the rest of the flow once they are too many. */
export function redeliveryLimit(options: RedeliveryOptions, context: BuildContext): Interceptor {
  const { maxRedeliveries, identify = ({ message }) => digestOf(message.payload), onExceeded } = options;
  const giveUp = (event: Event, failures: number): never => {
    const message = `The message has failed ${failures} times, and may be redelivered only ${maxRedeliveries} times`;
    const error = new JavaException(REDELIVERED, message, { errorType: 'MULE:REDELIVERY_EXHAUSTED' });
    const failure = new Failure(error, event, context.origin);
    failure.committed = true;
    context.runtime.keepUnlessHandled({ entry: `flow:${event.flow.name}`, original: event.copy() }, failure);
    throw failure;
  };
  return {
    isTransparent: true,
    wrap: (next) => async (event) => {
      const counts = durableStore(options.store ?? DEFAULT_STORE, `${event.flow.name}/redeliveries`, context);
      const id = await identify(event);
      const countSoFar = async (): Promise<number> =>
        ((await counts.get(id)) as FailureCount | undefined)?.failures ?? 0;
      const failures = await countSoFar();
      if (failures > maxRedeliveries) return onExceeded ? onExceeded(event) : giveUp(event, failures);
      let outcome: unknown;
      try {
        outcome = await next(event);
      } catch (error) {
        await counts.put(id, { version: 1, failures: (await countSoFar()) + 1 } satisfies FailureCount);
        throw error;
      }
      if (failures > 0) await counts.remove(id);
      return outcome;
    },
  };
}

/** Java's name of a digest, as Node's. */
export function digestAlgorithm(doc: string): Attribute<string | undefined> {
  return text(doc).map((name) => {
    const algorithm = name
      .trim()
      .toLowerCase()
      .replace(/^sha$/, 'sha1')
      .replace(/^sha-/, 'sha')
      .replace('/', '-');
    if (!getHashes().includes(algorithm)) throw invalidValue(name, 'a known digest, such as SHA-256');
    return algorithm;
  });
}

const deadLetterQueue = child('dead-letter-queue', {
  doc: 'Where a message goes once it has failed too often.',
  children: { steps: some(PROCESSOR) },
  build: ({ steps }) => chain(steps),
});

export const redeliveryPolicy = element('idempotent-redelivery-policy', REDELIVERY_POLICY, {
  doc: 'Limits how often an inbound endpoint gives its flow a message that keeps failing.',
  attributes: {
    maxRedeliveryCount: integer('How many more tries a message gets after its first.').default(5),
    useSecureHash: boolean('Messages are told apart by a digest of the payload.').default(true),
    messageDigestAlgorithm: digestAlgorithm('The digest. The default is SHA-256.'),
    idExpression: expression('What tells messages apart, in place of a digest.'),
    'object-store-ref': storeReference('Where the counts are kept. By default each lasts five minutes.'),
  },
  children: { onExceeded: optional(deadLetterQueue) },
  build(
    { maxRedeliveryCount, useSecureHash, messageDigestAlgorithm, idExpression, onExceeded, ...config },
    context,
  ) {
    if (!useSecureHash && !idExpression) {
      throw new ConfigError('missing-attribute', 'Without useSecureHash, the policy needs an idExpression');
    }
    if (idExpression && messageDigestAlgorithm) {
      throw new ConfigError('invalid-value', 'With an idExpression, no digest is used', {
        attribute: 'messageDigestAlgorithm',
      });
    }
    const identify = async (event: Event): Promise<string> =>
      idExpression
        ? stringOf(await idExpression(event))
        : digestOf(event.message.payload, messageDigestAlgorithm);
    const options = {
      maxRedeliveries: maxRedeliveryCount,
      identify,
      store: config['object-store-ref'],
      onExceeded,
    };
    return { action: redeliveryLimit(options, context), origin: context.origin };
  },
});
