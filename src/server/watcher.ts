import path from 'node:path';
import type { Input } from '../config/inputs.js';

export interface Watch {
  close(): Promise<void>;
}

export interface WatchListener {
  changed(): void;
  failed(error: unknown): void;
}

async function watch(
  folder: string,
  isWanted: (relative: string) => boolean,
  depth: number | undefined,
  listener: WatchListener,
): Promise<Watch> {
  const chokidar = await import('chokidar');
  const relativeOf = (file: string): string => path.relative(folder, file).replaceAll(path.sep, '/');
  const watcher = chokidar.watch(folder, {
    depth,
    ignoreInitial: true,
    ignorePermissionErrors: true,
    atomic: false,
    ignored: (file) => relativeOf(file) !== '' && !isWanted(relativeOf(file)),
  });
  watcher.on('all', () => listener.changed()).on('error', (error) => listener.failed(error));
  // chokidar drops a change that follows another within 50 ms, but still passes on the raw event.
  watcher.on('raw', (_event, name) => {
    if (name && path.extname(name) !== '') listener.changed();
  });
  await new Promise<void>((resolve) => watcher.once('ready', resolve).once('error', () => resolve()));
  return watcher;
}

/** The entries of `apps/` or `domains/`, and nothing inside them. */
export function watchEntries(folder: string, listener: WatchListener): Promise<Watch> {
  return watch(folder, (name) => !name.startsWith('.'), 0, listener);
}

/** Only what a deployment read or looked for, so that data which flows through the folder costs nothing. */
export function watchInputs(
  folder: string,
  inputs: readonly Input[],
  listener: WatchListener,
): Promise<Watch> {
  const wanted = new Set(inputs.flatMap((input) => withAncestors(input.path)));
  const listings = inputs.flatMap(({ path: below, listing }) =>
    listing && below ? [{ below, pattern: new RegExp(listing) }] : [],
  );
  const isListed = (name: string): boolean =>
    !name.includes('node_modules') &&
    listings.some(
      ({ below, pattern }) =>
        name.startsWith(below) && (path.extname(name) === '' || pattern.test(name.slice(below.length))),
    );
  return watch(folder, (name) => wanted.has(name) || isListed(name), undefined, listener);
}

function withAncestors(file: string): string[] {
  const parts = file.split('/').filter(Boolean);
  return parts.map((_, index) => parts.slice(0, index + 1).join('/'));
}
