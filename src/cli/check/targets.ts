import fs from 'node:fs';
import path from 'node:path';
import {
  type ArtifactKind,
  DESCRIPTOR_FILE,
  holdsDomainConfig,
  MAIN_CONFIG,
} from '../../config/descriptor.js';

/** One application or domain to check. */
export interface Target {
  /** As the report shows it. */
  readonly path: string;
  readonly name: string;
  /** A folder, or an archive. */
  readonly source: string;
  /** Set when one file was asked for that is not part of an application. */
  readonly configResources?: readonly string[];
}

const MARKERS = [
  DESCRIPTOR_FILE,
  MAIN_CONFIG.app,
  MAIN_CONFIG.domain,
  'mule-artifact.json',
  'src/main/app',
  'src/main/mule',
  'src/main/domain',
];
const MAX_SEARCH_DEPTH = 4;

const isFolder = (file: string): boolean =>
  fs.statSync(file, { throwIfNoEntry: false })?.isDirectory() ?? false;
const isProject = (folder: string): boolean =>
  MARKERS.some((marker) => fs.existsSync(path.join(folder, marker)));

export function kindOf(folder: string): ArtifactKind {
  return holdsDomainConfig(folder) ? 'domain' : 'app';
}

export function wholeTarget(given: string): Target {
  return { path: given, name: path.basename(path.resolve(given), '.zip'), source: path.resolve(given) };
}

/** A path is an application, an archive, a configuration file, or a folder that holds applications. */
export function findTargets(given: string): Target[] {
  if (!isFolder(given))
    return [given.endsWith('.zip') || !fs.existsSync(given) ? wholeTarget(given) : fileTarget(given)];
  const found = projectsIn(given, 0);
  return (found.length > 0 ? found : [given]).map(wholeTarget);
}

function projectsIn(folder: string, depth: number): string[] {
  if (isProject(folder)) return [folder];
  if (depth === MAX_SEARCH_DEPTH) return [];
  const names = fs.readdirSync(folder).filter((name) => !/^(\.|node_modules$|target$)/.test(name));
  return names.sort().flatMap((name) => {
    const entry = path.join(folder, name);
    if (isFolder(entry)) return projectsIn(entry, depth + 1);
    return name.endsWith('.zip') && (depth === 0 || /^(apps|domains)$/.test(path.basename(folder)))
      ? [entry]
      : [];
  });
}

/** A file that its application lists is checked with the rest of it, since it may refer to the other files. */
function fileTarget(given: string): Target {
  const file = path.resolve(given);
  const folder = path.dirname(file);
  const root = /^(.*)[/\\]src[/\\]main[/\\](?:app|mule|domain)(?:[/\\]|$)/.exec(folder)?.[1] ?? folder;
  const descriptor = path.join(folder, DESCRIPTOR_FILE);
  const isListed =
    fs.existsSync(descriptor) &&
    fs
      .readFileSync(descriptor, 'latin1')
      .split(/[\s=,]/)
      .includes(path.basename(file));
  const configResources = isListed ? undefined : [path.relative(root, file)];
  return { path: given, name: path.basename(root), source: root, configResources };
}

/** Looks in the server's home, in the home that the application lies in, and beside the application. */
export function findDomain(name: string, application: string, homeDomains: string): string | undefined {
  const places = [homeDomains, path.join(application, '../../domains'), path.dirname(application)];
  return places.map((place) => path.join(place, name)).find((folder) => kindOf(folder) === 'domain');
}
