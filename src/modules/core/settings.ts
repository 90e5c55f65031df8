import {
  boolean,
  CONFIGURATION,
  ConfigError,
  DEFAULT_RESPONSE_TIMEOUT,
  DEFAULT_THREADING,
  EXCEPTION_STRATEGY,
  element,
  milliseconds,
  noEffect,
  optional,
  SETTING,
  text,
  unsupported,
} from '../../sdk/index.js';
import { expressionLanguage } from './expression-language.js';

export const mule = element('mule', SETTING, {
  doc: 'The root of a configuration file.',
  container: true,
  attributes: { version: text('The Mule version that the file was written for. It is a note only.') },
  build: () => undefined,
});

export const globalProperty = element('global-property', SETTING, {
  doc: 'Gives a placeholder its value, for all the files of the application.',
  global: 'anonymous',
  attributes: { name: text('The name.').required(), value: text('The value.').required() },
  resolve: {
    stage: 'define',
    run(scope) {
      const [name, value] = [scope.attribute('name'), scope.rawAttribute('value')];
      if (name !== undefined && value !== undefined) scope.defineProperty(name, value);
    },
  },
  build: () => undefined,
});

export const configuration = element('configuration', CONFIGURATION, {
  doc: 'Defaults for the whole application.',
  global: 'anonymous',
  early: true,
  attributes: {
    defaultResponseTimeout: milliseconds('How long endpoints wait for a reply.').default(
      DEFAULT_RESPONSE_TIMEOUT,
    ),
    'defaultExceptionStrategy-ref': text('The exception strategy of the flows that have none.').map(
      (name, context) => {
        context.lookUpLater(name, EXCEPTION_STRATEGY);
        return name;
      },
    ),
    defaultProcessingStrategy: text('The processing strategy of the flows that name none.'),
    shutdownTimeout: noEffect("The server's deploy.drainTimeout decides how long messages get to finish."),
    maxQueueTransactionFilesSize: noEffect("It tunes Mule's queue journal."),
    defaultTransactionTimeout: noEffect('Only XA transactions time out.'),
    useExtendedTransformations: unsupported('', 'true'),
    flowEndingWithOneWayEndpointReturnsNull: unsupported('', 'false'),
    enricherPropagatesSessionVariableChanges: boolean(
      'Keeps the session variables that are set inside an enricher.',
    ).default(false),
    'defaultObjectSerializer-ref': unsupported(),
  },
  children: { ...DEFAULT_THREADING, expressionLanguage: optional(expressionLanguage) },
  build(config, context) {
    const first = context.shared(CONFIGURATION, () => context.origin);
    if (first !== context.origin)
      throw new ConfigError('misplaced-element', 'An application takes only one <configuration>');
    return {
      responseTimeout: config.defaultResponseTimeout,
      exceptionStrategy: config['defaultExceptionStrategy-ref'],
      processingStrategy: config.defaultProcessingStrategy,
      enricherKeepsSession: config.enricherPropagatesSessionVariableChanges,
    };
  },
});
