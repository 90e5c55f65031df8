import path from 'node:path';
import type { Message as CompilerMessage, Loader, Plugin } from 'esbuild';
import { ConfigError } from '../base/config-error.js';
import type { Diagnostics } from '../config/diagnostics.js';
import type { Resources } from '../config/resources.js';
import { decodeSavedText } from '../payload/charset.js';

export const CLASS_EXTENSIONS = ['.ts', '.mts', '.cts', '.js', '.mjs', '.cjs'] as const;

export interface CompileOptions {
  /** The absolute path of each class's file, by class name. */
  readonly classes: ReadonlyMap<string, string>;
  readonly appHome: string;
  /** Where the result will be loaded from. Its source map is relative to that. */
  readonly outputFile: string;
  readonly resources: Resources;
  readonly diagnostics: Diagnostics;
  /** Hears of each import between two files. */
  readonly onImport: (importer: string, imported: string) => void;
}

/**
 * Bundles the classes, so that they share the modules that they import. The result is a CommonJS module that exports
 * `(require) => Map<className, () => exports>`. No class runs until it is asked for.
 */
export async function compileClasses(options: CompileOptions): Promise<string | undefined> {
  const { classes, appHome, outputFile, diagnostics } = options;
  const esbuild = await import('esbuild');
  const entries = Array.from(
    classes,
    ([name, file]) => `[${JSON.stringify(name)}, () => require(${JSON.stringify(file)})]`,
  );
  try {
    const { outputFiles } = await esbuild.build({
      stdin: { contents: `module.exports = new Map([${entries.join(',')}]);` },
      banner: { js: 'module.exports = (require) => { const module = {};' },
      footer: { js: 'return module.exports; };' },
      bundle: true,
      write: false,
      outfile: outputFile,
      format: 'cjs',
      platform: 'node',
      target: 'node20',
      keepNames: true,
      sourcemap: 'inline',
      sourcesContent: false,
      supported: { 'dynamic-import': false },
      logLevel: 'silent',
      plugins: [readThroughResources(options)],
    });
    return outputFiles[0]?.text;
  } catch (error) {
    if (!(error instanceof Error && 'errors' in error)) throw error;
    for (const { text, location } of error.errors as CompilerMessage[]) {
      const file = location ? shownPath(appHome, path.resolve(location.file)) : 'classes';
      const place = { file, line: location?.line ?? 1, column: (location?.column ?? 0) + 1 };
      diagnostics.error(new ConfigError('compile-error', text), place);
    }
    return undefined;
  } finally {
    // The compiler is a child process, which would otherwise stay for the life of the application.
    await esbuild.stop();
  }
}

function shownPath(appHome: string, file: string): string {
  const relative = path.relative(appHome, file);
  return relative.startsWith('..') ? file : relative.replaceAll(path.sep, '/');
}

/** Makes each imported file a part of the snapshot. Packages stay outside, and are loaded by Node. */
function readThroughResources({ resources, diagnostics, onImport }: CompileOptions): Plugin {
  return {
    name: 'application-files',
    setup(build) {
      build.onResolve({ filter: /./ }, ({ path: wanted, importer }) => {
        if (!wanted.startsWith('.') && !path.isAbsolute(wanted)) return { path: wanted, external: true };
        const base = path.resolve(path.dirname(importer), wanted);
        const candidates = [
          base,
          base.replace(/\.([cm]?)js$/, '.$1ts'),
          ...CLASS_EXTENSIONS.map((extension) => base + extension),
          ...CLASS_EXTENSIONS.map((extension) => path.join(base, `index${extension}`)),
        ];
        const found = candidates.find((candidate) => resources.find(`file:${candidate}`));
        if (found) onImport(importer, found);
        return found
          ? { path: found }
          : { errors: [{ text: `The imported file "${wanted}" does not exist` }] };
      });
      build.onLoad({ filter: /./ }, ({ path: absolute }) => {
        const { file, bytes } = resources.require(`file:${absolute}`);
        const contents = decodeSavedText(bytes);
        diagnostics.quoteFrom(file, contents);
        return { contents, loader: loaderFor(file) };
      });
    },
  };
}

function loaderFor(file: string): Loader {
  if (file.endsWith('.json')) return 'json';
  return file.endsWith('ts') ? 'ts' : 'js';
}
