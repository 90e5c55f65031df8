import os from 'node:os';
import path from 'node:path';
import { stringOf } from '../../base/values.js';
import type { LanguageEnvironment } from '../context.js';
import { classNamed, declareClass } from '../jdk/classes.js';
import { callMethod, construct } from '../jdk/members.js';
import { systemPropertiesOf } from '../jdk/system-properties.js';
import type { ObjectProvider } from './provided.js';

/** What expressions have put in the registry, over the application's beans and properties. */
class Registry extends Map<unknown, unknown> {
  readonly #environment: LanguageEnvironment;

  constructor(environment: LanguageEnvironment) {
    super();
    this.#environment = environment;
  }

  override get(name: unknown): unknown {
    return super.get(name) ?? this.#environment.lookup(stringOf(name));
  }

  override has(name: unknown): boolean {
    return this.get(name) != null;
  }
}

const registries = new WeakMap<LanguageEnvironment, Registry>();

function registryOf(environment: LanguageEnvironment): Registry {
  const registry = registries.get(environment) ?? new Registry(environment);
  registries.set(environment, registry);
  return registry;
}

class HostObject {
  constructor(
    readonly javaClassName: string,
    readonly environment: LanguageEnvironment,
  ) {}

  toString(): string {
    return this.javaClassName;
  }
}

type Getter = (environment: LanguageEnvironment) => unknown;

function hostObject(simpleName: string, getters: Readonly<Record<string, Getter>>): ObjectProvider {
  const name = `org.mule.el.context.${simpleName}`;
  const methods = Object.entries(getters).map(
    ([method, get]) => [method, (self: HostObject) => get(self.environment)] as const,
  );
  declareClass({ name, methods: Object.fromEntries(methods) });
  return (environment) => {
    const object = new HostObject(name, environment);
    return () => object;
  };
}

const systemProperty =
  (name: string): Getter =>
  (environment) =>
    systemPropertiesOf(environment).get(name);

export const app: ObjectProvider = hostObject('AppContext', {
  getName: (environment) => environment.appName,
  getEncoding: (environment) => environment.encoding,
  getWorkDir: (environment) => path.join(environment.serverHome, '.mule', environment.appName),
  isStandalone: () => true,
  getRegistry: registryOf,
});

export const mule: ObjectProvider = hostObject('MuleInstanceContext', {
  getHome: (environment) => environment.serverHome,
  getVersion: () => '3.9.0',
  getClusterId: () => '',
  getNodeId: () => 0,
});

export const server: ObjectProvider = hostObject('ServerContext', {
  getDateTime: () => construct(classNamed('org.mule.el.datetime.DateTime'), []),
  nanoTime: () => process.hrtime.bigint(),
  getTimeZone: () => callMethod(classNamed('java.util.TimeZone'), 'getDefault', []),
  getLocale: () => callMethod(classNamed('java.util.Locale'), 'getDefault', []),
  getHost: () => os.hostname(),
  getIp: () =>
    callMethod(callMethod(classNamed('java.net.InetAddress'), 'getLocalHost', []), 'getHostAddress', []),
  getEnv: () => callMethod(classNamed('java.lang.System'), 'getenv', []),
  getSystemProperties: systemPropertiesOf,
  getFileSeparator: () => path.sep,
  getTmpDir: systemProperty('java.io.tmpdir'),
  getOsName: systemProperty('os.name'),
  getOsArch: systemProperty('os.arch'),
  getOsVersion: systemProperty('os.version'),
  getJavaVersion: systemProperty('java.version'),
  getJavaVendor: systemProperty('java.vendor'),
  getUserName: systemProperty('user.name'),
  getUserHome: systemProperty('user.home'),
  getUserDir: systemProperty('user.dir'),
});
