import type { TransactionAction } from '../../../../engine/transaction.js';
import type { EndpointDefinition } from '../../../../sdk/endpoint-definition.js';
import { boolean, ConfigError, hasTransactions, oneOf } from '../../../../sdk/index.js';
import { type Adjust, INBOUND, inboundOf, OUTBOUND, outboundOf } from './endpoints.js';
import { pattern, TRANSFORMER_REFS, transformerSteps } from './pattern.js';

function inTransaction(action: TransactionAction): Adjust {
  return (definition) => {
    const { scheme } = definition.transport;
    if (hasTransactions(scheme)) return { ...definition, transaction: { scheme, action } };
    throw new ConfigError('invalid-value', `The ${scheme} transport has no transactions`, {
      attribute: 'transacted',
    });
  };
}

function checkTransactions(transacted: boolean, from: EndpointDefinition, to: EndpointDefinition): void {
  if ([from, to].some(({ transaction }) => (transaction !== undefined) !== transacted)) {
    const message = transacted
      ? 'Both endpoints of a transacted bridge need a transaction'
      : 'An endpoint has a transaction, so the bridge needs transacted="true"';
    throw new ConfigError('invalid-value', message);
  }
  if (transacted && from.transport !== to.transport) {
    throw new ConfigError(
      'unsupported-attribute',
      'A transaction across two transports needs XA, which is not supported yet',
      {
        attribute: 'transacted',
      },
    );
  }
}

export const bridge = pattern('bridge', {
  doc: 'Passes each message from one endpoint to another.',
  attributes: {
    ...INBOUND.attributes,
    ...OUTBOUND.attributes,
    ...TRANSFORMER_REFS,
    'exchange-pattern': oneOf(
      ['one-way', 'request-response'],
      'Of both endpoints. The default is `request-response`.',
    ),
    transacted: boolean('Takes and sends each message in one transaction. The default is false.'),
  },
  children: { ...INBOUND.children, ...OUTBOUND.children },
  alternatives: [INBOUND.ways, OUTBOUND.ways],
  async compose(config, context) {
    const { 'exchange-pattern': style = 'request-response', transacted = false } = config;
    const source = await inboundOf(
      config,
      style,
      context,
      transacted ? inTransaction('BEGIN_OR_JOIN') : undefined,
    );
    const target = await outboundOf(
      config,
      style,
      context,
      transacted ? inTransaction('ALWAYS_JOIN') : undefined,
    );
    checkTransactions(transacted, source.definition, target.definition);
    return { source, steps: [...transformerSteps(config, context), target] };
  },
});
