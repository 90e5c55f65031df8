import type { Location } from '../../base/location.js';
import type { Resource } from '../../config/resources.js';
import { decodeXml } from '../../config/xml-encoding.js';
import {
  escapeAttribute,
  parseXml,
  type XmlDocument,
  type XmlElement,
  XmlParseError,
} from '../../payload/xml/index.js';
import { type BuildContext, ConfigError } from '../../sdk/index.js';

/* Stylesheets and schemas, with the files that they include. All are read at deployment, from the class path. */

export interface SourceText {
  readonly text: string;
  /** Where the text starts. */
  readonly location: Location;
}

export interface LinkedFile extends SourceText {
  /** What the other files of the set call it, once their links are rewritten. */
  readonly name: string;
  readonly tree: XmlDocument;
}

export interface LinkRules {
  readonly namespace: string;
  /** The children of the root that name another file. */
  readonly elements: readonly string[];
  readonly attribute: string;
  readonly extension: string;
}

const MAX_FILES = 1000;

export function sourceOf({ file, bytes }: Resource): SourceText {
  return { text: decodeXml(bytes, file), location: { file, line: 1, column: 1 } };
}

export function locateLine({ location }: SourceText, line: number, column = 1): Location {
  return { file: location.file, line: location.line + line - 1, column };
}

export function parseSource(source: SourceText): XmlDocument {
  try {
    return parseXml(source.text);
  } catch (error) {
    if (!(error instanceof XmlParseError)) throw error;
    const location = locateLine(source, error.lineNumber, error.columnNumber);
    throw new ConfigError('malformed-xml', `The XML is malformed: ${error.reason}`, { location });
  }
}

/** Expands the entities of the DOCTYPE and drops it. Every line keeps its number. */
export function withoutDoctype(text: string): string {
  const doctype = /<!DOCTYPE[^[>]*(?:\[[\s\S]*?\]\s*)?>/.exec(text)?.[0];
  if (!doctype || /<[^?!]/.test(text.slice(0, text.indexOf(doctype)))) return text;
  const expanded = (name: string): string =>
    escapeAttribute(parseXml(`${doctype}<a>&${name};</a>`).textContent).replaceAll("'", '&apos;');
  return text
    .replace(doctype, doctype.replace(/[^\n]/g, ''))
    .replace(/<!\[CDATA\[[\s\S]*?\]\]>|<!--[\s\S]*?-->|&([^#;&\s]+);/g, (match, name?: string) =>
      name ? expanded(name) : match,
    );
}

/** The roots come first. A library that is given these texts needs no other file. */
export function gatherLinkedFiles(
  roots: readonly SourceText[],
  rules: LinkRules,
  { resources }: BuildContext,
): LinkedFile[] {
  const sources = [...roots];
  const nameAt = (index: number): string => `part-${index}.${rules.extension}`;
  const nameOf = (href: string, from: SourceText): string => {
    const resource = resources.require(href, from.location.file);
    const known = sources.findIndex(({ location }) => location.file === resource.file);
    if (sources.length >= MAX_FILES)
      throw new ConfigError('limit-exceeded', `More than ${MAX_FILES} files are included`);
    return nameAt(known < 0 ? sources.push(sourceOf(resource)) - 1 : known);
  };
  const relinked = (text: string, link: XmlElement, from: SourceText): string => {
    const href = link.getAttribute(rules.attribute);
    if (href === null) return text;
    const before = `<${quoted(link.nodeName)}\\s(?:[^<>]*?\\s)?${rules.attribute}\\s*=\\s*["']`;
    const pattern = new RegExp(`(${before})${quoted(escapeAttribute(href))}(?=["'])`, 'g');
    try {
      return text.replace(pattern, `$1${nameOf(href, from)}`);
    } catch (error) {
      if (!(error instanceof ConfigError) || error.details.location) throw error;
      const line = text.slice(0, Math.max(0, text.search(pattern))).split('\n').length;
      throw new ConfigError(error.code, error.message, {
        ...error.details,
        location: locateLine(from, line),
      });
    }
  };
  const files: LinkedFile[] = [];
  // The list grows as links are followed.
  for (const [index, source] of sources.entries()) {
    const tree = parseSource(source);
    const links = (tree.documentElement?.children ?? []).filter(
      ({ namespaceURI, localName }) => namespaceURI === rules.namespace && rules.elements.includes(localName),
    );
    const text = links.reduce(
      (current, link) => relinked(current, link, source),
      withoutDoctype(source.text),
    );
    files.push({ ...source, name: nameAt(index), text, tree });
  }
  return files;
}

function quoted(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
}
