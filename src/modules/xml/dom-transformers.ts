import { isXmlInput } from '../../languages/xpath/object-tree.js';
import { Body } from '../../payload/body.js';
import { encode } from '../../payload/charset.js';
import { isTextOrBytes } from '../../payload/conversions.js';
import { parseXml, serializeXml, toXmlNode, xmlTextOf } from '../../payload/xml/index.js';
import { type Element, transformer } from '../../sdk/index.js';
import { addDomConverters, XML_ATTRIBUTES, xmlTransform } from './xml-transformer.js';

const common = { attributes: XML_ATTRIBUTES, accepts: isXmlInput, produces: 'same' };

const xmlToDom = transformer('xml-to-dom-transformer', {
  ...common,
  doc: 'Parses XML into a document, which has the methods of both org.w3c.dom and dom4j.',
  build(config, context) {
    addDomConverters(context);
    return xmlTransform(config, (payload, { input }) => parseXml(payload, input));
  },
});

const domToXml = transformer('dom-to-xml-transformer', {
  ...common,
  doc: 'Writes a document or a node as text, with an XML declaration.',
  build: (config) =>
    xmlTransform(config, (payload, { input, output }) => {
      const isBytesWanted = /^(byte\[\]|\[B)$/.test(config.returnClass?.trim() ?? '');
      if (isTextOrBytes(payload) && !isBytesWanted) return xmlTextOf(payload, input);
      const text = serializeXml(toXmlNode(payload, input), { declaration: output });
      return isBytesWanted ? encode(text, output) : text;
    }),
});

const domToOutputHandler = transformer('dom-to-output-handler-transformer', {
  ...common,
  doc: 'Writes a document or a node as a stream, for an endpoint to send.',
  build: (config) =>
    xmlTransform(config, (payload, { input, output }) =>
      Body.ofBytes(encode(serializeXml(toXmlNode(payload, input), { declaration: output }), output)),
    ),
});

export const domTransformers: Element[] = [xmlToDom, domToXml, domToOutputHandler];
