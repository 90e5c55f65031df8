import { JavaException } from '../base/java-exception.js';
import type { MaybePromise } from '../base/maybe-promise.js';
import type { Event } from './event.js';
import { Failure } from './failure.js';
import type { Processor } from './processor.js';

export const TRANSACTION_ACTIONS = [
  'NONE',
  'ALWAYS_BEGIN',
  'BEGIN_OR_JOIN',
  'ALWAYS_JOIN',
  'JOIN_IF_POSSIBLE',
  'NOT_SUPPORTED',
] as const;
export type TransactionAction = (typeof TRANSACTION_ACTIONS)[number];

/** One party to a transaction: a batch of VM sends, a JMS session, a database connection. */
export interface TransactionResource {
  commit(): MaybePromise<void>;
  rollback(): MaybePromise<void>;
}

/** A local transaction. There is no two-phase commit: resources commit one by one, the first to join last. */
export class Transaction {
  /** The schemes of the transports that have asked to take part. Their other endpoints join without asking. */
  readonly transports: Set<string> = new Set();

  readonly #resources = new Map<object, Promise<TransactionResource>>();
  #isActive = true;
  #rolledBack: Promise<void> | undefined;

  get isActive(): boolean {
    return this.#isActive;
  }

  get isRolledBack(): boolean {
    return this.#rolledBack !== undefined;
  }

  /** The resource that `owner`, such as a connector, has in this transaction. It is begun on first use. */
  join<T extends TransactionResource>(owner: object, begin: () => MaybePromise<T>): Promise<T> {
    if (!this.#isActive) throw illegalState('The transaction is over');
    const resource = this.#resources.get(owner) ?? Promise.resolve().then(begin);
    this.#resources.set(owner, resource);
    return resource as Promise<T>;
  }

  /** A source joins first, so its message is acknowledged only after all that it caused is committed. */
  async commit(): Promise<void> {
    this.#isActive = false;
    try {
      for (const [owner, resource] of Array.from(this.#resources).reverse()) {
        await (await resource).commit();
        this.#resources.delete(owner);
      }
    } catch (error) {
      await this.rollback();
      throw error;
    }
  }

  /** It never rejects: a resource that cannot roll back has lost its connection, which has the same effect. */
  rollback(): Promise<void> {
    this.#isActive = false;
    const undo = async (resource: Promise<TransactionResource>): Promise<void> => (await resource).rollback();
    this.#rolledBack ??= Promise.allSettled(Array.from(this.#resources.values(), undo)).then(() => undefined);
    return this.#rolledBack;
  }
}

function illegalState(message: string): JavaException {
  return new JavaException('org.mule.transaction.IllegalTransactionStateException', message);
}

/** Runs `work` in the transaction that `action` calls for. `transport` is the scheme of the endpoint that asks. */
export function transacted(action: TransactionAction, work: Processor, transport?: string): Processor {
  const enlisted: Processor = (event) => {
    if (transport) event.transaction?.transports.add(transport);
    return work(event);
  };
  return async (event) => {
    const outer = event.transaction;
    const current = outer?.isActive ? outer : undefined;
    if (action === 'ALWAYS_JOIN' && !current) {
      throw illegalState('The action is ALWAYS_JOIN, but there is no transaction to join');
    }
    event.transaction = action === 'NONE' || action === 'NOT_SUPPORTED' ? undefined : current;
    const begins = action === 'ALWAYS_BEGIN' || (action === 'BEGIN_OR_JOIN' && !current);
    try {
      return await (begins ? inNewTransaction(enlisted, event) : enlisted(event));
    } finally {
      event.transaction = outer;
    }
  };
}

/** It throws whenever the transaction is rolled back, so that a source knows to deliver the message again. */
async function inNewTransaction(work: Processor, event: Event): Promise<unknown> {
  const transaction = new Transaction();
  const { synchronous } = event;
  event.transaction = transaction;
  event.synchronous = true;
  let outcome: unknown;
  try {
    outcome = await work(event);
  } catch (error) {
    const isCommitted = error instanceof Failure && error.committed && transaction.isActive;
    await (isCommitted ? transaction.commit() : transaction.rollback());
    throw error;
  } finally {
    event.synchronous = synchronous;
  }
  if (transaction.isRolledBack) {
    await transaction.rollback();
    const message = 'The error was caught, but an inner flow had already rolled the transaction back';
    throw new JavaException('org.mule.transaction.TransactionRollbackException', message);
  }
  await transaction.commit();
  return outcome;
}
