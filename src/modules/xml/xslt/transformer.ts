import path from 'node:path';
import type { XmlElement as ConfigElement } from '../../../config/xml-element.js';
import { isXmlInput } from '../../../languages/xpath/object-tree.js';
import { decodeSavedText, encode } from '../../../payload/charset.js';
import { escapeAttribute } from '../../../payload/xml/index.js';
import {
  andThen,
  BEAN,
  type BuildContext,
  ConfigError,
  child,
  noEffect,
  optional,
  resource,
  transformer,
  unsupported,
} from '../../../sdk/index.js';
import { CONTEXT_PROPERTIES, evaluateProperties } from '../context-properties.js';
import {
  gatherLinkedFiles,
  type LinkedFile,
  type LinkRules,
  parseSource,
  type SourceText,
  sourceOf,
  withoutDoctype,
} from '../linked-files.js';
import {
  addDomConverters,
  POOL_ATTRIBUTES,
  plainTextOf,
  wantsText,
  XML_ATTRIBUTES,
  xmlTransform,
} from '../xml-transformer.js';
import { saxonEngine } from './saxon.js';

const LINKS: LinkRules = {
  namespace: 'http://www.w3.org/1999/XSL/Transform',
  elements: ['include', 'import'],
  attribute: 'href',
  extension: 'xsl',
};
const READ_CALL =
  /\b(doc(?:ument)?|unparsed-text(?:-lines)?|json-doc)(?:-available)?\(\s*(?:'([^']+)'|"([^"]+)")\s*[,)]/g;

/** A property of the application. Asking for a bean would run the user's code. */
function propertyNamed(name: string, context: BuildContext): string | undefined {
  const value = context.find(name, BEAN) ? undefined : context.environment.lookup(name);
  return typeof value === 'string' ? value : undefined;
}

function usesNamespace(element: ConfigElement, uri: string): boolean {
  const isOwn = element.namespace === uri && element.qualifiedName === element.name;
  return isOwn || element.children.some((inner) => usesNamespace(inner, uri));
}

/** Declares on the stylesheet the prefixes of the configuration that it uses. Any other would end up in its output. */
function withInheritedNamespaces({ markup, namespaces }: ConfigElement, root: ConfigElement): string {
  const tagPattern = new RegExp(
    `<!--[\\s\\S]*?-->|(<${root.qualifiedName})((?:[^>"']|"[^"]*"|'[^']*')*)>`,
    'g',
  );
  const found = Array.from(markup.matchAll(tagPattern)).find(([, opening]) => opening);
  if (!found) return markup;
  let declarations = '';
  for (const [prefix, uri] of namespaces) {
    const name = prefix ? `xmlns:${prefix}` : 'xmlns';
    const isUsed = prefix
      ? new RegExp(`(?<![\\w.-])${prefix}:[\\p{L}_*]`, 'u').test(markup)
      : usesNamespace(root, uri);
    const isDeclared = new RegExp(`\\s${name}\\s*=`).test(found[2] ?? '');
    if (isUsed && !isDeclared && prefix !== 'xml') declarations += ` ${name}="${escapeAttribute(uri)}"`;
  }
  const at = found.index + (found[1]?.length ?? 0);
  return markup.slice(0, at) + declarations + markup.slice(at);
}

const xsltText = child('xslt-text', {
  doc: 'The stylesheet, as elements or in a CDATA section.',
  foreignContent: true,
  build(_, context): SourceText {
    const { element } = context;
    const [root] = element.children;
    const written = root ? withInheritedNamespaces(element, root) : element.text.value;
    const text = written.trimStart().replace(/\$\{([\w.-]+)\}/g, (match, name: string) => {
      const value = propertyNamed(name, context);
      return value === undefined ? match : escapeAttribute(value);
    });
    const start = element.text.locate(0);
    const skippedLines = written.slice(0, written.length - written.trimStart().length).split('\n').length - 1;
    return { text, location: { ...start, line: start.line + skippedLines } };
  },
});

/** The files that a stylesheet names in a literal. No other can be read, so a message cannot choose one. */
function documentsNamedIn(modules: readonly LinkedFile[], { resources }: BuildContext): Map<string, string> {
  const documents = new Map<string, string>();
  for (const { text, location } of modules) {
    for (const [, call = '', inSingle, inDouble] of text
      .replace(/<!--[\s\S]*?-->/g, '')
      .matchAll(READ_CALL)) {
      const name = inSingle ?? inDouble ?? '';
      const found = resources.find(name, location.file);
      if (!found) continue;
      const source = call.startsWith('doc') ? sourceOf(found) : undefined;
      if (source) parseSource(source);
      const content = source ? withoutDoctype(source.text) : decodeSavedText(found.bytes);
      if ((documents.get(name) ?? content) !== content) {
        throw new ConfigError(
          'invalid-file',
          `Two parts of the stylesheet mean different files by "${name}"`,
          { location },
        );
      }
      documents.set(name, content);
    }
  }
  return documents;
}

export const xsltTransformer = transformer('xslt-transformer', {
  doc: 'Applies an XSLT 1, 2 or 3 stylesheet. The result is bytes, unless there is a `returnClass`. It needs the optional SaxonJS.',
  attributes: {
    ...XML_ATTRIBUTES,
    ...POOL_ATTRIBUTES,
    'xsl-file': resource('The file that holds the stylesheet.').map(sourceOf),
    transformerFactoryClass: noEffect('Every stylesheet runs on SaxonJS.'),
    'uriResolver-ref': unsupported('Files are found beside the stylesheet, or on the class path.'),
  },
  children: { inline: optional(xsltText), properties: CONTEXT_PROPERTIES },
  accepts: isXmlInput,
  produces: 'same',
  async build(config, context) {
    const { 'xsl-file': fromFile, inline, properties, returnClass } = config;
    const source = fromFile ?? inline;
    if (!source || (fromFile && inline)) {
      throw new ConfigError('invalid-value', '<xslt-transformer> needs either xsl-file or <xslt-text>');
    }
    const modules = gatherLinkedFiles([source], LINKS, context);
    const dataFolder = propertyNamed('mule.working.dir', context);
    const stylesheet = await saxonEngine.compile(
      { modules, documents: documentsNamedIn(modules, context) },
      dataFolder && path.join(dataFolder, 'xslt'),
    );
    context.manage({ reach: 'internal', prepare: () => stylesheet.warmUp() });
    addDomConverters(context);
    const logger = context.environment.logger('org.mule.module.xml.transformer.XsltTransformer');
    const log = (text: string): void => logger.info(text);
    return xmlTransform(config, (payload, { input, output }, event) =>
      andThen(evaluateProperties(properties, event), (parameters) => {
        const result = stylesheet.transform({
          source: plainTextOf(payload, input).text,
          parameters,
          charset: output,
          log,
        });
        return wantsText(returnClass) ? result : encode(result, output);
      }),
    );
  },
});
