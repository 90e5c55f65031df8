import type { Resource, Resources } from '../config/resources.js';

/** Properties are defined first, since they may name imports, and property files are read last. */
export const RESOLVE_STAGES = ['define', 'import', 'load'] as const;

export interface PropertyFileOptions {
  /** Lower goes first. Equal ones go in document order. */
  readonly order: number;
  /** A placeholder with no value stays as it is, instead of failing the deployment. */
  readonly ignoreUnresolvable: boolean;
}

/** What an element may do in the resolve step. A `ConfigError` that it throws is reported at the element. */
export interface ResolveScope {
  /** The file that the element stands in. */
  readonly file: string;
  readonly resources: Resources;
  /** The attribute's text, with the placeholders replaced. */
  attribute(name: string): string | undefined;
  /** The attribute's text as written, for a value whose placeholders are replaced where it is used. */
  rawAttribute(name: string): string | undefined;
  defineProperty(name: string, value: string): void;
  addPropertyFile(properties: ReadonlyMap<string, string>, options: PropertyFileOptions): void;
  importConfig(resource: Resource): Promise<void>;
}

export interface ResolveHook {
  readonly stage: (typeof RESOLVE_STAGES)[number];
  run(scope: ResolveScope): void | Promise<void>;
}
