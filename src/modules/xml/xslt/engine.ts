import type { LinkedFile } from '../linked-files.js';

/** A stylesheet and all that it may read. */
export interface StylesheetFiles {
  /** The principal one comes first. */
  readonly modules: readonly LinkedFile[];
  /** The texts that `document()` and its like may read, by the name that the stylesheet gives. */
  readonly documents: ReadonlyMap<string, string>;
}

export interface XsltRun {
  /** Well-formed, and with no DOCTYPE. */
  readonly source: string;
  readonly parameters: ReadonlyMap<string, unknown>;
  readonly charset: string;
  /** Takes the text of each `xsl:message`. */
  readonly log: (text: string) => void;
}

export interface Stylesheet {
  /** Loads what the first message would otherwise wait for. */
  warmUp(): void;
  /** Gives the serialised result, or throws a `JavaException`. */
  transform(run: XsltRun): string;
}

/** An XSLT processor. A fault in a stylesheet, or the lack of the processor, is a `ConfigError`. */
export interface XsltEngine {
  compile(files: StylesheetFiles, cacheFolder: string | undefined): Promise<Stylesheet>;
}
