import type * as FastXmlParser from 'fast-xml-parser';
import type * as Saxes from 'saxes';
import { ConfigError } from '../base/config-error.js';
import { messageOf } from '../base/errors.js';
import { lazyRequire } from '../base/lazy-require.js';
import { LineIndex } from '../base/location.js';
import type { XmlAttribute, XmlElement, XmlValue } from './xml-element.js';
import { Entities } from './xml-entities.js';

// The CommonJS builds are single files, and load several times faster.
const fastXmlParser = lazyRequire<typeof FastXmlParser>('fast-xml-parser');
const saxes = lazyRequire<typeof Saxes>('saxes');

const MAX_DEPTH = 100;
const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';

/** A node of fast-xml-parser's ordered output. Every element is renamed, since it refuses names like `constructor`. */
interface ParsedNode {
  readonly element?: ParsedNode[];
  readonly '#text'?: string;
  readonly '#cdata'?: ParsedNode[];
  readonly [metaData: symbol]: { startIndex: number; endIndex: number } | undefined;
}

/** Reads a document into located elements. A fault is a `ConfigError` with its location. */
export function readXml(source: string, file: string): XmlElement {
  const text = source.replace(/\r\n?/g, '\n');
  const lines = new LineIndex(file, text);
  const entities = new Entities(lines);
  const rootStart = checkWellFormed(text, lines, entities);
  const { XMLParser } = fastXmlParser();
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
    cdataPropName: '#cdata',
    trimValues: false,
    parseTagValue: false,
    processEntities: false,
    ignorePiTags: true,
    maxNestedTags: MAX_DEPTH + 1,
    // For <a/>, the name that arrives here still has its slash, which is how the parser knows the tag is empty.
    transformTagName: (name) => (name.endsWith('/') ? 'element/' : 'element'),
  });
  // The prolog is blanked out, so that offsets hold and the DOCTYPE is not read a second time.
  const nodes = parser.parse(
    ' '.repeat(rootStart) + withEmptyInstructions(text.slice(rootStart)),
  ) as ParsedNode[];
  const builder = new TreeBuilder(text, lines, entities, XMLParser.getMetaDataSymbol() as symbol);
  return builder.element(nodes.find((node) => node.element) ?? {}, new Map([['xml', XML_NAMESPACE]]));
}

/** fast-xml-parser reads a quote in a processing instruction as the start of a value. */
function withEmptyInstructions(text: string): string {
  return text.replace(/<!\[CDATA\[[\s\S]*?\]\]>|<!--[\s\S]*?-->|<\?[\s\S]*?\?>/g, (match) =>
    match.startsWith('<?') ? `<?p${' '.repeat(match.length - 5)}?>` : match,
  );
}

/** fast-xml-parser accepts much that is not XML, so a strict parser goes first. Returns the root's offset. */
function checkWellFormed(text: string, lines: LineIndex, entities: Entities): number {
  const parser = new (saxes().SaxesParser)({ xmlns: true });
  const open: { name: string; start: number }[] = [];
  let lastClosed: (typeof open)[number] | undefined;
  let rootStart: number | undefined;
  parser.on('doctype', (doctype) => {
    for (const name of entities.declare(doctype)) parser.ENTITIES[name] ??= '';
  });
  parser.on('opentagstart', ({ name }) => {
    const start = text.lastIndexOf('<', parser.position - 1);
    rootStart ??= start;
    if (open.push({ name, start }) <= MAX_DEPTH) return;
    const location = lines.locate(start);
    throw new ConfigError('limit-exceeded', `Elements are nested past the limit of ${MAX_DEPTH}`, {
      location,
    });
  });
  parser.on('closetag', () => {
    lastClosed = open.pop();
  });
  try {
    parser.write(text).close();
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    const reason = messageOf(error).replace(/^\d+:\d+: /, '');
    const unclosed = reason.startsWith('unexpected close tag') ? lastClosed : undefined;
    const ampersand = bareAmpersand(text, parser.position);
    if (ampersand !== undefined) {
      throw new ConfigError('malformed-xml', 'This "&" starts no entity', {
        location: lines.locate(ampersand),
        suggestion: 'Write it as &amp;',
      });
    }
    throw new ConfigError('malformed-xml', `The XML is malformed: ${reason}`, {
      location: lines.locate(Math.max(0, Math.min(parser.position, text.length) - 1)),
      suggestion:
        unclosed && `<${unclosed.name}> on line ${lines.locate(unclosed.start).line} is still open.`,
    });
  }
  return rootStart ?? 0;
}

/** The parser reads on from a bare ampersand to the next semicolon, so its own position is far from the cause. */
function bareAmpersand(text: string, end: number): number | undefined {
  const skippedOrBare =
    /<!\[CDATA\[[\s\S]*?(?:\]\]>|$)|<!--[\s\S]*?(?:-->|$)|<\?[\s\S]*?(?:\?>|$)|&(?![#\w.:-]+;)/g;
  for (const match of text.matchAll(skippedOrBare)) {
    if (match.index >= end) break;
    if (match[0] === '&') return match.index;
  }
  return undefined;
}

class TreeBuilder {
  constructor(
    private readonly text: string,
    private readonly lines: LineIndex,
    private readonly entities: Entities,
    private readonly metaData: symbol,
  ) {}

  element(node: ParsedNode, outerNamespaces: ReadonlyMap<string, string>): XmlElement {
    const { startIndex = 0, endIndex = 0 } = node[this.metaData] ?? {};
    const tag = this.startTag(startIndex);
    const declarations = tag.attributes.filter(({ qualifiedName }) => /^xmlns(:|$)/.test(qualifiedName));
    const declared = declarations.map(({ qualifiedName, value }) => [qualifiedName.slice(6), value] as const);
    const namespaces = declared.length > 0 ? new Map([...outerNamespaces, ...declared]) : outerNamespaces;
    const content = node.element ?? [];
    return {
      ...resolveName(tag.qualifiedName, namespaces, namespaces.get('') ?? ''),
      location: this.lines.locate(startIndex),
      attributes: tag.attributes
        .filter((attribute) => !declarations.includes(attribute))
        .map((attribute) => ({ ...attribute, ...resolveName(attribute.qualifiedName, namespaces, '') })),
      children: content.filter((child) => child.element).map((child) => this.element(child, namespaces)),
      text: this.ownText(content, tag.end),
      markup: this.text.slice(tag.end, Math.max(tag.end, this.text.lastIndexOf('<', endIndex - 1))),
      namespaces,
    };
  }

  /** fast-xml-parser gives no positions for attributes, and does not normalise their white space. */
  private startTag(start: number): {
    qualifiedName: string;
    attributes: Omit<XmlAttribute, 'namespace' | 'name'>[];
    end: number;
  } {
    const namePattern = /[^\s/>]+/y;
    namePattern.lastIndex = start + 1;
    const qualifiedName = namePattern.exec(this.text)?.[0] ?? '';
    const pattern = /(\s+)([^\s=/>]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/y;
    let position = namePattern.lastIndex;
    pattern.lastIndex = position;
    const attributes = [];
    for (let match = pattern.exec(this.text); match; match = pattern.exec(this.text)) {
      const [, space = '', name = '', inDouble, inSingle] = match;
      const raw = inDouble ?? inSingle ?? '';
      position = pattern.lastIndex;
      const valueStart = position - 1 - raw.length;
      attributes.push({
        qualifiedName: name,
        location: this.lines.locate(match.index + space.length),
        value: this.entities.decode(raw.replace(/[\t\n]/g, ' '), valueStart),
        locate: (offset: number) => this.lines.locate(this.offsetInFile(valueStart, offset)),
      });
    }
    return { qualifiedName, attributes, end: this.text.indexOf('>', position) + 1 };
  }

  private ownText(content: readonly ParsedNode[], start: number): XmlValue {
    const pieces = content.map(
      (node) => node['#cdata']?.[0]?.['#text'] ?? this.entities.decode(node['#text'] ?? '', start),
    );
    return {
      value: pieces.join(''),
      locate: (offset) => this.lines.locate(this.offsetInFile(start, offset)),
    };
  }

  /** Walks `count` decoded characters on from `start`, over entities, comments and CDATA markers. */
  private offsetInFile(start: number, count: number): number {
    let position = start;
    let inCdata = false;
    for (let left = count; position < this.text.length; ) {
      const marker: string = inCdata ? ']]>' : '<![CDATA[';
      if (this.text.startsWith(marker, position)) {
        position += marker.length;
        inCdata = !inCdata;
      } else if (!inCdata && this.text.startsWith('<!--', position)) {
        position = this.text.indexOf('-->', position) + 3;
      } else if (left-- === 0) {
        break;
      } else {
        position =
          !inCdata && this.text[position] === '&' ? this.text.indexOf(';', position) + 1 : position + 1;
      }
    }
    return position;
  }
}

function resolveName(
  qualifiedName: string,
  namespaces: ReadonlyMap<string, string>,
  unprefixed: string,
): { qualifiedName: string; namespace: string; name: string } {
  const colon = qualifiedName.indexOf(':');
  const namespace = colon < 0 ? unprefixed : (namespaces.get(qualifiedName.slice(0, colon)) ?? '');
  return { qualifiedName, namespace, name: qualifiedName.slice(colon + 1) };
}
