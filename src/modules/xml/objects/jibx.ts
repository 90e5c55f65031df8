import { javaClassName } from '../../../base/values.js';
import { isXmlInput } from '../../../languages/xpath/object-tree.js';
import { parseXml, serializeXml } from '../../../payload/xml/index.js';
import { type Element, resource, transformer, transformerError } from '../../../sdk/index.js';
import { reportingFailure } from '../xml-transformer.js';
import { elementNamed, hasName, marshal, unmarshal } from './binding.js';
import { readJibxBinding } from './jibx-binding.js';

/* Mule has no elements for JiBX: applications call it from transformers of their own, which these two replace. */

const attributes = { binding: resource('The JiBX binding file.').required().map(readJibxBinding) };

const objectToXml = transformer('jibx-object-to-xml-transformer', {
  doc: 'Writes an object as XML text, by a JiBX binding file. Mule does not have this element.',
  attributes,
  produces: 'text/xml',
  build: ({ binding }) =>
    reportingFailure((payload, charset) => {
      const fitting = binding.filter(({ type, xmlName }) => xmlName && payload instanceof type.load());
      const mapping = fitting.find(({ type }) => type.name === javaClassName(payload)) ?? fitting[0];
      if (!mapping?.xmlName)
        throw transformerError(`The binding has no mapping for a ${javaClassName(payload)}`);
      const root = elementNamed(mapping.xmlName);
      marshal(payload as object, mapping.structure, root);
      return serializeXml(root, { declaration: charset });
    }),
});

const xmlToObject = transformer('jibx-xml-to-object-transformer', {
  doc: 'Reads XML into an object, by a JiBX binding file. Mule does not have this element.',
  attributes,
  accepts: isXmlInput,
  build: ({ binding }) =>
    reportingFailure((payload, charset) => {
      const root = parseXml(payload, charset).documentElement;
      const mapping = binding.find(({ xmlName }) => root && xmlName && hasName(root, xmlName));
      if (root && mapping) return unmarshal(new (mapping.type.load())(), mapping.structure, root);
      throw transformerError(
        `The binding has no mapping for the root element ${root?.nodeName.slice(0, 100)}`,
      );
    }),
});

export const jibxElements: Element[] = [objectToXml, xmlToObject];
