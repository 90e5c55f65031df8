import { messageOf } from '../../base/errors.js';
import { formatLocation } from '../../base/location.js';
import { stringOf } from '../../base/values.js';
import { isXmlInput, jxpathTreeOf, jxpathValueOf } from '../../languages/xpath/object-tree.js';
import { asString } from '../../languages/xpath/values.js';
import { compileXPath1 } from '../../languages/xpath/xpath1.js';
import { compileXPath3 } from '../../languages/xpath/xpath3.js';
import { toXmlNode, type XmlNode, XmlParseError } from '../../payload/xml/index.js';
import {
  andThen,
  attempt,
  type BuildContext,
  boolean,
  type Element,
  type Event,
  type Filter,
  filter,
  JavaException,
  text,
} from '../../sdk/index.js';
import { CONTEXT_PROPERTIES, evaluateProperties } from './context-properties.js';
import { compileAttribute, NAMESPACES } from './namespaces.js';

/** Says why a filter refused a message, where the message itself does not show it. */
export function refusalLogger({ environment, origin }: BuildContext): (reason: string) => false {
  const log = environment.logger('org.mule.module.xml.filters');
  return (reason) => {
    log.warn(`<${origin.element}> at ${formatLocation(origin.location)} refused a message: ${reason}`);
    return false;
  };
}

/** Makes a filter that refuses a payload that is not well-formed XML, and logs where it is not. */
export function onXml(context: BuildContext, accepts: Filter): Filter {
  const refuse = refusalLogger(context);
  const recover = (error: unknown): false => {
    if (error instanceof XmlParseError) return refuse(messageOf(error));
    throw error;
  };
  return (event) => event.message.payload != null && attempt(() => accepts(event), recover);
}

const treeOf = ({ message, encoding }: Event): XmlNode => toXmlNode(message.payload, encoding);

const isXmlFilter = filter('is-xml-filter', {
  doc: 'Accepts a payload that is well-formed XML.',
  build: () => (event) => {
    try {
      return isXmlInput(event.message.payload) && Boolean(treeOf(event));
    } catch (error) {
      if (error instanceof XmlParseError) return false;
      throw error;
    }
  },
});

const attributes = {
  pattern: text('The XPath.').required(),
  expectedValue: text('The text that the result must have: `true` by default, and `null` for no result.'),
};

/** A pattern that ends in `= null` asks for no result. */
function expectation(pattern: string, expectedValue: string | undefined): { path: string; expected: string } {
  const path = expectedValue === undefined ? pattern.replace(/(?<![!<>])= ?null$/, '') : pattern;
  return { path, expected: expectedValue ?? (path === pattern ? 'true' : 'null') };
}

const xpathFilter = filter('xpath-filter', {
  doc: 'Accepts XML for which an XPath 3 expression has the expected value. The payload becomes a DOM.',
  attributes,
  children: { own: NAMESPACES },
  build({ pattern, expectedValue, own }, context) {
    const { path, expected } = expectation(pattern, expectedValue);
    const xpath = compileAttribute('pattern', own, context, (namespaces) => compileXPath3(path, namespaces));
    return onXml(context, (event) => {
      if (!isXmlInput(event.message.payload)) return false;
      const tree = treeOf(event);
      event.message.payload = tree;
      return (xpath(tree, event.variables, 'STRING') || 'null') === expected;
    });
  },
});

function olderFilter(name: string, doc: string): Element {
  return filter(name, {
    doc,
    attributes: {
      ...attributes,
      lenient: boolean(
        'Whether a path that an object lacks counts as null. Otherwise it is an error.',
      ).default(true),
    },
    children: { own: NAMESPACES, properties: CONTEXT_PROPERTIES },
    build({ pattern, expectedValue, lenient, own, properties }, context) {
      const { path, expected } = expectation(pattern, expectedValue);
      const xpath = compileAttribute('pattern', own, context, (namespaces) =>
        compileXPath1(path, { namespaces, takesDocumentPrefixes: true }),
      );
      const textOf = ({ message: { payload }, encoding }: Event, variables: Map<string, unknown>): string => {
        const result = xpath(jxpathTreeOf(payload, encoding), variables);
        if (isXmlInput(payload)) return asString(result) || (expected === 'null' ? 'null' : '');
        const value = jxpathValueOf(result);
        if (value !== undefined || lenient) return stringOf(value);
        throw new JavaException(
          'org.apache.commons.jxpath.JXPathNotFoundException',
          `No value for xpath: ${path}`,
        );
      };
      return onXml(context, (event) =>
        andThen(evaluateProperties(properties, event), (variables) => textOf(event, variables) === expected),
      );
    },
  });
}

export const filters: Element[] = [
  isXmlFilter,
  xpathFilter,
  olderFilter(
    'jxpath-filter',
    'Accepts XML or an object for which an XPath 1 expression has the expected value.',
  ),
  olderFilter('jaxen-filter', 'The same as `jxpath-filter`.'),
];
