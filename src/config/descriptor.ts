import fs from 'node:fs';
import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import type { Location } from '../base/location.js';
import { Secrets } from '../base/secrets.js';
import { didYouMean } from '../base/suggest.js';
import { isKnownCharset } from '../payload/charset.js';
import { Diagnostics } from './diagnostics.js';
import type { ProjectFiles } from './project-files.js';
import { type Property, readProperties } from './properties.js';

export const DESCRIPTOR_FILE = 'mule-deploy.properties';

/** Where a project keeps things: in deployable form, or as a source project. */
export interface Layout {
  readonly isSourceProject: boolean;
  /** The folder of the descriptor and the configuration files, with its closing slash unless it is the root. */
  readonly configFolder: string;
  readonly resourceFolders: readonly string[];
  readonly classFolders: readonly string[];
}

const DEPLOYABLE: Layout = {
  isSourceProject: false,
  configFolder: '',
  resourceFolders: ['classes/', '', 'api/'],
  classFolders: ['classes/'],
};

const sourceLayout = (configFolder: string): Layout => ({
  isSourceProject: true,
  configFolder,
  resourceFolders: ['src/main/resources/', configFolder, 'src/main/api/', 'src/main/wsdl/', 'classes/', ''],
  classFolders: ['classes/', 'src/main/java/', 'src/main/resources/'],
});

export function findLayout(files: ProjectFiles): Layout {
  if ([DESCRIPTOR_FILE, 'mule-config.xml', 'mule-domain-config.xml'].some((file) => files.read(file)))
    return DEPLOYABLE;
  const folder = ['src/main/app/', 'src/main/domain/', 'src/main/mule/'].find(
    (name) => files.list(name, /\.xml$/).length > 0,
  );
  return folder ? sourceLayout(folder) : DEPLOYABLE;
}

/** What `mule-deploy.properties` says. */
export interface Descriptor {
  readonly domain: string;
  readonly configResources: { readonly names: readonly string[]; readonly location: Location } | undefined;
  readonly redeploymentEnabled: boolean;
  readonly encoding: string;
  readonly logConfigFile: { readonly name: string; readonly location: Location } | undefined;
}

const KEYS = ['domain', 'config.resources', 'redeployment.enabled', 'encoding', 'log.configFile'];
const JVM_KEYS = ['scan.packages', 'loader.override', 'config.builder'];

/** A faulty value is reported, and replaced by its default. */
export function readDescriptor(files: ProjectFiles, layout: Layout, diagnostics: Diagnostics): Descriptor {
  const file = layout.configFolder + DESCRIPTOR_FILE;
  const bytes = files.read(file);
  const given = (bytes ? readProperties(bytes, file) : [])
    .map((property) => ({ ...property, value: property.value.trim() }))
    .filter(({ value }) => value !== '');
  const at = ({ line }: Property): Location => ({ file, line, column: 1 });
  for (const property of given.filter(({ key }) => !KEYS.includes(key))) {
    const { key } = property;
    const fault = JVM_KEYS.includes(key)
      ? new ConfigError('no-effect', `"${key}" concerns Java class loading, and has no effect`)
      : new ConfigError('unknown-attribute', `"${key}" is not a deployment setting`, {
          suggestion: didYouMean(key, KEYS),
        });
    diagnostics.warning(fault, at(property));
  }
  const find = (key: string): Property | undefined => given.findLast((property) => property.key === key);
  const checked = (key: string, isValid: (value: string) => boolean, wanted: string): string | undefined => {
    const property = find(key);
    if (!property || isValid(property.value)) return property?.value;
    diagnostics.error(
      new ConfigError('invalid-value', `${key} is "${property.value}", but must be ${wanted}`),
      at(property),
    );
    return undefined;
  };
  const configs = find('config.resources');
  const logConfig = find('log.configFile');
  const redeployment = checked(
    'redeployment.enabled',
    (value) => /^(true|false|yes|no|on|off)$/i.test(value),
    'true or false',
  );
  const names =
    configs?.value
      .split(',')
      .map((name) => name.trim())
      .filter(Boolean) ?? [];
  return {
    domain: checked('domain', (value) => /^[^./\\][^/\\]*$/.test(value), 'the name of a folder') ?? 'default',
    configResources: configs && names.length > 0 ? { names, location: at(configs) } : undefined,
    redeploymentEnabled: !/^(false|no|off)$/i.test(redeployment ?? ''),
    encoding: checked('encoding', isKnownCharset, 'a known charset') ?? 'UTF-8',
    logConfigFile: logConfig && { name: logConfig.value, location: at(logConfig) },
  };
}

/** For deciding where an application is loaded. A fault in its files is left for the loading to report. */
export function domainNamedIn(open: () => ProjectFiles): string | undefined {
  try {
    const files = open();
    return readDescriptor(files, findLayout(files), new Diagnostics(new Secrets())).domain;
  } catch {
    return undefined;
  }
}

export type ArtifactKind = 'app' | 'domain';

export const MAIN_CONFIG: Readonly<Record<ArtifactKind, string>> = {
  app: 'mule-config.xml',
  domain: 'mule-domain-config.xml',
};

export function holdsDomainConfig(folder: string): boolean {
  return ['.', 'src/main/domain'].some((place) =>
    fs.existsSync(path.join(folder, place, MAIN_CONFIG.domain)),
  );
}
