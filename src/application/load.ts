// A stored value must decode whichever modules and expressions the application has now.
import '../languages/jdk/stored-values.js';
import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import type { Limits } from '../base/limits.js';
import { type LogLevels, Logs } from '../base/logger.js';
import { Secrets } from '../base/secrets.js';
import type { ArtifactKind } from '../config/descriptor.js';
import {
  DESCRIPTOR_FILE,
  type Descriptor,
  findLayout,
  type Layout,
  readDescriptor,
} from '../config/descriptor.js';
import { type Diagnostic, Diagnostics } from '../config/diagnostics.js';
import type { ProjectFiles } from '../config/project-files.js';
import { Resources } from '../config/resources.js';
import { Runtime } from '../engine/runtime.js';
import type { LanguageEnvironment } from '../languages/context.js';
import { Spool } from '../payload/spool.js';
import { BEAN } from '../sdk/kind.js';
import { EmbeddedStorage } from '../storage/embedded/index.js';
import type { Application } from './application.js';
import type { Cursor } from './attribute-reader.js';
import { contextFactory, warnAt } from './build-context.js';
import { Builder, originOf } from './builder.js';
import { Catalog } from './catalog.js';
import { asConfigError, Skipped } from './faults.js';
import { Lifecycle } from './lifecycle.js';
import type { LoadState } from './load-state.js';
import type { Platform } from './platform.js';
import { Project, startOf } from './project.js';
import { PropertySources } from './property-sources.js';
import { Registry } from './registry.js';
import { Resolver } from './resolver.js';
import { systemProperties } from './system-properties.js';
import { UserClasses } from './user-classes.js';

export interface LoadOptions {
  readonly kind: ArtifactKind;
  readonly name: string;
  /** `${app.home}`. The files may come from elsewhere: a snapshot, or an archive that is being tried. */
  readonly appHome: string;
  readonly files: ProjectFiles;
  /** Replaces `config.resources`. */
  readonly configResources?: readonly string[] | undefined;
  readonly domain?: Application | undefined;
  readonly serverHome: string;
  readonly dataFolder: string;
  readonly temporaryFolder: string;
  readonly properties: Readonly<Record<string, string>>;
  readonly limits: Limits;
  readonly logLevels: LogLevels;
  readonly writeLog: (line: string) => void;
  readonly platform: Platform;
  readonly afterCrash?: boolean;
  /** For `esb check`: values that may arrive at deployment give warnings. */
  readonly checking?: boolean;
}

export interface Loaded {
  /** Undefined if the folder could not be read at all. It must not be started if there are errors. */
  readonly application: Application | undefined;
  readonly diagnostics: readonly Diagnostic[];
}

/** Parses, resolves, validates and builds. Nothing connects, and none of the user's code runs. */
export async function loadApplication(options: LoadOptions): Promise<Loaded> {
  const secrets = options.domain?.shared.secrets ?? new Secrets();
  const diagnostics = new Diagnostics(secrets);
  let application: Application | undefined;
  try {
    const layout = findLayout(options.files);
    const descriptor = readDescriptor(options.files, layout, diagnostics);
    const names = options.configResources;
    const configResources = names ? { names, location: startOf(names[0] ?? '') } : descriptor.configResources;
    application = await assemble(options, layout, { ...descriptor, configResources }, secrets, diagnostics);
  } catch (error) {
    diagnostics.error(asConfigError(error), startOf(DESCRIPTOR_FILE));
  }
  return { application, diagnostics: diagnostics.take() };
}

async function assemble(
  options: LoadOptions,
  layout: Layout,
  descriptor: Descriptor,
  secrets: Secrets,
  diagnostics: Diagnostics,
): Promise<Application> {
  const { name, appHome, serverHome, files, platform, temporaryFolder, checking = false } = options;
  const inherited = options.domain?.shared;
  const system = systemProperties(serverHome, options.properties);
  const libraries = [
    path.join(serverHome, 'lib/shared', descriptor.domain),
    path.join(serverHome, 'lib/user'),
  ];
  const sharedFolders = [...libraries, path.join(serverHome, 'conf')];
  const resources = new Resources({ files, layout, appHome, sharedFolders, parent: inherited?.resources });
  const properties = new PropertySources(system, secrets, inherited?.properties);
  const state: LoadState = { catalog: new Catalog(), diagnostics, properties, resources, secrets, checking };

  const project = new Project(state, files, layout, descriptor);
  properties.define('app.name', name);
  properties.define('app.home', appHome);
  properties.define('mule.working.dir', options.dataFolder);
  project.defineAppProperties();
  const resolver = new Resolver(state);
  for (const config of project.configFiles(options.kind)) {
    if (config) await resolver.addFile(config);
    else resolver.isIncomplete = true;
  }
  await resolver.runHooks();

  const runtime = createRuntime(options, descriptor, secrets);
  runtime.logs.setLevels(project.logLevels());
  const cursor: Cursor = { site: undefined };
  const warn = warnAt(cursor, state);
  const isDomainAbsent = !inherited && descriptor.domain !== 'default';
  const lacksDomain = checking && isDomainAbsent;
  const registry = new Registry(inherited?.registry, (fault) => {
    if (!resolver.isIncomplete && !lacksDomain)
      throw isDomainAbsent ? withAbsentDomain(fault, descriptor.domain) : fault;
    const place = lacksDomain ? `the domain "${descriptor.domain}"` : 'a file that could not be read';
    if (!diagnostics.hasErrors || lacksDomain) warn(fault.code, `${fault.message}, unless it is in ${place}`);
    throw new Skipped();
  });
  const classFolders = [...(inherited?.classFolders ?? []), ...libraries];
  const classes = new UserClasses({
    appHome,
    files,
    layout,
    sharedFolders: classFolders,
    resources,
    temporaryFolder,
  });
  const environment: LanguageEnvironment = {
    appName: name,
    appHome,
    serverHome,
    encoding: descriptor.encoding,
    systemProperties: system,
    lookup: (key) => registry.find(key, BEAN)?.() ?? properties.defined(key),
    hasClass: (className) => classes.find(className) !== undefined,
    loadClass: (className) => classes.require(className).load(),
    afterOwnClasses(task) {
      if (!classes.hasOwn || !cursor.site) return false;
      const start = async (): Promise<void> => {
        await task();
      };
      lifecycle.add({ reach: 'internal', start }, originOf(cursor.site.element));
      return true;
    },
    logger: (category) => runtime.logs.logger(category),
    warn,
  };
  const lifecycle = new Lifecycle(platform, diagnostics, runtime.logs.logger('org.mule.lifecycle'));
  const contextFor = contextFactory({ state, registry, runtime, environment, classes, lifecycle, platform });
  const isWhole = await new Builder(state, registry, cursor, contextFor).buildAll(resolver.topLevel);
  if (!isWhole && !checking && !diagnostics.hasErrors) {
    throw new ConfigError('invalid-value', 'An element could not be built, and gave no reason');
  }
  await classes.compile(diagnostics);

  const ownClassFolders = layout.classFolders.map((folder) => path.join(appHome, folder));
  const shared = { registry, properties, resources, secrets, classFolders: ownClassFolders };
  return { name, descriptor, documents: resolver.documents, lifecycle, runtime, diagnostics, shared };
}

function withAbsentDomain({ code, message, details }: ConfigError, domain: string): ConfigError {
  const suggestion = details.suggestion ?? `If it belongs to the domain "${domain}": that is not deployed.`;
  return new ConfigError(code, message, { ...details, suggestion });
}

function createRuntime(options: LoadOptions, { encoding }: Descriptor, secrets: Secrets): Runtime {
  const { limits, afterCrash = false } = options;
  const spool = new Spool(options.temporaryFolder, limits);
  const logs = new Logs({ app: options.name, levels: options.logLevels, secrets, write: options.writeLog });
  return new Runtime({
    encoding,
    limits,
    logs,
    spool,
    afterCrash,
    storage: new EmbeddedStorage(options.dataFolder, spool),
  });
}
