import path from 'node:path';
import { ConfigError } from '../base/config-error.js';
import { isInside } from '../base/paths.js';
import type { Layout } from './descriptor.js';
import { type ProjectFiles, readConfigFile } from './project-files.js';

export interface Resource {
  /** As diagnostics name it: relative to the application's folder, or absolute if it lies outside. */
  readonly file: string;
  readonly bytes: Buffer;
}

export interface ResourcesOptions {
  readonly files: ProjectFiles;
  readonly layout: Layout;
  readonly appHome: string;
  /** The server's own part of the class path. These files are read where they are, and are in no snapshot. */
  readonly sharedFolders: readonly string[];
  readonly parent?: Resources | undefined;
}

/** Finds the files that a configuration names, in the places where Mule's class path has them. */
export class Resources {
  readonly #options: ResourcesOptions;

  constructor(options: ResourcesOptions) {
    this.#options = options;
  }

  /**
   * For use while loading, so that the file is watched and is part of the snapshot. `name` may start with
   * `classpath:` or `file:`. With neither, a file beside `besides` is preferred.
   */
  find(name: string, besides?: string): Resource | undefined {
    const { layout, sharedFolders, parent } = this.#options;
    const [, scheme, rest = ''] =
      /^(?:(classpath\*?|file):)?(.*)$/s.exec(name.trim().replaceAll('\\', '/')) ?? [];
    if (/^https?:\/\//.test(rest)) {
      throw new ConfigError('unsupported-attribute', 'Configuration is never fetched over the network', {
        suggestion: 'Put the file in the application, or on the disk of the server.',
      });
    }
    if (scheme === 'file') return this.#read(path.resolve(rest.replace(/^\/\/(?=\/)/, '')));
    const relative = rest.replace(/^\/+/, '');
    const candidates = [
      ...(besides && !scheme ? [path.posix.join(path.posix.dirname(besides), relative)] : []),
      ...layout.resourceFolders.map((folder) => folder + relative),
      ...sharedFolders.map((folder) => path.join(folder, relative)),
      ...(scheme ? [] : [path.resolve(rest)]),
    ];
    for (const candidate of candidates) {
      const found = this.#read(candidate);
      if (found) return found;
    }
    return parent?.find(name);
  }

  require(name: string, besides?: string): Resource {
    const found = this.find(name, besides);
    if (found) return found;
    const folders = this.#options.layout.resourceFolders
      .slice(0, 2)
      .map((folder) => folder || "the application's folder");
    throw new ConfigError('missing-file', `The file "${name}" does not exist`, {
      suggestion: name.startsWith('file:') ? undefined : `It was looked for in ${folders.join(' and ')}.`,
    });
  }

  /** The folders of the class path as they are on the disk now, for files that are named only at run time. */
  get liveFolders(): string[] {
    const { layout, appHome, sharedFolders, parent } = this.#options;
    const own = layout.resourceFolders.map((folder) => path.join(appHome, folder));
    return [...own, ...sharedFolders, ...(parent?.liveFolders ?? [])];
  }

  #read(name: string): Resource | undefined {
    const { appHome, files } = this.#options;
    const absolute = path.resolve(appHome, name);
    const isOwn = isInside(appHome, absolute);
    const file = isOwn ? path.relative(appHome, absolute).replaceAll(path.sep, '/') : absolute;
    const bytes = isOwn ? files.read(file) : readConfigFile(absolute, absolute);
    return bytes && { file, bytes };
  }
}
