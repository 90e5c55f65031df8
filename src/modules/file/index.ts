import { endpointElements, type Module, MULE_NAMESPACE_BASE, transport } from '../../sdk/index.js';
import { connector, DEFAULT_CONNECTOR, FILE_CONNECTOR } from './connector.js';
import { dispatcher, OUTBOUND_ATTRIBUTES } from './dispatcher.js';
import { filenameRegexFilter, filenameWildcardFilter } from './filters.js';
import { receiver } from './inbound/receiver.js';
import { INBOUND_ATTRIBUTES, pollSettings } from './inbound/settings.js';
import { fileToByteArray, fileToString } from './transformers.js';

const file = transport({
  scheme: 'file',
  exchangePatterns: ['one-way'],
  connector: FILE_CONNECTOR,
  inboundAttributes: INBOUND_ATTRIBUTES,
  outboundAttributes: OUTBOUND_ATTRIBUTES,
  filtersAtSource: true,
  defaultConnector: () => DEFAULT_CONNECTOR,
  parseAddress: (path) => ({ path: path || undefined }),
  receiver: (endpoint, context) => receiver(pollSettings(endpoint, context), context),
  dispatcher,
});

const endpoints = endpointElements(file, {
  inbound: 'Polls a folder. Each file is one message, and is deleted or moved when that message is finished.',
  outbound: 'Writes the payload to a file, which appears whole or not at all.',
});

export const modules: Module[] = [
  {
    namespace: `${MULE_NAMESPACE_BASE}/file`,
    prefix: 'file',
    doc: 'Reads and writes files in local or mounted folders.',
    elements: [
      connector,
      ...endpoints,
      filenameWildcardFilter,
      filenameRegexFilter,
      fileToString,
      fileToByteArray,
    ],
    notYet: ['custom-filename-parser'],
    transports: [file],
  },
];
