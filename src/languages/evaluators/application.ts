import path from 'node:path';
import { ConfigError } from '../../base/config-error.js';
import { andThen } from '../../base/maybe-promise.js';
import type { Evaluate, LanguageEnvironment } from '../context.js';
import { beanPath } from './bean.js';
import { choose, type Evaluator, malformed, missingValue } from './evaluator.js';

type Field = (environment: LanguageEnvironment) => Evaluate;

function notYet(expression: string): never {
  throw new ConfigError('unsupported-attribute', `"${expression}" is not supported yet`);
}

const CONTEXT_FIELDS = new Map<string, Field>([
  ['serviceName', () => (event) => event.flow.name],
  ['serverId', (environment) => () => environment.appName],
  ['clusterId', () => () => ''],
  ['domainId', () => () => 'org.mule'],
  ['homeDir', (environment) => () => environment.serverHome],
  ['workingDir', (environment) => () => path.join(environment.serverHome, '.mule', environment.appName)],
  ['modelName', () => notYet('context:modelName')],
  ['inboundEndpoint', () => notYet('context:inboundEndpoint')],
]);

export const context: Evaluator = {
  compile: (field, environment) => choose(CONTEXT_FIELDS, field, 'a field of the context')(environment),
};

/** `name` or `name.property`. A star after either makes it optional. */
function registered(evaluator: string, source: string, environment: LanguageEnvironment): Evaluate {
  const [, name, optionalName, property, optionalProperty] =
    /^([^.*]+)(\*)?(?:\.([^*]+)(\*)?)?$/.exec(source.trim()) ?? [];
  if (name === undefined) throw malformed(`"${source}" is not of the form name or name.property`);
  const read = property === undefined ? (found: unknown): unknown => found : beanPath(property);
  return () => {
    const found = environment.lookup(name) ?? null;
    if (found === null && optionalName) return null;
    if (found === null) throw missingValue(evaluator, name);
    return andThen(read(found), (value) => {
      if (value === null && !optionalProperty) throw missingValue(evaluator, source);
      return value;
    });
  };
}

export const registry: Evaluator = {
  compile: (source, environment) =>
    source.startsWith('type:') ? notYet('registry:type:') : registered('registry', source, environment),
};

export const endpoint: Evaluator = {
  compile(source, environment) {
    const name = /^([^.]+)\.address$/i.exec(source.trim())?.[1];
    if (name === undefined) throw malformed(`"${source}" is not of the form name.address`);
    return registered('endpoint', `${name}.address`, environment);
  },
};
