import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import type { Location } from '../base/location.js';
import type { LogLevels } from '../base/logger.js';
import {
  type ArtifactKind,
  DESCRIPTOR_FILE,
  type Descriptor,
  type Layout,
  MAIN_CONFIG,
} from '../config/descriptor.js';
import { LOG_CONFIG_FILES, readLogLevels } from '../config/log-config.js';
import type { ProjectFiles } from '../config/project-files.js';
import { readProperties } from '../config/properties.js';
import type { Resource } from '../config/resources.js';
import { decodeSavedText } from '../payload/charset.js';
import { asConfigError } from './faults.js';
import type { LoadState } from './load-state.js';
import { hiddenProperty } from './resolver.js';

/** The files of an application that Mule finds by convention. Faults in them are reported, not thrown. */
export class Project {
  constructor(
    private readonly state: LoadState,
    private readonly files: ProjectFiles,
    private readonly layout: Layout,
    private readonly descriptor: Descriptor,
  ) {}

  defineAppProperties(): void {
    const file = `${this.layout.configFolder}mule-app.properties`;
    this.#reporting(startOf(file), () => {
      for (const { key, value, line } of readProperties(this.files.read(file) ?? Buffer.alloc(0), file)) {
        if (!this.state.properties.define(key, value)) continue;
        this.state.diagnostics.warning(hiddenProperty(key), { file, line, column: 1 });
      }
    });
  }

  /** An entry is undefined for a file that could not be read. */
  configFiles(kind: ArtifactKind): (Resource | undefined)[] {
    const { files, layout, state } = this;
    const mule4 = ['mule-artifact.json', 'META-INF/mule-artifact/mule-artifact.json'].find((file) =>
      files.read(file),
    );
    if (mule4) {
      state.diagnostics.error(
        new ConfigError('unsupported-dialect', 'Mule 4 applications are not supported yet'),
        startOf(mule4),
      );
      return [];
    }
    const descriptorFile = layout.configFolder + DESCRIPTOR_FILE;
    const { configResources } = this.descriptor;
    if (configResources) {
      const { names, location } = configResources;
      return names.map((name) =>
        this.#reporting(location, () =>
          state.resources.require(state.properties.expand(name).text, descriptorFile),
        ),
      );
    }
    const main = layout.configFolder + MAIN_CONFIG[kind];
    return this.#reporting(startOf(main), () => this.#defaultConfigs(main)) ?? [];
  }

  logLevels(): LogLevels {
    const { files, layout, state } = this;
    const named = this.descriptor.logConfigFile;
    const find = (): Resource | undefined => {
      if (named) return state.resources.require(named.name);
      for (const file of LOG_CONFIG_FILES.flatMap((name) =>
        layout.resourceFolders.map((folder) => folder + name),
      )) {
        const bytes = files.read(file);
        if (bytes) return { file, bytes };
      }
      return undefined;
    };
    // Mule too runs an application whose logging is misconfigured.
    const warn = (fault: ConfigError): void =>
      state.diagnostics.warning(fault, named?.location ?? startOf(DESCRIPTOR_FILE));
    try {
      const found = find();
      return found ? readLogLevels(found, (text) => state.properties.expand(text, true).text, warn) : {};
    } catch (error) {
      warn(asConfigError(error));
      return {};
    }
  }

  /** Studio writes `config.resources` when it packages a project, from every Mule file in the folder. */
  #defaultConfigs(main: string): Resource[] {
    const { files, layout } = this;
    const listed = layout.isSourceProject ? files.list(layout.configFolder, /\.xml$/) : [];
    const candidates = new Set([main, ...listed.map((name) => path.posix.join(layout.configFolder, name))]);
    const found = Array.from(candidates).flatMap((file) => {
      const bytes = files.read(file);
      return bytes && (file === main || /<([\w-]+:)?mule[\s>]/.test(decodeSavedText(bytes)))
        ? [{ file, bytes }]
        : [];
    });
    if (found.length > 0) return found;
    const others = files
      .list('', /^[^/]+\.xml$/)
      .filter((name) => !/^(pom|mule-project|log4j2?)\.xml$/.test(name));
    throw new ConfigError('missing-file', `There is no ${main}`, {
      suggestion: `Add one, or name the configuration files in ${DESCRIPTOR_FILE}: config.resources=${others.join(',') || 'FILE.xml'}`,
    });
  }

  #reporting<T>(location: Location, work: () => T): T | undefined {
    try {
      return work();
    } catch (error) {
      this.state.diagnostics.error(asConfigError(error), location);
      return undefined;
    }
  }
}

export function startOf(file: string): Location {
  return { file, line: 1, column: 1 };
}
