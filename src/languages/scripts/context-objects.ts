import type { Logger, RecordLevel } from '../../base/logger.js';
import { stringOf } from '../../base/values.js';
import type { Evaluate, LanguageEnvironment, LanguageEvent } from '../context.js';
import {
  callMethod,
  declareClass,
  getProperty,
  type Methods,
  toMap,
  toStr,
  unsupportedOperation,
} from '../jdk/index.js';
import { app } from '../mel/host-objects.js';
import type { ObjectProvider } from '../mel/provided.js';
import { immediate } from './script.js';

/** What only a scripting element can offer. An expression goes without. */
export interface ScriptHost {
  readonly eventContext: unknown;
  readonly client: unknown;
  flowNamed(name: string): unknown;
}

/** `muleContext`, `registry` and the other objects through which a script sees its application. */
export class ContextObject {
  constructor(
    readonly javaClassName: string,
    readonly environment: LanguageEnvironment,
    readonly event: LanguageEvent,
    readonly host: ScriptHost | undefined,
  ) {}

  as(className: string): ContextObject {
    return new ContextObject(className, this.environment, this.event, this.host);
  }

  toString(): string {
    return this.javaClassName;
  }
}

export const CONTEXT = 'org.mule.DefaultMuleContext';
export const REGISTRY = 'org.mule.registry.MuleRegistryHelper';
export const FLOW = 'org.mule.construct.Flow';
export const LOG = 'org.apache.commons.logging.Log';
const CONFIGURATION = 'org.mule.config.DefaultMuleConfiguration';

/** MEL's `_muleContext`. */
export const muleContext: ObjectProvider = (environment) => (event) =>
  new ContextObject(CONTEXT, environment, event, undefined);

function hostOf({ host }: ContextObject): ScriptHost {
  if (host) return host;
  throw unsupportedOperation('An expression cannot call flows or endpoints. Use a scripting component');
}

const appOf = ({ environment, event }: ContextObject): unknown =>
  (immediate(app(environment)) as Evaluate)(event);

/** The one that MEL knows as `app.registry`. */
const registryOf = (self: ContextObject): Map<unknown, unknown> =>
  toMap(callMethod(appOf(self), 'getRegistry', []));

export const lookUp = (self: ContextObject, name: unknown): unknown => registryOf(self).get(name);

declareClass<ContextObject>({
  name: CONTEXT,
  methods: {
    getRegistry: (self) => self.as(REGISTRY),
    getConfiguration: (self) => self.as(CONFIGURATION),
    getClient: (self) => hostOf(self).client,
  },
});

declareClass<ContextObject>({
  name: REGISTRY,
  property: lookUp,
  methods: {
    get: lookUp,
    lookupObject: lookUp,
    registerObject: (self, name, value) => void registryOf(self).set(name, value),
    unregisterObject: (self, name) => void registryOf(self).delete(name),
    lookupFlowConstruct: (self, name) => hostOf(self).flowNamed(toStr(name)),
  },
});

declareClass<ContextObject>({
  name: CONFIGURATION,
  methods: {
    getId: ({ environment }) => environment.appName,
    getDefaultEncoding: ({ environment }) => environment.encoding,
    getMuleHomeDirectory: ({ environment }) => environment.serverHome,
    getWorkingDirectory: (self) => getProperty(appOf(self), 'workDir'),
  },
});

declareClass<ContextObject>({ name: FLOW, methods: { getName: ({ event }) => event.flow.name } });

const loggerOf = ({ environment }: ContextObject): Logger =>
  environment.logger('org.mule.module.scripting.component.Scriptable');

function logMethods(name: string): [string, Methods<ContextObject>[string]][] {
  const level = name.toUpperCase() as RecordLevel;
  return [
    [name.toLowerCase(), (self, ...values) => loggerOf(self).log(level, values.map(stringOf).join('\n'))],
    [`is${name}Enabled`, (self) => loggerOf(self).isEnabled(level)],
  ];
}

declareClass<ContextObject>({
  name: LOG,
  methods: Object.fromEntries(['Trace', 'Debug', 'Info', 'Warn', 'Error', 'Fatal'].flatMap(logMethods)),
});
