import type { Step } from '../engine/processor.js';
import { TRANSACTION_ACTIONS, type TransactionAction } from '../engine/transaction.js';
import { noEffect, oneOf } from './attribute.js';
import { type Element, element } from './element.js';
import { Kind } from './kind.js';

export interface EndpointTransaction {
  readonly scheme: string;
  readonly action: TransactionAction;
}

export const TRANSACTION: Kind<EndpointTransaction> = new Kind('transaction');

/** A step that stands first in a flow, and stops a message that has failed too often. */
export const REDELIVERY_POLICY: Kind<Step> = new Kind('redelivery policy');

const transactionalSchemes = new Set<string>();

export function hasTransactions(scheme: string): boolean {
  return transactionalSchemes.has(scheme);
}

/** The `transaction` element of a transport that can join `event.transaction`. */
export function transactionElement(scheme: string, doc: string): Element<EndpointTransaction> {
  transactionalSchemes.add(scheme);
  return element('transaction', TRANSACTION, {
    doc,
    attributes: {
      action: oneOf(
        TRANSACTION_ACTIONS,
        'Whether the endpoint begins a transaction, joins one, or stays outside.',
      ).required(),
      timeout: noEffect('Only XA transactions time out.'),
    },
    build: ({ action }) => ({ scheme, action }),
  });
}
