import type { Resource, Resources } from '../config/resources.js';
import type { XmlAttribute, XmlElement } from '../config/xml-element.js';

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
  readonly element: XmlElement;
  /** The value that the placeholder `${name}` has so far. */
  property(name: string): string | undefined;
  /** A text from inside the element, with the placeholders replaced. */
  expand(value: XmlAttribute | XmlElement): string;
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
  /** Runs as soon as the element is read, and gives the elements that stand in its place. */
  rewrite?(scope: ResolveScope): readonly XmlElement[];
  run?(scope: ResolveScope): void | Promise<void>;
}
