import { stringOf } from '../../base/values.js';
import { isXmlInput, jxpathTreeOf, jxpathValueOf } from '../../languages/xpath/object-tree.js';
import { compileTypedSelector, ownText } from '../../languages/xpath/selectors.js';
import { asString, toJava } from '../../languages/xpath/values.js';
import { compileXPath1 } from '../../languages/xpath/xpath1.js';
import { RESULT_TYPES } from '../../languages/xpath/xpath3.js';
import { serializeXml, XmlNode } from '../../payload/xml/index.js';
import { boolean, type Element, oneOf, text, transformer, transformerError } from '../../sdk/index.js';
import { compileAttribute, NAMESPACES } from './namespaces.js';
import { reportingFailure } from './xml-transformer.js';

const xpathExtractor = transformer('xpath-extractor-transformer', {
  doc: 'Replaces XML with the result of an XPath 3 expression.',
  attributes: {
    expression: text('The XPath. Flow variables are its variables.').required(),
    resultType: oneOf(RESULT_TYPES, 'The type of the result.').default('STRING'),
  },
  children: { own: NAMESPACES },
  accepts: isXmlInput,
  build({ expression, resultType, own }, context) {
    const select = compileAttribute('expression', own, context, (namespaces) =>
      compileTypedSelector(expression, namespaces),
    );
    return reportingFailure((payload, encoding, { variables }) =>
      select(payload, { encoding, variables }, resultType),
    );
  },
});

const OUTPUTS = {
  VALUE: (match: unknown): unknown => (match instanceof XmlNode ? ownText(match) : stringOf(match)),
  NODE: (match: unknown): unknown => match,
  XML(match: unknown): unknown {
    if (match instanceof XmlNode) return serializeXml(match);
    throw transformerError('The XPath gives a value that is no node, so it cannot be written as XML');
  },
};

const jxpathExtractor = transformer('jxpath-extractor-transformer', {
  doc: 'Replaces XML or an object with the result of an XPath 1 expression.',
  attributes: {
    expression: text('The XPath.').required(),
    outputType: oneOf(
      ['VALUE', 'XML', 'NODE'],
      'What becomes of each match in XML: its text, its markup, or the node.',
    ),
    singleResult: boolean('Gives the first match in XML, instead of a list of all.').default(true),
  },
  children: { own: NAMESPACES },
  build({ expression, outputType, singleResult, own }, context) {
    const xpath = compileAttribute('expression', own, context, (namespaces) =>
      compileXPath1(expression, { namespaces, takesDocumentPrefixes: true }),
    );
    return reportingFailure((payload, charset, { variables }) => {
      const result = xpath(jxpathTreeOf(payload, charset), variables);
      if (!isXmlInput(payload)) {
        const value = jxpathValueOf(result);
        if (value === undefined) throw transformerError(`No value for xpath: ${expression}`);
        return value;
      }
      if (singleResult && !outputType) return asString(result);
      const matches = (Array.isArray(result) ? result : [toJava(result)]).map(OUTPUTS[outputType ?? 'VALUE']);
      return singleResult || matches.length === 0 ? matches[0] : matches;
    });
  },
});

export const extractors: Element[] = [xpathExtractor, jxpathExtractor];
