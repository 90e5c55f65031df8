import { isXmlInput } from '../../languages/xpath/object-tree.js';
import {
  escapeText,
  parseXml,
  serializeXml,
  XmlElement,
  type XmlNode,
  XmlText,
} from '../../payload/xml/index.js';
import { NO_NAMESPACES, type Scope, startTag, withinCharset } from '../../payload/xml/serialize.js';
import { boolean, integer, noEffect, text, transformer } from '../../sdk/index.js';
import { reportingFailure } from './xml-transformer.js';

interface Format {
  readonly indent: string;
  readonly newline: string;
  readonly expandEmptyElements: boolean;
  readonly trimText: boolean;
  readonly padText: boolean;
}

function printText(node: XmlText, { trimText, padText }: Format): string {
  if (node.isCdata || !trimText) return serializeXml(node);
  const spaced = node.data.replace(/[ \t\r\n]+/g, ' ');
  const trimmed = spaced.replace(/^ | $/g, '');
  if (!padText || trimmed === '') return escapeText(trimmed);
  const before = node.previousSibling && spaced.startsWith(' ') ? ' ' : '';
  const after = node.nextSibling && spaced.endsWith(' ') ? ' ' : '';
  return before + escapeText(trimmed) + after;
}

function print(node: XmlNode, outer: Scope, margin: string, format: Format): string {
  if (node instanceof XmlText) return printText(node, format);
  if (!(node instanceof XmlElement)) return margin + serializeXml(node);
  const { tag, scope } = startTag(node, outer);
  const children = node.childNodes;
  if (children.length === 0 && !format.expandEmptyElements) return `${margin}${tag}/>`;
  const end = `</${node.nodeName}>`;
  const inner =
    node.getAttribute('xml:space') === 'preserve' ? { ...format, indent: '', trimText: false } : format;
  const innerMargin = inner === format ? margin + format.indent : '';
  const content = children.map((child) => print(child, scope, innerMargin, inner)).join('');
  const isOneLine = inner !== format || children.every((child) => child instanceof XmlText);
  return `${margin}${tag}>${content}${isOneLine ? '' : margin}${end}`;
}

export const prettyPrinter = transformer('xml-prettyprinter-transformer', {
  doc: 'Writes XML with one element on each line, indented.',
  attributes: {
    indentEnabled: boolean('Whether lines are indented.').default(true),
    indentSize: integer('The spaces of one level.', { max: 100 }).default(2),
    indentString: text('The text of one level, instead of spaces.'),
    newlines: boolean('Whether each element starts a line.').default(true),
    lineSeparator: text('What ends a line. By default it is a line feed.'),
    newLineAfterDeclaration: boolean('Whether a line ends after the XML declaration.').default(true),
    suppressDeclaration: boolean('Leaves the XML declaration out.').default(false),
    omitEncoding: boolean('Leaves the charset out of the XML declaration.').default(false),
    expandEmptyElements: boolean('Writes `<a></a>` instead of `<a/>`.').default(false),
    trimText: boolean('Trims text, and makes each run of white space one space.').default(true),
    padText: boolean('Keeps one space where trimmed text had some beside an element.').default(true),
    newLineAfterNTags: noEffect('It applies only to HTML.'),
    XHTML: noEffect('It applies only to HTML.'),
  },
  accepts: isXmlInput,
  produces: 'same',
  build(config) {
    const { lineSeparator = '\n', indentString = ' '.repeat(config.indentSize) } = config;
    const format = {
      ...config,
      indent: config.indentEnabled ? indentString : '',
      newline: config.newlines ? lineSeparator : '',
    };
    return reportingFailure((payload, charset) => {
      const encoding = config.omitEncoding ? '' : ` encoding="${charset}"`;
      const declaration = `<?xml version="1.0"${encoding}?>${config.newLineAfterDeclaration ? lineSeparator : ''}`;
      const nodes = parseXml(payload, charset).childNodes;
      const markup = nodes.map((node) => print(node, NO_NAMESPACES, format.newline, format)).join('');
      return (
        (config.suppressDeclaration ? '' : declaration) + withinCharset(markup, charset) + format.newline
      );
    });
  },
});
