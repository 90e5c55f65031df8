import { LineIndex } from '../../base/location.js';
import { stringOf } from '../../base/values.js';
import type { Resource } from '../../config/resources.js';
import { checkModern, compileModern, type ModernOptions } from '../../languages/xpath/modern-engine.js';
import { isXmlInput } from '../../languages/xpath/object-tree.js';
import { decodeSavedText } from '../../payload/charset.js';
import { parseXml, serializeXml, XmlNode } from '../../payload/xml/index.js';
import {
  andThen,
  ConfigError,
  child,
  optional,
  resource,
  text,
  transformer,
  unsupported,
} from '../../sdk/index.js';
import { CONTEXT_PROPERTIES, evaluateProperties } from './context-properties.js';
import { POOL_ATTRIBUTES, wantsText, XML_ATTRIBUTES, xmlTransform } from './xml-transformer.js';

const OPTIONS: ModernOptions = { language: 'XQuery', namespaces: new Map() };

/** The engine refuses these, though they state what it does anyway, or have no bearing on a list of nodes. */
const SETTINGS =
  /\bdeclare\s+(?:copy-namespaces\s+[\w-]+\s*,\s*inherit|boundary-space\s+strip|(?:ordering|construction)\s+\w+|option\s+\S+\s+(?:"[^"]*"|'[^']*'))\s*;/g;

/** The query as the engine takes it. Offsets stay as they are. */
function checkedQuery(written: string): string {
  const source = written.replace(SETTINGS, (setting) => setting.replace(/[^\n]/g, ' '));
  checkModern(source, OPTIONS);
  return source;
}

const xqueryText = child('xquery-text', {
  doc: 'The query, usually in a CDATA section.',
  content: text('The query.').code().required().map(checkedQuery),
  build: ({ content }) => content,
});

function checkedQueryIn({ file, bytes }: Resource): string {
  const source = decodeSavedText(bytes).replace(/\r\n?/g, '\n');
  try {
    return checkedQuery(source);
  } catch (error) {
    if (!(error instanceof ConfigError)) throw error;
    const location = new LineIndex(file, source).locate(error.details.offset ?? 0);
    throw new ConfigError(error.code, error.message, { location });
  }
}

function shaped(items: unknown[], returnClass: string | undefined): unknown {
  if (returnClass === undefined || /(List|Collection|\[\])$/.test(returnClass.replace('byte[]', '')))
    return items;
  if (items.length === 0) return null;
  if (!wantsText(returnClass) && !/byte\[\]|\[B|InputStream/.test(returnClass))
    return items.length > 1 ? items : items[0];
  // As XQuery serialises a sequence: with a space between neighbouring values that are no nodes.
  const spaced = (index: number): boolean => index > 0 && !(items[index - 1] instanceof XmlNode);
  return items
    .map((item, index) =>
      item instanceof XmlNode ? serializeXml(item) : (spaced(index) ? ' ' : '') + stringOf(item),
    )
    .join('');
}

export const xqueryTransformer = transformer('xquery-transformer', {
  doc: 'Runs an XQuery on XML, which is its `$document` and its context item. The result is a list, unless there is a `returnClass`.',
  attributes: {
    ...XML_ATTRIBUTES,
    ...POOL_ATTRIBUTES,
    'xquery-file': resource('The file that holds the query.').map(checkedQueryIn),
    'configuration-ref': unsupported("Saxon's Java configuration has no counterpart."),
  },
  children: { properties: CONTEXT_PROPERTIES, inline: optional(xqueryText) },
  accepts: isXmlInput,
  produces: 'same',
  build(config) {
    const { 'xquery-file': fromFile, inline, properties, returnClass } = config;
    const source = fromFile ?? inline;
    if (source === undefined || (fromFile !== undefined && inline !== undefined)) {
      throw new ConfigError(
        'invalid-value',
        '<xquery-transformer> needs either xquery-file or <xquery-text>',
      );
    }
    const query = compileModern(source, OPTIONS);
    return xmlTransform(config, (payload, { input }, event) =>
      andThen(evaluateProperties(properties, event), (variables) => {
        const document = parseXml(payload, input);
        return shaped(query(document, variables.set('document', document)), returnClass?.trim());
      }),
    );
  },
});
