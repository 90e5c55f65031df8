import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

/** Defers loading a package to its first use, so that an application pays only for what it needs. */
export function lazyRequire<T>(packageName: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= require(packageName) as T);
}
